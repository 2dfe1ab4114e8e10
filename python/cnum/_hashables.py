"""Looks into users' states and responses: to name them, and to see where == is not what was meant."""

import dataclasses
import enum
from typing import Any

# A state that grows at each step, as a queue's does, would fill the memory long before any limit on
# the number of states.
LONGEST_REPR = 2_000
_LONGEST_NAME = 60
_DEEPEST_RESPONSE = 20


def _parts(value: Any) -> tuple[Any, ...]:
    if isinstance(value, (tuple, frozenset)):
        return tuple(value)
    if dataclasses.is_dataclass(type(value)):
        return tuple(getattr(value, field.name) for field in dataclasses.fields(value) if field.compare)
    return ()


def _steady_repr(value: object) -> str:
    """The order in which a set prints differs between runs, and a certificate holds the names."""
    text = repr(value)
    if "frozenset({" not in text or not _parts(value):
        return text
    items = [_steady_repr(part) for part in _parts(value)]
    if isinstance(value, frozenset):
        return "{" + ", ".join(sorted(items)) + "}"
    return ("" if type(value) is tuple else type(value).__name__) + "(" + ", ".join(items) + ")"


def described(value: object) -> str | None:
    """Its repr, unless that is too long."""
    try:
        text = _steady_repr(value)
    except RecursionError:
        return None
    except ValueError as error:
        if "integer string conversion" in str(error):
            return None
        raise
    return text if len(text) <= LONGEST_REPR else None


def name(text: str) -> str:
    text = text if text.isprintable() else ascii(text)[1:-1]
    return text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 1] + "…"


def shown(value: object) -> str:
    return name(described(value) or "a huge value")


def as_json(value: object, depth: int = 0) -> Any:
    """A response, as a reader of a plan would like to see it."""
    if value is None or type(value) is bool or (type(value) is int and abs(value) <= 2**53):
        return value
    if type(value) is tuple and depth < _DEEPEST_RESPONSE:
        return [as_json(item, depth + 1) for item in value]
    return name(value) if type(value) is str else shown(value)


def meant_to_differ(one: object, other: object) -> bool:
    """Of two equal values: whether one has a bool for the other's number, or a tuple of another name."""
    pending = [(one, other)]
    while pending:
        one, other = pending.pop()
        if one is other:
            continue
        if isinstance(one, bool) != isinstance(other, bool):
            return True
        if hasattr(one, "_fields") and hasattr(other, "_fields") and type(one) is not type(other):
            return True
        if isinstance(one, frozenset):
            own = {item: item for item in one}
            pending += ((own.get(item, item), item) for item in _parts(other))
        else:
            pending += zip(_parts(one), _parts(other))
    return False


def compared_by_identity(value: object) -> object:
    """A part of it that has attributes of which == takes no notice, or None."""
    pending = [value]
    while pending:
        part = pending.pop()
        kind: Any = type(part)
        if kind.__eq__ is object.__eq__ and not isinstance(part, (enum.Enum, type)):
            if getattr(part, "__dict__", None) or getattr(kind, "__slots__", None):
                return part
        pending += _parts(part)
    return None
