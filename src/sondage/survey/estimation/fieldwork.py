"""The samples as they came back: results set against the plan's points, with the weights that they end up with."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from sondage.errors import Choice, InputError
from sondage.files.cells import id_key
from sondage.files.tables.table import Table
from sondage.inference.data import named
from sondage.survey.estimation import reserves
from sondage.survey.estimation.notes import Notes
from sondage.survey.estimation.reserves import Point
from sondage.survey.estimation.returned import GONE, Returned, read_rows
from sondage.survey.estimation.stored import StoredPlan
from sondage.survey.readings.measured import Measured


@dataclass(frozen=True, eq=False)
class Fieldwork:
    """`samples` has a row for each laboratory sample, in draw order within its stratum.

    Columns: sample, part, domain, draw, cell, unit, secondary, weight, cores, status, and those of `Returned.columns`,
    which are empty where there is no result. `rows` are those in the table. With a plan also x, y, and the first `row`.
    """

    samples: pd.DataFrame
    composited: bool
    replaced: dict[str, str]  #: the reserve of each point; all of its unit's, where that has another number of points
    bags: dict[str, str] = field(default_factory=dict)  #: the point into whose bag each reserve goes
    lost: frozenset[str] = frozenset()  #: the replaced points whose sample was lost, and whose ground still counts

    @property
    def measured(self) -> pd.DataFrame:
        """The samples with a result. The weight of the others goes to their nearest kin.

        That is the same compact stratum, or else the same secondary unit, then the same draw, then the stratum.
        """
        table = self.samples
        weight, alive = table["weight"], table["value"].notna()
        if alive.all() and weight.dtype == float:
            return table.copy()
        draw = table["draw"].where(table["cell"] == 0, 0)
        inner = [table["part"], table["cell"], draw, table["secondary"]]
        for keys in (inner, inner[:3], inner[:1]):
            planned, left = (part.groupby(keys).transform("sum") for part in (table["weight"], weight * alive))
            weight = weight * (planned / left).where(left > 0, 1.0)
        return table.assign(weight=weight)[alive]

    def with_status(self, status: str) -> pd.DataFrame:
        return self.samples[self.samples["status"] == status]


def follow_plan(measured: Measured, plan: StoredPlan, notes: Notes) -> Fieldwork:
    """Set the table's rows against the plan's samples and reserves."""
    table, points = measured.table, list(plan.points.itertuples(index=False))
    by_id, by_key = {point.id: point for point in points}, {id_key(point.id): point for point in points}
    main, spares = ([point for point in points if point.role == role] for role in ("main", "reserve"))
    bags: dict[str, list[Point]] = defaultdict(list)
    for point in main:
        bags[point.sample].append(point)
    readings, repeated = _by_sample(measured, plan.sample_ids)
    pairs = _stated_reserves(table, readings, bags, by_key)
    rows = {name: _row(name, cores, readings.get(name, Returned())) for name, cores in bags.items()}
    if not plan.composited:
        for old, new in pairs.items():
            rows[old] |= {"x": by_id[new].x, "y": by_id[new].y}
    taken = [(by_id[old], by_id[new]) for old, new in pairs.items()]
    units = [([old], [new]) for old, new in taken]
    extra = [one for one in spares if one.id not in pairs.values() and readings.get(one.id, Returned()).measured]
    for gap, unit in () if plan.composited else reserves.uneven(taken, main, spares):
        stated = {pairs[old.id]: readings[old.id] for old in gap if old.id in pairs}
        if len(stated) >= sum("value" in rows[old.id] for old in gap) and any(row.measured for row in stated.values()):
            readings |= stated
            used = [one for one in unit if readings.get(one.id, Returned()).measured]
            _stand_in(rows, gap, used, readings)
            units = [*(one for one in units if one[0][0] not in gap), (gap, used)]
            extra = [one for one in extra if one not in unit]
    # A gap that the table explains otherwise is the last to be put down to a reserve.
    for statuses in (("replaced", "outside"), ("ok", "replaced", "outside"), ("ok", "replaced", *GONE)):
        vacant = [name for name, row in rows.items() if "value" not in row and row["status"] in statuses]
        for gap, unit in reserves.match(extra, main, set(vacant) - set(pairs)):
            _stand_in(rows, gap, unit, readings)
            taken += [(old, unit[min(at, len(unit) - 1)]) for at, old in enumerate(gap)]
            units += (
                [([old], [new]) for old, new in zip(gap, unit, strict=True)] if len(gap) == len(unit) else [(gap, unit)]
            )
            extra = [one for one in extra if one not in unit]
    tried = [one.id for one in spares if readings.get(one.id, Returned()).status in GONE]
    lost = frozenset(old.id for gap, _ in units for old in gap if readings.get(old.sample, Returned()).status == "lost")
    _note_reserves(plan, units, extra, lost, notes)
    notes.warnings += reserves.departures(taken, spares, tried)
    samples = pd.DataFrame([row for _, row in sorted(rows.items(), key=lambda item: item[1]["order"])])
    if "value" not in samples:
        raise InputError("no sample of the plan has a result", "Check the ids, and the column.", table.path)
    _note_gaps(table, samples, repeated, notes)
    samples["domain"] = [plan.strata[part].get("domain", "") for part in samples["part"]]
    replaced = dict(sorted((old.id, _span(unit)) for gap, unit in units for old in gap))
    bags_of = {new.id: old.id for old, new in reversed(taken)}
    return Fieldwork(with_losses(samples), plan.composited, replaced, bags_of, lost)


def with_losses(samples: pd.DataFrame) -> pd.DataFrame:
    """A sample without a result and without a reason for that is lost."""
    unexplained = samples["value"].isna() & ~samples["status"].isin(GONE)
    return samples.assign(status=samples["status"].mask(unexplained, "lost"), unexplained=unexplained)


def _shape(name: str) -> str:
    return "".join(filter(str.isalpha, name)).casefold()


def _by_sample(measured: Measured, known: list[str]) -> tuple[dict[str, Returned], list[str]]:
    """The readings by the plan's ids, and the ids that have a result in more than one row."""
    table, spelt = measured.table, {id_key(name): name for name in known}
    if not measured.delivery.samples.id_column:
        mend = f"Name the column with ids like {known[0]} 'sample', or say which it is with --id."
        choice = Choice("results.id", table.columns)
        raise InputError("the table has no column of sample ids", mend, table.path).offering(choice)
    rows = [(name, row) for name, row in zip(measured.ids, read_rows(measured), strict=True) if name or row.measured]
    if unknown := [(name, row) for name, row in rows if id_key(name) not in spelt and row != Returned(rows=row.rows)]:
        choices = [Choice("results.id", table.columns)]
        # An id like the plan's own is a slip or of another plan, and so is a table that has none of them.
        is_alike = _shape(unknown[0][0]) in map(_shape, known)
        if not is_alike and any(id_key(name) in spelt for name, _ in rows):
            choices.append(Choice("results.kinds", ["other"], unknown[0][0]))
        raise InputError(
            "the plan has no sample " + named(dict.fromkeys(f"'{name}'" for name, _ in unknown)),
            f"The plan's laboratory samples are {named(known, 3)}. Mend the id, name another column with --id, or "
            f"set it apart with {measured.delivery.options.setting(f'kinds.{unknown[0][0]}', 'other')}.",
            table.path,
            table.place(row.rows[0] for _, row in unknown),
        ).offering(*choices)
    found: dict[str, Returned] = {}
    results: Counter[str] = Counter()
    for name, row in rows:
        if sample := spelt.get(id_key(name)):
            found[sample] = found.get(sample, Returned()).joined(row)
            results[sample] += row.measured
    for sample, row in found.items():
        if row.measured and row.status in GONE and not row.reserve:
            cause = f"{sample} is '{row.status}' in one row and has a result in another"
            raise InputError(cause, "Remove the wrong row.", table.path, table.place(row.rows))
    return found, sorted(name for name, count in results.items() if count > 1)


def _stated_reserves(
    table: Table, readings: dict[str, Returned], bags: dict[str, list[Point]], points: dict[str, Point]
) -> dict[str, str]:
    """The pairs of the column `reserve`. A result in the reserve's own row moves to the point's reading."""
    pairs: dict[str, str] = {}
    for name in sorted(bags.keys() & readings.keys()):
        row = readings[name]
        try:
            own = reserves.stated_pairs(row.reserve, [point.id for point in bags[name]], points)
            for old, new in own.items():
                if new in pairs.values():
                    raise InputError(f"reserve {new} stands in for two points", "Give each its own reserve.")
                pairs[old] = new
                if (other := readings.get(new, Returned())).measured:
                    if row.measured and row.high != other.high:
                        raise InputError(f"{name} and its reserve {new} have different results", "Keep one of them.")
                    readings[name] = replace(row, low=other.low, high=other.high, rows=row.rows + other.rows)
            if row.status == "replaced" and row.measured and not own:
                raise InputError(f"{name} is replaced, but not by which reserve", "Name it in the column reserve.")
        except InputError as error:
            raise error.at(table.path, table.place(row.rows)) from None
    return pairs


def _row(name: str, cores: list[Point], reading: Returned) -> dict[str, Any]:
    first = cores[0]
    shared = {
        key: getattr(first, key) if all(getattr(core, key) == getattr(first, key) for core in cores) else 0
        for key in ("draw", "cell", "unit", "secondary")
    }
    return {
        "sample": name,
        "order": first.id,
        "row": reading.rows[0] if reading.rows else 0,
        "rows": reading.rows,
        "part": first.part,
        **shared,
        **({"x": first.x, "y": first.y} if len(cores) == 1 else {}),
        "weight": sum(core.weight for core in cores),
        "cores": len(cores),
        "status": "replaced" if reading.measured and reading.status in ("lost", "outside") else reading.status,
        **(reading.columns() if reading.measured else {}),
    }


def _stand_in(
    rows: dict[str, dict[str, Any]], gap: list[Point], unit: list[Point], readings: dict[str, Returned]
) -> None:
    """The points of a reserve unit share the weight and the place in the design of the unit that they replace."""
    old = [rows.pop(point.id) for point in gap]
    kept = ("order", "draw", "cell") if unit[0].replaces == "primary" else ("order", "draw", "cell", "secondary")
    for point in unit:
        rows[point.id] = _row(point.id, [point], readings[point.id]) | {key: old[0][key] for key in kept}
        rows[point.id]["weight"] = sum(row["weight"] for row in old) / len(unit)
        rows[point.id]["status"] = "refused" if old[0]["status"] == "refused" else "replaced"


def _span(points: list[Point]) -> str:
    numbers = [int(re.sub(r"\D", "", point.id) or 0) for point in points]
    if len(points) > 2 and numbers == list(range(numbers[0], numbers[0] + len(points))):
        return f"{points[0].id} to {points[-1].id}"
    return " + ".join(point.id for point in points)


def _note_reserves(
    plan: StoredPlan,
    units: list[tuple[list[Point], list[Point]]],
    unused: list[Point],
    lost: frozenset[str],
    notes: Notes,
) -> None:
    for were_lost, why in ((False, "which are taken to lie outside the population"), (True, "whose samples were lost")):
        told = [
            f"{_span(unit)} for {_span(gap)}"
            + f" ({len(unit)} with the weight of {len(gap)})" * (len(gap) != len(unit))
            for gap, unit in units
            if all(old.id in lost for old in gap) == were_lost
        ]
        if told:
            notes.assumptions.append(
                f"Reserves count with the weight of the points that they replace, {why}: {named(told)}."
            )
    if unused:
        notes.warnings.append(
            f"Reserves left out, as no point that they may replace lacks a result: {named(one.id for one in unused)}."
        )
    if plan.get("design.selection", "size") != "size" and any(unit[0].replaces == "primary" for _, unit in units):
        notes.warnings.append(
            "A reserve water course or block has the weight of the one that it replaces. As they were not drawn by "
            "size, that is only right if the two are about equally large."
        )


def _note_gaps(table: Table, samples: pd.DataFrame, repeated: list[str], notes: Notes) -> None:
    blank = samples.loc[samples["value"].isna() & ~samples["status"].isin(GONE), "sample"].tolist()
    if blank and repeated:
        raise InputError(
            f"{named(repeated)} is repeated while {named(blank)} has no result, so an id may be mistyped",
            "Mend the id. If the ids are right, give the sample without a result a row with the status lost.",
            table.path,
        )
    if repeated:
        notes.warnings.append(f"Repeated ids are averaged as duplicate determinations: {named(repeated)}.")
