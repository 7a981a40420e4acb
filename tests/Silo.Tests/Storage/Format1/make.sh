#!/usr/bin/env bash
# Makes store.db and what it holds, expected.nq and changes.tsv, with the given build of rdfdedup.
# They stand for every store that users have: once a format is released, copy this folder for the next and leave this one alone.
set -euo pipefail
rdfdedup=$(realpath "${1:?Usage: make.sh PATH-TO-RDFDEDUP}")
cd "$(dirname "${BASH_SOURCE[0]}")"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The long literal does not fit in a manifest, so the store has a segment record as well as inline ones.
printf '<https://kinds.example/long> <https://kinds.example/plain> "%s" .\n' "$(seq -s ' ' 4000)" >"$work/long.nt"
"$rdfdedup" add ../../../../samples/news.ttl "$work/long.nt" --data "$work/store" --slices 2
"$rdfdedup" resolve --data "$work/store" --threshold 0.9 --ignore note --map title=headline
"$rdfdedup" add extra.nq --data "$work/store"

# Every kind of change, and a verdict of each kind: same, different and undone.
"$rdfdedup" verdict same https://kinds.example/a https://kinds.example/long --data "$work/store"
"$rdfdedup" verdict different https://news.example/wire-101 https://news.example/courier-58 --data "$work/store"
"$rdfdedup" verdict same https://kinds.example/a https://kinds.example/removed --data "$work/store"
"$rdfdedup" verdict undo https://kinds.example/a https://kinds.example/removed --data "$work/store"
printf '<https://kinds.example/twin> <http://www.w3.org/2002/07/owl#sameAs> <https://kinds.example/a> .\n' | "$rdfdedup" add - --data "$work/store"
"$rdfdedup" remove https://kinds.example/twin --data "$work/store"
"$rdfdedup" remove https://kinds.example/removed --data "$work/store"
"$rdfdedup" export --data "$work/store" --format nq | LC_ALL=C sort >expected.nq
"$rdfdedup" changes --data "$work/store" >changes.tsv

# A second collection, with no setting at its default, and with rows of a table.
cat >"$work/shelf.ttl" <<'TURTLE'
@prefix ex: <https://kinds.example/> .
ex:one a ex:Book ; ex:title "Emma" ; ex:note "torn" .
ex:two a ex:Book ; ex:title "Emma" ; ex:note "new" .
ex:six a <https://schema.org/Book> ; ex:title "Emma" .
TURTLE
printf 'id,title\n7,Persuasion\n' >"$work/shelf.csv"
"$rdfdedup" add "$work/shelf.ttl" "$work/shelf.csv" --data "$work/store" --collection shelf \
  --terms values --depth 2 --type ex:Book --type schema:Book --ignore note --slices 1
cp "$work/store/store.db" .
