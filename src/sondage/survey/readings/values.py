"""From the cells of one substance, and the columns that tell about them, to numbers that mean what they say."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from sondage.errors import InputError
from sondage.files.cells import is_missing, label
from sondage.files.tables.layout import Column
from sondage.files.tables.numbers import is_value, split_marks
from sondage.files.tables.table import Table
from sondage.measures import basis_in, converted, factor, measure
from sondage.survey.readings.captions import units_in
from sondage.survey.readings.columns import FLAGS, LIMITS, Part
from sondage.survey.readings.options import Options
from sondage.survey.readings.vocabulary import MEANINGS, Vocabulary, mark_key

_BASES = {"D": "dry", "DG": "dry", "W": "wet", "NG": "wet"}
_SIGNS = ("<", "<=", "≤")


class Value(NamedTuple):
    """`number` is NaN where there is none. Where the `meaning` is under-limit, it is the limit."""

    number: float
    unit: str
    meaning: str
    marks: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Series:
    """The cells of a substance in one column, at these `lines` of the table. `beside` are the columns about them."""

    name: str
    result: Column
    lines: Sequence[int]
    beside: list[Part]
    unit: str = ""  #: in the name of the column or of the substance
    doubtful: list[Part] = field(default_factory=list)

    def having(self, *roles: str) -> list[Part]:
        return [part for role in roles for part in self.beside if part.role == role]


@dataclass(frozen=True, eq=False)
class Cells:
    """Reads a series. `notes` collects what the user is to be told."""

    table: Table
    series: Series
    words: Vocabulary
    options: Options
    notes: list[str]

    def place(self, line: int) -> str:
        column = self.table.data[0].cells[line] if self.table.turned else self.series.name
        return f"row {self.series.result.rows[line]}, column {column}"

    def error(self, line: int, cause: str, mend: str) -> InputError:
        return InputError(cause, mend, self.table.path, self.place(line))

    def values(self, lines: Sequence[int]) -> list[Value]:
        """Only these lines are looked at, so that a fault in a row that does not count stops nothing."""
        own = {mark_key(mark): meaning for mark, meaning in self.options.marks.items()}
        split = [self._split(self.series.result.cells[line], own) for line in lines]
        numbers = self.table.numbers_of(
            replace(self.series.result, cells=[cell for cell, _, _ in split]), lambda at: self.place(lines[at])
        )
        self.notes.extend(numbers.notes)
        flags, limits = self.series.having(*FLAGS), self._limits(lines)
        found = []
        for at, (line, (_, unit, marks)) in enumerate(zip(lines, split, strict=True)):
            number, unit = float(numbers.values[at]), self._unit(line, unit)
            marks += ("ND",) * bool(numbers.not_detected[at]) + tuple(
                mark for part in flags if (mark := self._flag(part, line, own))
            )
            if not marks and number == number:
                self._check_remarks(line)
            value = Value(number, unit, self._meaning(line, marks, own), marks)
            value = self._as_reported(line, value)
            found.append(self._at_its_limit(line, value, limits[at]) if value.meaning == "under-limit" else value)
        used = {value.number for value in found if value.meaning == "under-limit"}
        for at in (at for at, value in enumerate(found) if value.meaning == "either"):
            found[at] = self._either(lines[at], found[at], limits[at], used)
        return found

    def _either(self, line: int, value: Value, stated: list[tuple[Part, str]], used: set[float]) -> Value:
        limit = self._at_its_limit(line, value._replace(number=math.nan), stated).number
        if not value.number > 0 or value.number <= limit or value.number in used:
            return self._at_its_limit(line, value._replace(meaning="under-limit"), stated)
        if math.isnan(limit) and not used:
            self._meaning(line, value.marks, {mark_key(mark): "unclear" for mark in value.marks})
        return value._replace(meaning="measured")

    def _split(self, cell: str, own: dict[str, str]) -> tuple[str, str, tuple[str, ...]]:
        """A cell with a mark alone, such as U, has no number."""
        key = mark_key(cell) if len(cell) < 40 else ""
        if key in own or (key in self.words.marks and self.words.marks[key] in ("under-limit", "rejected")):
            return "", "", (cell,)
        return split_marks(cell)

    def _flag(self, part: Part, line: int, own: dict[str, str]) -> str:
        cell = label(part.column.cells[line])
        if is_missing(cell):
            return ""
        answer = None if part.role == "qualifier" or mark_key(cell) in own else self.words.yes(cell)
        return cell if answer is None else "ND" * (answer == (part.role == "under-limit"))

    def _meaning(self, line: int, marks: tuple[str, ...], own: dict[str, str]) -> str:
        meanings = [self.words.meaning(mark, own) for mark in marks]
        if "unclear" not in meanings:
            return min(meanings, key=MEANINGS.index, default="measured")
        mark, cell = marks[meanings.index("unclear")], self.series.result.cells[line]
        if is_bound := mark[0] in ">≥":
            cause, mend = f"'{mark}{cell.lstrip(mark)}' gives only a lower bound", "Ask the laboratory for the value. "
        else:
            cause, mend = f"it is not known what the mark '{mark}' says of the result '{cell}'", ""
        mend += (
            f"If the number counts as it is, say so with {self.options.setting(f'marks.{mark}', 'measured')}; or say "
            "under-limit or rejected."
        )
        choice = self.options.choice("marks", "measured", "under-limit", "rejected", key=mark)
        raise self.error(line, cause, mend).offering(*[choice] * (not is_bound))

    def _check_remarks(self, line: int) -> None:
        for part in self.series.having("remark"):
            if (cell := part.column.cells[line]) and not part.said and self._is_telling(cell):
                mend = (
                    "Put what it says in the result, as in <0.5 or 12 ug/kg. If it changes nothing, say so with "
                    f"{self.options.setting(f'columns.{part.name}', 'remark')}."
                )
                raise self.error(line, f"the remark '{cell[:60]}' may change what the result means", mend)

    def _is_telling(self, remark: str) -> bool:
        words = self.words
        whole = words.marks.get(mark_key(remark)) in ("under-limit", "rejected") or re.match("[<>≤≥]", remark)
        units = [unit for unit in units_in(remark) if unit != "%"]
        return bool(whole or units or words.tells("remarks", remark) or words.tells("wet", remark))

    def _unit(self, line: int, in_cell: str) -> str:
        """A cell's own unit holds. A column of units and a heading must agree."""
        series = self.series
        stated = [cell for part in series.having("unit") if not is_missing(cell := part.column.cells[line])]
        headings = [part.column.cells[line] for part in series.having("section")]
        stated = [in_cell] if in_cell else list(filter(None, (*stated, series.unit)))
        stated = stated or [unit for heading in headings for unit in units_in(heading)]
        if not self.options.unit and any(1 not in (factor(stated[0], one), factor(one, stated[0])) for one in stated):
            mend = f"Say which holds, with {self.options.setting('unit', 'UNIT')}."
            choice = self.options.choice("unit", *dict.fromkeys(stated))
            raise self.error(
                line, f"the result is said to be in {' and in '.join(dict.fromkeys(stated))}", mend
            ).offering(choice)
        unit = max(stated, key=lambda one: bool(basis_in(one)), default="")
        if any(self.words.tells("wet", heading) for heading in headings) and not basis_in(unit):
            unit = f"{unit} wet"
        for part in series.having("basis"):
            cell = part.column.cells[line]
            basis = _BASES.get(cell.upper()) or basis_in(cell)
            if not basis and not is_missing(cell) and not self.options.unit:
                mend = f"If that changes nothing, say so with {self.options.setting(f'columns.{part.name}', 'other')}."
                raise self.error(line, f"the basis '{cell}' is neither dry nor wet", mend)
            if basis and basis != basis_in(unit):
                unit = f"{unit} {basis}" if basis != "dry" else unit
        return unit

    def _as_reported(self, line: int, value: Value) -> Value:
        """A column of text beside one of numbers keeps the < that those have lost."""
        for part in self.series.having("as-reported"):
            if not is_value(cell := part.column.cells[line]):
                continue
            text, _, marks = self._split(cell, {})
            read = self.table.numbers_of(replace(part.column, cells=[text]), lambda _: self.place(line))
            number = float(read.values[0])
            if read.not_detected[0] or any(self.words.meaning(mark, {}) == "under-limit" for mark in marks):
                value = Value(number if number == number else value.number, value.unit, "under-limit", marks or ("ND",))
            elif not math.isclose(number, value.number, rel_tol=0.06) and value.meaning == "measured":
                mend = f"Say which is not to be used, as in {self.options.setting(f'columns.{part.name}', 'ignore')}."
                cause = (
                    f"the result is {self.series.result.cells[line] or 'empty'}, but {cell} in the column {part.name}"
                )
                raise self.error(line, cause, mend)
        return value

    def _limits(self, lines: Sequence[int]) -> list[list[tuple[Part, str]]]:
        parts = self.series.having(*LIMITS)
        return [[(part, cell) for part in parts if not is_missing(cell := part.column.cells[line])] for line in lines]

    def _at_its_limit(self, line: int, value: Value, stated: list[tuple[Part, str]]) -> Value:
        """Without a number it is the reporting limit. A number under every limit, such as 0, is only a stand-in."""
        limits, number = [], abs(value.number)
        if number and any(mark in _SIGNS for mark in split_marks(self.series.result.cells[line])[2]):
            return value._replace(number=number)
        units = [cell for part in self.series.having("limit-unit") if not is_missing(cell := part.column.cells[line])]
        for part, cell in stated:
            text, unit, _ = split_marks(cell)
            limit = self.table.numbers_of(replace(part.column, cells=[text]), lambda _: self.place(line)).values[0]
            unit = unit or part.column.unit or next(iter(units), "")
            own = measure(value.unit)
            by = factor(unit, value.unit) if unit and own else 1.0
            if by is None:
                mend = "Give both in one unit."
                raise self.error(line, f"the result is in {value.unit}, and its limit in {unit}", mend)
            if limit > 0:
                limits.append(converted(float(limit), by))
                value = value._replace(unit=value.unit or unit) if not number > 0 else value
        if limits and not number >= min(limits):
            number = min(limits) if number > 0 else limits[0]
        return value._replace(number=number or math.nan)
