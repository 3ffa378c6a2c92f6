"""Of which sample each row of a table is: its name, kind, layer, date and place."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from sondage.errors import InputError, did_you_mean
from sondage.files.cells import id_key, is_missing, label, name_key
from sondage.files.tables.table import Table
from sondage.survey.readings.columns import IDS, Part
from sondage.survey.readings.layers import Layer, in_a_name, layer_of
from sondage.survey.readings.options import Options
from sondage.survey.readings.vocabulary import Vocabulary

DUPLICATES = ("field-duplicate", "laboratory-duplicate")
#: The columns of a design that tell samples of one name apart.
_DESIGN = ("stratum", "draw", "composite", "domain")
_SUFFIX = re.compile(r"(.*\d)[\s_./(\[-]*([^\W\d_][^\d]*?)\d?[)\]]?|([^\W\d_]+)[\s_-]*\d*")


@dataclass(frozen=True, eq=False)
class Samples:
    """Each list has an entry for each row of the table."""

    table: Table
    parts: list[Part]
    words: Vocabulary
    options: Options
    is_long: bool

    def having(self, *roles: str) -> list[Part]:
        return [part for role in roles for part in self.parts if part.role == role and any(part.column.cells)]

    @cached_property
    def id_column(self) -> Part | None:
        if self.options.id:
            name = self.table.find(self.options.id)
            return next(part for part in self.parts if part.name == name)
        offered = sorted(self.having(*IDS), key=lambda part: not part.said)
        # A date may tell samples apart, but does not name them.
        offered = [part for part in offered if part.role != "location" or self.words.role(part.name) != "date"]
        if known := set(map(id_key, self.options.known)):

            def hits(part: Part) -> int:
                return sum(id_key(in_a_name(name)[0]) in known for name in map(label, set(part.column.cells)))

            others = [part for part in self.having("design", "", "remark") if not part.column.is_numeric]
            best = max(offered, key=hits, default=None)
            return best if best and hits(best) else max(filter(hits, others), key=hits, default=best)
        # A running number, or a laboratory's code for each determination, does not tell which rows belong together.
        shared = [part for part in offered if len(set(part.column.cells)) < len(self.table)]
        return next(iter(shared if self.is_long and shared else offered), None)

    @cached_property
    def _named(self) -> list[tuple[str, Layer]]:
        names = list(map(label, self.id_column.column.cells)) if self.id_column else [""] * len(self.table)
        split = {name: in_a_name(name) for name in set(names)}
        # B 12-13 is a name, unless some sample starts at the surface.
        deep = any(layer and (layer.top == 0 or layer.unit or name[-1] in ")]") for name, (_, layer) in split.items())
        # And B1_2.5 is one, unless B1 has another such number.
        points = [stem for stem, layer in split.values() if layer and layer.bottom is None]
        deep = deep or len(set(points)) < len(points) or any("@" in name and split[name][1] for name in split)
        return [split[name] if deep else (name, Layer()) for name in names]

    @cached_property
    def ids(self) -> list[str]:
        return [name for name, _ in self._named]

    @cached_property
    def laboratory_ids(self) -> list[str]:
        others = [part for part in self.having("laboratory-sample", "sample") if part is not self.id_column]
        is_ours = self.id_column and self.id_column.role == "client-sample"
        found = [part for part in others if part.role == "laboratory-sample" or is_ours]
        return list(map(label, found[0].column.cells)) if found else [""] * len(self.table)

    @cached_property
    def layers(self) -> list[Layer]:
        units = [part.column.cells for part in self.having("depth-unit")]
        sources = []
        for top, bottom in zip(self.having("top")[:1], self.having("bottom"), strict=False):
            pairs = zip(top.column.cells, bottom.column.cells, strict=True)
            texts = ["" if is_missing(one) else f"{one.lstrip('-')}-{other.lstrip('-')}" for one, other in pairs]
            sources.append((texts, top.column.unit or bottom.column.unit))
        sources += [(part.column.cells, part.column.unit) for part in self.having("layer")]
        found, read = [layer for _, layer in self._named], dict[tuple[str, str], Layer]()
        for at in range(len(found)):
            for texts, unit in sources:
                key = texts[at], unit or next((cells[at] for cells in units if cells[at]), "")
                if layer := read.get(key) or read.setdefault(key, layer_of(*key)):
                    found[at] = layer
                    break
        return found

    @cached_property
    def dates(self) -> list[str]:
        """Without the time of day."""
        columns = [part.column.cells for part in self.having("date")]
        said = ([label(cells[at]) for cells in columns if not is_missing(cells[at])] for at in range(len(self.table)))
        return [re.sub(r"[ T]\d{1,2}:\d\d.*", "", max(texts, key=len, default="")) for texts in said]

    @cached_property
    def places(self) -> list[tuple[object, ...]]:
        if self.table.points is not None:
            return [tuple(point) if point[0] == point[0] else () for point in self.table.points.tolist()]
        columns = [part.column.cells for part in self.having("position")]
        return [tuple(cells[at] for cells in columns if not is_missing(cells[at])) for at in range(len(self.table))]

    @cached_property
    def keys(self) -> list[tuple[object, ...]]:
        """Equal for the rows of one sample, whatever their layer and date."""
        if self.options.known:
            return [(id_key(name),) for name in self.ids]
        parts = [part for part in self.having("design") if part.column.key in _DESIGN] + self.having("location")
        if not self.id_column and not any(self.places):
            if not self.is_long:
                return [(at,) for at in range(len(self.table))]
            parts += self.having("")
        return [
            (name.casefold(), place, *(part.column.cells[at] for part in parts)) if name or place or parts else (at,)
            for at, (name, place) in enumerate(zip(self.ids, self.places, strict=True))
        ]

    @cached_property
    def selected(self) -> list[bool]:
        """By the user's `where`. A date is also found by its year."""
        keep = [True] * len(self.table)
        for name, wanted in self.options.where.items():
            cells, texts = self.table.labels(name), {label(text).casefold() for text in wanted}
            present = {cell: {cell.casefold(), *re.findall(r"\b(?:19|20)\d\d\b", cell)} for cell in set(cells)}
            for text in texts.difference(*present.values()):
                cause = f"no row has '{text}' in the column {self.table.find(name)}"
                raise InputError(cause, did_you_mean(text, sorted(present)), self.table.path)
            keep = [kept and bool(present[cell] & texts) for kept, cell in zip(keep, cells, strict=True)]
        return keep

    @cached_property
    def kinds(self) -> list[tuple[str, str]]:
        """The kind of sample, and the name of the one that it repeats. A code that is not known is the kind `?CODE`."""
        said = {id_key(name): kind for name, kind in self.options.kinds.items()}
        present = {id_key(name): name for name in (*self.ids, *self.options.known)}
        by_name = {name: self._by_name(name, present) for name in set(self.ids)}
        columns = [kinds for part in self.parts if (kinds := self._in_column(part, said))]
        parents = [part.column.cells for part in self.having("parent")]
        found = []
        for at, name in enumerate(self.ids):
            kind, parent = by_name[name]
            stated = [kinds[at] for kinds in columns if kinds[at] not in ("", "sample")]
            # A spike of a duplicate is a spike, and a blank of water a blank.
            ranked = sorted(filter(None, (*stated, kind)), key=lambda one: (one in DUPLICATES, one[0] in "w?"))
            kind = said.get(id_key(name)) or next(iter(ranked), "sample")
            given = next((cells[at] for cells in parents if id_key(cells[at]) in present), "")
            found.append((kind, given or parent or name))
        return found

    def _by_name(self, name: str, present: dict[str, str]) -> tuple[str, str]:
        known = self._known
        if not name or id_key(name) in known:
            return "", ""
        match = _SUFFIX.fullmatch(name) if len(name) < 80 else None
        stem, code = (match[1] or "", match[2] or match[3]) if match else ("", "")
        if kind := self.words.kind_in(name):
            bare = (word for word in re.split(r"[\s_()\[\]]+|-(?=\D)", name) if not self.words.kind_in(word))
            return kind, present.get(id_key(stem)) or present.get(id_key("".join(bare)), "")
        kind = self.words.kind_codes.get(name_key(code), "") if code else ""
        if kind in ("", "sample"):
            return "", ""
        if not stem:  # SB1 is a boring, unless the plan has no such sample
            return kind if len(code) > 1 and (known or code == name) else "", ""
        is_one_of_a_row = len(code) == 1 and any(id_key(stem + letter) in present for letter in "ABCS")
        return (kind, present[id_key(stem)]) if id_key(stem) in present and not is_one_of_a_row else ("", "")

    @cached_property
    def _known(self) -> set[str]:
        return set(map(id_key, self.options.known))

    def _in_column(self, part: Part, said: dict[str, str]) -> list[str]:
        if part.role not in ("kind", "matrix", "duplicate", "remark", "") or (not part.role and part.column.is_numeric):
            return []
        words, cells = self.words, part.column.cells
        codes = {cell: name_key(cell) for cell in set(cells) if not is_missing(cell)}
        answers = {cell: words.yes(label(cell)) for cell in codes}
        has_both = None not in answers.values() and (False in answers.values() or any(map(is_missing, cells)))
        if part.role == "duplicate" or (part.role == "kind" and codes and has_both and part.column.key[:2] == "qc"):
            kind = "field-duplicate" if part.role == "duplicate" else "control"
            kinds = {cell: kind if has_both and answers[cell] else words.kind_in(cell) for cell in codes}
        elif part.role in ("", "remark"):
            kinds = {cell: words.kind_words.get(key.removeprefix("matrix"), "") for cell, key in codes.items()}
        else:
            # SD is sediment beside GW, and a spike duplicate beside N and MS.
            of_kinds = any(key in words.kind_codes and key not in words.matrices for key in codes.values())
            is_matrix = part.role == "matrix" or not of_kinds
            has_solids = any(words.matrices.get(key) == "solid" for key in codes.values())
            kinds = {}
            for cell, key in codes.items():
                kind = "" if is_matrix else words.kind_codes.get(key, "")
                if not kind and key in words.matrices:
                    kind = "water" if has_solids and words.matrices[key] == "water" else "sample"
                doubtful = part.role == "kind" and (len(codes) > 1 or any(map(is_missing, cells)))
                kinds[cell] = kind or words.kind_in(cell) or (f"?{cell}" if doubtful else "")
        kinds |= {cell: said[id_key(cell)] for cell in codes if id_key(cell) in said}
        return [kinds.get(cell, "") for cell in cells] if any(kinds.values()) else []

    def unknown_kind(self, lines: Sequence[int]) -> None:
        if doubtful := [at for at in lines if self.kinds[at][0].startswith("?")]:
            code = self.kinds[doubtful[0]][0][1:]
            mend = (
                f"If it is an ordinary sample, say so with {self.options.setting(f'kinds.{code}', 'sample')}; or say "
                "field-duplicate, blank, spike or other."
            )
            place = self.table.place(self.table.rows[at] for at in doubtful)
            choice = self.options.choice("kinds", "sample", "field-duplicate", "blank", "spike", "other", key=code)
            raise InputError(f"it is not known what kind of sample '{code}' is", mend, self.table.path, place).offering(
                choice
            )
