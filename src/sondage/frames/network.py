"""Water courses as a sampling frame: lines with a width, positions on them, and the distances between those.

A position is a line's index, `along` from 0 at its first vertex to 1 at its last, and `across` from 0 at the left
bank to 1 at the right. The bed of a line is its length times its width.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from sondage.arrays import Floats, Ints
from sondage.errors import InputError
from sondage.frames.paths import Graph
from sondage.frames.spread import hilbert_order
from sondage.frames.topology import SAME_PLACE, Shapes, Topology, connect, first_vertices, places

#: Lines and how far along them; anything further, such as `across`, is ignored.
Positions = Sequence[ArrayLike]

_MOST_UNITS = 2_000_000


@dataclass(frozen=True, eq=False)
class Network:
    """The lines are the primary units. Neighbours in the list are near each other, whatever the order of the map."""

    lines: Shapes
    source: Ints  #: the index of the map's feature that each line comes from
    lengths: Floats
    widths: Floats
    topology: Topology
    graph: Graph

    @cached_property
    def areas(self) -> Floats:
        return self.lengths * self.widths

    def extent(self, lines: ArrayLike) -> float:
        """The area of the land that these lines run through: their convex hull.

        A round of n places is taken to be sqrt(extent n) long. The hull of one straight canal has no area, so the
        extent is at least that of a strip for which a round of 25 places equals its length.
        """
        chosen = np.asarray(lines, dtype=int)
        hull = shapely.convex_hull(shapely.multilinestrings(self.lines[chosen]))
        span = 2 * shapely.minimum_bounding_radius(hull)
        return float(max(hull.area, span**2 / 25, self.areas[chosen].sum()))

    def at(self, lines: ArrayLike, u: ArrayLike) -> tuple[Ints, Floats, Floats]:
        """Positions on these lines for points of the unit square, uniform over the bed if those are uniform.

        The first coordinate runs through the lines one after another, so near values give near positions.
        """
        chosen, square = np.sort(np.asarray(lines, dtype=int)), np.asarray(u, dtype=float).reshape(-1, 2)
        areas = self.areas[chosen]
        upto = np.cumsum(areas)
        target = square[:, 0] * upto[-1]
        index = np.minimum(np.searchsorted(upto, target, side="right"), len(chosen) - 1)
        return chosen[index], np.clip(1 - (upto[index] - target) / areas[index], 0, 1), square[:, 1]

    def locate(self, line: ArrayLike, along: ArrayLike, across: ArrayLike = 0.5) -> Floats:
        """The coordinates of positions, a row for each."""
        index, fraction, side = np.broadcast_arrays(np.atleast_1d(np.asarray(line, dtype=int)), along, across)
        centre, heading = self._route.follow(index, fraction)
        right = heading[..., ::-1] * [1, -1]
        return np.asarray(centre + right * ((side - 0.5) * self.widths[index])[..., None])

    def transect(self, line: ArrayLike, along: ArrayLike) -> Shapes:
        """Lines from the left bank to the right, square to the course."""
        banks = [self.locate(line, along, side) for side in (0.0, 1.0)]
        return np.asarray(shapely.linestrings(np.stack(banks, axis=1)))

    def project(self, xy: ArrayLike) -> tuple[Ints, Floats, Floats]:
        """For each point the nearest line, how far along it, and the distance from its centre line."""
        points = shapely.points(np.asarray(xy, dtype=float).reshape(-1, 2))
        (_, line), offset = self._tree.query_nearest(points, return_distance=True, all_matches=False)
        return line, shapely.line_locate_point(self.lines[line], points, normalized=True), offset

    def distances(self, a: Positions, b: Positions, limit: float = np.inf) -> Floats:
        """The shortest path over the centre lines from each of `a` to each of `b`; infinite between unconnected parts.

        A `limit` saves time on a large network: longer paths may then be given as infinite.
        """
        start, end = ((np.asarray(side[0], dtype=int), np.asarray(side[1], dtype=float)) for side in (a, b))
        return self.graph.distances(start, end, limit)

    @cached_property
    def _route(self) -> _Route:
        return _Route(self.lines)

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(self.lines)


class _Route:
    """The vertices of all lines on one scale of metres, to follow many lines at once."""

    def __init__(self, lines: Shapes) -> None:
        self.xy, self.owner = shapely.get_coordinates(lines, return_index=True)
        self.steps = np.diff(self.xy, axis=0)
        self.sizes = np.hypot(*self.steps.T)
        self.metres = np.r_[0, np.cumsum(self.sizes * (np.diff(self.owner) == 0))]
        self.first = np.searchsorted(self.owner, np.arange(len(lines)))
        self.last = np.r_[self.first[1:], len(self.xy)] - 1

    def chainage(self, line: Ints, along: Floats) -> Floats:
        return np.asarray(self.metres[self.first[line]] * (1 - along) + self.metres[self.last[line]] * along)

    def follow(self, line: Ints, along: Floats) -> tuple[Floats, Floats]:
        """The place on the centre line, and the unit vector along it."""
        metres = self.chainage(line, along)
        step = np.clip(np.searchsorted(self.metres, metres, side="right") - 1, self.first[line], self.last[line] - 1)
        heading = self.steps[step] / self.sizes[step, None]
        return self.xy[step] + heading * (metres - self.metres[step])[..., None], heading


def build_network(
    geometries: Sequence[Any] | Shapes, widths: ArrayLike, tolerance: float, unit_length: float | None = None
) -> Network:
    """The frame of a line map in metres, with one width for all features or one for each.

    Ends within `tolerance` of another line are joined to it. With `unit_length`, each line is cut into the number of
    equal pieces that comes nearest to that length.
    """
    features = np.fromiter(geometries, dtype=object)
    width = np.broadcast_to(np.asarray(widths, dtype=float), features.shape)
    _check(features, tolerance, unit_length)
    lines, source, left_out = _usable_lines(features, width)
    graph, topology = connect(lines, tolerance)
    if unit_length is not None:
        lines, parent, start = _split(lines, unit_length)
        source, graph = source[parent], graph.divided(parent, start)
    return Network(lines, source, shapely.length(lines), width[source], replace(topology, **left_out), graph)


def _check(features: Shapes, tolerance: float, unit_length: float | None) -> None:
    if not 0 <= tolerance < np.inf:
        raise InputError(f"the snapping tolerance is {tolerance:g} m", "Give a distance of 0 or more.")
    if unit_length is not None and not unit_length > 0:
        raise InputError(f"the length of a primary unit is {unit_length:g} m", "Give a length above 0.")
    for index, feature in enumerate(features):
        if feature is not None and not feature.is_empty and "Line" not in feature.geom_type:
            raise InputError(
                f"a network is made of lines, and this feature is a {feature.geom_type}",
                "Give a map of the centre lines of the water courses.",
                place=f"feature {index + 1}",
            )
    if not np.isfinite(shapely.get_coordinates(features)).all():
        raise InputError("some lines have coordinates that are not numbers", "Mend the map, or its coordinate system.")


def _usable_lines(features: Shapes, widths: Floats) -> tuple[Shapes, Ints, dict[str, Any]]:
    """Single lines in spatial order, the feature of each, and for the report what was split up or left out."""
    lines, source = shapely.get_parts(shapely.force_2d(features), return_index=True)
    short = shapely.length(lines) <= SAME_PLACE
    report: dict[str, Any] = {
        "zero_length": places(first_vertices(lines[short])),
        "multi_part": places(first_vertices(features[shapely.get_num_geometries(features) > 1])),
        "empty": int((shapely.get_num_coordinates(features) == 0).sum()),
    }
    lines, source = shapely.remove_repeated_points(lines[~short]), source[~short]
    if not len(lines):
        raise InputError("the map has no lines of any length", "Check the layer and frame.where.")
    if len(unfit := source[~(np.isfinite(widths[source]) & (widths[source] > 0))]):
        raise InputError(
            f"the width of a water course is {widths[unfit[0]]:g}",
            "Give each line a width above 0, or leave it out with frame.where.",
            place=f"feature {unfit[0] + 1}",
        )
    # Order by shape alone, so that the order of the rows cannot matter; of duplicates the widest comes first.
    shape, drawn = (np.unique(shapely.to_wkb(s), return_inverse=True)[1] for s in (shapely.normalize(lines), lines))
    middles = shapely.get_coordinates(shapely.centroid(shapely.normalize(lines)))
    order = np.lexsort((drawn, -widths[source], shape))
    repeat = np.r_[False, np.diff(shape[order]) == 0]
    report["duplicates"] = places(middles[order[repeat]])
    kept = order[~repeat][hilbert_order(middles[order[~repeat]])]
    return lines[kept], source[kept], report


def _split(lines: Shapes, unit_length: float) -> tuple[Shapes, Ints, Floats]:
    """Equal pieces of each line, the line that each comes from, and how far along that it starts."""
    counts = np.maximum(np.rint(shapely.length(lines) / unit_length), 1).astype(int)
    if counts.sum() > _MOST_UNITS:
        raise InputError(
            f"primary units of {unit_length:g} m would number {counts.sum():,}",
            "Give a greater length; a number without a unit is read as metres.",
        )
    parent = np.repeat(np.arange(len(lines)), counts)
    rank = np.arange(len(parent)) - (np.cumsum(counts) - counts)[parent]
    start, stop, route = rank / counts[parent], (rank + 1) / counts[parent], _Route(lines)
    begins, finishes = route.chainage(parent, start), route.chainage(parent, stop)
    piece = np.digitize(route.metres, begins) - 1
    inner = np.minimum(route.metres - begins[piece], finishes[piece] - route.metres) > 1e-6
    owner = np.r_[np.arange(len(parent)), piece[inner], np.arange(len(parent))]
    xy = np.vstack([route.follow(parent, start)[0], route.xy[inner], route.follow(parent, stop)[0]])
    order = np.argsort(owner, kind="stable")
    return np.asarray(shapely.linestrings(xy[order], indices=owner[order])), parent, start
