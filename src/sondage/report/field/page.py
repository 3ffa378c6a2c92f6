"""What the crew is told of each point, on the printed sheet and in the GPS."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from typing import Any

from sondage.report.field.wording import depth, on_a_label, substances
from sondage.report.pages import render
from sondage.report.plan import terms, wording
from sondage.survey.planning.plan import Plan

Point = dict[str, Any]

_RESERVES_NAMED = 2


def field_sheet(plan: Plan) -> str:
    """`field-sheet.html`: the route, a tick list, the bags, the reserves and the labels."""
    from sondage.report.field.route_maps import route_maps

    sample = plan.sample
    assert sample is not None
    points = described_points(plan)
    main = [point for point in points if point["role"] == "main"]
    stops = [main[index] for index in sample.route.order]
    bags: dict[str, list[Point]] = defaultdict(list)
    for point in main:
        bags[point["sample"]].append(point)
    return render(
        "field_sheet.html",
        terms=terms,
        wording=wording,
        plan=plan,
        get=plan.get,
        depth=depth(plan),
        substances=substances(plan),
        on_a_label=on_a_label(substances(plan)),
        maps=route_maps(plan.frame, sample),
        points=points,
        stops=list(zip(stops, [None, *sample.route.legs.tolist()], strict=True)),
        bags=dict(sorted(bags.items())),
    )


def described_points(plan: Plan) -> list[Point]:
    """The rows of `points.csv`, each with a `description`. A main point also has its first `reserves`, as text."""
    assert plan.points is not None
    points: list[Point] = plan.points.to_dict("records")
    several_strata = plan.points["stratum"].nunique() > 1
    secondary = plan.get("design.secondary_unit")
    pools: dict[Hashable, list[Point]] = defaultdict(list)
    for point in points:
        if point["role"] == "reserve":
            pools[_pool(point, point["replaces"])].append(point)
    for point in points:
        stratum = f"stratum {point['stratum']}" if several_strata else ""
        if point["role"] == "reserve":
            point["stands_in_for"] = _joined(_stands_in_for(point, secondary), stratum)
            point["description"] = f"Reserve for {point['stands_in_for']}"
            continue
        # The other points of a transect on land make up for one that drops out.
        stages = () if plan.get("design.type") == "cluster" else ("point", "secondary", "primary")
        pool = next((pools[key] for stage in stages if (key := _pool(point, stage)) in pools), [])
        point["reserves"] = _first_ids(pool)
        point["description"] = _joined(
            f"Stop {point['visit']}",
            "" if plan.get("laboratory.in_field") else f"bag {point['sample']}",
            stratum,
            f"reserve {point['reserves']}" if pool else "",
        )
    return points


def _pool(point: Point, stage: str) -> Hashable:
    """What a point and a reserve must have in common, for the one to replace the other at this stage."""
    within_draw = point["unit"] > 0 and stage != "primary"
    return (
        stage,
        point["part"],
        point["cell"],
        point["draw"] if within_draw else None,
        point["secondary"] if stage == "point" else None,
    )


def _stands_in_for(reserve: Point, secondary: str) -> str:
    draw = f"draw {reserve['draw']}"
    if reserve["replaces"] == "primary":
        return f"a whole draw (reserve {draw})"
    if reserve["replaces"] == "secondary":
        return f"a {secondary} of {draw} (reserve {secondary} {reserve['secondary']})"
    if reserve["secondary"]:
        return f"a point of {draw}, {secondary} {reserve['secondary']}"
    return f"a point of {draw}" if reserve["unit"] else "a point"


def _first_ids(pool: list[Point]) -> str:
    return _joined(*(point["id"] for point in pool[:_RESERVES_NAMED]), "..." if pool[_RESERVES_NAMED:] else "")


def _joined(*parts: str) -> str:
    return ", ".join(filter(None, parts))
