"""A table as a laboratory or a database delivers it: its substances, and where the cells of each stand."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property

from sondage.errors import Choice, InputError, did_you_mean
from sondage.files.cells import find_name, is_missing, label, matching_names, split_unit, unbracketed
from sondage.files.tables.layout import Column
from sondage.files.tables.table import Table
from sondage.survey.readings.columns import LIMITS, OF_A_RESULT, Part, companions, parts_of
from sondage.survey.readings.options import Options
from sondage.survey.readings.samples import Samples
from sondage.survey.readings.values import Series
from sondage.survey.readings.vocabulary import Vocabulary

_REPLICATE = re.compile(r"(?i) ?[ (]rep(licate)? ?\d\)?$")
_FURTHER = re.compile(r"(.+?)[ _]+([2-9])")


class NoResults(InputError):
    """Nothing was reported of a substance, as against something that cannot be read."""


@dataclass(frozen=True, eq=False)
class Delivery:
    """`wanted` is a column that holds measurements whatever its name."""

    source: Table
    words: Vocabulary
    options: Options
    wanted: str = ""

    @cached_property
    def parts(self) -> list[Part]:
        found = matching_names(self.wanted, self.source.columns) if self.wanted else []
        parts = parts_of(self.source, self.words, self.options.columns, found[0] if len(found) == 1 else "")
        if not parts:
            raise InputError("every column is to be ignored", "Keep the column with the results.", self.source.path)
        return parts

    @cached_property
    def table(self) -> Table:
        """Without the columns that are to be ignored."""
        return replace(self.source, data=tuple(part.column for part in self.parts))

    @cached_property
    def samples(self) -> Samples:
        return Samples(self.table, self.parts, self.words, self.options, self._substances is not None)

    @property
    def layout(self) -> str:
        return "transposed" if self.table.turned else "long" if self.samples.is_long else "wide"

    @cached_property
    def names(self) -> list[str]:
        """Of the substances, as the table spells them."""
        if self._substances is not None:
            return list(self._substances)
        further = {one.name for part in self._measured for one in self._further(part)}
        return [part.name for part in self._measured if part.name not in further]

    def find(self, wanted: str) -> list[str]:
        """The names in the table for a substance, by its own name or any other. A long table may have several."""
        words, is_long = self.words, self._substances is not None
        names = self.names if is_long else self.table.columns
        if said := [name for name, meant in self.renamed.items() if words.identity(meant) == words.identity(wanted)]:
            return said
        found, substance = matching_names(wanted, names), words.substance(wanted)
        if substance and wanted.casefold() not in map(str.casefold, found):
            # Chromium (VI) and zinc (dissolved) are not what is meant by chromium and zinc.
            found = [name for name in found if not self._is_other(name, substance)]
        if substance and (is_long or not found):
            found += [name for name in self.names if words.substance(name) == substance and name not in found]
        if substance and is_long and not found:
            found = [name for name in names if self.substance(name) == substance]
        for other in words.stand_ins(substance):
            found = found or [name for name in self.names if words.substance(name) == other]
        if is_long and not found and len(names) == 1 and wanted in ("value", self._results[0].name):
            return list(names)
        if not is_long and not found and wanted == "value":
            found = [part.name for part in self._measured if part.role == "result"]
        if len(found) > 1 and not (is_long and len({words.identity(name) for name in found}) == 1):
            cause = (
                f"{len(found)} {'substance' if is_long else 'column'}s are named like '{wanted}': {', '.join(found)}"
            )
            raise InputError(cause, "Give the full name, or rename one of them.", self.table.path)
        return found

    def require(self, wanted: str) -> list[str]:
        if found := self.find(wanted):
            return found
        what = "column" if self._substances is None else "substance"
        mend = did_you_mean(wanted, self.names or self.table.columns)
        if choices := self.naming(wanted):
            mend += f" If it has another name here, say so with {self.options.setting(f'names.{wanted}', 'NAME')}."
        raise NoResults(f"there is no {what} '{wanted}'", mend, self.table.path).offering(*choices)

    def naming(self, wanted: str) -> list[Choice]:
        """The names that may stand for a substance which is not found: those that are not known to be another."""
        free = [name for name in self.names if not self.substance(name)]
        return [self.options.choice("names", *free, key=wanted)] if free and self.options.group == "results" else []

    @cached_property
    def renamed(self) -> dict[str, str]:
        """The substance that the user says a name in the table stands for."""
        names, found = self.table.columns if self._substances is None else self.names, dict[str, str]()
        for meant, said in self.options.names.items():
            if (name := find_name(said, names, "name", self.table.path)) in found:
                cause = f"'{name}' cannot hold both {found[name]} and {meant}"
                raise InputError(cause, "Name it for one of them.", self.table.path)
            found[name] = meant
        return found

    def substance(self, name: str) -> str:
        """Which substance of the knowledge a name in the table stands for; empty if none."""
        if meant := self.renamed.get(name):
            return self.words.substance(meant) or meant
        return self.words.substance(name) or (
            "" if self.words.is_part(name) or self.words.mentioned(name) else self._cas(name)
        )

    @cached_property
    def substances(self) -> list[str]:
        """The `names` that ordinary samples have results for; also a column Zn that has more text than numbers."""
        if self._substances is not None:
            return [name for name in self.names if self.lines_with_results([name])]
        named = {
            part.name
            for part in self.parts
            if not part.role and part not in self._measured and self.words.substance(part.name)
            if len(part.name) > 1 or any(re.search(r"\d", cell) for cell in part.column.cells)
        }
        return [
            name for name in self.table.columns if name in (*self.names, *named) and self.lines_with_results([name])
        ]

    def lines_with_results(self, names: list[str]) -> set[int]:
        """Of ordinary samples. A qualifier alone is a result too."""
        samples = self.samples
        return {
            line
            for series in self.series(names)
            for columns in [[series.result, *(part.column for part in series.having("qualifier"))]]
            for line in series.lines
            if samples.selected[line] and (samples.kinds[line][0] == "sample" or samples.kinds[line][0][0] == "?")
            if not all(is_missing(column.cells[line]) for column in columns)
        }

    def series(self, names: list[str]) -> list[Series]:
        """The first determination of each name, and then the further ones."""
        remarks = [part for part in self.parts if part.role in ("remark", "section")]
        if self._substances is None:
            (own,) = (part for part in self.parts if part.name == names[0])
            measured = self._measured if own in self._measured else [*self._measured, own]
            found: list[Series] = []
            for part in (own, *self._further(own)):
                beside, doubtful = companions(self.parts, part, measured, self.words)
                beside += self._in_rows(part)
                if found and not part.column.unit and not any(one.role == "unit" for one in beside):
                    beside += found[0].having("unit", "basis")
                unit = _unit_of(part.column) or _unit_of(own.column)
                found.append(Series(part.name, part.column, self._lines, [*beside, *remarks], unit, doubtful))
            return found
        first, *others = self._results
        beside = [part for part in self.parts if part.role in OF_A_RESULT] + remarks
        beside += [Part(part.column, "as-reported") for part in others]
        shared = [part for part in beside if part.role in ("unit", "basis", "fraction", "reportable", "excluded")]
        return [
            Series(name, part.column, self._substances[name], about, split_unit(name)[1] or part.column.unit)
            for part, about in ((first, beside), *((one, shared) for one in self._further(first)))
            for name in names
        ]

    def _is_other(self, name: str, substance: str) -> bool:
        if own := self.words.substance(name):
            return own != substance
        remark = split_unit(name)[0].removeprefix(unbracketed(name))
        return (
            self.words.is_part(remark)
            or self.words.role(remark) in OF_A_RESULT
            or bool(re.search(r"(?i)\b(log\d*|ln|x ?10+|I{1,3}|I?V|\d\+)\b", remark))
        )

    def _cas(self, name: str) -> str:
        lines = (self._substances or {}).get(name, [])[:1]
        numbers = [label(part.column.cells[at]) for part in self.parts if part.role == "cas" for at in lines]
        return next(filter(None, map(self.words.of_cas, numbers)), "")

    @cached_property
    def _measured(self) -> list[Part]:
        def holds_results(part: Part) -> bool:
            return part.column.is_numeric or (len(part.name) > 2 and bool(self.words.substance(part.name)))

        return [part for part in self.parts if part.role == "result" or (not part.role and holds_results(part))]

    def _further(self, part: Part) -> list[Part]:
        """The columns with further determinations: zinc_2 or 'Zinc 2 (mg/kg)', then the third, up to the first gap."""
        stems, found = {part.name.casefold(), split_unit(part.name)[0].casefold()}, dict[int, Part]()
        for other in self.parts:
            for match in filter(None, map(_FURTHER.fullmatch, (other.name, split_unit(other.name)[0]))):
                if match[1].casefold() in stems:
                    found.setdefault(int(match[2]), other)
        return [found[number] for number in range(2, 10) if set(range(2, number + 1)) <= found.keys()]

    @cached_property
    def _results(self) -> list[Part]:
        """The columns that hold the results of a long table."""
        named = sorted((part for part in self.parts if part.role == "result"), key=lambda part: not part.said)
        texts = [part for part in self.parts if part.role == "as-reported" and not part.of]
        return named[:1] if named and named[0].said else named or texts[:1] or self._measured

    @cached_property
    def _substances(self) -> dict[str, list[int]] | None:
        """The lines of each substance, if the table has a row for each result."""
        offered = [part for role in ("substance", "cas") for part in self.parts if part.role == role]

        def known(part: Part) -> float:
            names = set(part.column.cells) - {""}
            return sum(bool(self.words.substance(name)) for name in names) / max(len(names), 1)

        is_named = any(part.role == "result" for part in self.parts)
        if is_named and not offered:
            offered = [
                part for part in self.parts if not part.role and not part.column.is_numeric and known(part) > 0.6
            ]
            offered = [part for part in offered if any(len(cell) > 1 for cell in part.column.cells)]
        offered = [part for part in offered if any(part.column.cells)]
        column = max(offered, key=lambda part: (part.said, part.role != "cas", known(part)), default=None)
        if column is None or not (is_named or (known(column) > 0.5 and self._results)):
            return None
        if not is_named and len(self._results) > 1:
            mend = f"Say which, as in {self.options.setting(f'columns.{self._results[0].name}', 'result')}."
            names = ", ".join(part.name for part in self._results[:8])
            choices = [*(self.options.choice("columns", "result", key=part.name) for part in self._results[:8])]
            raise InputError(
                f"it is not clear which column holds the results: {names}", mend, self.table.path
            ).offering(*choices)
        spellings, lines = dict[str, str](), defaultdict(list)
        for at, name in enumerate(_REPLICATE.sub("", cell) for cell in column.column.cells):
            lines[spellings.setdefault(name.casefold(), name) or "unnamed compound"].append(at)
        return dict(lines)

    @cached_property
    def replicates(self) -> set[int]:
        """The lines whose substance is named as one of several determinations, as in TOC (rep 2)."""
        columns = [part.column.cells for part in self.parts if part.role == "substance"]
        return {at for cells in columns for at, cell in enumerate(cells) if _REPLICATE.search(cell)}

    @cached_property
    def _about_columns(self) -> dict[int, str]:
        """In a wide table, the rows that give each column's unit or limit."""
        roles = map(self.words.role, self.parts[0].column.cells[:10])
        return {at: role for at, role in enumerate(roles) if role in ("unit", *LIMITS, "cas")}

    @cached_property
    def _lines(self) -> list[int]:
        return [at for at in range(len(self.table)) if at not in self._about_columns]

    def _in_rows(self, part: Part) -> list[Part]:
        cells = part.column.cells
        return [
            Part(replace(part.column, cells=[cells[at]] * len(cells), unit=""), role)
            for at, role in self._about_columns.items()
        ]


def _unit_of(column: Column) -> str:
    """What looks like a unit and is not known must not pass for none."""
    remark = column.name.removeprefix(unbracketed(column.name)).strip(" ()[]")
    return column.unit or (remark if re.search(r"\w ?/ ?\w|%", remark) and not re.search(r"[A-Z]{2}", remark) else "")
