"""The map of a plan."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path

from sondage.arrays import Floats
from sondage.files.text import printable
from sondage.frames.strata import Frame, Stratum
from sondage.report.figures import ACCENT, FILLS, INK, MUTED, WATER, drawing
from sondage.survey.planning.draw import Sample
from sondage.units import format_quantity

_MOST_LABELS = 200
_LINE_COLOURS = (WATER, "#4c9a6a", "#8a6bb0", "#b59a2e", "#3fa7b5", "#a0617f", "#77808a", "#6d8f2f")
_ZONES = LinearSegmentedColormap.from_list("zones", ("#fdf8dc", "#c5e3b0", "#7cc4b8", "#6f9bd1"))
#: The most zones that a legend lists, and the most cells along a side of their picture.
_MOST_LISTED, _MOST_PIXELS = 8, 700
Bounds = Sequence[float]


@dataclass(frozen=True, eq=False)
class Backdrop:
    """The zone of each cell, from 1, with the southern row first."""

    zones: Floats
    bounds: Bounds


def frame_bounds(frame: Frame) -> Bounds:
    left_out = (frame.trimmed.margin, frame.trimmed.excluded) if frame.trimmed else ()
    return shapely.total_bounds([*(stratum.geometry for stratum in frame.strata), *left_out]).tolist()


def map_size(bounds: Bounds) -> tuple[float, float]:
    """Inches for a map of this shape on a printed page."""
    shape = (bounds[3] - bounds[1]) / max(bounds[2] - bounds[0], 1e-9)
    return 7.2, min(7.2 * shape, 6.2) + 1.0


def point_size(count: int) -> float:
    """The marker for each of so many points."""
    return 4.5 if count <= 150 else 2.8 if count <= 1500 else 1.2


def plan_map(frame: Frame, sample: Sample, backdrop: Backdrop | None = None) -> Markup:
    bounds = frame_bounds(frame)
    with drawing(*map_size(bounds)) as picture:
        axes = picture.axes
        handles = _draw_zones(axes, frame, bounds, backdrop) if backdrop else draw_frame(axes, frame, bounds)
        if sample.points["cell"].any():
            outline(axes, [geometry for _, geometry in sample.strata], bounds, colors=MUTED, linewidths=0.5)
        if sample.shapes:
            outline(axes, sample.shapes, bounds, colors=ACCENT, linewidths=0.9)
        main, spare = sample.main, sample.points[sample.points["role"] == "reserve"]
        size = point_size(len(main))
        many = len(sample.points) > 5000
        if len(spare):
            handles += axes.plot(
                spare["x"], spare["y"], "x", ms=size * 0.7, mew=0.6, color=MUTED, label="reserve", rasterized=many
            )
        handles += axes.plot(
            main["x"], main["y"], "o", ms=size, mew=0.4, mec="white", color=INK, label="point", rasterized=many
        )
        if len(main) <= _MOST_LABELS:
            _label(axes, main, bounds)
        finish_map(axes, bounds, handles)
    return picture.svg


def close_up(stratum: Stratum, sample: Sample) -> Markup:
    """The first draw on a network at a scale where the water has a width."""
    assert stratum.network is not None
    own = sample.main[sample.main["part"] == stratum.name]
    own = own[own["draw"] == own["draw"].iloc[0]][["x", "y"]].to_numpy()
    network, centre = stratum.network, own[0]
    width = float(network.widths[network.project(own[:1])[0][0]])
    half = float(np.clip(1.2 * np.abs(own - centre).max(), 8 * width, 20 * width))
    bounds = [centre[0] - 1.6 * half, centre[1] - half, centre[0] + 1.6 * half, centre[1] + half]
    window = shapely.box(*bounds)
    near = np.flatnonzero(shapely.intersects(network.lines, window))
    water = shapely.union_all(
        shapely.buffer(network.lines[near], network.widths[near] / 2, cap_style="flat")
    ).intersection(window)
    with drawing(7.2, 4.2) as picture:
        axes = picture.axes
        fill(axes, water, facecolor="#cfe3f0", edgecolor=WATER, linewidth=0.5)
        handles: list[Any] = [Patch(facecolor="#cfe3f0", edgecolor=WATER, label="water")]
        if shapes := [shape.intersection(window) for shape in sample.shapes if shape.intersects(window)]:
            outline(axes, shapes, bounds, colors=ACCENT, linewidths=1.2)
        inside = sample.main[shapely.contains_xy(window, sample.main["x"], sample.main["y"])]
        handles += axes.plot(inside["x"], inside["y"], "o", ms=4, color=INK, label="point")
        _label(axes, inside, bounds)
        finish_map(axes, bounds, handles)
    return picture.svg


def draw_frame(axes: Axes, frame: Frame, bounds: Bounds) -> list[Any]:
    """The strata, each in its colour; gives their entries for the legend."""
    handles: list[Any] = []
    for number, stratum in enumerate(frame.strata):
        name = printable(stratum.name)[:40]
        if stratum.linear:
            colour = _LINE_COLOURS[number % len(_LINE_COLOURS)]
            outline(axes, [stratum.geometry], bounds, colors=colour, linewidths=0.8)
            handles.append(Line2D([], [], color=colour, label=name))
        else:
            colour = FILLS[number % len(FILLS)]
            fill(axes, _simplified(stratum.geometry, bounds), facecolor=colour, edgecolor=MUTED, linewidth=0.6)
            handles.append(Patch(facecolor=colour, edgecolor=MUTED, label=name))
    return (handles if 1 < len(handles) <= len(FILLS) else []) + draw_left_out(axes, frame, bounds)


def _draw_zones(axes: Axes, frame: Frame, bounds: Bounds, backdrop: Backdrop) -> list[Any]:
    count, (west, south, east, north) = int(np.nanmax(backdrop.zones)), backdrop.bounds
    step = math.ceil(max(backdrop.zones.shape) / _MOST_PIXELS)
    colours = _ZONES((backdrop.zones[::step, ::step] - 1) / max(count - 1, 1), bytes=True)
    image = axes.imshow(colours, extent=(west, east, south, north), origin="lower", interpolation="none")
    land = shapely.union_all([stratum.geometry for stratum in frame.strata])
    image.set_clip_path(fill(axes, _simplified(land, bounds), facecolor="none", edgecolor=MUTED, linewidth=0.6))
    listed = np.unique(np.linspace(0, count - 1, min(count, _MOST_LISTED)).round().astype(int))
    handles = [
        Patch(facecolor=_ZONES(zone / max(count - 1, 1)), edgecolor=MUTED, label=f"zone {zone + 1}") for zone in listed
    ]
    return handles + draw_left_out(axes, frame, bounds)


def draw_left_out(axes: Axes, frame: Frame, bounds: Bounds) -> list[Any]:
    """The margin and what is excluded, hatched so that they show in grey print; gives their entries for the legend."""
    if frame.trimmed is None:
        return []
    handles = []
    for geometry, label, colour, hatch in (
        (frame.trimmed.margin, "margin, not sampled", MUTED, "////"),
        (frame.trimmed.excluded, "excluded", ACCENT, "xxxx"),
    ):
        if not geometry.is_empty:
            style: dict[str, Any] = {"facecolor": "white", "edgecolor": colour, "hatch": hatch, "linewidth": 0.5}
            fill(axes, _simplified(geometry, bounds), **style)
            handles.append(Patch(label=label, **style))
    return handles


def fill(axes: Axes, geometry: Any, **style: Any) -> PathPatch:
    """Polygons, with their holes."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(geometry)))
    paths = [Path(shapely.get_coordinates(ring), closed=True) for ring in rings if not ring.is_empty]
    axes.add_artist(patch := PathPatch(Path.make_compound_path(*paths), **style))
    return patch


def outline(axes: Axes, geometries: Sequence[Any], bounds: Bounds, **style: Any) -> None:
    """Lines, and the edges of polygons."""
    # Part by part: keeping all the lines of a network clear of each other takes time in the square of their number.
    parts = _simplified(shapely.get_parts(shapely.get_parts(list(geometries))), bounds)
    lines = np.concatenate([shapely.get_rings(parts), parts[shapely.get_dimensions(parts) == 1]])
    xy, line = shapely.get_coordinates(lines, return_index=True)
    # A gap in the coordinates lifts the pen, so that many lines make one path.
    path = np.insert(xy, np.flatnonzero(np.diff(line)) + 1, np.nan, axis=0)
    paths = np.array_split(path, np.flatnonzero(np.isnan(path[:, 0]))[500::500])
    axes.add_collection(LineCollection(paths, rasterized=len(lines) > 5000, **style))


def _simplified(geometry: Any, bounds: Bounds) -> Any:
    return shapely.simplify(geometry, max(bounds[2] - bounds[0], bounds[3] - bounds[1]) / 3000)


def _label(axes: Axes, points: Any, bounds: Bounds) -> None:
    """Each point's id, unless it would cover one that is there already."""
    span = max(bounds[2] - bounds[0], bounds[3] - bounds[1])
    placed: list[tuple[float, float]] = []
    for name, x, y in zip(points["id"], points["x"], points["y"], strict=True):
        if all(abs(x - u) > span / 28 or abs(y - v) > span / 60 for u, v in placed):
            placed.append((x, y))
            axes.annotate(name, (x, y), (3, 2.5), textcoords="offset points", fontsize=6.5, color=INK).set_in_layout(
                False
            )


def scale_bar(axes: Axes, start: Any, longest: float) -> None:
    """Of a round length."""
    (x, y), power = start, 10 ** math.floor(math.log10(longest))
    bar = power * max(step for step in (1, 2, 5) if step * power <= longest)
    axes.plot([x, x + bar], [y, y], color=INK, linewidth=2, solid_capstyle="butt")
    text = f"{format_quantity(bar, 'm')} (north is up)"
    axes.annotate(text, (x + bar, y), (5, -3), textcoords="offset points", fontsize=8)


def finish_map(axes: Axes, bounds: Bounds, handles: Sequence[Any] = ()) -> None:
    """True proportions, a scale bar, the north, and the legend below."""
    west, south, east, north = bounds
    span = max(east - west, north - south)
    base = south - 0.05 * span
    scale_bar(axes, (west, base), span / 4)
    axes.set(
        xlim=(west - 0.02 * span, max(east, west + span / 2) + 0.04 * span),
        ylim=(base - 0.02 * span, north + 0.03 * span),
        aspect="equal",
    )
    axes.set_axis_off()
    if handles:
        axes.legend(
            handles=handles, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=min(len(handles), 5), fontsize=8
        )
