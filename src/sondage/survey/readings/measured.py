"""The readings of one substance, and of those the ones that count, sample by sample."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from sondage.arrays import Bools, Floats
from sondage.errors import InputError, did_you_mean
from sondage.files.cells import id_key, is_missing, label, listed
from sondage.files.tables.table import Table
from sondage.measures import basis_in, measure
from sondage.survey.readings import settling
from sondage.survey.readings.captions import check_captions, unit_around
from sondage.survey.readings.columns import refuse_unclear
from sondage.survey.readings.delivery import Delivery, NoResults
from sondage.survey.readings.doubts import check_together
from sondage.survey.readings.layers import by_depth, layer_of
from sondage.survey.readings.samples import DUPLICATES
from sondage.survey.readings.suspects import check_flags, check_matrix, check_void
from sondage.survey.readings.values import Cells, Series, Value


@dataclass(slots=True, eq=False)
class Reading:
    """One result. `number` is the limit where it is `under_limit`, and NaN where there is none.

    `apart` is why it does not count, if it does not. `line` is its index in the table, and `row` its row in the file.
    """

    sample: str
    substance: str
    layer: str
    kind: str
    line: int
    row: int
    series: Series
    apart: str = ""
    number: float = math.nan
    unit: str = ""
    meaning: str = "measured"
    marks: tuple[str, ...] = ()
    least: float = 0.0  #: of one under a limit; for a sum, what was found of its other members

    @property
    def under_limit(self) -> bool:
        return self.meaning == "under-limit"

    @property
    def is_filled(self) -> bool:
        return self.number == self.number or self.under_limit


@dataclass(frozen=True, eq=False)
class Rows:
    """Some lines of a delivery."""

    delivery: Delivery
    lines: list[int]

    @cached_property
    def table(self) -> Table:
        return self.delivery.table.take(self.lines)

    @cached_property
    def ids(self) -> list[str]:
        return [self.delivery.samples.ids[line] for line in self.lines]


@dataclass(frozen=True, eq=False)
class Measured(Rows):
    """`counted` has the determinations of each row of `table`, which stands at `lines` in the delivery.

    A sample that the file repeats without saying why has several rows.
    """

    name: str
    unit: str
    readings: list[Reading]
    counted: list[list[Reading]]
    notes: list[str]
    remarks: list[str]  #: those of the notes that are about single cells
    written_in: tuple[str, ...]  #: the units of the results in the file
    columns: int  #: for determinations
    stated_in: tuple[str, ...] = ()  #: those, or else the units that the user or the text around the table gives
    members: tuple[Measured, ...] = ()  #: of a sum that was worked out
    lacking: str = ""  #: what such a sum leaves out

    @cached_property
    def numbers(self) -> Floats:
        """A column for each determination."""
        return self._matrix("number", math.nan)

    @cached_property
    def under_limit(self) -> Bools:
        return self._matrix("under_limit", False)

    def _matrix(self, part: str, empty: Any) -> Any:
        width = max(self.columns, *map(len, self.counted))
        return np.array([[getattr(one, part) for one in own] + [empty] * (width - len(own)) for own in self.counted])

    def within_its_layer(self) -> Measured:
        """For where the other layers have their own turn, and so are not left out."""
        readings = [one for one in self.readings if one.apart != "other layer"]
        return replace(self, readings=readings, members=tuple(one.within_its_layer() for one in self.members))

    def beside(self, name: str, share: float = 1.0, unit: str = "") -> Floats:
        """Another substance in the same samples, in `unit` or its own. One under a limit counts as this share of it."""
        other = measure_of(self.delivery, name, unit, aside=True)
        found = defaultdict[Hashable, list[float]](list)
        for line, own in zip(other.lines, other.counted, strict=True):
            found[sample_key(self.delivery, line)] += [one.number * (share if one.under_limit else 1) for one in own]
        ours = (found[sample_key(self.delivery, line)] for line in self.lines)
        return np.array([sum(numbers) / len(numbers) if numbers else np.nan for numbers in ours])


def sample_key(delivery: Delivery, line: int) -> Hashable:
    samples = delivery.samples
    return (samples.keys[line], samples.layers[line], samples.dates[line]) if samples.is_long else line


def measure_of(delivery: Delivery, wanted: str, unit: str = "", variable: str = "", aside: bool = False) -> Measured:
    """The results for a substance, in `unit` or else in the table's own. `variable` may say as what it is expressed.

    What the user says of the unit and the limit of the results does not hold for a substance that is read `aside`.
    """
    options = replace(delivery.options, unit=None, limit=None) if aside else delivery.options
    names = delivery.require(wanted)
    series, samples, notes = delivery.series(names), delivery.samples, list[str]()
    by_series = [_listed(delivery, one) for one in series]
    _choose_layer(delivery, [one for own in by_series for one in own])
    cells = [Cells(delivery.table, one, delivery.words, options, notes) for one in series]
    readings = [one for own in by_series for one in own]
    for reader, own in zip(cells, by_series, strict=True):
        _read(reader, [one for one in own if not one.apart and one.kind in ("sample", *DUPLICATES)])
    remarks = list(dict.fromkeys(notes))
    samples.unknown_kind([one.line for one in readings if not one.apart and _is_written(one)])
    for one in readings:
        one.apart = one.apart or ("rejected" if one.meaning == "rejected" else "")
    _set_parts_apart(delivery, readings, names[0])
    _prefer_in_range(delivery, readings)
    joined = _place_duplicates(delivery, readings)
    used = [one for one in readings if not one.apart and one.is_filled]
    if not used:
        reasons = sorted({one.apart for one in readings} - {""})
        mend = f"All that it holds is kept apart: {', '.join(reasons)}." if reasons else "Fill it in, or name another."
        what = "results" if delivery.options.group == "results" else "measurements"
        raise NoResults(f"the column {names[0]} holds no {what}", mend, delivery.table.path)
    lines = list(dict.fromkeys(one.line for one in used if one not in joined))
    check_void(samples, [one.line for one in used], names[0])
    check_together(samples, lines, names[0], series[0].beside)
    written = tuple(dict.fromkeys(one.unit for one in used if one.unit.strip()))
    plain = [one for one in used if not one.under_limit]
    unmarked = (one.series.result.cells[one.line] for one in readings if not one.apart and not one.is_filled)
    marks = {*(mark for one in plain for mark in one.marks), *filter(None, unmarked)}
    check_captions(
        delivery.table, " ".join((*written, unit * (basis_in(unit) == "wet"))), marks, delivery.words, options
    )
    if not aside:
        check_flags(samples, {one.line: one.number for one in plain}, names[0])
    unit = _settle(cells[0], used, unit, variable)
    if not ((asked := measure(unit)) and asked.kind == "mass/volume"):
        check_matrix(samples, [one.line for one in used], names[0])
    for reader, own in zip(cells, by_series, strict=True):
        _read_the_rest(replace(reader, notes=[]), [one for one in own if one.apart and _is_written(one)], unit)
    lines, counted = _by_sample(delivery, readings, joined)
    shown = [one for one in readings if one.is_filled or one.marks or (one.apart and _is_written(one))]
    notes = list(dict.fromkeys(filter(None, notes)))
    said = (options.unit,) if options.unit and (options.unit_overrules or not written) else written
    stated = said or tuple(unit_around(delivery.table, names[0], delivery.words, options)[0])
    columns = len(series) // len(names)
    return Measured(delivery, lines, names[0], unit, shown, counted, notes, remarks, written, columns, stated)


def _is_written(reading: Reading) -> bool:
    """A row of another kind is there to be accounted for, also if it has only a recovery or a qualifier."""
    return not is_missing(reading.series.result.cells[reading.line]) or reading.kind != "sample"


def _listed(delivery: Delivery, series: Series) -> list[Reading]:
    samples, words = delivery.samples, delivery.words
    refusing = [(part.column.cells, part.role == "excluded") for part in series.having("reportable", "excluded")]
    found = []
    for line in series.lines:
        layer, (kind, _), row = samples.layers[line].name, samples.kinds[line], series.result.rows[line]
        found.append(Reading(samples.ids[line], series.name, layer, kind, line, row, series))
        if not samples.selected[line]:
            found[-1].apart = "not selected"
        elif any(words.yes(label(cells[line])) is answer for cells, answer in refusing):
            found[-1].apart = "not reportable"
    return found


def _choose_layer(delivery: Delivery, readings: list[Reading]) -> None:
    if not (text := delivery.options.layer):
        return
    layers, wanted = delivery.samples.layers, layer_of(text)
    present = sorted(filter(None, {layers[one.line] for one in readings}), key=by_depth)
    if not (same := set(filter(wanted.is_same, present))):
        mend = did_you_mean("", [layer.name for layer in present]) or "It has no depths at all."
        raise NoResults(f"the table has no results of the layer {text}", mend, delivery.table.path)
    for one in readings:
        if not one.apart and layers[one.line] not in same and (layers[one.line] or _is_written(one)):
            one.apart = "other layer" if layers[one.line] else "no layer"


def _read(cells: Cells, readings: list[Reading]) -> None:
    series = cells.series
    for part in (*series.doubtful, *series.having("unclear")):
        if any(not is_missing(part.column.cells[one.line]) for one in readings):
            raise refuse_unclear(part, series.name, cells.table, cells.options)
    for one, value in zip(readings, cells.values([one.line for one in readings]), strict=True):
        one.number, one.unit, one.meaning, one.marks = value


def _settle(cells: Cells, readings: list[Reading], unit: str, variable: str) -> str:
    lines = [one.line for one in readings]
    values = [Value(one.number, one.unit, one.meaning, one.marks) for one in readings]
    unit = settling.in_one_unit(cells, lines, values, unit, variable)
    settling.settle_negatives(cells, lines, values, unit)
    settling.fill_limits(cells, lines, values)
    for one, value in zip(readings, values, strict=True):
        one.number, one.unit, one.meaning = value.number, unit, value.meaning
    return unit


def _read_the_rest(cells: Cells, readings: list[Reading], unit: str) -> None:
    """What does not count is shown as far as it can be read, and stops nothing."""
    for one in readings:
        try:
            if one.apart not in ("not selected", "other layer"):
                _read(cells, [one])
                _settle(cells, [one], unit, unit)
        except InputError:
            continue


def _set_parts_apart(delivery: Delivery, readings: list[Reading], name: str) -> None:
    """What leaches from a soil is not its content. It is known by a heading or a method, or as an amount in a litre."""
    words, live = delivery.words, [one for one in readings if not one.apart and one.is_filled]
    for part in delivery.samples.having("section", "") if not words.is_part(name) and delivery.samples.is_long else ():
        is_part = {
            cell: words.is_part(cell) or (words.is_part(part.name) and not is_missing(cell))
            for cell in set(part.column.cells)
        }
        for one in live:
            one.apart = one.apart or "part" * (is_part[part.column.cells[one.line]])
    kinds = {unit: found.kind if (found := measure(unit)) else "" for unit in {one.unit for one in live}}
    solids = {one.sample for one in live if kinds[one.unit] == "mass/mass"}
    for one in live:
        one.apart = one.apart or "part" * (kinds[one.unit] == "mass/volume" and one.sample in solids)


def _prefer_in_range(delivery: Delivery, readings: list[Reading]) -> None:
    """Of one sample's analyses at several dilutions, the least diluted that is within the range holds."""
    if not any(one.meaning == "over-range" for one in readings) and not readings[0].series.having("dilution"):
        return
    samples, together = delivery.samples, defaultdict(list)
    for one in readings:
        if not one.apart and one.is_filled:
            key = samples.keys[one.line], one.layer, samples.dates[one.line], one.kind, one.series.result.name
            together[key].append(one)

    def rank(one: Reading) -> tuple[bool, float]:
        texts = [part.column.cells[one.line].replace(",", ".") for part in one.series.having("dilution")]
        dilution = float(texts[0]) if texts and texts[0].replace(".", "", 1).isdecimal() else 1.0
        return (True, -dilution) if one.meaning == "over-range" else (False, dilution)

    for own in together.values():
        best = min(map(rank, own))
        for one in own:
            one.apart = "" if rank(one) == best else "superseded"


def _place_duplicates(delivery: Delivery, readings: list[Reading]) -> dict[Reading, Reading]:
    """Sets apart all that is no ordinary sample. Gives the duplicates that join a sample, each with its reading."""
    samples, treatment = delivery.samples, delivery.options.duplicates
    ordinary = {
        (id_key(one.sample), one.layer): one
        for one in sorted(readings, key=lambda one: not one.apart and one.is_filled)
        if one.kind == "sample" and one.apart in ("", "rejected")
    }
    joined = {}
    for one in readings:
        if one.apart or one.kind == "sample" or (one.kind in DUPLICATES and treatment.get(one.kind) == "own"):
            continue
        parent = ordinary.get((id_key(samples.kinds[one.line][1]), one.layer)) if one.kind in DUPLICATES else None
        if parent and one.is_filled and (treatment.get(one.kind) == "joined" or parent.apart or not parent.is_filled):
            joined[one] = parent
        else:
            one.apart = one.kind
    return joined


def _by_sample(
    delivery: Delivery, readings: list[Reading], joined: dict[Reading, Reading]
) -> tuple[list[int], list[list[Reading]]]:
    samples, rows = delivery.samples, delivery.table.rows
    first, counted = dict[Hashable, int](), dict[int, list[Reading]]()
    averaged = delivery.options.duplicates.get("repeat") == "joined"

    def row_of(one: Reading) -> Hashable:
        """The same for the determinations of one sample."""
        if averaged or one.line in delivery.replicates:
            return samples.keys[one.line], one.layer, one.kind
        return rows[one.line]

    for one in readings:
        if one.apart in ("", "rejected") and one not in joined and (one.kind == "sample" or not one.apart):
            own = counted.setdefault(first.setdefault(row_of(one), one.line), [])
            if delivery.table.turned and own and one.is_filled and not (averaged or one.line in delivery.replicates):
                mend = f"Keep one of them, or say {delivery.options.setting('duplicates', 'averaged')}."
                place = listed("row", (own[0].row, one.row))
                choice = delivery.options.choice("duplicates", "averaged")
                raise InputError(f"{one.substance} stands in two rows", mend, delivery.table.path, place).offering(
                    choice
                )
            own += [one] * (one.is_filled and not one.apart)
    for one, parent in joined.items():
        counted[first[row_of(parent)]].append(one)
    if samples.is_long:
        # A row without a result says nothing beside one that has it; and a sample without any row for it is missing.
        have = {sample_key(delivery, line) for line, own in counted.items() if own}
        counted = {line: own for line, own in counted.items() if own or sample_key(delivery, line) not in have}
        seen, layers = {samples.keys[line] for line in counted}, {samples.layers[line] for line in counted}
        for line, (key, (kind, _)) in enumerate(zip(samples.keys, samples.kinds, strict=True)):
            if key not in seen and kind == "sample" and samples.selected[line] and samples.layers[line] in layers:
                seen.add(key)
                counted[line] = []
    return sorted(counted), [counted[line] for line in sorted(counted)]
