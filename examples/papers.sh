#!/usr/bin/env bash
# Reproduces the results of three papers, and stops at the first row that does not agree.
set -euo pipefail
cnum=${CNUM:-$(dirname "${BASH_SOURCE[0]}")/../scripts/run}

table() {
  local formula=$1
  shift
  "$cnum" sweep "$@" --expect "$formula"
  echo
}

echo "== Imbs, The synchronization power of atomic bitwise operations"
for type in and or xor; do table 1 --type "$type" --width 1..4,64; done
table '(width+1)/2' --type andor --width 1..10,16,32,64
for type in andorxor orxor andxor; do table width --type "$type" --width 1..6,16,32,64; done

echo "== Aspnes, The consensus number of a shift register equals its width"
table width --type lshift --width 1..8,16,32 -p alphabet=2,3
table 'width == 1 ? 1 : inf' --type ashift --width 1..4,64

echo "== Ha, Tsigas and Anshus, The synchronization power of coalesced memory accesses"
table '(min(width, 5) + 1) / 2' --type svword --width 1..7
table '(width+1)/2' --type aiword --width 1..8,16,32,64
table 'size % width == 0 ? (width+1)/2 : width % (2*size) == 0 ? width*size/2 : (width-size)*size/2 + 1' \
  --type asvword --width 2,4,6,8,16 -p size=1,2,4

echo "Every row agrees. At 9 by 3, where the last formula gives 10, it is too low:"
"$cnum" --type asvword --width 9 -p size=3 -n 11 --expect 11
