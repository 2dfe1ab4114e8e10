#!/usr/bin/env bash
# Runs a query or a sweep in shards with GNU parallel, and merges them. Each problem has a folder of
# its own: shards/, then shards-2/ and so on. Run it again after a crash, and each shard goes on from
# its checkpoint there.
#
#   examples/parallel.sh 16 --type alu --ops xor,add --width 6 --expect 22
#   examples/parallel.sh 4 sweep --type andor --width 1..64 --format csv
set -euo pipefail
cnum=${CNUM:-$(dirname "${BASH_SOURCE[0]}")/../scripts/run}
if [[ ! ${1:-} =~ ^[1-9][0-9]*$ ]] || (($# < 2)); then
  echo "usage: parallel.sh SHARDS [sweep] TYPE [OPTION...]" >&2
  exit 2
fi
count=$1
shift

# A shard has only part of the answer, so the options about the answer go to the merge. Limits may
# change from one run of a problem to the next.
problem=() limits=() answer=()
while (($#)); do
  case $1 in
    --format | --expect | --svg) answer+=("$1" "${2-}") && shift ;;
    --format=* | --expect=* | --svg=* | --json) answer+=("$1") ;;
    --timeout | --memory | --threads) limits+=("$1" "${2-}") && shift ;;
    --timeout=* | --memory=* | --threads=* | --progress) limits+=("$1") ;;
    *) problem+=("$1") ;;
  esac
  shift || true
done
[[ " ${limits[*]}" == *" --threads"* ]] || limits+=(--threads 1)

# Whether a folder is free, or holds this problem.
usable() {
  if [[ -e $1/problem ]]; then
    printf '%s\0' "$count" "${problem[@]}" | cmp -s - "$1/problem"
  elif [[ -e $1/command ]]; then
    # The first release kept only the command.
    [[ -e $1/$((count - 1)).json && ! -e $1/$count.json ]] &&
      printf '%s\0' "$cnum" "${problem[@]}" | cmp -s - "$1/command"
  else
    [[ ! -e $1 ]]
  fi
}
folder=shards
for ((next = 2; ; next++)); do
  if usable "$folder"; then break; fi
  folder=shards-$next
done
mkdir -p "$folder"
printf '%s\0' "$count" "${problem[@]}" >"$folder/problem"
# The arguments come through a file, so that neither parallel nor a shell reads them as code.
printf '%s\0' "$cnum" "${problem[@]}" "${limits[@]}" >"$folder/command"

# A shard that reaches a limit exits with 3, and the merge then gives bounds only.
shard() {
  local index=$1 status=0
  mapfile -d '' command <"$folder/command"
  "${command[@]}" --shard "$index/$count" --checkpoint "$folder/$index.checkpoint" \
    >"$folder/$index.part" || status=$?
  if ((status != 0 && status != 3)); then return "$status"; fi
  mv "$folder/$index.part" "$folder/$index.json"
}
export -f shard
export count folder

seq 0 $((count - 1)) | PARALLEL_SHELL=$BASH parallel --halt now,fail=1 shard
outputs=()
for ((index = 0; index < count; index++)); do outputs+=("$folder/$index.json"); done
"$cnum" merge "${outputs[@]}" "${answer[@]}"
