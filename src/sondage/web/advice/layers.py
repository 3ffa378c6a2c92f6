"""A plan on the map, with what was known before it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from sondage.frames.covariates import Covariates
from sondage.frames.crs import Projection
from sondage.report.field.page import Point, described_points, point_rows
from sondage.report.figures import ACCENT, FILLS, INK, LINES, MUTED
from sondage.survey.planning.plan import Plan
from sondage.units import format_number, format_quantity
from sondage.web.advice.surfaces import Picture, Scale, surface
from sondage.web.map_view import Key, MapView, Shape

#: A browser draws no more markers than this with ease.
MOST_POINTS = 4000
_MOST_KEYS, _MOST_LABELS = 8, 60
POINTS, RESERVES, STRATA = "Points", "Reserves", "Strata"


@dataclass(frozen=True)
class Layer:
    name: str
    content: Sequence[Shape] | Picture
    legend: Sequence[Key] = ()
    level: int = 20
    visible: bool = True

    def show(self, view: MapView, projection: Projection | None) -> None:
        if isinstance(picture := self.content, Picture):
            view.show_image(
                self.name,
                picture.png,
                picture.bounds,
                picture.legend,
                level=self.level,
                visible=self.visible,
                opacity=0.85,
            )
        else:
            view.show(self.name, picture, projection, self.legend, level=self.level, visible=self.visible)


def plan_layers(plan: Plan) -> list[Layer]:
    if not plan.frame.whole.mapped:
        return []
    layers = [_strata(plan)]
    if (sample := plan.sample) is None or not len(sample.main):
        return layers
    if sample.shapes:
        shapes = [Shape(one, {"color": ACCENT, "weight": 2, "fill": False}) for one in sample.shapes[:MOST_POINTS]]
        layers.append(Layer("Drawn units", shapes, [Key("Drawn units", ACCENT, "line")], 22))
    if len(way := sample.main[["x", "y"]].to_numpy()[sample.route.order]) > 1:
        line = Shape(shapely.LineString(way), {"color": ACCENT, "weight": 1.3, "dashArray": "5 4", "opacity": 0.8})
        layers.append(Layer("Route", [line], [Key("Route", ACCENT, "line")], 24))
    placed = list(zip(described_points(plan), shapely.points(sample.points[["x", "y"]].to_numpy()), strict=True))
    radius = 6 if len(sample.main) <= 25 else 5 if len(sample.main) <= 150 else 3.5
    spare = {"radius": radius - 1.5, "color": MUTED, "weight": 1.2, "fillColor": "#fff", "fillOpacity": 0.7}
    main = {"radius": radius, "color": "#fff", "weight": 1, "fillColor": INK, "fillOpacity": 1}

    def markers(role: str, style: dict[str, Any], labelled: bool) -> list[Shape]:
        own: list[tuple[Point, Any]] = [pair for pair in placed if pair[0]["role"] == role][:MOST_POINTS]
        return [
            Shape(place, style, point["id"], point_rows(plan, point), point["id"] * labelled, point["id"])
            for point, place in own
        ]

    if reserves := markers("reserve", spare, False):
        layers.append(Layer(RESERVES, reserves, [Key(RESERVES, MUTED, "ring")], 38))
    return [
        *layers,
        Layer(POINTS, markers("main", main, len(sample.main) <= _MOST_LABELS), [Key(POINTS, INK, "point")], 40),
    ]


def earlier_layers(plan: Plan) -> list[Layer]:
    """The measurements that count, and the covariates. A limit on the plan's size changes neither."""
    if not plan.frame.whole.mapped or plan.frame.projection is None:
        return []
    layers = list(_earlier_samples(plan))
    if covariates := plan.get("work.covariates"):
        area = shapely.union_all([stratum.geometry for stratum in plan.frame.strata])
        area = area if area.area else shapely.box(*covariates.grid.bounds)
        layers += [_covariate(covariates.only([name]), area, plan.frame.projection) for name in covariates.names]
    return layers


def _strata(plan: Plan) -> Layer:
    """Each in its colour, and divided into its compact parts."""
    ground, sample, sizes = plan.get("work.ground"), plan.sample, plan.get("design.strata")
    strata = [part.stratum for part in ground.parts] if ground else plan.frame.strata
    cells: dict[str, list[tuple[str, Any]]] = {}
    if sample and sample.points["cell"].any():
        part_of = dict(zip(sample.points["stratum"], sample.points["part"], strict=True))
        for name, geometry in sample.strata:
            cells.setdefault(part_of.get(name, ""), []).append((name, geometry))
    shapes, keys = [], []
    for at, stratum in enumerate(strata):
        colour = (LINES if stratum.linear else FILLS)[at % len(FILLS)]
        style = {"color": MUTED, "weight": 0.8, "fillColor": colour, "fillOpacity": 0.45}
        style = {"color": colour, "weight": 2.5} if stratum.linear else style
        rows = [("Area", format_quantity(stratum.area, "m2"))]
        rows += [("Cores", f"{sizes[stratum.name]['points']:,}")] if stratum.name in sizes else []
        if stratum.name in cells:
            within = [("Part of", stratum.name)] * (len(strata) > 1)
            shapes += [Shape(one, style, f"Stratum {name}", within) for name, one in cells[stratum.name]]
        else:
            shapes.append(Shape(stratum.geometry, style, stratum.name, rows))
        keys.append(Key(stratum.name, colour, "line" if stratum.linear else "area"))
    return Layer(
        STRATA, shapes, keys if 1 < len(keys) <= _MOST_KEYS else [Key(STRATA, keys[0].colour, keys[0].mark)], 14
    )


def _earlier_samples(plan: Plan) -> Iterator[Layer]:
    for one in list(plan.each.values()) or [plan]:
        if (samples := one.get("work.samples")) is None or not np.isfinite(samples.xy).all():
            continue
        what, unit = one.get("aim.variable") or one.get("prior.data.column", "samples"), one.get("aim.unit", "")
        scale = Scale.of(samples.raw, "YlOrBr")
        shapes = [
            Shape(
                shapely.Point(xy),
                {"radius": 3.2, "color": "#6b4a12", "weight": 0.6, "fillColor": scale.colour(value), "fillOpacity": 1},
                f"Earlier sample {name}",
                [(what, f"{format_number(value, 6)} {unit}".strip())],
            )
            for name, xy, value in zip(samples.ids[:MOST_POINTS], samples.xy, samples.raw, strict=False)
        ]
        name = (
            f"Earlier {what}"
            + f" ({unit})" * bool(unit)
            + f", the first {MOST_POINTS:,}" * (len(samples.ids) > MOST_POINTS)
        )
        yield Layer(name, shapes, scale.legend("point"), 34, visible=one.outcome is plan.outcome)


def _covariate(one: Covariates, area: Any, projection: Projection) -> Layer:
    """Its gaps stay open."""
    name, values = one.names[0], np.where(one.gaps[:, 0], np.nan, one.values[:, 0])
    scale = Scale.of_classes(one.classes[name]) if name in one.classes else Scale.of(values, "GnBu")
    picture = surface(lambda xy: values[one.grid.cell_of(xy)], area, projection, scale)
    return Layer(f"Covariate {name}", picture, level=16, visible=False)
