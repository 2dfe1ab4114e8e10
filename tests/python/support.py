"""ctest puts the built package on PYTHONPATH, and names the built program in CNUM."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CNUM = os.environ.get("CNUM", str(ROOT / "build/cnum"))
# No test waits for this search to end.
ENDLESS = {"width": 10, "engine": "enumerate"}


def command(*arguments, stdin=None):
    return subprocess.run([CNUM, *map(str, arguments)], input=stdin, capture_output=True, text=True)


def script(text, before=()):
    """Runs it in an interpreter of its own."""
    program = [*before, sys.executable, "-c", textwrap.dedent(text)]
    return subprocess.run(program, capture_output=True, text=True, timeout=300)
