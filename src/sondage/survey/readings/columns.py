"""What each column of a table is for, and in a wide table to which substance it belongs."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass

from sondage.errors import InputError
from sondage.files.cells import is_missing, is_unit, matching_names, name_key, split_unit, unbracketed
from sondage.files.tables.layout import Column
from sondage.files.tables.positions import coordinate_pairs, is_coordinate
from sondage.files.tables.table import Table
from sondage.measures import basis_in
from sondage.survey.readings.layers import layer_of
from sondage.survey.readings.options import Options
from sondage.survey.readings.vocabulary import Vocabulary, tokens

#: The roles that name a sample, the likeliest to be our own name first.
IDS = ("client-sample", "sample", "location", "laboratory-sample")
#: The roles that say whether a result is under a limit.
FLAGS = ("qualifier", "detected", "under-limit")
LIMITS = ("reporting-limit", "detection-limit")
#: The roles that tell about one result, and not about its sample.
OF_A_RESULT = (
    *FLAGS,
    *LIMITS,
    *("as-reported", "unit", "basis", "limit-unit", "reportable", "excluded", "dilution", "fraction", "unclear"),
)
#: The column that a turned table gets for the heading under which a result stands.
SECTION = "heading in the table"
_OF_WORDS = (*FLAGS, "reportable", "excluded", "kind", "matrix", "basis", "fraction", "substance", "remark")
#: A column of numbers with more different ones holds measurements, whatever its name.
_MOST_CODES = 3


@dataclass(frozen=True, eq=False)
class Part:
    """A column with its role, which is empty if it is not known. `of` is the key of the column that it tells about."""

    column: Column
    role: str
    of: str = ""
    said: bool = False  #: by the user

    @property
    def name(self) -> str:
        return self.column.name


def parts_of(table: Table, words: Vocabulary, said: Mapping[str, str], wanted: str = "") -> list[Part]:
    """`said` are the roles that the user gives. The `wanted` column holds measurements, whatever it is called."""
    own = {
        found: role
        for name, role in said.items()
        for found in matching_names(name, table.columns) or [table.find(name)]
    }
    placed = {name for pair in coordinate_pairs(table.columns) for name in pair}
    stems = {key: one.key for one in table.data for key in (one.key, words.substance(one.name)) if key}
    parts = []
    for column in table.data:
        role, of = _by_name(column, words, stems)
        if column.name in own:
            parts.append(Part(column, own[column.name], of, said=True))
            continue
        if column.name == SECTION:
            role = "section"
        elif column.name == wanted and role != "result" and column.is_numeric:
            role = ""
        elif column.name in placed or (is_coordinate(column.name) and not column.unit.count("/")):
            role = "position"
        else:
            role = _by_content(column, role, words)
        parts.append(Part(column, role, of if role else ""))
    roles = {part.role for part in parts}
    if sum(part.role == "result" for part in parts) > 1:  # EQuIS repeats each result in the unit of its report
        parts = [
            Part(part.column, "other") if part.column.key.startswith("reportresult") and not part.said else part
            for part in parts
        ]
    lone = {"top", "bottom"} if len(roles & {"top", "bottom"}) == 1 else set()
    return [_without_its_pair(part, words) if part.role in lone else part for part in parts if part.role != "ignore"]


def _without_its_pair(part: Part, words: Vocabulary) -> Part:
    is_depth = part.said or re.search("depth|diepte", part.column.key)
    return Part(part.column, "layer" if is_depth else _by_content(part.column, "", words))


def _by_name(column: Column, words: Vocabulary, stems: Mapping[str, str]) -> tuple[str, str]:
    """The role, and in `cadmium_Q` the key of the column cadmium."""
    if role := words.role(column.name):
        return "under-limit" if role in LIMITS and column.name.startswith("<") else role, ""
    name = tokens(split_unit(column.name)[0])
    for cut in range(1, min(len(name), 8)):
        head, tail = name_key("".join(name[:cut])), name_key("".join(name[cut:]))
        for stem, word in ((head, tail), (tail, head)):
            role = words.roles.get(word) or ("unclear" if words.telling["columns"].intersection(name[cut:]) else "")
            if role in OF_A_RESULT and (of := stems.get(stem) or stems.get(words.substance(stem))) and of != column.key:
                return role, of
    if len(name) > 1 and name[-1] in ("qual", "qualifier", "flag"):
        return "qualifier", ""
    again = re.sub(r"[ ._]*\d+$", "", unbracketed(column.name))  # Q.1 for a second Q, or Depth (m-mv)
    role = words.role(again)
    return role if role in OF_A_RESULT or again == unbracketed(column.name) else "", ""


def _by_content(column: Column, role: str, words: Vocabulary) -> str:
    said = {cell for cell in set(column.cells) if not is_missing(cell)}
    many_numbers = len(said) > _MOST_CODES and column.is_numeric
    if role == "unit":
        return role if any(is_unit(cell) or "/" in cell for cell in said) else ""  # else a sampling or soil unit
    if role in (*_OF_WORDS, "unclear") and many_numbers or (role == "substance" and column.is_numeric):
        return ""
    if role == "detected" and column.key == "d" and any(words.yes(cell) is None for cell in said):
        return ""
    if role in LIMITS and said and not any(re.search(r"\d", cell) for cell in said):
        return "unclear"
    if role and role != "kind" and column.key != "status" or not said or many_numbers or len(said) > 50:
        return role
    if any(re.fullmatch("[<>≤≥]=?", cell) for cell in said) or (
        any(words.is_word_for(("under-limit",), cell) for cell in said) and not any(map(str.isdigit, "".join(said)))
    ):
        return "qualifier"
    return role or _of_unknown(column, said, words)


def _of_unknown(column: Column, said: set[str], words: Vocabulary) -> str:
    """What a column of a few different codes is for, where its name is not known."""
    if not column.is_numeric and 2 * sum(is_unit(cell) and len(cell) > 2 for cell in said) > len(said):
        return "unit" if any("/" in cell or "pp" in cell for cell in said) else ""
    layers = [layer_of(cell) for cell in said]
    if all(layer.bottom is not None for layer in layers) and any(layer.top == 0 for layer in layers):
        return "layer"
    if all(len(cell) > 2 and len(cell.split()) < 3 and basis_in(cell) for cell in said) and "dry" not in map(
        str.lower, said
    ):
        return "unclear"
    if any(words.is_word_for(("rejected",), cell) for cell in said):
        return "remark"
    if len(said) > 12 or any(len(cell) > 24 for cell in said):
        return ""
    if "U" in said and all(words.meaning(cell, {}) != "unclear" for cell in said):
        if re.fullmatch(r"column \d+|Unnamed: \d+", column.name):
            return "qualifier"
        if any(map(is_missing, column.cells)):
            return "unclear"
    is_telling = words.telling["columns"].intersection(tokens(column.name)) and not column.unit
    return "unclear" if is_telling and len(said) <= _MOST_CODES and not _are_amounts(said) else ""


def _are_amounts(said: set[str]) -> bool:
    """As the dry matter of a few samples, against codes such as 0 and 99."""
    return any(re.fullmatch(r"\d+[.,]\d+", cell) for cell in said)


def companions(parts: list[Part], own: Part, measured: list[Part], words: Vocabulary) -> tuple[list[Part], list[Part]]:
    """The columns that tell about one of the measured ones, and those of which that cannot be told."""
    found = [part for part in parts if part.role in OF_A_RESULT and part.of == own.column.key]
    doubtful = []
    results = [part for part in measured if part.role == "result"]
    general = [part for part in parts if part.role in OF_A_RESULT and not part.of]
    for part in general:
        alike = [other for other in general if other.role == part.role and _same_name(other, part)]
        for_one = part.role in (*FLAGS, *LIMITS, "as-reported", "unclear") or len(alike) > 1
        if part.said or len(measured) == 1 or (not for_one and not results):
            found.append(part)
        elif results and len(alike) == 1:
            found += [part] * (own in results or (not for_one and part.role != "unit"))
        elif (owner := _neighbour(parts, part, alike, measured, words)) is None:
            doubtful += [part] * any(not is_missing(cell) for cell in part.column.cells)
        elif owner is own:
            found.append(part)
    return found, doubtful


def _same_name(one: Part, other: Part) -> bool:
    return re.sub(r"\d+$", "", one.column.key) == re.sub(r"\d+$", "", other.column.key)


def _neighbour(
    parts: list[Part], part: Part, alike: list[Part], measured: list[Part], words: Vocabulary
) -> Part | None:
    """Such columns all follow their results, or all go before them; the outermost one shows which."""
    order = [one for one in parts if one in measured or one in alike]

    def beside(one: Part, step: int) -> Part | None:
        at = order.index(one) + step
        return order[at] if 0 <= at < len(order) and order[at] in measured else None

    follow, lead = (all(beside(one, step) for one in alike) for step in (-1, 1))
    if follow and lead:
        sides = ([beside(one, step) for one in alike] for step in (-1, 1))
        follow, lead = (all(one and words.substance(one.name) for one in side) for side in sides)
    if follow == lead:
        return None
    if len(alike) == 1 and not all(re.fullmatch("[<>≤≥]?=?|-", cell) for cell in part.column.cells):
        return None  # one column of flags at the end may be for the whole row
    return beside(part, -1 if follow else 1)


def refuse_unclear(part: Part, what: str, table: Table, options: Options) -> InputError:
    setting = options.setting(f"columns.{part.name}", "ROLE")
    roles = ("qualifier", "detected", "under-limit", "reportable", "basis", "reporting-limit", "other")
    shown = ", ".join(sorted({cell for cell in part.column.cells if not is_missing(cell)})[:4])
    return InputError(
        f"it is not clear what the column '{part.name}' ({shown}) says about {what}",
        f"If it is about these results, say how with {setting}: qualifier, detected, under-limit, reportable, basis or "
        "reporting-limit. If it changes nothing, say other.",
        table.path,
    ).offering(options.choice("columns", *roles, key=part.name))
