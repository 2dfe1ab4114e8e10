import itertools
import json
import math
import random
from collections import namedtuple
from dataclasses import dataclass

import pytest
from support import command

import cnum


def number(start, ops):
    return cnum.solve(cnum.Type.from_functions(start, ops)).number


def test_a_counter_and_its_table():
    counter = cnum.Type.from_functions(0, {"inc": lambda q: ((q + 1) % 4, q)}, name="counter")
    assert (counter.name, counter.operations, cnum.solve(counter).number) == ("counter", ("inc",), 2)
    assert json.loads(command("-", "--json", stdin=counter.text).stdout)["consensus_number"] == 2
    assert cnum.verify(cnum.solve(counter).certificate(), spec=counter)


def test_a_witness_has_the_users_own_state():
    @dataclass(frozen=True)
    class Flag:
        held: frozenset

    start = Flag(frozenset())
    result = cnum.solve(cnum.Type.from_functions(start, {"take(1)": lambda q: (Flag(frozenset({1})), q.held)}))
    assert result.witness["start"]["state"] is start
    assert "p1  take(1)\n" in str(result)


class Opaque:
    """All look the same, and equal ones look different."""

    looks = itertools.count()

    def __init__(self, value, alike):
        self.value, self.alike = value, alike

    def __eq__(self, other):
        return isinstance(other, Opaque) and self.value == other.value

    def __hash__(self):
        return hash(self.value)

    def __repr__(self):
        return "?" if self.alike else f"<{next(self.looks)}>"


SPELLINGS = [
    [Opaque(i, True) for i in range(4)],
    [Opaque(i, False) for i in range(4)],
    [1, "1", (1,), "[1]"],
    [None, "None", "null", "null #1"],
    [2**53 + 1, 2**53 + 2, str(2**53 + 1), 0.5],
    ["x" * 100 + "a", "x" * 100 + "b", "\ud800", "\\ud800"],
    ["callers", b"callers", "\u00a0", " "],
    [frozenset({1}), "{1}", (frozenset({1}),), ("{1}",)],
]


def partition(values):
    return [values.index(value) for value in values]


@pytest.mark.filterwarnings("ignore:.*never does anything")
@pytest.mark.parametrize("seed", range(40))
def test_the_table_has_exactly_pythons_equalities(seed):
    draw = random.Random(seed)
    states, responses = SPELLINGS[seed % len(SPELLINGS)], draw.choice(SPELLINGS)
    plain = {op: [(draw.randrange(4), draw.randrange(4)) for _ in range(4)] for op in "fg"}
    plain["turn"] = [((q + 1) % 4, 0) for q in range(4)]

    def spelled(row):
        def apply(state):
            after, response = row[states.index(state)]
            value = responses[response]
            return states[after], Opaque(value.value, value.alike) if isinstance(value, Opaque) else value

        return apply

    made = cnum.Type.from_functions(states[0], {op: spelled(row) for op, row in plain.items()})
    table = json.loads(made.text)
    names = [table["states"][0]]
    while len(names) < 4:
        names.append(table["ops"]["turn"][names[-1]][0])
    assert sorted(names) == sorted(table["states"]) and len(set(names)) == 4
    for op, row in plain.items():
        assert [names.index(table["ops"][op][name][0]) for name in names] == [after for after, _ in row]
        assert partition([json.dumps(table["ops"][op][name][1]) for name in names]) == partition([r for _, r in row])
    ops = {op: {str(q): [str(after), r] for q, (after, r) in enumerate(row)} for op, row in plain.items()}
    expected = cnum.Type.from_table({"type": "plain", "states": list("0123"), "ops": ops})
    assert cnum.solve(made, n=2, engine="enumerate").solvable == cnum.solve(expected, n=2, engine="enumerate").solvable


@pytest.mark.parametrize("error", [KeyError("mine"), StopIteration(), TypeError("mine"), RecursionError()])
def test_an_exception_comes_out_as_it_is(error):
    def step(q):
        if q == 2:
            raise error
        return q + 1, None

    with pytest.raises(type(error)) as raised:
        cnum.Type.from_functions(0, {"step": step})
    assert raised.value is error and raised.traceback[-1].name == "step"


@pytest.mark.parametrize(
    "start, step, most_calls",
    [
        (0, lambda q: q + 1, 100_000),
        ((), lambda q: q + (1,), 1000),
        ((), lambda q: (q,), 1000),
        (2, lambda q: q * q, 20),
        ("a", lambda q: q + q, 20),
    ],
)
def test_an_endless_type_is_refused_after_few_calls(start, step, most_calls):
    calls = itertools.count()
    with pytest.raises(cnum.SpecError, match="spec language"):
        cnum.Type.from_functions(start, {"step": lambda q: (next(calls), step(q), None)[1:]})
    assert next(calls) <= most_calls


def test_the_limit_on_states_is_exact():
    ops = {"inc": lambda q: ((q + 1) % 5, q)}
    assert cnum.check(cnum.Type.from_functions(0, ops, max_states=5)).states == 5
    with pytest.raises(cnum.SpecError, match="more than 4 states"):
        cnum.Type.from_functions(0, ops, max_states=4)


def test_what_is_no_function_of_the_state_is_refused():
    class Cell:
        held = False

    def in_place(cell):
        old, cell.held = cell.held, True
        return cell, old

    ticks = itertools.count()
    for start, op in [
        (Cell(), in_place),
        (0, lambda q: (q, next(ticks))),
        (0, lambda q: (1 - q, object())),
        (0, lambda q: (1 - q, float("nan"))),
    ]:
        with pytest.raises(cnum.SpecError, match="function of the state alone"):
            cnum.Type.from_functions(start, {"op": op})


@pytest.mark.parametrize(
    "start, ops, message",
    [
        ([], {"f": lambda q: (q, 0)}, "the start must be hashable"),
        (0, {"f": lambda q: ((q, []), 0)}, "the next state of 'f' from 0 must be hashable"),
        (0, {"f": lambda q: (q, {})}, "the response of 'f' in 0 must be hashable"),
        (0, {"f": lambda q: q + 1}, r"must return \(next state, response\)"),
        (0, {"f": 1}, "names to functions"),
        (0, [abs], "must be a dict"),
    ],
)
def test_mistakes_are_named(start, ops, message):
    with pytest.raises(TypeError, match=message):
        cnum.Type.from_functions(start, ops)


def test_lambdas_that_share_a_loops_variable_are_warned_of():
    read = {"read": lambda q: (q, q)}
    with pytest.warns(cnum.CnumWarning, match="v=v"):
        assert number(0, {f"stick({v})": lambda q: (q or v, None) for v in (1, 2)} | read) == 1
    assert number(0, {f"stick({v})": lambda q, v=v: (q or v, None) for v in (1, 2)} | read) == math.inf


def test_a_loops_variable_is_found_beside_a_bound_one():
    with pytest.warns(cnum.CnumWarning, match="v=v"):
        number(0, {f"cas({a},{b})": lambda q, a=a: (b if q == a else q, q) for a in range(3) for b in range(3)})


@dataclass(frozen=True)
class Box:
    item: object


@pytest.mark.parametrize(
    "one, other",
    [
        (Box(False), Box(0)),
        (frozenset({(True, 2)}), frozenset({(1, 2)})),
        (namedtuple("Won", "by")(1), namedtuple("Lost", "by")(1)),
    ],
)
def test_equal_values_that_look_different_are_warned_of(one, other):
    with pytest.warns(cnum.CnumWarning, match="are equal in Python"):
        assert number(0, {"set": lambda q: (1, other if q else one)}) == 1


def test_an_object_that_is_changed_in_place_is_refused():
    class Queue:
        def __init__(self):
            self.items = []

    for start in (Queue(), (0, Box(Queue()))):
        with pytest.raises(cnum.SpecError, match="a Queue is equal only to itself"):
            cnum.Type.from_functions(start, {"enq": lambda q: (q, None)})


def test_the_names_of_sets_are_the_same_in_every_run():
    made = cnum.Type.from_functions(Box((frozenset("hgfedcba"), 1)), {"f": lambda q: (q, None)})
    assert json.loads(made.text)["states"] == ["Box(({'a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'}, 1))"]


def test_false_beside_zero_is_warned_of():
    with pytest.warns(cnum.CnumWarning, match="0 and False are equal"):
        assert number((0,), {"pop": lambda q: ((), q[0] if q else False)}) == 1
    assert number((0,), {"pop": lambda q: ((), q[0] if q else None)}) == 2
