#!/usr/bin/env bash
# Starts Azurite and N silos on free loopback ports, and stops them on Ctrl-C or SIGTERM.
#
#   deploy/local-cluster.sh [SILOS] [FOLDER]
#
# FOLDER (default artifacts/local-cluster) keeps the data and the logs between runs. Its file `env` holds what a
# `--cluster` command needs. RDFDEDUP names the tool to run; without it, the checkout is published into FOLDER.
set -euo pipefail

deploy=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
silos=${1:-3}
folder=${2:-$deploy/../artifacts/local-cluster}
if [[ ! $silos =~ ^[1-9][0-9]?$ || $# -gt 2 ]]; then
  echo "Usage: $0 [SILOS, from 1 to 99] [FOLDER]" >&2
  exit 2
fi

umask 077
mkdir -p "$folder/azurite"
folder=$(cd "$folder" && pwd)
if [[ -f $folder/pid ]] && kill -0 "$(<"$folder/pid")" 2>/dev/null; then
  echo "$folder is in use by process $(<"$folder/pid"). Stop that cluster, or give another folder." >&2
  exit 1
fi
echo $$ >"$folder/pid"

azurite_pid=
silo_pids=()

# The silos go first, since they need the storage in order to leave.
# shellcheck disable=SC2317 # The trap calls it.
stop() {
  trap '' INT TERM HUP
  if ((${#silo_pids[@]})); then
    kill "${silo_pids[@]}" 2>/dev/null || true
    wait "${silo_pids[@]}" 2>/dev/null || true
  fi
  if [[ -n $azurite_pid ]]; then
    kill "$azurite_pid" 2>/dev/null || true
    wait "$azurite_pid" 2>/dev/null || true
  fi
  rm -f "$folder/env" "$folder/pid"
}
trap stop EXIT
trap 'exit 0' INT TERM HUP

# Prints what follows TEXT in LOG, once process PID has written it.
await() {
  local pid=$1 log=$2 text=$3 deadline=$((SECONDS + 180))
  until grep -qs "$text" "$log"; do
    if ! kill -0 "$pid" 2>/dev/null || ((SECONDS > deadline)); then
      echo "Did not start. The end of $log:" >&2
      tail -n 20 "$log" >&2
      exit 1
    fi
    sleep 0.1
  done
  sed -n "s/.*$text//p" "$log" | head -n 1
}

random_key() {
  node -e 'console.log(require("crypto").randomBytes(32).toString("base64"))'
}

bash "$deploy/azurite/install.sh"
if [[ -z ${RDFDEDUP:-} ]]; then
  dotnet publish "$deploy/../src/Cli" -c Release -o "$folder/bin" -v quiet >&2
  RDFDEDUP=$folder/bin/rdfdedup
fi
rm -f "$folder"/*.log

# Job control gives each child a process group of its own, so that Ctrl-C reaches only this script.
set -m
account_key=$(random_key)
AZURITE_ACCOUNTS="rdfdedup:$account_key" node "$deploy/azurite/node_modules/azurite/dist/src/azurite.js" \
  --blobHost 127.0.0.1 --queueHost 127.0.0.1 --tableHost 127.0.0.1 --blobPort 0 --queuePort 0 --tablePort 0 \
  --location "$folder/azurite" --silent --disableTelemetry --skipApiVersionCheck </dev/null >"$folder/azurite.log" 2>&1 &
azurite_pid=$!
set +m
blobs=$(await "$azurite_pid" "$folder/azurite.log" 'Blob service is successfully listening at ')
tables=$(await "$azurite_pid" "$folder/azurite.log" 'Table service is successfully listening at ')

export RdfDedup__ConnectionString="AccountName=rdfdedup;AccountKey=$account_key;BlobEndpoint=$blobs/rdfdedup;TableEndpoint=$tables/rdfdedup"
RdfDedup__Key=$(random_key)
export RdfDedup__Key

set -m
for ((i = 1; i <= silos; i++)); do
  "$RDFDEDUP" serve --cluster --urls http://127.0.0.1:0 </dev/null >"$folder/silo-$i.log" 2>&1 &
  silo_pids+=($!)
done
set +m
for ((i = 1; i <= silos; i++)); do
  url=$(await "${silo_pids[i - 1]}" "$folder/silo-$i.log" 'Listening on ')
  echo "Silo $i: $url (process ${silo_pids[i - 1]})"
done

printf "export RdfDedup__ConnectionString='%s'\nexport RdfDedup__Key='%s'\n" "$RdfDedup__ConnectionString" "$RdfDedup__Key" >"$folder/env"
echo "Ready. In another shell: source $folder/env && $RDFDEDUP status --cluster"

# A silo may be killed to see what happens. The cluster is over when its storage is.
wait "$azurite_pid" || true
echo "Azurite has stopped. See $folder/azurite.log." >&2
exit 1
