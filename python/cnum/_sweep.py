"""The rows of a sweep."""

import html
import json
from collections.abc import Sequence
from typing import Any, Literal, NoReturn, overload

from cnum import _core, _display, _values
from cnum._calls import encoded
from cnum._result import Result
from cnum._type import Task

_COLUMNS = {"type", "ops", "lower", "upper", "number", "solvable", "status", "stopped", "error"}


class Sweep(Sequence[Result]):
    """The results of `sweep`, in order. str() is the table that the command line prints.

    A point that fails a `require` of the spec, or that is an error, has no result, but has a record.
    """

    def __init__(self, rows: _core.Rows, task: Task) -> None:
        self._rows = rows
        self._json: list[dict[str, Any]] = []
        self._results: list[Result] = []
        for row in rows.all():
            self._json.append(parsed := json.loads(row.json))
            if (solution := row.solution) is not None:
                point = task.changed(_values.parameters(parsed["params"]), parsed.get("ops"))
                self._results.append(Result(solution, point))

    @overload
    def __getitem__(self, index: int) -> Result:
        ...

    @overload
    def __getitem__(self, index: slice) -> list[Result]:
        ...

    def __getitem__(self, index: int | slice) -> Result | list[Result]:
        return self._results[index]

    def __len__(self) -> int:
        return len(self._results)

    @property
    def whole(self) -> bool:
        """False if the sweep was interrupted. Then nothing is conjectured."""
        return self._rows.whole()

    @property
    def conjectures(self) -> tuple[dict[str, Any], ...]:
        """Formulas that fit the exact rows. They are guesses: only the rows are proved."""
        return tuple(json.loads(self.table("json"))["conjectures"])

    def records(self) -> list[dict[str, Any]]:
        """A flat dict for each point, as `pandas.DataFrame` takes them.

        The keys are "type", each parameter, "ops" and "solvable" where they apply, "lower", "upper",
        "number", "status" (decided, bounds, excluded or error), "stopped" and "error". A parameter
        with one of those names is "param NAME".
        """
        return [_record(row) for row in self._json]

    def table(self, format: Literal["table", "csv", "json", "jsonl", "markdown", "latex", "html"] = "table") -> str:
        """What `cnum sweep --format` prints."""
        return _display.Text(self._rows.text(encoded(format, "a format")))

    def figure(self) -> str:
        """A plot of the bounds, or a heat map for `subsets=2`, as the text of an SVG file."""
        return _display.Svg(self._rows.figure())

    def __str__(self) -> str:
        return str(self.table())

    def __repr__(self) -> str:
        return f"<cnum.Sweep of {len(self)} result{'' if len(self) == 1 else 's'}{'' if self.whole else ', cut short'}>"

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Sweep cannot be pickled; keep its records(), which can")

    def __deepcopy__(self, memo: object) -> "Sweep":
        return self

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self).rstrip())

    def _repr_html_(self) -> str:
        warnings = dict.fromkeys(warning for row in self._json for warning in row["warnings"])
        return _display.block(
            f'<div style="max-height:40em;overflow:auto">\n{self.table("html")}</div>',
            *(f"<p><strong>Warning:</strong> {html.escape(warning)}</p>" for warning in warnings),
            _display.image(self.figure(), "the bounds, plotted"),
        )


def _record(row: dict[str, Any]) -> dict[str, Any]:
    record = {"type": row["type"]}
    for name, value in _values.parameters(row["params"]).items():
        record[f"param {name}" if name in _COLUMNS else name] = value
    if "ops" in row:
        record["ops"] = tuple(row["ops"])
    for key, stored in (("lower", "lower"), ("upper", "upper"), ("number", "consensus_number")):
        record[key] = None if row[stored] is None else _values.count(row[stored])
    if "solvable" in row:
        record["solvable"] = row["solvable"]
    return {**record, "status": row["status"], "stopped": row["stopped"], "error": row.get("error")}
