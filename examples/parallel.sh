#!/usr/bin/env bash
# Runs a query or a sweep in shards with GNU parallel, and merges them. Run it again after a crash,
# and each shard goes on from its checkpoint in shards/.
#
#   examples/parallel.sh 16 --type lshift --width 64
#   examples/parallel.sh 4 sweep --type andor --width 1..64
set -euo pipefail
cnum=${CNUM:-$(dirname "${BASH_SOURCE[0]}")/../scripts/run}
count=$1
shift

shard() {
  local index=$1
  # The arguments come through a file, so that neither parallel nor a shell reads them as code.
  mapfile -d '' command <shards/command
  "${command[@]}" --threads 1 --shard "$index/$count" --checkpoint "shards/$index.checkpoint" \
    >"shards/$index.json"
}
export -f shard
export count

mkdir -p shards
printf '%s\0' "$cnum" "$@" >shards/command
# A shard that fails or stops early says why, and the merge then gives bounds only.
seq 0 $((count - 1)) | PARALLEL_SHELL=$BASH parallel shard || true
"$cnum" merge shards/*.json
