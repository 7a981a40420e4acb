#!/usr/bin/env bash
# Installs the pinned Azurite into node_modules here, unless that is already done. Safe to run twice at once.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"

if cmp -s package-lock.json node_modules/.installed; then
  exit 0
fi
if ! command -v npm >/dev/null; then
  echo "Azurite needs Node.js 20 or later and npm, and npm is not on the PATH." >&2
  exit 1
fi

if command -v flock >/dev/null; then
  # The folder and not a file in it: .NET takes the same kind of lock to read a file.
  exec 9<.
  flock 9
fi
if ! cmp -s package-lock.json node_modules/.installed; then
  npm ci --loglevel error >&2
  cp package-lock.json node_modules/.installed
fi
