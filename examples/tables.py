#!/usr/bin/env python3
"""Generates transition tables, and reads cnum's answers as JSON.

The object is a token on a ring of cells. `step` moves it on by one, and `double` sends cell i to 2i.
"""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

CNUM = os.environ.get("CNUM", str(Path(__file__).resolve().parent.parent / "scripts/run"))


def ring(cells: int) -> dict[str, Any]:
    return {
        "type": f"ring of {cells}",
        "states": [str(cell) for cell in range(cells)],
        "ops": {
            "step": {str(cell): [str((cell + 1) % cells), None] for cell in range(cells)},
            "double": {str(cell): [str(2 * cell % cells), None] for cell in range(cells)},
            "read": {str(cell): [str(cell), cell] for cell in range(cells)},
        },
    }


def solve(table: dict[str, Any]) -> dict[str, Any]:
    done = subprocess.run(
        [CNUM, "-", "--json", "--timeout", "60"],
        input=json.dumps(table),
        stdout=subprocess.PIPE,
        text=True,
        check=False,
    )
    if done.returncode not in (0, 3):  # 3 means bounds only
        sys.exit(done.returncode)
    result: dict[str, Any] = json.loads(done.stdout)
    return result


if __name__ == "__main__":
    for size in range(1, 6):
        answer = solve(ring(2**size))
        number = answer["consensus_number"] or f"between {answer['lower']} and {answer['upper']}"
        print(f"size {size}: consensus number {number}, on {2**size} cells")
