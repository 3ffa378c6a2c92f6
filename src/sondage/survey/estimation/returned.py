"""The rows of a results table: what was measured, and what became of each sample in the field."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sondage.errors import Choice, InputError, did_you_mean
from sondage.files.cells import is_missing, name_key
from sondage.files.tables.table import Table
from sondage.survey.readings.measured import Measured

STATUSES = ("ok", "lost", "refused", "outside", "replaced")
#: The statuses of a sample that has no result.
GONE = ("lost", "refused", "outside")


@dataclass(frozen=True)
class Returned:
    """A sample's determinations. One below the detection limit lies between its `low`, 0, and its `high`, the limit."""

    low: tuple[float, ...] = ()
    high: tuple[float, ...] = ()
    status: str = "ok"
    reserve: str = ""
    rows: tuple[int, ...] = ()

    @property
    def measured(self) -> bool:
        return bool(self.high)

    def columns(self) -> dict[str, float]:
        """`value` is as reported, until the rules have said what it counts as."""
        low, high = float(np.mean(self.low)), float(np.mean(self.high))
        squares = float(((np.array(self.high) - high) ** 2).sum()) if low == high else np.nan
        return {
            "value": high,
            "low": low,
            "high": high,
            "determinations": len(self.high),
            "squares": squares,
        }

    def joined(self, other: Returned) -> Returned:
        status = other.status if self.status == "ok" else self.status
        return Returned(
            self.low + other.low, self.high + other.high, status, self.reserve or other.reserve, self.rows + other.rows
        )


def read_rows(measured: Measured) -> list[Returned]:
    """What came back in each row of the table."""
    table, found = measured.table, []
    for row, own, status, reserve in zip(
        table.rows, measured.counted, _statuses(measured), _optional(table, "reserve"), strict=True
    ):
        if status in GONE and own and not reserve:
            mend = "Clear the status or the value; if a reserve was taken, name it in the column reserve."
            raise InputError(f"the sample is '{status}' but has a result", mend, table.path, table.place([row]))
        low = tuple(one.least if one.under_limit else one.number for one in own)
        found.append(Returned(low, tuple(one.number for one in own), status, reserve, (row,)))
    return found


def _optional(table: Table, column: str) -> list[str]:
    return ["" if is_missing(cell) else cell for cell in table.text(column)] if table.has(column) else [""] * len(table)


def _statuses(measured: Measured) -> list[str]:
    table = measured.table
    if not any(part.role == "design" and part.column.key == "status" for part in measured.delivery.parts):
        return ["ok"] * len(table)
    statuses = [name_key(cell) or "ok" for cell in _optional(table, "status")]
    for status, row in zip(statuses, table.rows, strict=True):
        if status not in STATUSES:
            place = f"row {row}, column status"
            mend = (
                f"{did_you_mean(status, STATUSES)} If it is the laboratory's own, --set results.columns.status=other."
            )
            choice = Choice("results.columns", ["other"], "status")
            is_foreign = set(statuses).isdisjoint(set(STATUSES) - {"ok"})
            raise InputError(f"unknown status '{status}'", mend, table.path, place).offering(*[choice] * is_foreign)
    return statuses


def resolution(values: Sequence[float]) -> float:
    """The last decimal place that the values use.

    >>> resolution([12.0, 3.25]), resolution([40.0])
    (0.01, 1.0)
    """
    decimals = (
        len(np.format_float_positional(value, 12, fractional=False).partition(".")[2].rstrip("0")) for value in values
    )
    return 10.0 ** -max(decimals)
