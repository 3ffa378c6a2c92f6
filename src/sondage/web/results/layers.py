"""Results on the map of the stored plan."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import shapely
from matplotlib import colormaps
from matplotlib.colors import to_hex

from sondage.arrays import Floats
from sondage.consultation.plan_terms import ground_of
from sondage.frames.crs import Projection
from sondage.hints import without_hints
from sondage.report.estimate.figures import map_titles
from sondage.report.figures import INK, MUTED
from sondage.survey.estimation.estimate import Estimation
from sondage.survey.estimation.kriged import KrigedMap
from sondage.survey.estimation.stored import StoredPlan, strata_of
from sondage.units import count, format_number
from sondage.web.advice.layers import MOST_POINTS, STRATA, Layer
from sondage.web.advice.surfaces import Scale, surface
from sondage.web.map_view import Key, Shape

_FILLS = {"pass": "#8fcba3", "fail": "#e89a9a", "undecided": "#f0cf8e", "": "#d9dee1"}
_WORDS = {"pass": "passed", "fail": "not passed", "undecided": "undecided: not passed", "": "no verdict of its own"}
_CHANCES = (0.05, 0.25, 0.5, 0.75, 0.95)
#: Bags have ground of their own where this share of the cores is in one bag with its nearest neighbour.
_OWN_GROUND = 0.75


def result_layers(estimation: Estimation) -> tuple[list[Layer], Projection | None]:
    plan = estimation.plan
    if plan is None or not plan.get("site.mapped") or not plan.get("site.projection"):
        return [], None
    projection = Projection.from_dict(plan.get("site.projection"))
    scale = _scale(estimation)
    layers = [_strata(estimation, plan, projection), _samples(estimation, plan, projection, scale)]
    layers += _outline(plan, projection)
    return [*layers, *(_kriged(estimation, estimation.map, scale) if estimation.map else ())], projection


def _limit(estimation: Estimation) -> float | None:
    """That of a total says nothing of one result."""
    return None if estimation.question.quantity == "total" else estimation.question.threshold


def _scale(estimation: Estimation) -> Scale:
    """Blue on the right side of the limit and red on the wrong one, each the darker the farther from it."""
    values = estimation.map.cells["prediction"] if estimation.map else estimation.fieldwork.samples["value"]
    scale = Scale.of(values, "viridis_r", limit=(limit := _limit(estimation)))
    if limit is None:
        return scale
    at, is_upper = list(scale.breaks).index(limit) + 1, estimation.question.direction != "above"
    over = len(scale.labels) - at

    def shades(is_wrong: bool, steps: int) -> list[str]:
        palette, ends = ("Reds", (0.6, 0.95)) if is_wrong else ("Blues", (0.2, 0.75))
        return [to_hex(one) for one in colormaps[palette](np.linspace(*ends, steps))]

    labels = list(scale.labels)
    for one in range(at, len(labels)) if is_upper else range(at):
        labels[one] += ": over the limit" if is_upper else ": not over the limit"
    return Scale(scale.breaks, [*shades(not is_upper, at)[::-1], *shades(is_upper, over)], labels)


def _outline(plan: StoredPlan, projection: Projection) -> Iterator[Layer]:
    """The ground that the verdict is of, whatever has been drawn since."""
    if not (ground := ground_of(plan, projection)).area:
        return
    name, edge = "Area of the plan", {"color": INK, "weight": 2, "fill": False}
    yield Layer(name, [Shape(ground, edge)], [Key(name, INK, "line")], 13)
    parts = [one for one in shapely.get_parts(ground) if one.area]
    gaps = shapely.union_all([shapely.Polygon(one.exterior) for one in parts]).difference(ground)
    if gaps.area:
        name, style = "Left out of the plan", {"color": INK, "weight": 1, "dashArray": "4 3", "fillOpacity": 0.35}
        yield Layer(name, [Shape(gaps, style, name)], [Key(name, MUTED)], 15)


def _subject(estimation: Estimation) -> str:
    layer = estimation.outcome.facts.get("results.layer")
    return estimation.question.variable + f", {layer}" * bool(layer)


def _strata(estimation: Estimation, plan: StoredPlan, projection: Projection) -> Layer:
    """A stratum has the colour of its own verdict, or its domain's. That of the whole says nothing of a part."""
    result, part_of = estimation.result, dict(zip(plan.points["stratum"], plan.points["part"], strict=True))
    shapes, outcomes = [], set()
    for name, geometry in strata_of(plan, projection).items():
        part = part_of.get(name, name)
        domain = plan.strata.get(part, {}).get("domain")
        own = result.get("domains", {}).get(domain) or result.get("strata", {}).get(part) or {}
        verdict = own.get("verdict", {})
        outcomes.add(outcome := verdict.get("outcome", ""))
        style = {"color": MUTED, "weight": 0.7, "fillColor": _FILLS[outcome], "fillOpacity": 0.55}
        style = style if geometry.area else {"color": _FILLS[outcome] if outcome else MUTED, "weight": 3}
        shapes.append(
            Shape(geometry, style, domain or part, [("Verdict", without_hints(verdict["text"]))] if verdict else [])
        )
    keys = [Key(f"{_subject(estimation)}: {_WORDS[one]}", colour) for one, colour in _FILLS.items() if one in outcomes]
    return Layer(STRATA, shapes, keys if any(outcomes) else [Key(STRATA, _FILLS[""])], 14)


def _samples(estimation: Estimation, plan: StoredPlan, projection: Projection, scale: Scale) -> Layer:
    question, cores = estimation.question, _cores(estimation, plan).head(MOST_POINTS)
    places = shapely.points(projection.from_crs(cores[["x", "y"]].to_numpy(dtype=float), projection.map_crs))
    shapes, is_mixed = [], estimation.fieldwork.composited and _are_mixed(cores, shapely.get_coordinates(places))
    for core, place in zip(cores.itertuples(), places, strict=True):
        counts = pd.notna(core.value)
        rows = [("Bag", core.sample)] * (core.sample != core.id) + [("Status", core.status)] * (core.status != "ok")
        if pd.notna(core.reported):
            sign = ("up to " if "sum" in estimation.result else "<") * bool(core.undetected)
            label = "Result of the bag" if estimation.fieldwork.composited else "Result"
            rows.append((label, f"{sign}{format_number(core.reported, 6)} {question.unit}".strip()))
        rows += [("Counts as", format_number(core.value, 6))] if counts and core.value != core.reported else []
        style = {"radius": 6, "color": INK, "weight": 1, "fillOpacity": 1}
        style |= {"fillColor": scale.colour(core.value) if counts else "#fff"}
        shapes.append(Shape(place, style | ({"radius": 3.5, "fillColor": MUTED} if is_mixed else {}), core.id, rows))
    name = f"Results: {_subject(estimation)}" + f" ({question.unit})" * bool(question.unit)
    if is_mixed:
        return Layer(name, shapes, _of_bags(estimation), 40)
    if estimation.map:  # whose legend serves for both
        return Layer(name, shapes, [Key(name, INK, "ring")], 40)
    keys = scale.legend("point") + [Key("no result", INK, "ring")] * bool(cores["value"].isna().any())
    return Layer(name, shapes, keys, 40)


def _are_mixed(cores: pd.DataFrame, xy: Floats) -> bool:
    """Whether the bags share their ground. Their colours would then show a pattern that nobody measured."""
    from scipy.spatial import KDTree

    bags = cores["sample"].to_numpy()
    return len(bags) > 1 and bool(np.mean(bags[KDTree(xy).query(xy, 2)[1][:, 1]] == bags) < _OWN_GROUND)


def _of_bags(estimation: Estimation) -> list[Key]:
    values, limit = estimation.fieldwork.samples["value"].dropna(), _limit(estimation)
    bags, under = estimation.fieldwork.samples.loc[values.index], "up to " if "sum" in estimation.result else "<"
    shown = bags["reported"].where(bags["undetected"], values)
    ends = (
        under * bool(bags["undetected"][at]) + format_number(shown[at]) for at in (values.idxmin(), values.idxmax())
    )
    span = " to ".join(dict.fromkeys(ends))
    keys = [
        Key("a core; not measured on its own", MUTED, "point"),
        Key(f"{count(len(values), 'bag')}: {span}", "transparent"),
    ]
    return keys + (
        [] if limit is None else [Key(f"{(values > limit).sum()} over the limit of {limit:g}", "transparent")]
    )


def _cores(estimation: Estimation, plan: StoredPlan) -> pd.DataFrame:
    """Each with the result of its sample. A reserve that was taken stands in the place of its point."""
    work, points = estimation.fieldwork, plan.points.set_index("id")
    if not work.composited:
        return work.samples.assign(id=work.samples["sample"])
    taken = points.assign(sample=points["sample"].where(points["role"] == "main"))
    for reserve, point in work.bags.items():
        taken.loc[reserve, "sample"] = points.loc[point, "sample"]
    taken = taken.drop(index=list(work.replaced), errors="ignore").reset_index()[["id", "sample", "x", "y"]]
    return taken.merge(work.samples.drop(columns=["x", "y"], errors="ignore"), on="sample")


def _kriged(estimation: Estimation, kriged: KrigedMap, scale: Scale) -> Iterator[Layer]:
    area = shapely.union_all(kriged.shapes)
    for at, (column, title) in enumerate(map_titles(estimation).items()):
        values = kriged.cells[column].to_numpy()
        own = scale if column == "prediction" else Scale.of(values, "magma_r")
        own = Scale.of(values, "OrRd", _CHANCES) if column == "probability_above" else own
        picture = surface(_lookup(kriged, values), area, kriged.projection, own)
        yield Layer(title, picture, level=16 + at, visible=not at)


def _lookup(kriged: KrigedMap, values: Floats) -> Any:
    """The value of the nearest cell, if that is no more than a cell away."""
    from scipy.spatial import KDTree

    cells, padded = KDTree(kriged.cells[["x", "y"]].to_numpy()), np.append(values, np.nan)
    return lambda xy: padded[cells.query(xy, distance_upper_bound=kriged.side)[1]]
