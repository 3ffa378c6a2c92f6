"""What the text around a table says of its results: titles, footnotes, comments, and sheets of notes."""

from __future__ import annotations

import re
from collections.abc import Iterable

from sondage.errors import InputError
from sondage.files.cells import is_unit, name_key
from sondage.files.tables.table import Table
from sondage.measures import basis_in
from sondage.survey.readings.options import Options
from sondage.survey.readings.vocabulary import Vocabulary, mark_key, tokens

_UNIT = re.compile(r"(?i)(?<![^\W\d])(?:[mµμun]?g\s?(?:/\s?(?:100\s?)?k?[gl]|\sk?g-1)|pp[mb])\b|(?<![\d\s])\s*%|^%")
_IN_WORDS = {
    r"parts per million": "ppm",
    r"parts per billion": "ppb",
    r"per ?cent(age)?|procent": "%",
    **{
        rf"{name}gram(me)?s?": f"{prefix}g"
        for name, prefix in (("milli", "m"), ("micro", "u"), ("nano", "n"), ("kilo", "k"))
    },
    r"grams?": "g",
    r"per": "/",
}


def units_in(text: str) -> list[str]:
    """The units of concentration that a text names.

    >>> units_in("In micrograms per kilogram or in %, unless 50% is stated")
    ['ug/kg', '%']
    """
    return [unit for match in _UNIT.finditer(_in_symbols(text)) if is_unit(unit := match[0].replace(" /", "/").strip())]


def _in_symbols(text: str) -> str:
    text = text[:500]
    for words, symbol in _IN_WORDS.items():
        text = re.sub(rf"(?i)\b(?:{words})\b", symbol, text)
    return text.replace(" / ", "/")


def unit_around(table: Table, name: str, words: Vocabulary, options: Options) -> tuple[list[str], bool]:
    """The units that the text names, and whether it says beyond doubt that the results for this substance are in it."""
    texts = [text for text in table.captions if units_in(text) and not options.captions]
    own = {name_key(name), *words.names_of(words.substance(name))}

    def is_plain(text: str) -> bool:
        return words.telling["general"].union(own).issuperset(map(name_key, tokens(_UNIT.sub(" ", _in_symbols(text)))))

    return list(dict.fromkeys(unit for text in texts for unit in units_in(text))), all(map(is_plain, texts))


def check_captions(table: Table, unit: str, marks: Iterable[str], words: Vocabulary, options: Options) -> None:
    """`unit` is what the columns say, and `marks` are those that were taken to leave a number as it is, or empty."""
    if options.captions:
        return
    harmless = f"If it does not bear on these results, say so with {options.setting('captions', 'harmless')}."
    used = {mark_key(mark): mark for mark in marks if mark_key(mark) not in map(mark_key, options.marks)}
    for text in table.comments:
        if (
            words.tells("remarks", text)
            or words.voids(text)
            or words.tells("wet", text)
            or "<" in text
            or units_in(text)
        ):
            raise InputError(
                f"a comment in the workbook says '{text[:80]}'", f"Put that in the cell. {harmless}", table.path
            )
    for text in table.captions:
        says = f"the text around the table says '{text[:80]}'"
        if words.tells("wet", text) and not basis_in(unit) and not options.unit:
            mend = f"Limits are for dry matter, so ask the laboratory for that. {harmless}"
            raise InputError(says, mend, table.path)
        for clause in re.split(r"[;.]\s+(?=\S+\s*[=:])", text):
            is_limit = words.tells("under", clause) and not words.tells("standing", clause)
            if is_limit and words.tells("styles", clause):
                mend = f"Styles are not read, so write such results like <0.5. {harmless}"
                raise InputError(says, mend, table.path)
            legend = re.match(r"(?:\w+: *)??\"?([^\w\s\"]{1,2}|[A-Z]{1,2}\b)", clause)
            if legend and (mark := used.get(mark_key(legend[1]))) and (is_limit or units_in(clause)):
                mend = f"If that mark means so, say {options.setting(f'marks.{mark}', 'under-limit')}; or say measured."
                choice = options.choice("marks", "under-limit", "measured", key=mark)
                raise InputError(
                    says, mend if is_limit else f"Write the unit in those cells. {harmless}", table.path
                ).offering(*[choice] * is_limit)
