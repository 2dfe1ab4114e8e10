"""From the values of cnum's JSON to Python's own."""

import math
import re
from collections.abc import Callable, Hashable, Mapping
from decimal import Decimal
from typing import Any

from cnum import _core

# An int, or math.inf.
Count = int | float

_INTEGER = re.compile(r"-?[0-9]+")


def bound(value: int) -> Count:
    return math.inf if value == _core.INFINITY else value


def from_decimal(digits: str | int) -> int:
    """int() alone refuses more than 4,300 digits, and a word may have more."""
    return int(Decimal(digits))


def to_decimal(value: int) -> str:
    return str(Decimal(value))


def count(value: str | int) -> Count:
    return math.inf if value == "inf" else from_decimal(value)


def parameters(values: Mapping[str, str | int]) -> dict[str, int]:
    return {name: from_decimal(value) for name, value in values.items()}


def of_spec(value: Any) -> Any:
    """A value of the spec language. The name of an enum's member never begins with a digit."""
    if isinstance(value, list):
        return tuple(of_spec(item) for item in value)
    if isinstance(value, str) and value.startswith("0b"):
        return int(value, 2)
    return from_decimal(value) if isinstance(value, str) and _INTEGER.fullmatch(value) else value


class Reader:
    """Reads the states and calls of one type. `states` are those behind a table's names, if any."""

    def __init__(self, table: bool, states: Mapping[str, Hashable]) -> None:
        self._value: Callable[[Any], Any] = (lambda name: states.get(name, name)) if table else of_spec

    def variables(self, values: Mapping[str, Any]) -> dict[str, Any]:
        return {name: self._value(value) for name, value in values.items()}

    def call(self, call: Mapping[str, Any]) -> dict[str, Any]:
        """Of a process, a read, or a step of a route or of a plan."""
        read: dict[str, Any] = {**call, "args": self.variables(call["args"])}
        if "count" in call:
            read["count"] = count(call["count"])
        if "plan" in call:
            read["plan"] = {
                response: step if isinstance(step, str) else self.call(step) for response, step in call["plan"].items()
            }
        return read

    def calls(self, calls: list[Mapping[str, Any]]) -> tuple[dict[str, Any], ...]:
        return tuple(self.call(call) for call in calls)

    def witness(self, witness: Mapping[str, Any]) -> dict[str, Any]:
        route = witness["route"]
        return {
            **witness,
            "start": self.variables(witness["start"]),
            "processes": self.calls(witness["processes"]),
            "reads": self.calls(witness["reads"]),
            "route": {"initial": self.variables(route["initial"]), "calls": self.calls(route["calls"])},
        }
