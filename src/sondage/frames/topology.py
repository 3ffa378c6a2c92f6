"""How the lines of a map hang together, what was mended to make them do so, and what still looks wrong."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from sondage.arrays import Bools, Floats, Ints
from sondage.frames.paths import Graph

Shapes = NDArray[np.object_]
Places = tuple[tuple[float, float], ...]

#: Metres. Maps are stored to about a millimetre, so anything nearer than this is one place.
SAME_PLACE = 0.002
#: Gaps of up to this many times the tolerance are reported, though not closed.
_WATCHED = 5.0


@dataclass(frozen=True)
class Topology:
    """The state of a line map. Each finding is a tuple of places in working metres."""

    tolerance: float
    lines: int
    part_lengths: tuple[float, ...]  #: of the unconnected parts, longest first
    parts: Places  #: a place in each of them
    dangling_ends: Places
    snapped: Places  #: gaps within the tolerance, which were closed
    near_misses: Places  #: loose ends just beyond the tolerance from another line, which were left
    t_junctions: Places  #: ends on the side of another line, which were joined to it
    crossings: Places  #: lines that cross without a node; not joined, since one may pass under the other
    overlaps: Places  #: lines that share a stretch, whose bed therefore counts twice
    zero_length: Places = ()  #: left out
    multi_part: Places = ()  #: each part became a line
    duplicates: Places = ()  #: left out
    empty: int = 0  #: features without a geometry

    def to_dict(self) -> dict[str, Any]:
        """Plain numbers; each finding as its `count` and its `locations`."""
        found = {field.name: getattr(self, field.name) for field in fields(self)}
        found["part_lengths"] = list(self.part_lengths)
        return {
            name: {"count": len(value), "locations": [list(xy) for xy in value]} if isinstance(value, tuple) else value
            for name, value in found.items()
        }

    def notes(self) -> list[str]:
        """A sentence for each kind of finding."""
        total, within = sum(self.part_lengths), f"{self.tolerance:g} m"
        shape = "one connected network"
        if len(self.parts) > 1:
            shape = f"{len(self.parts):,} unconnected parts; the largest has {self.part_lengths[0] / total:.0%} of that"
        findings = [
            ("Loose ends", len(self.dangling_ends)),
            (f"Gaps of up to {within}, closed", len(self.snapped)),
            (
                f"Loose ends between {within} and {_WATCHED * self.tolerance:g} m from another line, left open "
                "(a larger tolerance would close them)",
                len(self.near_misses),
            ),
            ("T-junctions without a node, joined", len(self.t_junctions)),
            ("Crossings without a node, not joined (one course may pass under the other)", len(self.crossings)),
            ("Pairs of lines that share a stretch, whose bed counts twice (mend these in the map)", len(self.overlaps)),
            ("Lines of zero length, left out", len(self.zero_length)),
            ("Features without a geometry, left out", self.empty),
            ("Features of several parts, each part taken as a line", len(self.multi_part)),
            ("Duplicate lines, left out", len(self.duplicates)),
        ]
        first = f"The map has {self.lines:,} line{'s' * (self.lines != 1)} with a length of {total / 1000:,.2f} km"
        return [f"{first}, in {shape}.", *(f"{text}: {count:,}." for text, count in findings if count)]


def places(xy: Floats) -> Places:
    """Distinct places to the centimetre, in a fixed order."""
    return tuple(sorted({(x, y) for x, y in np.round(xy, 2).tolist()}))


def first_vertices(shapes: Shapes) -> Floats:
    """A place on each shape."""
    xy, owner = shapely.get_coordinates(shapes, return_index=True)
    return np.asarray(xy[np.unique(owner, return_index=True)[1]])


def connect(lines: Shapes, tolerance: float) -> tuple[Graph, Topology]:
    """The graph of these lines and the report on it.

    A gap is closed by a link as long as the gap. Merging its two sides into one node would instead collapse any
    course that is drawn in pieces shorter than the tolerance.
    """
    lengths, tree = shapely.length(lines), shapely.STRtree(lines)
    ends, xy = _nodes(lines)
    node, line, metres, gap = _approaches(lines, tree, ends, xy, max(_WATCHED * tolerance, SAME_PLACE))
    joined = gap <= max(tolerance, SAME_PLACE)
    graph = _graph(lengths, ends, node[joined], line[joined], metres[joined], gap[joined])

    loose = np.bincount(graph.matrix.indices, minlength=graph.nodes)[: len(xy)] == 1
    loose &= np.bincount(ends.ravel()) == 1
    sideways = np.minimum(metres, lengths[line] - metres) > max(tolerance, SAME_PLACE)
    # Two ends that face each other find the same gap, and its middle names it once.
    middle = (xy[node] + shapely.get_coordinates(shapely.line_interpolate_point(lines[line], metres))) / 2
    part = _groups(graph.nodes, np.vstack([graph.ends, graph.links]))[ends[:, 0]]
    part_lengths = np.bincount(part, lengths)
    order = np.argsort(-part_lengths, kind="stable")
    anchors = xy[ends[np.unique(part, return_index=True)[1], 0]][order]
    crossings, overlaps = _meetings(lines, tree, xy[node[joined]], tolerance)
    return graph, Topology(
        tolerance=tolerance,
        lines=len(lines),
        part_lengths=tuple(np.round(part_lengths[order], 3).tolist()),
        parts=tuple((x, y) for x, y in np.round(anchors, 2).tolist()),
        dangling_ends=places(xy[loose]),
        snapped=_merged(middle[joined & ~sideways], tolerance),
        near_misses=places(xy[node[~joined & loose[node]]]),
        t_junctions=places(xy[node[joined & sideways]]),
        crossings=crossings,
        overlaps=overlaps,
    )


def _groups(count: int, pairs: Ints) -> Ints:
    """A label for each of `count` things, shared by those that a chain of pairs connects."""
    from scipy.sparse import coo_matrix
    from scipy.sparse.csgraph import connected_components

    matrix = coo_matrix((np.ones(len(pairs)), (pairs[:, 0], pairs[:, 1])), shape=(count, count))
    return np.asarray(connected_components(matrix, directed=False)[1])


def _clusters(xy: Floats, distance: float) -> tuple[Ints, Floats]:
    """A label for each place, shared by those within this distance, and one place for each label."""
    from scipy.spatial import KDTree

    label = _groups(len(xy), KDTree(xy).query_pairs(distance, output_type="ndarray"))
    return label, xy[np.unique(label, return_index=True)[1]]


def _merged(xy: Floats, distance: float) -> Places:
    return places(_clusters(xy, distance)[1]) if len(xy) else ()


def _nodes(lines: Shapes) -> tuple[Ints, Floats]:
    """The first and last node of each line, and where the nodes are."""
    label, xy = _clusters(shapely.get_coordinates(shapely.get_point(lines[:, None], [0, -1])), SAME_PLACE)
    return label.reshape(-1, 2), xy


def _approaches(
    lines: Shapes, tree: shapely.STRtree, ends: Ints, xy: Floats, reach: float
) -> tuple[Ints, Ints, Floats, Floats]:
    """Nodes within reach of a line that is not theirs: node, line, metres along it to the nearest place, and gap."""
    lengths, points = shapely.length(lines), shapely.points(xy)
    node, line = tree.query(points, predicate="dwithin", distance=reach)
    foreign = (ends[line] != node[:, None]).all(axis=1)
    node, line = node[foreign], line[foreign]
    metres, gap = shapely.line_locate_point(lines[line], points[node]), shapely.distance(lines[line], points[node])
    # The far side of a short line is near too, but no fault.
    huddle = _groups(len(xy), ends[lengths <= 2 * reach])
    beside_end = np.column_stack([metres, lengths[line] - metres]) <= reach
    wanted: Bools = ~(beside_end & (huddle[ends[line]] == huddle[node, None])).any(axis=1) | (gap <= SAME_PLACE)
    return node[wanted], line[wanted], metres[wanted], gap[wanted]


def _graph(lengths: Floats, ends: Ints, node: Ints, line: Ints, metres: Floats, gap: Floats) -> Graph:
    """Cut each line where a node joins it, and each ring halfway, so that every arc has two ends."""
    count, rings = len(lengths), np.flatnonzero(ends[:, 0] == ends[:, 1])
    every = np.arange(count)
    along = np.where(metres < SAME_PLACE, 0, np.where(lengths[line] - metres < SAME_PLACE, 1, metres / lengths[line]))
    cuts = np.column_stack(
        [np.r_[every, every, rings, line], np.r_[np.zeros(count), np.ones(count), np.full(len(rings), 0.5), along]]
    )
    cuts, cut_of = np.unique(cuts, axis=0, return_inverse=True)
    cut_of, owner, at = cut_of.ravel(), cuts[:, 0].astype(int), cuts[:, 1]
    inner = (at > 0) & (at < 1)
    label = np.where(inner, ends.max() + np.cumsum(inner), ends[owner, (at == 1).astype(int)])
    arc = np.flatnonzero(at < 1)
    return Graph(
        nodes=int(label.max()) + 1,
        line=owner[arc],
        start=at[arc],
        lengths=(at[arc + 1] - at[arc]) * lengths[owner[arc]],
        ends=np.column_stack([label[arc], label[arc + 1]]),
        line_lengths=lengths,
        links=np.column_stack([node, label[cut_of[len(cut_of) - len(node) :]]]),
        gaps=gap,
    )


def _meetings(lines: Shapes, tree: shapely.STRtree, joints: Floats, tolerance: float) -> tuple[Places, Places]:
    """Where lines cross away from any joint, and where they run over each other."""
    a, b = tree.query(lines, predicate="intersects")
    a, b = lines[a[a < b]], lines[b[a < b]]
    inside = ~shapely.touches(a, b)
    shared = shapely.intersection(a[inside], b[inside])
    stretch = shapely.length(shared) > SAME_PLACE
    crossings = shapely.points(shapely.get_coordinates(shared[~stretch]))
    # An end that overshoots the line it joins crosses it too.
    mended = shapely.STRtree(shapely.points(joints)).query(crossings, "dwithin", 2 * tolerance + SAME_PLACE)[0]
    return places(shapely.get_coordinates(np.delete(crossings, mended))), places(first_vertices(shared[stretch]))
