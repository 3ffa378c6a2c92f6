"""The maps and tables of a model-based plan's report."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from markupsafe import Markup
from matplotlib.axes import Axes

from sondage.arrays import Floats
from sondage.files.geotiff import write_geotiff
from sondage.files.text import printable
from sondage.frames.crs import Projection
from sondage.report import phrases
from sondage.report.cartography import draw_left_out, fill, finish_map, frame_bounds, map_size, outline, point_size
from sondage.report.figures import ACCENT, FILLS, INK, MUTED, drawing
from sondage.report.plan import mapping_wording
from sondage.survey.mapping.layouts import Layout
from sondage.survey.mapping.parts import Ground
from sondage.survey.planning.plan import Plan
from sondage.units import format_number, format_quantity

_CELLS_ACROSS = 220
_MOST_NAMES = 30
#: The measures of precision, each with its heading and the way in which it is written.
_MEASURES: dict[str, tuple[str, Callable[[float], str]]] = {
    "mean_kriging_variance": ("Mean kriging variance", lambda value: format_number(value, 4)),
    "kriging_sd": ("Largest kriging standard deviation", format_number),
    "sd": ("Standard deviation of the result", format_number),
    "relative_variance": ("True relative variance", format_number),
    "hit_probability": ("Chance of a hit", phrases.percent),
    "largest_distance": ("Farthest from a point", lambda value: format_quantity(value, "m")),
}


def figures(plan: Plan) -> dict[str, Any]:
    """The variables that `mapping.html` has beyond those of every plan."""
    measures = {name: entry for name, entry in _MEASURES.items() if plan.get(f"predicted.{name}") is not None}
    if "sd" in measures and (unit := plan.get("predicted.unit")):
        measures["sd"] = f"Standard deviation of the result ({unit})", format_number
    return {
        "words": mapping_wording,
        "ground": plan.get("work.ground"),
        "measures": measures,
        "map": _layout_map(plan) if plan.frame.whole.mapped else None,
        "error_map": _error_map(plan) if has_error_map(plan) else None,
    }


def _layout_map(plan: Plan) -> Markup:
    ground: Ground = plan.get("work.ground")
    bounds = frame_bounds(plan.frame)
    with drawing(*map_size(bounds)) as picture:
        axes = picture.axes
        for number, part in enumerate(ground.parts):
            colour = "#c9ced2" if part.local else FILLS[number % len(FILLS)]
            fill(axes, part.region.geometry, facecolor=colour, edgecolor=MUTED, linewidth=0.6)
            if 1 < len(ground.parts) <= _MOST_NAMES:
                middle = shapely.get_coordinates(shapely.maximum_inscribed_circle(part.region.geometry))[0]
                style = {"boxstyle": "round,pad=0.15", "facecolor": "white", "alpha": 0.75, "linewidth": 0}
                name = printable(part.stratum.name)[:20]
                axes.annotate(name, middle, (0, 5), textcoords="offset points", ha="center", fontsize=8, bbox=style)
        finish_map(axes, bounds, draw_left_out(axes, plan.frame, bounds) + _points(axes, plan))
    return picture.svg


def has_error_map(plan: Plan) -> bool:
    return plan.frame.whole.mapped and plan.get("mapping.method") == "kriging" and not plan.frame.whole.linear


def write_error_map(plan: Plan, path: Path) -> None:
    step, cells, sd = _errors(plan.get("work.layouts"), tuple(frame_bounds(plan.frame)))
    if (known := np.isfinite(sd)).any():
        unit = "natural logarithms" if mapping_wording.is_logarithmic(plan) else plan.get("aim.unit", "")
        projection = Projection.from_dict(plan.get("site.projection"))
        write_geotiff(path, cells[known], step, {"kriging_sd": (sd[known], unit)}, projection)


@lru_cache(maxsize=1)
def _errors(layouts: tuple[Layout, ...], bounds: tuple[float, ...]) -> tuple[float, Floats, Floats]:
    """The side of the cells, and in rows from the south their centres and kriging SDs."""
    west, south, east, north = bounds
    step = max(east - west, north - south) / _CELLS_ACROSS
    x, y = (np.arange(low, high + step, step) for low, high in ((west, east), (south, north)))
    cells = np.stack(np.meshgrid(x, y), axis=-1)
    sd = np.full(cells.shape[:2], math.nan)
    for layout in layouts:
        if (inside := layout.part.region.contains(cells)).any():
            sd[inside] = np.sqrt(layout.variances_at(cells[inside]))
    return step, cells, sd


def _error_map(plan: Plan) -> Markup:
    ground: Ground = plan.get("work.ground")
    bounds = frame_bounds(plan.frame)
    step, cells, sd = _errors(plan.get("work.layouts"), tuple(bounds))
    x, y = cells[0, :, 0], cells[:, 0, 1]
    with drawing(*map_size(bounds)) as picture:
        axes = picture.axes
        extent = (x[0] - step / 2, x[-1] + step / 2, y[0] - step / 2, y[-1] + step / 2)
        image = axes.imshow(sd, origin="lower", extent=extent, cmap="YlGnBu", alpha=0.85, interpolation="none")
        outline(axes, [part.region.geometry for part in ground.parts], bounds, colors=MUTED, linewidths=0.6)
        unit = "log scale" if mapping_wording.is_logarithmic(plan) else plan.get("aim.unit")
        axes.figure.colorbar(image, ax=axes, shrink=0.6, label=printable(f"Kriging SD{f' ({unit})' if unit else ''}"))
        finish_map(axes, bounds, draw_left_out(axes, plan.frame, bounds) + _points(axes, plan))
    return picture.svg


def _points(axes: Axes, plan: Plan) -> list[Any]:
    """The earlier and the new points; gives their entries for the legend."""
    handles, existing = [], np.vstack([part.existing for part in plan.get("work.ground").parts])
    size = point_size(plan.get("design.points"))
    if len(existing):
        handles += axes.plot(*existing.T, "o", ms=2.6, mew=0.6, mfc="none", color=INK, label="earlier sample")
    if plan.sample:
        guide = plan.get("design.guide", {})
        cheap = plan.sample.main["id"].isin(guide.get("guide_only", ()))
        new = plan.sample.main[~cheap]
        handles += axes.plot(new["x"], new["y"], "o", ms=size, mew=0.4, mec="white", color=ACCENT, label="new point")
        if cheap.any():
            new, label = plan.sample.main[cheap], printable(f"{guide['compound']} only")
            handles += axes.plot(new["x"], new["y"], "^", ms=size, mew=0.4, mec="white", color=INK, label=label)
    return handles
