#!/usr/bin/env bash
# Does the number of a sliding window rest on its small alphabet? Writes window.svg.
set -euo pipefail
cnum=${CNUM:-$(dirname "${BASH_SOURCE[0]}")/../scripts/run}

"$cnum" sweep --type window -p k=1..5 -p values=2,3 --expect k --timeout 60 --svg window.svg
