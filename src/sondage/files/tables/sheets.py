"""The cells of a text file or a workbook, row by row, before anything is known about what they mean."""

from __future__ import annotations

import csv
import io
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from sondage.errors import InputError
from sondage.files.archives import open_archive
from sondage.files.cells import Exact, as_cell, is_missing, unescape
from sondage.files.limits import CELLS, COLUMNS, ROWS
from sondage.files.tables.numbers import is_value
from sondage.files.text import read_text, tidy

SAVE_AS_TABLE = "Save it from your spreadsheet as xlsx or CSV."
# Where two separators fit equally well the earlier wins, since commas also occur inside numbers and remarks.
_SEPARATORS = "\t;|,"


class Row(NamedTuple):
    """A row that is not empty, with its number as an editor or a spreadsheet shows it."""

    number: int
    cells: list[str]


@dataclass(frozen=True)
class Sheet:
    """The rows of a text file, which has a separator, or of one sheet, which has a name."""

    rows: list[Row]
    name: str = ""
    separator: str = ""
    hidden: bool = False
    notes: tuple[str, ...] = ()


def read_delimited(file: Path) -> Sheet:
    """A text file with tabs, semicolons, bars, commas or spaces between its cells."""
    decoded = read_text(file)
    text, notes = decoded.text, []
    if decoded.guessed and not decoded.encoding.startswith("utf-16"):
        notes.append(f"The file's encoding is unclear; it was read as {decoded.encoding}. Check names with accents.")
    ROWS.check(text.count("\n"))
    if stated := re.match(r'"?sep=([^"\n])"?[,;\t]*(?=\n)', text, re.IGNORECASE):
        separator, text = stated[1], text[stated.end() :]
    else:
        separator = _separator(text)
    CELLS.check(text.count(separator))
    try:
        rows = list(_split(text, separator, strict=True))
    except InputError:
        # Strict reading also trips over a space after a closing quote, which is harmless unless it swallows rows.
        rows = list(_split(text, separator, strict=False))
        if any("\n" in cell for row in rows for cell in row.cells) or text.count('"') % 2:
            raise
    COLUMNS.check(max((len(row.cells) for row in rows), default=0))
    return Sheet(rows, separator=separator, notes=tuple(notes))


def read_workbook(file: Path) -> list[Sheet]:
    """The sheets of an xlsx file, with the values that the spreadsheet last showed."""
    from openpyxl import load_workbook

    with open_archive(file) as archive, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if not any(name.startswith("xl/") and name.endswith("workbook.xml") for name in archive.namelist()):
            raise InputError("this is not an xlsx workbook", SAVE_AS_TABLE)
        try:
            # From bytes, since openpyxl goes by the suffix of a path and leaves the file open.
            content = file.read_bytes()
            shown, typed = (load_workbook(io.BytesIO(content), True, data_only=only) for only in (True, False))
            return [
                _worksheet(sheet, typed[sheet.title], archive.read(sheet._worksheet_path)) for sheet in shown.worksheets
            ]
        except InputError:
            raise
        except Exception:  # openpyxl raises whatever its parts happen to raise on a damaged workbook.
            raise InputError("the workbook is damaged", SAVE_AS_TABLE) from None


def _split(text: str, separator: str, strict: bool) -> Iterator[Row]:
    if separator == " ":
        text = re.sub(r"(?m)^ +|(?<! ) +$", "", text)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)
    number = 1
    try:
        for cells in reader:
            cells = [unescape(tidy(cell)) for cell in cells]
            if any(cells):
                yield Row(number, cells)
            number = reader.line_num + 1
    except csv.Error:
        cause = "a quotation mark opens here and does not close properly, or a cell is endless"
        raise InputError(cause, "Remove the mark, or close it at the end of the cell.", place=number) from None


def _separator(text: str) -> str:
    """The separator that cuts the most rows into equally many cells, of which the first is a row of names."""
    start = text[:100_000].lstrip()
    lines = start.split("\n")[:200]
    worded = [line for line in map(str.strip, lines) if not is_value(line) and not is_missing(line)]
    if worded and not re.search("[\t;|,]", "".join(worded)) and any(is_value(line.strip()) for line in lines[1:]):
        return "\t"  # One column, perhaps with decimal commas.

    def fit(separator: str) -> tuple[bool, float]:
        rows = [row.cells for row in islice(_split(start, separator, strict=False), 200)]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if not widths or 2 * widths.total() < len(rows) - 10:
            return False, 0
        width, count = widths.most_common(1)[0]
        named = any(len(row) >= width and not any(map(is_value, row)) for row in rows[:50])
        return named, count + widths.total()

    best = max(_SEPARATORS, key=fit)
    return " " if not fit(best)[0] and fit(" ")[0] and fit(" ")[1] >= fit(best)[1] and _has_values(lines) else best


def _has_values(lines: list[str]) -> bool:
    return sum(any(map(is_value, line.split())) for line in lines) >= len(list(filter(None, lines))) / 2


def _worksheet(shown: Any, typed: Any, xml: bytes) -> Sheet:
    # Some programs state a wrong size for the sheet, and openpyxl would stop there.
    shown.reset_dimensions()
    rows: dict[int, list[str]] = {}
    count = 0
    for number, row in enumerate(shown.iter_rows(), 1):
        count += len(row)
        CELLS.check(count)
        if number > 2 * ROWS.most or any(cell.value is not None for cell in row):
            ROWS.check(number)
            rows[number] = [_shown(cell) for cell in row]
    if re.search(rb"(</f>|<f[^<>]*/>)(<v ?/>|<v></v>)?</c>", xml):
        _add_uncalculated(rows, shown, typed)
    _fill_merged(rows, xml)
    for cells in rows.values():
        while cells and not cells[-1]:
            cells.pop()
        COLUMNS.check(len(cells))
    filled = [Row(number, cells) for number, cells in sorted(rows.items()) if cells]
    return Sheet(filled, tidy(shown.title), hidden=shown.sheet_state != "visible")


def _shown(cell: Any) -> str:
    """A cell as its user sees it, but unrounded: 007 keeps its zeros, and 12% is 12."""
    value = cell.value
    if isinstance(value, int | float) and not isinstance(value, bool):
        style = re.sub(r'"[^"]*"|\\.', "", cell.number_format or "")
        if "%" in style:
            return as_cell(float(f"{100 * value:.15g}"))
        if re.fullmatch("00+", style) and value >= 0 and value == int(value):
            return Exact(f"{int(value):0{len(style)}}")
    return unescape(as_cell(value))


def _add_uncalculated(rows: dict[int, list[str]], shown: Any, typed: Any) -> None:
    """A formula that no spreadsheet has calculated has no value. It must not pass for an empty cell."""
    typed.reset_dimensions()
    for number, (results, formulas) in enumerate(zip(shown.iter_rows(), typed.iter_rows(), strict=True), 1):
        for index, (result, formula) in enumerate(zip(results, formulas, strict=True)):
            if formula.data_type == "f" and result.value is None and result.data_type == "n":
                rows.setdefault(number, [""] * len(results))[index] = tidy(str(formula.value))


def _fill_merged(rows: dict[int, list[str]], xml: bytes) -> None:
    """A name merged down several rows holds for each. A merged number does not: it would count several times."""
    from openpyxl.utils import column_index_from_string

    last, count = max(rows, default=0), 0
    for letters, top, bottom in re.findall(rb'mergeCell ref="([A-Z]{1,3})(\d+):\1(\d+)"', xml):
        index, first = column_index_from_string(letters.decode()) - 1, rows.get(int(top), [])
        if index < len(first) and not is_value(first[index]):
            below = range(int(top) + 1, min(int(bottom), last) + 1)
            count += len(below)
            CELLS.check(count)
            for cells in (rows[number] for number in below if number in rows):
                cells.extend([""] * (index + 1 - len(cells)))
                cells[index] = first[index]
