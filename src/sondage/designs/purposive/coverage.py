"""Spatial coverage: points that bring every place as near as can be to one of them (Brus 2022). Needs no variogram."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from sondage import progress
from sondage.arrays import Floats, Ints
from sondage.errors import InputError
from sondage.frames.region import Region

_DIRECTIONS = 72
#: Starts times nodes: small designs, where a poor start shows, get many starts.
_EFFORT = 40_000
#: With no more points than this, trying them all is quicker than a tree.
_FEW_POINTS = 100


@dataclass(frozen=True)
class ClosePairs:
    """A `share` of the points lies `distance` metres from another, to show the variogram at short lags."""

    share: float
    distance: float

    def among(self, count: int) -> int:
        """How many of `count` points are the second of a pair."""
        return min(round(self.share * count), count // 2)


@dataclass(frozen=True, eq=False)
class Coverage:
    """The new points; the last `paired` of them each lie close to another."""

    points: Floats
    paired: int
    mean_squared_distance: float  #: from a place in the region to the nearest point, old or new
    largest_distance: float


def coverage_design(
    region: Region,
    count: int,
    rng: np.random.Generator,
    existing: Floats | None = None,
    pairs: ClosePairs | None = None,
    starts: int | None = None,
) -> Coverage:
    """`count` new points by k-means, in which the `existing` points are centres that do not move."""
    from scipy.spatial import KDTree

    if count < 1:
        raise InputError(f"a design cannot have {count} points", "Ask for 1 or more.")
    fixed = np.empty((0, 2)) if existing is None else existing
    paired = pairs.among(count) if pairs else 0
    nodes = region.nodes(max(3000, 12 * count, min(12 * (count + len(fixed)), 30_000)))
    to_fixed = KDTree(fixed).query(nodes)[0] ** 2
    tries = progress.track(range(starts or max(1, _EFFORT // len(nodes))), "Spreading the points")
    trials = [_settled(region, nodes, to_fixed, _seeds(nodes, to_fixed, count - paired, rng)) for _ in tries]
    points, _ = min(trials, key=lambda trial: trial[1])
    if pairs:
        points = with_partners(region, points, paired, pairs.distance, rng)
    distance = KDTree(np.vstack([fixed, points])).query(nodes)[0]
    return Coverage(points, paired, float(np.square(distance).mean()), float(distance.max()))


def _seeds(nodes: Floats, to_fixed: Floats, count: int, rng: np.random.Generator) -> Floats:
    """Greedy k-means++: each next seed is the best of a few nodes, drawn in proportion to squared distance."""
    from scipy.spatial.distance import cdist

    if count > 500:  # seeding takes count * nodes, and among so many points the start matters little
        weights = np.minimum(to_fixed, np.ptp(nodes) ** 2) + 1e-12
        return nodes[np.searchsorted(np.cumsum(weights), (np.arange(count) + 0.5) / count * weights.sum())]
    nearest, seeds = np.minimum(to_fixed, 2 * np.ptp(nodes, axis=0).max() ** 2), []
    for _ in range(count):
        running = np.cumsum(nearest)
        tried = nodes[np.searchsorted(running, rng.random(6) * running[-1])]
        outcomes = np.minimum(nearest, cdist(tried, nodes, "sqeuclidean"))
        best = outcomes.sum(axis=1).argmin()
        nearest = outcomes[best]
        seeds.append(tried[best])
    return np.array(seeds)


def _settled(region: Region, nodes: Floats, to_fixed: Floats, points: Floats) -> tuple[Floats, float]:
    """Lloyd's iteration. Gives the points and their mean squared distance."""
    previous = math.inf
    while True:
        distance, owner = _nearest(points, nodes)
        score = float(np.minimum(distance**2, to_fixed).mean())
        if score >= previous * (1 - 1e-4):
            break
        previous, served = score, distance**2 < to_fixed
        sizes = np.bincount(owner, served, len(points))[:, None]
        sums = np.column_stack([np.bincount(owner, served * values, len(points)) for values in nodes.T])
        points = np.where(sizes > 0, sums / np.maximum(sizes, 1), points)
    # The centre of a bent cell can fall on an island or outside the boundary.
    outside = ~region.contains(points)
    points[outside] = nodes[_nearest(nodes, points[outside])[1]]
    return points, float(np.minimum(_nearest(points, nodes)[0] ** 2, to_fixed).mean())


def _nearest(points: Floats, places: Floats) -> tuple[Floats, Ints]:
    """For each place the distance to the nearest point, and which that is."""
    from scipy.spatial import KDTree
    from scipy.spatial.distance import cdist

    if min(len(points), len(places)) > _FEW_POINTS:
        return KDTree(points).query(places)
    squares = cdist(places, points, "sqeuclidean")
    owner = squares.argmin(axis=1)
    return np.sqrt(squares[np.arange(len(places)), owner]), owner


def with_partners(region: Region, points: Floats, count: int, distance: float, rng: np.random.Generator) -> Floats:
    """The points, followed by a partner at this distance for `count` of them, chosen far apart."""
    to_chosen, index, partners = np.full(len(points), np.inf), int(rng.integers(len(points))), []
    for _ in range(count):
        partners.append(step_inside(region, points[index], distance, rng))
        to_chosen = np.minimum(to_chosen, np.hypot(*(points - points[index]).T))
        index = int(to_chosen.argmax())
    return np.vstack([points, *partners])


def step_inside(region: Region, start: Floats, distance: float, rng: np.random.Generator) -> Floats:
    """A point of the region at this distance from `start`, in a random direction; nearer only if none fits."""
    if not 0 < distance < math.inf:
        raise InputError(f"the distance between close points is {distance}", "Give a distance above 0.")
    while True:
        angles = (np.arange(_DIRECTIONS) + rng.random()) * 2 * math.pi / _DIRECTIONS
        ring = start + distance * np.column_stack([np.cos(angles), np.sin(angles)])
        inside = ring[region.contains(ring)]
        if len(inside) or distance < 1e-6:
            return inside[rng.integers(len(inside))] if len(inside) else start
        distance *= 0.9
