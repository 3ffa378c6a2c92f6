"""What the words in a laboratory's table mean, by the libraries of the knowledge."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from sondage.files.cells import name_key, split_unit
from sondage.inference.knowledge import Knowledge

#: Of several marks on one result, the first of these that any of them has is what holds.
MEANINGS = ("unclear", "rejected", "under-limit", "either", "over-range", "measured")


def tokens(text: str) -> list[str]:
    """The words and numbers in a name.

    >>> tokens("P04DUP"), tokens("AsCen"), tokens("Zn_below LOD")
    (['p', '04', 'dup'], ['as', 'cen'], ['zn', 'below', 'lod'])
    """
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200]).casefold())


def phrases(text: str) -> list[str]:
    """Each run of up to three words in a text, as a key; the longest first."""
    words = tokens(text)
    return [name_key("".join(words[at : at + size])) for size in (3, 2, 1) for at in range(len(words) - size + 1)]


@dataclass(frozen=True)
class Sum:
    """A member may be a sum itself. Those of a `partial` one are only some of what it takes in.

    `reported_as` are the sums whose reported total will do for this one.
    """

    members: Sequence[str]
    source: str
    because: str = ""
    reported_as: Sequence[str] = ()
    partial: bool = False
    section: str = ""


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """All by `name_key`, except the marks and the sums."""

    roles: dict[str, str]
    marks: dict[str, str]
    kind_codes: dict[str, str]
    kind_words: dict[str, str]
    substances: dict[str, str]
    by_cas: dict[str, str]
    matrices: dict[str, str]
    additions: dict[str, str]
    answers: dict[str, str]
    telling: dict[str, frozenset[str]]
    sums: dict[str, Sum]

    def role(self, name: str) -> str:
        return self.roles.get(name_key(split_unit(name)[0]), "")

    def yes(self, cell: str) -> bool | None:
        answer = self.answers.get(cell.casefold())
        return None if answer is None else answer == "yes"

    def meaning(self, mark: str, own: dict[str, str]) -> str:
        """Of a mark, or of several that are run together, such as UJ. `own` are the user's."""
        known, text = self.marks | own if own else self.marks, mark_key(mark)
        if text in known:
            return known[text]
        parts = [part for part in re.split(r"[\s,;/|]+", mark) if part]
        if len(parts) == 1:
            parts = re.findall(r"J[+-]|.", text) if len(text) < 5 and (mark.isupper() or not mark.isalpha()) else []
            found = [known.get(part, "unclear") for part in parts]
        else:
            found = [self.meaning(part, own) for part in parts]
        return min(found, key=MEANINGS.index, default="unclear")

    def tells(self, what: str, text: str) -> bool:
        """Whether the text has one of these telling words."""
        return not self.telling[what].isdisjoint(phrases(text))

    def voids(self, text: str) -> bool:
        """Whether a remark says that the result is not to be used, as 'not rejected' does not."""
        for words in map(tokens, re.split(r"[,;.:()]|\s-\s", text.casefold())):
            for at in range(len(words)):
                said = {name_key("".join(words[at : at + size])) for size in (1, 2, 3)}
                if said & self.telling["void"] and self.telling["denials"].isdisjoint(words[max(at - 2, 0) : at]):
                    return True
        return False

    def is_foreign(self, matrix: str) -> bool:
        """Whether this is plainly no soil or sediment. 'Soil eluate' is none, and 'fresh water sediment' is."""
        kinds = {self.matrices.get(key) for key in phrases(matrix) if len(key) > 2}
        return self.is_part(matrix) or self.tells("foreign", matrix) or ("water" in kinds and "solid" not in kinds)

    def is_word_for(self, meanings: tuple[str, ...], cell: str) -> bool:
        """Whether the cell is a mark with such a meaning, and more than a letter that could be any code."""
        key = mark_key(cell) if len(cell) < 40 else ""
        return self.marks.get(key) in meanings and (len(key) > 2 or key in ("<", "<=", "≤", "ND", "NN", "LT"))

    def kind_in(self, text: str) -> str:
        """The kind of sample that a word in the text gives away."""
        return next((self.kind_words[key] for key in phrases(text) if key in self.kind_words), "")

    def substance(self, name: str) -> str:
        """The substance that a name stands for, whatever its unit, and words such as 'total'; else empty."""
        stem = split_unit(name)[0].lstrip("Σ∑Ʃ ")
        if found := self.substances.get(name_key(stem)) or self.of_cas(stem):
            return found
        words = [word for word in re.findall(r"[^\W_]+", stem) if self.additions.get(name_key(word)) != "total"]
        if plain := self.substances.get(name_key("".join(words))):
            return plain
        for cut in range(1, min(len(words), 6)):  # zink (Zn), or cadmium as Cd
            one = self.substances.get(name_key("".join(words[:cut])))
            rest = name_key("".join(words[cut:]))
            if one and one in (self.substances.get(rest), self.substances.get(rest.removeprefix("as"))):
                return one
        # In a language that is not known, the symbol tells: plomo (Pb).
        match = re.fullmatch(r"([^\W\d_]+) ?\(([A-Z][a-z])\)", stem)
        return self.substances.get(name_key(match[2]), "") if match and not self.is_part(stem) else ""

    def identity(self, name: str) -> str:
        """The same for all names of one substance."""
        return self.substance(name) or name_key(split_unit(name)[0])

    def stand_ins(self, substance: str) -> Sequence[str]:
        return self.sums[substance].reported_as if substance in self.sums else ()

    def names_of(self, substance: str) -> list[str]:
        return [name for name, own in self.substances.items() if own == substance]

    def of_cas(self, number: str) -> str:
        return self.by_cas.get(number.replace("-", "").lstrip("0"), "")

    def mentioned(self, text: str) -> set[str]:
        """The substances that a description names in full."""
        return {self.substances[key] for key in phrases(text) if len(key) > 2 and key in self.substances}

    def hints(self, name: str, substance: str) -> bool:
        """Whether a name that is not known may stand for this substance, as 'zinc XRF' and Pb208 do."""
        symbol = re.match(r"[A-Z][a-z](?![a-z]| [a-z]{3})", name)
        by_symbol = symbol and self.substances.get(name_key(symbol[0])) == substance
        return bool(by_symbol or substance in self.mentioned(name)) and not self.is_part(name)

    def is_part(self, name: str) -> bool:
        """Whether the name is that of a part of a substance, such as what is dissolved."""
        return any(self.additions.get(word) == "part" for word in tokens(name)) or bool(
            re.search(r"\bL/S\b|(?<!\d)131[12]\b", name)
        )


def mark_key(mark: str) -> str:
    return re.sub(r"[\s.]", "", mark).upper() or mark


@lru_cache(maxsize=8)
def vocabulary_of(knowledge: Knowledge) -> Vocabulary:
    libraries = knowledge.libraries

    def by_word(library: str, words: str, meaning: str) -> dict[str, str]:
        entries = libraries[library].values()
        return {name_key(word): entry[meaning] for entry in entries for word in entry.get(words, ())}

    def by_entry(library: str) -> dict[str, str]:
        return {name_key(word): name for name, words in libraries[library].items() for word in words}

    substances = libraries["substances"].items()
    return Vocabulary(
        sums={
            name: Sum(**{**entry, "source": knowledge.cite(entry["source"])})
            for name, entry in libraries["sums"].items()
        },
        roles=by_word("columns", "words", "role"),
        marks={mark_key(mark): entry["means"] for entry in libraries["marks"].values() for mark in entry["marks"]},
        kind_codes=by_word("sample_kinds", "codes", "kind"),
        kind_words=by_word("sample_kinds", "words", "kind"),
        substances={name_key(word): name for name, entry in substances for word in (name, *entry.get("names", ()))},
        by_cas={entry["cas"].replace("-", ""): name for name, entry in substances if "cas" in entry},
        matrices=by_entry("matrices"),
        additions=by_entry("name_additions"),
        answers={word.casefold(): name for name, words in libraries["answers"].items() for word in words},
        telling={name: frozenset(map(name_key, words)) for name, words in libraries["telling_words"].items()},
    )
