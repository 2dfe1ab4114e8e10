"""What cnum raises, and what it warns of. core.cpp finds the exceptions here by name."""

import sys
import warnings
from collections.abc import Iterable
from types import FrameType
from typing import Any


class SpecError(ValueError):
    """Bad input: a spec, a table, a parameter or a certificate. The message is the command line's.

    If some points of a sweep were errors, `result` is the `Sweep`, with all the other points.
    """

    result: Any = None


class LimitError(RuntimeError):
    """A limit was reached by work that has no bounds to return, such as `check` or `verify`."""


class MemoryLimitError(LimitError, MemoryError):
    """That limit was the one on memory."""


class InternalError(RuntimeError):
    """One of cnum's checks on itself failed. This is a bug; trust no result of that call."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, or a notebook's stop button, ended a search.

    `result` is the `Result` or the `Sweep` as far as it came, and its bounds are proved. At a prompt
    or in a notebook, that is `sys.last_value.result`.
    """

    result: Any = None

    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of a traceback."""
        return [f"Interrupted. sys.last_value.result holds what was proved:\n\n{self.result}"]


class CnumWarning(UserWarning):
    """A type probably does not say what its author meant, or some evidence could not be given."""


def warn(about: str, clauses: Iterable[str]) -> None:
    """Each warning is laid to the nearest line outside this package."""
    for clause in clauses:
        level = 1
        frame: FrameType | None = sys._getframe()
        while frame is not None and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(f"{about}: {clause}", CnumWarning, stacklevel=level)
