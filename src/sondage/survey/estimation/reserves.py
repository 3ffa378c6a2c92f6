"""Which reserve stands in for which point, and whether it was the one that the plan prescribes."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping
from typing import Any

from sondage.errors import InputError
from sondage.files.cells import id_key
from sondage.inference.data import named

Point = Any  #: a row of the plan's points


def queue(point: Point, stage: str) -> Hashable:
    """Equal for a main point and the reserves of this stage that may stand in for it."""
    if stage == "primary" or not point.unit:
        return point.part, point.cell
    return point.part, point.draw, point.secondary if stage == "point" else 0


def unit_of(point: Point, stage: str) -> Hashable:
    """Equal for the points that are replaced together at this stage."""
    return point.id if stage == "point" else (point.part, point.draw, point.secondary if stage == "secondary" else 0)


def stated_pairs(text: str, cores: list[str], points: Mapping[str, Point]) -> dict[str, str]:
    """The reserve for each core, from a cell like `R02` or `P03=R02; P17=R05`. `points` is by `id_key`."""
    pairs = {}
    for entry in filter(str.strip, re.split(r"[;,]", text)):
        core, _, reserve = (part.strip() for part in entry.rpartition("="))
        old, new = points.get(id_key(core or cores[0])), points.get(id_key(reserve))
        if new is None or new.role != "reserve":
            raise InputError(f"the plan has no reserve '{reserve}'", "Give its id as in points.csv.")
        if not core and len(cores) > 1:
            raise InputError(f"it is not said which core {new.id} replaced", f"Write it like {cores[0]}={new.id}.")
        if old is None or old.id not in cores:
            raise InputError(f"'{core}' is no core of this sample", f"Its cores are {named(cores)}.")
        if old.part != new.part:
            raise InputError(
                f"reserve {new.id} lies in stratum '{new.part}', and {old.id} in '{old.part}'",
                f"Mend the id. If it is right, clear the result and the reserve, and mark {old.sample} as lost.",
            )
        pairs[old.id] = new.id
    return pairs


def match(reserves: list[Point], main: list[Point], vacant: Collection[str]) -> list[tuple[list[Point], list[Point]]]:
    """Main units without any result, each with the reserve unit that takes its place; the largest units first."""
    free, matches = set(vacant), []
    for stage in ("primary", "secondary", "point"):
        waiting = defaultdict(list)
        for unit in _units(main, stage):
            if free.issuperset(point.id for point in unit):
                waiting[queue(unit[0], stage)].append(unit)
        for unit in _units([point for point in reserves if point.replaces == stage], stage):
            if gaps := waiting[queue(unit[0], stage)]:
                matches.append((gaps.pop(0), unit))
                free -= {point.id for point in matches[-1][0]}
    return matches


def uneven(
    pairs: list[tuple[Point, Point]], main: list[Point], reserves: list[Point]
) -> list[tuple[list[Point], list[Point]]]:
    """The main and reserve transects that these pairs join, where the two differ in their number of points."""
    joined = {unit_of(old, "primary"): unit_of(new, "primary") for old, new in pairs if new.replaces == "primary"}
    spare = {unit_of(unit[0], "primary"): unit for unit in _units(reserves, "primary")}
    units = (
        (gap, spare[joined[key]]) for gap in _units(main, "primary") if (key := unit_of(gap[0], "primary")) in joined
    )
    return [(gap, unit) for gap, unit in units if len(gap) != len(unit)]


def _units(points: list[Point], stage: str) -> list[list[Point]]:
    units = defaultdict(list)
    for point in points:
        units[unit_of(point, stage)].append(point)
    return list(units.values())


def departures(pairs: list[tuple[Point, Point]], reserves: list[Point], tried: Collection[str]) -> list[str]:
    """Warnings on the pairs of a point and its reserve. `tried` are reserves that turned out to be of no use."""
    warnings = []
    if astray := [
        f"{new.id} for {old.id}" for old, new in pairs if queue(old, new.replaces) != queue(new, new.replaces)
    ]:
        warnings.append(
            f"Reserves from another compact stratum or unit were taken ({named(astray)}). They count in the place of "
            "the point, which biases the estimate if the two places differ."
        )
    taken, skipped = {new.id for _, new in pairs} | set(tried), []
    for stage in ("primary", "secondary", "point"):
        passed = defaultdict(list)
        for unit in _units([point for point in reserves if point.replaces == stage], stage):
            if taken.isdisjoint(point.id for point in unit):
                passed[queue(unit[0], stage)].append(unit[0].id)
            else:
                skipped += passed.pop(queue(unit[0], stage), [])
    if skipped:
        warnings.append(
            f"Reserves were taken out of order: {named(sorted(skipped))} came first. That does no harm if those lay "
            "outside the area too, but a choice by convenience biases the estimate."
        )
    return warnings
