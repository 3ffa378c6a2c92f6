"""The rows of a results table: what was measured, and what became of each sample in the field."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from sondage.errors import InputError, did_you_mean
from sondage.files.cells import is_missing, listed, name_key
from sondage.files.tables.table import Table

STATUSES = ("ok", "lost", "refused", "outside", "replaced")
#: The statuses of a sample that has no result.
GONE = ("lost", "refused", "outside")


@dataclass(frozen=True)
class Reading:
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

    def joined(self, other: Reading) -> Reading:
        status = other.status if self.status == "ok" else self.status
        return Reading(
            self.low + other.low, self.high + other.high, status, self.reserve or other.reserve, self.rows + other.rows
        )


@dataclass
class Notes:
    """What was assumed on the way, what the reader must not miss, and what a verdict must say of itself."""

    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    caveats: list[str] = field(default_factory=list)


def read_rows(table: Table, column: str, notes: Notes) -> list[Reading]:
    """A reading for each row of the table."""
    numbers = [table.numbers(name) for name in (column, *table.repeats(column))]
    notes.assumptions += [note for one in numbers for note in one.notes]
    high = np.column_stack([one.values for one in numbers])
    below, unstated = (
        np.column_stack([getattr(one, kind) for one in numbers]) for kind in ("below_limit", "not_detected")
    )
    if unstated.any():
        place = f"{listed('row', np.array(table.rows)[unstated.any(axis=1)])}, column {column}"
        if len(limits := np.unique(high[below])) != 1:
            raise InputError("'not detected' states no detection limit", "Write it like <0.5.", table.path, place)
        high[unstated] = limits[0]
        notes.assumptions.append(f"'Not detected' ({place}) is read as <{limits[0]:g}, the limit of the other rows.")
    low, filled = np.where(below | unstated, np.minimum(high, 0.0), high), ~np.isnan(high)
    if not filled.any():
        mend = "Fill it in, or name the column that holds them with --value."
        raise InputError(f"the column {column} holds no results", mend, table.path)
    readings = []
    for at, (status, reserve) in enumerate(zip(_statuses(table), _optional(table, "reserve"), strict=True)):
        own = filled[at]
        if status in GONE and own.any() and not reserve:
            mend = "Clear the status or the value; if a reserve was taken, name it in the column reserve."
            raise InputError(f"the sample is '{status}' but has a result", mend, table.path, f"row {table.rows[at]}")
        readings.append(Reading(tuple(low[at, own]), tuple(high[at, own]), status, reserve, (table.rows[at],)))
    return readings


def _optional(table: Table, column: str) -> list[str]:
    return ["" if is_missing(cell) else cell for cell in table.text(column)] if table.has(column) else [""] * len(table)


def _statuses(table: Table) -> list[str]:
    statuses = [name_key(cell) or "ok" for cell in _optional(table, "status")]
    for status, row in zip(statuses, table.rows, strict=True):
        if status not in STATUSES:
            place = f"row {row}, column status"
            raise InputError(f"unknown status '{status}'", did_you_mean(status, STATUSES), table.path, place)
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
