"""Progress reports: as values for a callback, or as a line on standard error."""

import math
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass

from cnum._values import Count, bound


@dataclass(frozen=True)
class Progress:
    """How far a search has come. A sweep has no bounds of its own, so they are None."""

    seconds: float
    activity: str  # such as "enumerate: 5 processes", or "3 of 8 points"
    fraction: float | None  # of that, where it is known
    lower: Count | None = None
    upper: Count | None = None

    def __str__(self) -> str:
        if self.lower is None:
            return f"[{self.seconds:.1f} s] {self.activity}"
        bounds = f"at least {self.lower}" + ("" if self.upper == math.inf else f", at most {self.upper}")
        share = "" if self.fraction is None else f", {self.fraction:.0%}"
        return f"[{self.seconds:.1f} s] {bounds}; {self.activity}{share}"


Listener = bool | Callable[[Progress], object] | None


class Reporter:
    """Passes the library's reports to a listener. True stands for a line that is drawn over itself."""

    def __init__(self, listener: Listener) -> None:
        if not (listener is None or isinstance(listener, bool) or callable(listener)):
            raise TypeError(f"progress must be True or a function, not {type(listener).__name__}")
        self.wanted = listener is not None and listener is not False
        self._listener = listener if callable(listener) else self._draw
        self._start = time.monotonic()
        self._drawn = 0
        self._due = 0.0

    def of_query(self, lower: int, upper: int, activity: str, fraction: float | None) -> None:
        self._listener(Progress(time.monotonic() - self._start, activity, fraction, bound(lower), bound(upper)))

    def of_sweep(self, done: int, points: int) -> None:
        self._listener(Progress(time.monotonic() - self._start, f"{done} of {points} points", done / points))

    def _draw(self, progress: Progress) -> None:
        if progress.seconds < self._due:
            return
        self._due = progress.seconds + 0.5
        line = str(progress).ljust(self._drawn)
        self._drawn = len(line)
        print("\r" + line, end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        if self._drawn:
            print("\r" + " " * self._drawn + "\r", end="", file=sys.stderr, flush=True)
