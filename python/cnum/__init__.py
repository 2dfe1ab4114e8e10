"""Consensus numbers of shared objects, with proofs.

>>> import cnum
>>> result = cnum.solve("andor", width=7)
>>> result.number
4
>>> cnum.verify(result.certificate()).accepted
True

`solve` and `sweep` search, `check` describes a type, and `verify` checks a certificate. A type is a
name from `catalog()`, a `pathlib.Path`, or a `Type`. Any of them may be called from several threads.
"""

from cnum._checks import Description, Verification, check, verify
from cnum._core import VERSION as _VERSION
from cnum._errors import CnumWarning, InternalError, Interrupted, LimitError, MemoryLimitError, SpecError
from cnum._progress import Progress
from cnum._result import Result
from cnum._search import solve, sweep
from cnum._sweep import Sweep
from cnum._type import Type, catalog

__version__: str = _VERSION
__all__ = [
    "CnumWarning",
    "Description",
    "InternalError",
    "Interrupted",
    "LimitError",
    "MemoryLimitError",
    "Progress",
    "Result",
    "SpecError",
    "Sweep",
    "Type",
    "Verification",
    "catalog",
    "check",
    "solve",
    "sweep",
    "verify",
]

# Tracebacks, help() and pickles then use the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__
