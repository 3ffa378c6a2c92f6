"""How far apart the points of a set of water courses are. Worked out once, this serves any variogram."""

from __future__ import annotations

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from sondage import progress
from sondage.arrays import Floats, Ints
from sondage.frames.network import Network
from sondage.frames.spread import even_points

# Distance classes widen by 3%, which keeps the error of taking each at its middle near 0.01%.
_SHORTEST, _GROWTH, _CLASSES = 0.01, 1.03, 720
_EDGES = np.r_[0.0, _SHORTEST * _GROWTH ** np.arange(_CLASSES)]
#: The middle of each distance class, in metres.
DISTANCES = (_EDGES[:-1] + _EDGES[1:]) / 2

_FEWEST_GROUPS, _MOST_GROUPS = 128, 512
_STRAIGHT_PAIRS, _BENT_PAIRS = 2**19, 2**16
#: Path searches are added, up to `_MOST_SEARCHES`, for as long as they visit fewer arcs than this in all.
_SEARCH_WORK, _MOST_SEARCHES = 3_000_000, 4096


@dataclass(frozen=True, eq=False)
class Separation:
    """For each line, the distribution of the distance from its points to the points of all the other lines.

    Where lines are many, neighbours form a group and share one distribution.
    """

    group: Ints  #: of each line
    shares: Floats  #: (group, distance class)
    unconnected: Floats  #: for each group, the share of pairs without a path
    #: With straight distances, pairs of points on one line: its place in the set, and their distance along and direct.
    bends: tuple[Ints, Floats, Floats] | None = None


_known: WeakKeyDictionary[Network, dict[tuple[bytes, bool], Separation]] = WeakKeyDictionary()


def separation(network: Network, lines: Ints, straight: bool) -> Separation:
    """The distances among these lines, over the water or as the crow flies, with points spread evenly over the bed."""
    known, key = _known.setdefault(network, {}), (lines.tobytes(), straight)
    if key not in known:
        known[key] = (_by_air if straight else _by_water)(network, lines)
    return known[key]


def spread_over(shares: Floats, total: int, least: int) -> tuple[Ints, Floats]:
    """About `total` evenly spread points of the four-dimensional unit cube, dealt out to units by their shares."""
    counts = np.maximum(np.rint(shares * total), least).astype(int)
    owner = np.repeat(np.arange(len(shares)), counts)
    rank = np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
    u = even_points(len(owner), 4)
    # Each unit has its own start, so that units of one shape do not all make the same small error.
    u[:, 0] = (rank + (0.5 + owner * np.pi) % 1) / counts[owner]
    return owner, u


def _class_of(distance: Floats) -> Ints:
    steps = np.log(np.maximum(distance, _SHORTEST / 2) / _SHORTEST) / np.log(_GROWTH) + 1
    return np.asarray(np.clip(steps, 0, _CLASSES - 1).astype(int))


def _starts(network: Network, lines: Ints, groups: int, total: int) -> tuple[Ints, Ints, Ints, Floats, Floats]:
    """Each line's group; and for about `total` even points their group, line, along and spare coordinates."""
    order = np.argsort(lines)
    shares = network.areas[lines[order]] / network.areas[lines].sum()
    before = np.cumsum(shares) - shares
    slot = np.arange(len(lines)) if len(lines) <= groups else ((before + shares / 2) * groups).astype(int)
    _, first, group = np.unique(slot, return_index=True, return_inverse=True)
    sizes = np.add.reduceat(shares, first)
    owner, u = spread_over(sizes, total, max(1, total // (4 * len(sizes))))
    u[:, 0] = before[first][owner] + u[:, 0] * sizes[owner]
    line, along, _ = network.at(lines, u[:, :2])
    return group[np.argsort(order)], owner, line, along, u[:, 1:]


def _by_air(network: Network, lines: Ints) -> Separation:
    group, owner, line, along, u = _starts(network, lines, _MOST_GROUPS, _STRAIGHT_PAIRS)
    other, other_along, _ = network.at(lines, u[:, :2])
    apart = np.hypot(*(network.locate(line, along) - network.locate(other, other_along)).T)
    rows = group.max() + 1
    counts = np.bincount(owner * _CLASSES + _class_of(apart), line != other, rows * _CLASSES).reshape(rows, _CLASSES)

    unit, u = spread_over(network.areas[lines] / network.areas[lines].sum(), _BENT_PAIRS, 4)
    direct = np.hypot(*(network.locate(lines[unit], u[:, 0]) - network.locate(lines[unit], u[:, 1])).T)
    bends = unit, np.abs(u[:, 0] - u[:, 1]) * network.lengths[lines[unit]], direct
    return Separation(group, counts / np.maximum(counts.sum(axis=1, keepdims=True), 1), np.zeros(rows), bends)


def _by_water(network: Network, lines: Ints) -> Separation:
    """From evenly spread starts, the exact distribution of the path length to all of the bed."""
    graph = network.graph
    share = network.areas[lines].sum() / network.areas.sum()
    total = max(min(_SEARCH_WORK // len(graph.lengths), _MOST_SEARCHES), _FEWEST_GROUPS, round(_MOST_GROUPS * share))
    group, owner, line, along, _ = _starts(network, lines, min(total, _MOST_GROUPS), total)
    arcs = np.flatnonzero(np.isin(graph.line, lines))
    lengths, ends, widths = graph.lengths[arcs], graph.ends[arcs], network.widths[graph.line[arcs]]
    bed, unconnected = np.zeros((group.max() + 1, _CLASSES)), np.zeros(group.max() + 1)
    with progress.task("Measuring paths through the network", len(line)) as advance:
        for rows, reach in graph.to_nodes(*graph.place(line, along)):
            near, far = reach[:, ends[:, 0]], reach[:, ends[:, 1]]
            others, lost = widths * (graph.line[arcs] != line[rows, None]), np.isinf(near)
            np.add.at(unconnected, owner[rows], (others * lost) @ lengths)
            near[lost] = far[lost] = others[lost] = 0.0
            np.add.at(bed, owner[rows], _bed_by_class(near, far, lengths, others))
            advance(len(reach))
    whole = np.maximum(bed.sum(axis=1) + unconnected, np.finfo(float).tiny)
    return Separation(group, bed / whole[:, None], unconnected / whole)


def _bed_by_class(near: Floats, far: Floats, lengths: Floats, widths: Floats) -> Floats:
    """The area of bed in each distance class, a row for each start, from the distances to both ends of each arc.

    Paths enter an arc from both ends and meet at (near + far + length)/2. The bed within distance h is therefore
    width * [(h - near)+ + (h - far)+ - 2 (h - meeting)+], a sum of ramps.
    """
    rows = len(near)
    slope, offset = np.zeros(rows * _CLASSES), np.zeros(rows * _CLASSES)
    for foot, rise in ((near, widths), (far, widths), ((near + far + lengths) / 2, -2 * widths)):
        cell = (_class_of(foot) + _CLASSES * np.arange(rows)[:, None]).ravel()
        slope += np.bincount(cell, rise.ravel(), len(slope))
        offset += np.bincount(cell, (rise * foot).ravel(), len(slope))
    within = _EDGES[1:] * slope.reshape(rows, -1).cumsum(axis=1) - offset.reshape(rows, -1).cumsum(axis=1)
    # Beyond the longest path the ramps cancel, but for rounding that great distances would magnify.
    reached = _EDGES[:-1] <= (near + far + lengths).max(axis=1, keepdims=True) / 2
    return np.asarray(np.diff(within, axis=1, prepend=0.0) * reached)
