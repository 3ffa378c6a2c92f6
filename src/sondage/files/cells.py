"""Single cells and names: what they say, however they are spelt."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import datetime, time
from typing import Any

import numpy as np

from sondage.errors import InputError, did_you_mean
from sondage.files.text import FilePath, tidy

_MISSING = frozenset(
    {"", "na", "n/a", "#n/a", "#n/b", "<na>", "nan", "null", "<null>", "none", "missing", "nodata", "-", "--", "---"}
    | {"–", "—", "?", "nvt", "nb", "nm", "notmeasured", "notanalysed", "notanalyzed", "notdetermined"}
)
_RUNS_AS_FORMULA = re.compile(r"'*\s*[=+\-@]")
_SIGNED_NUMBER = re.compile(r"-\d+(\.\d+)?")
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]")
UNIT = re.compile(
    r"(%|‰|°c?|ppm|ppb|deg(rees)?|met(er|re)s?|ft|feet|[mcdk]?m[23²³]?|ha|[mµμunk]?g|m?l"
    r"|([mµμunk]?g|[mc]?mol\+?|meq|[mµμud]s|t|bq)\s?[\w ]{0,8}(/\s?\w+[²³]?|[ .·]\w+(-1|⁻¹)))"
    r"(\s?(d\.?[smw]\.?|dry \w+|[-+]?nap|w/w|v/v))?",
    re.IGNORECASE,
)


class Exact(str):
    """A cell that was stored as a number, so that its point is certainly a decimal point."""

    __slots__ = ()


def as_cell(value: Any) -> str:
    """A value from a spreadsheet, a map or a data frame as text; empty if it is missing."""
    if isinstance(value, str):
        return value if isinstance(value, Exact) else tidy(value)
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    if isinstance(value, int | np.integer):
        return Exact(value)
    if isinstance(value, float | np.floating):
        return "" if np.isnan(value) else Exact(str(value).removesuffix(".0"))
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return "" if value is None else tidy(str(value))


def label(value: Any) -> str:
    """A value as the name of a stratum or a sample, alike whether the file stored a number or text.

    >>> [label(value) for value in (1, 1.0, " 1", "1.0", "01", "1.10")]
    ['1', '1', '1', '1', '01', '1.10']
    """
    return re.sub(r"^(-?\d+)[.,]00?$", r"\1", str(as_cell(value)))


def is_missing(cell: str) -> bool:
    """Whether the cell says that there is no value."""
    return cell.lower().replace(".", "").replace(" ", "") in _MISSING


def escape(text: str) -> str:
    """Text that no spreadsheet takes for a formula.

    >>> escape("=1+1"), unescape(escape("=1+1"))
    ("'=1+1", '=1+1')
    """
    return f"'{text}" if _RUNS_AS_FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text) else text


def unescape(text: str) -> str:
    """The text that `escape` was given."""
    return text[1:] if text.startswith("'") and _RUNS_AS_FORMULA.match(text) else text


def split_unit(name: str) -> tuple[str, str]:
    """A heading's name, and the unit that follows it.

    >>> split_unit("Zinc [mg/kg ds]"), split_unit("zinc mg/kg"), split_unit("pH (KCl)")
    (('Zinc', 'mg/kg ds'), ('zinc', 'mg/kg'), ('pH', ''))
    """
    if len(name) > 200:
        return name, ""
    if (match := _BRACKETED.fullmatch(name)) and match[1]:
        return match[1], match[2].strip() if UNIT.fullmatch(match[2].strip()) else ""
    for gap in re.finditer(r",?\s+(in\s+)?", name):
        if UNIT.fullmatch(unit := name[gap.end() :]) and re.search("[/%]|ppm", unit):
            return name[: gap.start()], unit
    return name, ""


def name_key(name: str) -> str:
    """A name without letter case, accents, spaces and punctuation.

    >>> name_key(" Sample_ID ")
    'sampleid'
    """
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", name).casefold()) or name.strip()


def matching_names(wanted: str, names: Sequence[str]) -> list[str]:
    """The names that fit best: exactly, but for letter case, but for punctuation, or but for a unit."""
    wanted = tidy(str(wanted))
    for form in (str, str.casefold, name_key):
        if found := [name for name in names if form(name) == form(wanted)]:
            return found
    return [name for name in names if name_key(split_unit(name)[0]) == name_key(wanted)]


def find_name(wanted: str, names: Sequence[str], what: str, file: FilePath | None = None) -> str:
    """The one name that is meant."""
    found = matching_names(wanted, names)
    if len(found) > 1:
        cause = f"{len(found)} {what}s are named like '{wanted}': {', '.join(found)}"
        raise InputError(cause, "Give the full name, or rename one of them.", file)
    if not found:
        mend = did_you_mean(wanted, names) or f"The file has no {what}s at all."
        raise InputError(f"there is no {what} '{wanted}'", mend, file)
    return found[0]


def listed(what: str, numbers: Iterable[Any]) -> str:
    """A few row or feature numbers, for a message.

    >>> listed("row", [4]), listed("row", range(9))
    ('row 4', 'rows 0, 1, 2, 3, 4 and 4 more')
    """
    ordered = sorted(set(numbers))
    more = f" and {len(ordered) - 5:,} more" if len(ordered) > 5 else ""
    return f"{what}{'s' if len(ordered) > 1 else ''} {', '.join(map(str, ordered[:5]))}{more}"
