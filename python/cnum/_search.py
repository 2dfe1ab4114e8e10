"""solve and sweep."""

from collections.abc import Iterable, Mapping
from itertools import islice

from cnum import _core, _values
from cnum._calls import MOST_PROCESSES, encoded, integer, limited, run_search, whole_number
from cnum._errors import InternalError, SpecError, warn
from cnum._progress import Listener, Reporter
from cnum._result import Result
from cnum._sweep import Sweep
from cnum._type import TypeLike, already_loaded, settings, task_of

# One more than the library allows, so that it refuses an endless iterator in its own words.
_MOST_VALUES = 100_001


def _question(n: object, recoverable: object, engine: object) -> tuple[int | None, bool, bytes]:
    if isinstance(n, Iterable):
        raise TypeError("n is one number of processes; to sweep a parameter named n, use params={'n': ...}")
    processes = None if n is None else whole_number(n, "n", 1, MOST_PROCESSES)
    if recoverable not in (False, True):
        raise TypeError(f"recoverable must be True or False, not {recoverable!r}")
    return processes, bool(recoverable), encoded(engine, "engine")


def _warn_of_keywords(result: Result, given: Mapping[str, object], own: Mapping[str, object]) -> None:
    """`solve("llsc", n=5)` asks about 5 processes, and leaves the type's own n at its default."""
    for name, value in given.items():
        if value is not None and name not in own and name in result.params:
            doubt = f"{name}= is an option of the search; to set the type's parameter, use params={{{name!r}: ...}}"
            warn(str(result.type), [doubt])


def solve(
    type: TypeLike,
    /,
    *,
    params: Mapping[str, int] | None = None,
    n: int | None = None,
    ops: Iterable[str] | None = None,
    recoverable: bool = False,
    engine: str = "auto",
    threads: int | None = None,
    timeout: float | None = None,
    memory: int | None = None,
    progress: Listener = None,
    resume: Result | None = None,
    **values: int,
) -> Result:
    """Proves bounds on a type's consensus number.

    >>> solve("lshift", width=5).number
    5

    type: a name from `catalog()`, a `pathlib.Path`, or a `Type`.
    params: the type's parameters. Other keywords are parameters too, as `width` is above.
    n: decide only whether that many processes can agree; see `Result.solvable`.
    ops: keep only these updates, and all reads.
    recoverable: find the recoverable consensus number instead.
    engine: one method alone, as with --engine.
    threads: by default, all cores.
    timeout, memory: in seconds, and in MiB (0 for all there is). At either, the result has the bounds reached.
    progress: True for a line on standard error, or a function that takes a `Progress` about ten
        times a second. What that raises ends the search, and comes out as it is.
    resume: an unfinished result of the same query, to go on from.

    A bad spec raises `SpecError`. Ctrl-C raises `Interrupted`, which holds the bounds reached.
    """
    task = task_of(type).changed(settings(params, values), ops)
    if resume is not None and not isinstance(resume, Result):
        raise TypeError("resume must be a Result")
    earlier = resume if resume is not None and resume.type.operations else None
    about: _core.Loaded | _core.Task = (
        already_loaded(task, type, None if earlier is None else earlier.type) or task.core()
    )
    asked = _question(n, recoverable, engine)
    reporter = Reporter(progress)

    def search(call: _core.Call) -> Result:
        checkpoint = None if earlier is None else earlier._solution.checkpoint()
        try:
            solution = _core.query(call, about, *asked, checkpoint, reporter.of_query if reporter.wanted else None)
        except SpecError as error:
            if str(error).startswith("<checkpoint>"):
                raise SpecError("cnum: error: resume is a result of another type, n, engine or condition") from None
            raise
        found = Result(solution, task)
        # A limit may come while the earlier witness is being checked again.
        if (
            earlier is not None
            and found.type.operations
            and (found.lower < earlier.lower or found.upper > earlier.upper)
        ):
            return earlier
        return found

    try:
        result = run_search(limited(threads, timeout, memory), search)
    finally:
        reporter.erase()
    if result.warnings:
        warn(str(result.type), result.warnings)
    _warn_of_keywords(result, {"n": n, "threads": threads, "timeout": timeout, "memory": memory}, task.params)
    return result


def _axis(name: str, values: object) -> list[str]:
    listed = islice(values, _MOST_VALUES) if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    return [_values.to_decimal(integer(value, f"each value of the parameter {name!r}")) for value in listed]


def sweep(
    type: TypeLike,
    /,
    *,
    params: Mapping[str, int | Iterable[int]] | None = None,
    n: int | None = None,
    ops: Iterable[str] | None = None,
    subsets: int | None = None,
    recoverable: bool = False,
    engine: str = "auto",
    threads: int | None = None,
    timeout: float | None = None,
    memory: int | None = None,
    progress: Listener = None,
    **values: int | Iterable[int],
) -> Sweep:
    """Solves a type at every combination of its parameters' values.

    >>> [result.number for result in sweep("andor", width=range(1, 6))]
    [1, 1, 2, 2, 3]

    The options are those of `solve`, but a parameter may be a range or any other iterable, `timeout`
    is for each point, and `subsets=k` takes every set of k updates. Points run side by side, unless
    `memory` is given.

    If some points are errors, the others are still solved, and then `SpecError` is raised with the
    sweep as its `result`. So is `Interrupted` at Ctrl-C.
    """
    task = task_of(type).changed({}, ops)
    given = settings(params, values)
    axes = {encoded(name, "a parameter's name"): _axis(name, axis) for name, axis in given.items()}
    size = None if subsets is None else whole_number(subsets, "subsets", 1, 1024)
    asked = _question(n, recoverable, engine)
    reporter = Reporter(progress)

    def search(call: _core.Call) -> Sweep:
        report = reporter.of_sweep if reporter.wanted else None
        return Sweep(_core.sweep(call, task.core(), axes, size, *asked, report), task)

    try:
        rows = run_search(limited(threads, timeout, memory), search)
    finally:
        reporter.erase()
    first_with = {warning: result for result in reversed(rows) for warning in result.warnings}
    for warning, result in first_with.items():
        warn(str(result.type), [warning])
    if rows:
        options = {"n": n, "threads": threads, "timeout": timeout, "memory": memory}
        _warn_of_keywords(rows[0], options, {**task.params, **given})
    _raise_errors(rows)
    return rows


def _raise_errors(rows: Sweep) -> None:
    for row in rows._json:
        if row["status"] == "failed":
            raise InternalError(f"at {row['params']}: {row['error']}")
    if errors := [row for row in rows._json if row["status"] == "error"]:
        where = f"That was at {errors[0]['params']}; {len(errors)} of {len(rows._json)} points are errors."
        error = SpecError(f"{errors[0]['error']}\n{where} This exception's `result` has the sweep.")
        error.result = rows
        raise error
