"""The field sheet's maps: a page for the whole area, and one for each part where the labels would collide."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from sondage.arrays import Bools, Floats
from sondage.frames.strata import Frame
from sondage.report.cartography import draw_frame, frame_bounds, outline, scale_bar
from sondage.report.field.sheets import Sheet, lay_out
from sondage.report.figures import ACCENT, INK, MUTED, WATER, drawing
from sondage.survey.planning.draw import Sample

_INCH = 25.4
_LEGEND = 9.0


@dataclass(frozen=True)
class RouteMaps:
    pages: list[Markup]
    lying: bool  #: whether the paper is on its side
    unlabelled: int  #: main points that have a label on no page


def route_maps(frame: Frame, sample: Sample) -> RouteMaps:
    stops, reserves = sample.main.iloc[sample.route.order], sample.points[sample.points["role"] == "reserve"]
    xy = np.vstack([stops[["x", "y"]], reserves[["x", "y"]]])
    is_main = np.arange(len(xy)) < len(stops)
    sheets = lay_out(frame_bounds(frame), xy, [*stops["id"], *reserves["id"]], is_main)
    labelled = {member for sheet in sheets for label in sheet.labels for member in label.members if is_main[member]}
    width, height = sheets[0].paper
    pages = [_page(frame, sample, sheet, xy, is_main) for sheet in sheets]
    return RouteMaps(pages, width > height, len(stops) - len(labelled))


def _page(frame: Frame, sample: Sample, sheet: Sheet, xy: Floats, is_main: Bools) -> Markup:
    (width, height), bounds = sheet.paper, sheet.bounds
    tall, many = height + _LEGEND, len(xy) > 5000
    with drawing(width / _INCH, tall / _INCH, place=(0, _LEGEND / tall, 1, height / tall)) as picture:
        axes = picture.axes
        handles = draw_frame(axes, frame, bounds)
        if sample.points["cell"].any():
            outline(axes, [geometry for _, geometry in sample.strata], bounds, colors=MUTED, linewidths=0.4)
        way, spare = xy[is_main], xy[~is_main & shapely.contains_xy(shapely.box(*bounds), *xy.T)]
        size = 5.5 if len(way) <= 600 or sheet.labels else 2
        style: dict[str, Any] = {"rasterized": many, "linestyle": ""}
        if len(way) > 1:
            handles += axes.plot(*way.T, color=ACCENT, linewidth=0.8, alpha=0.7, label="route")
        if len(spare):
            handles += axes.plot(*spare.T, marker="x", ms=0.7 * size, mew=0.7, color=MUTED, label="reserve", **style)
        handles += axes.plot(*way.T, marker="o", ms=size, mew=0.4, mec="white", color=INK, label="point", **style)
        handles += axes.plot(*way[0], marker="o", ms=10, mfc="none", color=ACCENT, label="start", **style)
        _write(axes, sheet, xy, is_main)
        scale_bar(axes, sheet.on_the_ground(np.array([3.0, 3.0])), 45 * sheet.scale)
        axes.add_artist(Rectangle((0, 0), 1, 1, transform=axes.transAxes, fill=False, color=MUTED, linewidth=2))
        axes.set(xlim=bounds[::2], ylim=bounds[1::2])
        axes.set_axis_off()
        below: dict[str, Any] = {
            "loc": "upper center",
            "bbox_to_anchor": (0.5, 0),
            "borderaxespad": 0,
        }
        axes.legend(handles=handles, ncols=7, fontsize=7.5, labelspacing=0.2, columnspacing=1, **below)
    return picture.svg


def _write(axes: Axes, sheet: Sheet, xy: Floats, is_main: Bools) -> None:
    """The labels, and the outline and number of each closer view."""
    lines = []
    for label in sheet.labels:
        point, (x, y) = label.members[0], sheet.on_the_ground(label.middle)
        axes.text(x, y, label.text, ha="center", va="center", fontsize=8, color=INK if is_main[point] else MUTED)
        if label.joined_at is not None:
            lines.append(shapely.LineString([xy[label.members].mean(axis=0), sheet.on_the_ground(label.joined_at)]))
    if lines:
        outline(axes, lines, sheet.bounds, colors=INK, linewidths=0.4)
    for number, closer in sheet.details:
        west, south = np.maximum(closer.bounds[:2], sheet.bounds[:2])
        east, north = np.minimum(closer.bounds[2:], sheet.bounds[2:])
        axes.add_artist(Rectangle((west, south), east - west, north - south, fill=False, color=WATER, linestyle="--"))
        corner = (west + sheet.scale, north - sheet.scale)
        axes.text(*corner, f"Map {number}", va="top", fontsize=9, weight="bold", color=WATER)
