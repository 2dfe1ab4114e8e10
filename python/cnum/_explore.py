"""Explores Python functions from a start, and writes down what they do as a transition table.

The table must have exactly the equalities of Python's ==. Were two equal responses written
differently, a process would learn what the object never told it, and the number could be too high.
"""

import json
from collections.abc import Callable, Hashable, Mapping
from typing import Any

from cnum import _hashables
from cnum._errors import SpecError, warn
from cnum._hashables import LONGEST_REPR, shown

Operation = Callable[[Any], tuple[Any, Any]]

MOST_STATES = 100_000
MOST_ENTRIES = 1_000_000


def _too_large(name: str, cause: str) -> SpecError:
    return SpecError(
        f"{name}: error: {cause}. Bound the state, or write the type in the spec language (cnum.Type.parse), "
        "which has wide words, unbounded integers and containers"
    )


class _Values:
    """Numbers the distinct values that it is given, in order."""

    def __init__(self) -> None:
        self.values: list[Hashable] = []
        self.numbers: dict[Hashable, int] = {}
        self.mixed: tuple[object, object] | None = None

    def number(self, value: Hashable) -> int:
        number = self.numbers.setdefault(value, len(self.values))
        if number == len(self.values):
            self.values.append(value)
        elif self.mixed is None and _hashables.meant_to_differ(self.values[number], value):
            self.mixed = (self.values[number], value)
        return number


def _distinct(wanted: list[Any]) -> list[Any]:
    """The same JSON values, but that each repeat becomes a string with a number of its own."""
    taken: set[str] = set()
    found = []
    for number, value in enumerate(wanted):
        while (key := json.dumps(value)) in taken:
            value = f"{value if isinstance(value, str) else key} #{number}"
        taken.add(key)
        found.append(value)
    return found


def _require_hashable(value: object, what: Callable[[], str]) -> None:
    if isinstance(value, tuple):
        for item in value:
            _require_hashable(item, what)
    elif not isinstance(value, Hashable):
        raise TypeError(
            f"{what()} must be hashable, and a {type(value).__name__} is not; use tuples, frozensets and the like"
        )


class _Exploration:
    def __init__(self, name: str, ops: Mapping[str, Operation], most_states: int) -> None:
        self.name = name
        self.ops = ops
        self.most_states = most_states
        self.states = _Values()
        self.names: list[str] = []
        self.responses = {op: _Values() for op in ops}
        self.rows: dict[str, list[tuple[int, int]]] = {op: [] for op in ops}

    def apply(self, op: str, state: Hashable) -> tuple[Hashable, Hashable]:
        outcome = self.ops[op](state)
        if not isinstance(outcome, tuple) or len(outcome) != 2:
            raise TypeError(
                f"{op!r} must return (next state, response), but in the state {shown(state)} it returned "
                f"{shown(outcome)}; the response of a plain write is None"
            )
        try:
            hash(outcome)
        except TypeError:
            _require_hashable(outcome[0], lambda: f"the next state of {op!r} from {shown(state)}")
            _require_hashable(outcome[1], lambda: f"the response of {op!r} in {shown(state)}")
            raise
        return outcome

    def meet(self, state: Hashable) -> int:
        number = self.states.number(state)
        if number < len(self.names):
            return number
        if number >= self.most_states:
            raise _too_large(self.name, f"more than {self.most_states:,} states can be reached (see max_states)")
        if (number + 1) * len(self.ops) > MOST_ENTRIES:
            raise _too_large(self.name, f"its states times its operations are more than {MOST_ENTRIES:,}")
        if (text := _hashables.described(state)) is None:
            raise _too_large(self.name, f"a state has grown past {LONGEST_REPR:,} characters")
        if (part := _hashables.compared_by_identity(state)) is not None:
            raise SpecError(
                f"{self.name}: error: a state must be a value, but a {type(part).__name__} is equal only to itself, "
                "so a change to its attributes would go unseen. Use a tuple or a frozen dataclass, and return a new one"
            )
        self.names.append(_hashables.name(text))
        return number

    def explore(self, start: Hashable) -> None:
        _require_hashable(start, lambda: "the start")
        self.meet(start)
        for state in self.states.values:
            for op, row in self.rows.items():
                after, response = self.apply(op, state)
                row.append((self.meet(after), self.responses[op].number(response)))

    def repeat(self) -> None:
        """Catches chance, hidden state, a state changed in place, and responses that equal nothing."""
        for op, row in self.rows.items():
            responses = self.responses[op]
            for state, (after, response) in zip(self.states.values, row):
                again = self.apply(op, state)
                if (self.states.numbers.get(again[0]), responses.numbers.get(again[1])) != (after, response):
                    first = (self.states.values[after], responses.values[response])
                    raise SpecError(
                        f"{self.name}: error: in the state {shown(state)}, {op!r} returned {shown(first)} and then "
                        f"{shown(again)}, which is not equal to it. An operation must be a function of the state "
                        "alone, and must leave its argument as it is"
                    )

    def doubts(self) -> list[str]:
        pools = {"states": self.states, **{f"responses of {op!r}": pool for op, pool in self.responses.items()}}
        return [
            f"the {what} {shown(pool.mixed[0])} and {shown(pool.mixed[1])} are equal in Python, so they count as "
            'one; give them different values, such as None for "no value"'
            for what, pool in pools.items()
            if pool.mixed
        ]

    def table(self) -> tuple[str, dict[str, Hashable]]:
        names = _distinct(self.names)
        ops = {}
        for op, row in self.rows.items():
            responses = _distinct([_hashables.as_json(value) for value in self.responses[op].values])
            ops[op] = {name: [names[after], responses[response]] for name, (after, response) in zip(names, row)}
        return json.dumps({"type": self.name, "states": names, "ops": ops}), dict(zip(names, self.states.values))


def _late_bindings(ops: Mapping[str, Operation], rows: Mapping[str, object]) -> list[str]:
    """Lambdas made in a loop all see its last value, so a whole family of calls becomes one."""
    first: dict[object, str] = {}
    for op, function in ops.items():
        code = getattr(function, "__code__", None)
        if code is None or hasattr(function, "__self__"):
            continue
        bound = (*(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values())
        twin = first.setdefault((id(code), *map(id, (*bound, *(function.__closure__ or ())))), op)
        if ops[twin] is not function and rows[twin] == rows[op]:
            return [
                f"{twin!r} and {op!r} do the same, as functions made in a loop share its variable; "
                "bind each, as in `lambda q, v=v: ...`"
            ]
    return []


def tabulate(
    name: str, start: Hashable, ops: Mapping[str, Operation], most_states: int
) -> tuple[str, dict[str, Hashable]]:
    """The text of the table, and the state that each of its names stands for."""
    if not isinstance(ops, Mapping):
        raise TypeError(f"the operations must be a dict from names to functions, not {type(ops).__name__}")
    if not ops:
        raise SpecError(f"{name}: error: a type needs an operation")
    for op, function in ops.items():
        if not isinstance(op, str) or not callable(function):
            raise TypeError(f"the operations must map names to functions, not {op!r} to {shown(function)}")
    found = _Exploration(name, dict(ops), most_states)
    found.explore(start)
    found.repeat()
    warn(name, found.doubts() + _late_bindings(ops, found.rows))
    return found.table()
