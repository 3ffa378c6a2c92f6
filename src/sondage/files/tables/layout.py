"""Where the table is on a sheet: under a title, with a row of units, above totals, or one row for each compound."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, replace

from sondage.errors import InputError
from sondage.files.cells import UNIT, is_missing, listed, name_key, split_unit
from sondage.files.limits import CELLS, COLUMNS
from sondage.files.tables.numbers import is_value
from sondage.files.tables.positions import is_coordinate
from sondage.files.tables.sheets import Row, Sheet

_SAMPLE = re.compile(
    r"(sample|point|site|station|location|core|lab|monster|meetpunt|locatie|boring)?"
    r"(id|no|nr|number|name|code|nummer|naam)?"
)
_SAMPLE_DETAIL = re.compile(r"(sampl(e|ing))?(depth|date|layer|horizon|diepte|datum).*|top|bottom|stratum|year|jaar")
_COMPOUND = re.compile(
    r"(compound|parameter|analyte|substance|element|determinand|variable|component|chemical|stof)(name|code|naam)?"
)
_RESULT = re.compile(r"(measured|numeric)?(value|result|concentration|conc)(value)?|(meet)?waarde|resultaat|gehalte")
_UNIT = re.compile(r"(result)?units?|eenheid")
_SUMMARY = re.compile(
    r"(grand|sub)?total|sum|mean|average|median|min(imum)?|max(imum)?|sd|stdev|count|totaal|som|gemiddelde?"
)
_SEARCHED_ROWS = 60


@dataclass(frozen=True)
class Column:
    """A column's cells, with the row of the file that each came from. `fault` says why it cannot serve as numbers."""

    name: str
    cells: list[str]
    rows: list[int]
    unit: str = ""
    fault: str = ""

    @property
    def key(self) -> str:
        """The name without unit, letter case and punctuation."""
        return name_key(split_unit(self.name)[0])

    @property
    def is_identifier(self) -> bool:
        """Whether the column names the samples."""
        return bool(_SAMPLE.fullmatch(self.key))

    @property
    def is_numeric(self) -> bool:
        """Whether most of what the column says are numbers."""
        return _mostly_values(self.cells[:500])


def find_columns(sheet: Sheet) -> tuple[list[Column], list[str]]:
    """The columns of the table on a sheet, and notes on what was passed over."""
    if not sheet.rows:
        raise InputError("the table is empty", "Check that the right file was saved.")
    start = _header_index(sheet.rows)
    header, body = sheet.rows[start], sheet.rows[start + 1 :]
    notes = [f"The names of the columns are in row {header.number}; what is above it was skipped."] if start else []
    units: list[str] = []
    if body and _is_units(body[0].cells, _numeric_columns(body[1:])):
        units, body = [cell.strip("()[] ") for cell in body[0].cells], body[1:]
    body, skipped = _measurements(header, body)
    if skipped:
        notes.append(f"Skipped as totals, remarks or a repeated header: {listed('row', skipped)}.")
    if not body:
        raise InputError("the table has no rows below the names of its columns", "Check that it was saved whole.")
    if sheet.separator:
        notes += _check_widths(header, body, sheet.separator)
    width = max(len(row.cells) for row in [header, *body])
    CELLS.check(width * len(body))
    numbers, columns = [row.number for row in body], []
    for index in range(width):
        name, unit = " ".join(_at(header.cells, index).split()), _at(units, index)
        cells = [_at(row.cells, index) for row in body]
        if name or any(cells):
            unit = split_unit(name)[1] if is_missing(unit) else unit
            columns.append(Column(name or f"column {index + 1}", cells, numbers, unit))
    return columns, notes


def one_row_per_sample(columns: list[Column]) -> tuple[list[Column], list[str]]:
    """The table with a column for each compound, if it has a row for each; otherwise the table as it is.

    A compound that is repeated for a sample starts a further row for that sample, as a duplicate determination.
    """
    compound, result, unit = (_first(columns, pattern) for pattern in (_COMPOUND, _RESULT, _UNIT))
    if unit and not any(map(_is_unit, set(unit.cells))):
        unit = None  # A sampling unit or a soil unit.
    columns = _join_relations(columns, result)
    result = _first(columns, _RESULT)
    if not result:
        return columns, []
    if not compound or compound.is_numeric:
        with_unit = _with_unit(result, unit.cells) if unit else result
        return [with_unit if column is result else column for column in columns], []
    names = list(dict.fromkeys(filter(None, compound.cells)))
    if len(names) > 1:
        others = [column for column in columns if not any(column is one for one in (compound, result, unit))]
        return _spread(others, compound, result, unit), [
            f"The table has a row for each compound in '{compound.name}'; each is read as a column."
        ]
    result = _with_unit(result, unit.cells) if unit else result
    kept = [result if column.name == result.name else column for column in columns]
    return kept + [replace(result, name=name) for name in names if name != result.name], []


def _at(cells: list[str], index: int) -> str:
    return cells[index] if index < len(cells) else ""


def _is_word(cell: str) -> bool:
    return not is_missing(cell) and not is_value(cell)


def _mostly_values(cells: list[str]) -> bool:
    return sum(map(is_value, cells)) > sum(map(_is_word, cells))


def _numeric_columns(rows: list[Row]) -> list[int]:
    sample = [row.cells for row in rows[:100] if sum(map(bool, row.cells)) > 1] or [row.cells for row in rows[:100]]
    width = max(map(len, sample), default=0)
    return [index for index in range(width) if _mostly_values([_at(cells, index) for cells in sample])]


def _header_index(rows: list[Row]) -> int:
    """The row that has words above the most columns of numbers. Of equals, the fullest, and then the first."""
    numeric = _numeric_columns(rows[min(len(rows) // 2, _SEARCHED_ROWS) :])
    filled = [sum(map(bool, row.cells)) for row in rows[: 2 * _SEARCHED_ROWS]]
    usual = Counter(filled[len(filled) // 2 :]).most_common(1)[0][0]

    def merit(index: int) -> tuple[int, ...]:
        cells = rows[index].cells
        # A column may be called Na or 2024, so a row of names is known by having some words, not only words.
        words = sum(_is_word(_at(cells, column)) or _at(cells, column) in ("Na", "Nd", "Nb") for column in numeric)
        familiar = any(is_coordinate(cell) or _SAMPLE.fullmatch(name_key(cell)) for cell in cells if cell)
        is_caption = cells[0].endswith(":") or (cells[0].startswith("#") and not familiar)
        wide = filled[index] >= min(usual, max(2, usual / 2))
        named = wide and not is_caption and any(map(_is_word, cells))
        fullness = min(sum(map(bool, cells[1:])), usual - 1)
        after_gap = index > 0 and rows[index].number > rows[index - 1].number + 1
        # Above a single column, a title and a name differ only in their order.
        is_title = usual == 1 and any(
            _is_word(row.cells[0]) and not _is_unit(row.cells[0]) for row in rows[index + 1 : index + 2]
        )
        return named, words, familiar, fullness, not is_title, words > 0 and after_gap, -index

    best = max(range(min(max(len(rows) - 1, 1), _SEARCHED_ROWS)), key=merit)
    # Numbers in full rows above it mean that this is a row of data with a slip in it, under a header of numbers.
    data_above = [
        index for index in range(best) if filled[index] >= max(usual, 3) and _mostly_values(rows[index].cells)
    ]
    best = data_above[0] if len(data_above) > 1 else best
    if not any(map(_is_word, rows[best].cells)) and not {"Na", "Nd", "Nb"} & set(rows[best].cells):
        raise InputError("the columns have no names", "Put a row of names above them.", place=rows[best].number)
    return best


def _is_units(cells: list[str], numeric: list[int]) -> bool:
    if any(map(is_value, cells)):
        return False
    said = [cell for cell in (_at(cells, index) for index in numeric) if not is_missing(cell)]
    said = [cell for cell in said if not _UNIT.fullmatch(name_key(cell))]
    return 2 * sum(map(_is_unit, said)) > len(said)


def _is_unit(cell: str) -> bool:
    return cell.startswith(("(", "[")) or bool(UNIT.fullmatch(cell))


def _measurements(header: Row, body: list[Row]) -> tuple[list[Row], list[int]]:
    """The rows without repeated headers, comments, and the totals and footnotes under the table."""
    is_wide = sum(map(bool, header.cells)) > 1
    # A lost sample also leaves a row with just one cell, but its name is no wordier than those of the others.
    names = (next(filter(None, row.cells)) for row in body[:1000] if sum(map(bool, row.cells)) > 1)
    usual_words = max((len(name.split()) for name in names), default=3)

    def is_remark(row: Row, after_gap: bool) -> bool:
        first, *rest = filter(None, row.cells)
        if is_wide and all(is_missing(cell) or not cell.strip("-=_`") for cell in row.cells):
            return True
        if rest or is_value(first):
            return first.startswith("# ") and not any(map(is_value, rest))
        return first.startswith(("# ", "* ")) or (
            is_wide and len(first.split()) > usual_words + (0 if after_gap else 2)
        )

    def is_summary(row: Row) -> bool:
        first = next(filter(None, row.cells))
        return bool(_SUMMARY.fullmatch(name_key(first))) and sum(first in other.cells for other in body[-50:]) == 1

    kept = [row for row in body if row.cells != header.cells and not is_remark(row, after_gap=False)]
    while len(kept) > 1 and (is_summary(kept[-1]) or is_remark(kept[-1], kept[-1].number > kept[-2].number + 1)):
        kept.pop()
    return kept, sorted({row.number for row in body} - {row.number for row in kept})


def _check_widths(header: Row, body: list[Row], separator: str) -> list[str]:
    """In a text file, a row of another length than the header has slipped, and its values are in the wrong columns."""
    width = max(index for index, cell in enumerate(header.cells, 1) if cell)
    usual = Counter(len(row.cells) for row in body).most_common(1)[0][0]
    for row in body:
        too_long = (
            any(row.cells[len(header.cells) :]) or len(row.cells) > max(usual, len(header.cells)) and row.cells[-1]
        )
        slipped = len(row.cells) > usual == len(header.cells) and separator == "," and _has_split_number(row.cells)
        if too_long or slipped or (separator == " " and len(row.cells) != width):
            mend = "Put quotation marks round a cell with a separator or a decimal comma in it, and name each column."
            cause = f"this row has {len(row.cells)} cells, but the header names {width}"
            raise InputError(cause, mend, place=row.number)
    short = [row.number for row in body if len(row.cells) < width]
    return [f"Shorter than the header, so the last cells count as empty: {listed('row', short)}."] if short else []


def _has_split_number(cells: list[str]) -> bool:
    return any(left[-1:].isdigit() and right.isdigit() for left, right in zip(cells, cells[1:], strict=False))


def _first(columns: list[Column], pattern: re.Pattern[str]) -> Column | None:
    return next((column for column in columns if pattern.fullmatch(column.key)), None)


def _join_relations(columns: list[Column], result: Column | None) -> list[Column]:
    """Put a '<' that has a column to itself in front of the number that it belongs to."""
    joined = list(columns)
    for index, column in enumerate(columns):
        signs = set(column.cells)
        if not signs & {"<", "<=", ">"} or not signs <= {"", "<", "<=", ">", "=", "-"}:
            continue
        numeric = [at for at, other in enumerate(columns) if other.is_numeric and not is_coordinate(other.name)]
        named = [at for at in numeric if abs(at - index) == 1 and columns[at].key in column.key]
        fitting = named or [at for at in numeric if columns[at] is result] or [at for at in numeric if at == index + 1]
        for at in (fitting or [at for at in numeric if at == index - 1])[:1]:
            cells = [
                _bounded(sign, cell) if sign.startswith(("<", ">")) and not cell.startswith(sign) else cell
                for sign, cell in zip(column.cells, columns[at].cells, strict=True)
            ]
            joined[at] = replace(columns[at], cells=cells)
    return joined


def _bounded(sign: str, cell: str) -> str:
    # An exponent keeps a stored number such as 1.234 from turning into text that could mean a thousand.
    return f"{sign}{cell}" if type(cell) is str else f"{sign}{float(cell):.15e}"


def _with_unit(column: Column, units: list[str]) -> Column:
    stated = {
        re.sub("[µμ]", "u", unit.replace(" ", "").lower()): unit
        for unit, cell in zip(units, column.cells, strict=True)
        if cell
    }
    stated.pop("", None)
    if len(stated) > 1:
        return replace(column, fault=f"'{column.name}' is given in several units: {', '.join(stated.values())}")
    return replace(column, unit=next(iter(stated.values()), column.unit))


def _spread(others: list[Column], compound: Column, result: Column, unit: Column | None) -> list[Column]:
    keys = [column for column in others if column.is_identifier or is_coordinate(column.name)]
    # A running number, or a laboratory's code for each determination, does not tell which rows belong together.
    keys = [column for column in keys if len(set(column.cells)) < len(column.cells)]
    keys = keys + [column for column in others if _SAMPLE_DETAIL.fullmatch(column.key)] if keys else others
    spellings: dict[str, str] = {}
    seen: Counter[tuple[str, ...]] = Counter()
    samples: dict[tuple[object, ...], dict[str, int]] = {}
    for index, name in enumerate(compound.cells):
        name = spellings.setdefault(name.casefold(), name) or "unnamed compound"
        key = tuple(column.cells[index] for column in keys)
        samples.setdefault((key, seen[(*key, name)]), {})[name] = index
        seen[(*key, name)] += 1
    groups = list(samples.values())
    names = list(dict.fromkeys(name for group in groups for name in group))
    COLUMNS.check(len(names))
    CELLS.check(len(names) * len(groups))
    rows = [result.rows[min(group.values())] for group in groups]

    columns = []
    for column in others:
        said = [{column.cells[index] for index in group.values()} - {""} for group in groups]
        if all(len(cells) <= 1 for cells in said):
            columns.append(replace(column, cells=[min(cells, default="") for cells in said], rows=rows))
    for name in names:
        found = [group.get(name) for group in groups]
        cells = ["" if index is None else result.cells[index] for index in found]
        sources = [row if index is None else result.rows[index] for row, index in zip(rows, found, strict=True)]
        column = Column(name, cells, sources, split_unit(name)[1] or result.unit)
        units = ["" if index is None or unit is None else unit.cells[index] for index in found]
        columns.append(_with_unit(column, units))
    return columns
