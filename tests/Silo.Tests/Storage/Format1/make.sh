#!/usr/bin/env bash
# Makes store.db and what it holds, expected.nq, with the given build of rdfdedup.
# They stand for every store that users have: once a format is released, copy this folder for the next and leave this one alone.
set -euo pipefail
rdfdedup=$(realpath "${1:?Usage: make.sh PATH-TO-RDFDEDUP}")
cd "$(dirname "${BASH_SOURCE[0]}")"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The long literal does not fit in a manifest, so the store has a segment record as well as inline ones.
printf '<https://kinds.example/long> <https://kinds.example/plain> "%s" .\n' "$(seq -s ' ' 4000)" >"$work/long.nt"
"$rdfdedup" add ../../../../samples/news.ttl "$work/long.nt" --data "$work/store" --slices 2
"$rdfdedup" add extra.nq --data "$work/store"
"$rdfdedup" remove https://kinds.example/removed --data "$work/store"
"$rdfdedup" export --data "$work/store" --format nq | LC_ALL=C sort >expected.nq
cp "$work/store/store.db" .
