"""Groups of equal size around centres, as a problem of optimal transport.

A point x belongs to the centre c with the least power |x - c|² - w. The weights w make the groups equally large.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from sondage.arrays import Bools, Floats, Ints
from sondage.frames.spread import group_means, hilbert_order

#: The work for one point grows with the number of centres, so larger jobs are cut into blocks of at most this many.
BLOCK = 100
#: Blur, over the mean squared distance to a centre. At the first value neighbouring groups nearly melt together.
_HOT, _COLD = 1.7, 0.5
_OVERSHOOT = 1.8
_CHUNK = 8192


@dataclass(frozen=True, eq=False)
class Sites:
    """The centres (count, 2) and weights of a power diagram."""

    centres: Floats
    weights: Floats

    def powers(self, xy: Floats) -> Floats:
        """|x - c|² - w for each point and centre, less the |x|² that all centres share."""
        powers = xy @ (-2 * self.centres.T)
        powers += (self.centres**2).sum(axis=1) - self.weights
        return powers

    def nearest(self, xy: Floats) -> tuple[Ints, Floats]:
        """For each point the centre of least power, and by how much it beats the next."""
        labels, margins = np.empty(len(xy), dtype=np.intp), np.empty(len(xy))
        for first in range(0, len(xy), _CHUNK):
            chunk = slice(first, first + _CHUNK)
            powers = self.powers(xy[chunk])
            rows = np.arange(len(powers))
            labels[chunk] = powers.argmin(axis=1)
            least = powers[rows, labels[chunk]]
            powers[rows, labels[chunk]] = np.inf
            margins[chunk] = powers[rows, powers.argmin(axis=1)] - least
        return labels, margins


def anneal(xy: Floats, count: int, rng: np.random.Generator, starts: int, steps: int, equal: bool = True) -> Sites:
    """Sites for compact groups of about equal size (or of any size): the best of several random starts.

    Each point is shared among the centres in proportion to exp(-power/T), and T falls. This is deterministic annealing.
    The blur lets rows of groups slide past each other, which is what gets k-means stuck.
    """
    tries = []
    for _ in range(starts):
        angle = rng.uniform(0, 2 * np.pi)
        turned = xy @ np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
        picks = hilbert_order(turned)[((np.arange(count) + 0.5) * len(xy) / count).astype(int)]
        tries.append(_cool(xy, xy[picks], steps, equal))
    return min(tries, key=lambda attempt: attempt[0])[1]


def _cool(xy: Floats, centres: Floats, steps: int, equal: bool) -> tuple[float, Sites]:
    """The mean squared distance that these centres lead to, and their sites."""
    count, weights = len(centres), np.zeros(len(centres))
    lifted = np.vstack([xy.T, np.ones(len(xy))])
    squares = (xy**2).sum(axis=1)
    floor = 1e-12 * squares.mean() + 1e-30
    spread = max(0.9 * _median(Sites(centres, weights).powers(xy).min(axis=1) + squares), floor)
    # The loop is run so often that its arrays are made once.
    planes, logits = np.empty((count, 3)), np.empty((count, len(xy)))
    shares, least = np.empty(logits.shape, dtype=np.float32), np.full(len(xy), -40, dtype=np.float32)
    for step, blur in enumerate(_blurs(steps)):
        temperature = blur * spread
        planes[:, :2], planes[:, 2] = 2 * centres, weights - (centres**2).sum(axis=1)
        np.matmul(planes / temperature, lifted, out=logits)
        top = logits.max(axis=0)
        if step % 8 == 7:
            dx, dy = (xy - centres[(logits == top).argmax(axis=0)]).T
            # The median, since a few groups that span a gap between islands would set the blur for all.
            spread = max(1.1 * _median(dx * dx + dy * dy), floor)
        logits -= top
        shares[...] = logits
        np.exp(np.maximum(shares, least, out=shares), out=shares)
        logits[...] = shares
        moments = logits @ (lifted / shares.sum(axis=0)).T
        mass = moments[:, 2]
        score = float((squares - temperature * top).mean() + weights.mean()) if step == steps - 1 else 0.0
        pull = np.where(mass > 0.5 * len(xy) / count, _OVERSHOOT, 1.0) if step < steps - 3 else np.ones(count)
        centres = centres + pull[:, None] * (moments[:, :2] / mass[:, None] - centres)
        if equal:
            weights = weights + temperature * np.minimum(np.maximum(np.log(len(xy) / count / mass), -2), 2)
    return score, Sites(centres, weights)


@cache
def _blurs(steps: int) -> list[float]:
    return np.geomspace(_HOT, _COLD, steps).tolist()


def _median(values: Floats) -> float:
    """Several times as quick as NumPy's, on so few values."""
    ranked = np.sort(values)
    return float(ranked[(len(values) - 1) // 2] + ranked[len(values) // 2]) / 2


def assign(xy: Floats, sites: Sites) -> tuple[Ints, Sites]:
    """Labels of groups whose sizes differ by at most one, and the weights that give them.

    Surplus points are passed on along the cheapest chains of groups (successive shortest paths). Only the points
    nearest to a border take part, so the work hardly grows with the size of a group.
    """
    count = len(sites.centres)
    labels, margins = sites.nearest(xy)
    sizes = np.bincount(labels, minlength=count)
    if len(xy) >= 8 * count and np.abs(sizes - len(xy) / count).max() > 6 + len(xy) / count / 4:
        # The weights are far out, as when a centre has moved between islands. Fewer points find them in fewer steps.
        fewer = len(xy) // count // 3 * count
        sites = assign(xy[((np.arange(fewer) + 0.5) * len(xy) / fewer).astype(int)], sites)[1]
        labels, margins = sites.nearest(xy)
        sizes = np.bincount(labels, minlength=count)
    surplus = sizes - len(xy) // count
    surplus[np.argsort(-sizes, kind="stable")[: len(xy) % count]] -= 1
    order = np.lexsort((margins, labels))
    rank = np.arange(len(xy)) - (np.cumsum(sizes) - sizes)[labels[order]]
    free = order[rank < 6 * np.sqrt(len(xy) / count) + 3 * np.abs(surplus).max()]
    labels[free], rise = _pass_on(sites.powers(xy[free]), labels[free], surplus)
    return labels, Sites(sites.centres, sites.weights + rise)


def settle(xy: Floats, sites: Sites, rounds: int) -> tuple[Ints, Sites]:
    """As `assign`, after up to `rounds` moves of each centre to the middle of its group."""
    labels, sites = assign(xy, sites)
    for _ in range(rounds):
        previous = labels
        labels, sites = assign(xy, Sites(group_means(xy, labels, len(sites.centres)), sites.weights))
        if np.array_equal(labels, previous):
            break
    return labels, sites


def _pass_on(powers: Floats, labels: Ints, surplus: Ints) -> tuple[Ints, Floats]:
    """New labels that leave no surplus at the least total power, and the rise of the weights that makes them best."""
    count = len(surplus)
    groups, rise, left = np.arange(count), np.zeros(count), surplus.tolist()
    price, mover = np.empty((count, count)), np.empty((count, count), dtype=np.intp)
    extra = powers - powers[np.arange(len(labels)), labels, None]  # of each point, in a group other than its own
    changed = set(range(count))
    while any(left):
        for group in changed:
            members = (labels == group).nonzero()[0]
            if len(members):
                own = extra.take(members, axis=0)
                cheapest = own.argmin(axis=0)
                mover[group], price[group] = members[cheapest], own[cheapest, groups]
            else:
                price[group] = np.inf
        balance = np.array(left)
        distance, before = _shortest_paths(np.maximum(price + rise[:, None] - rise, 0), balance > 0)
        rise += distance
        moved: set[int] = set()
        changed.clear()
        for end in groups[balance < 0].tolist():
            path = [end]
            while before[path[-1]] >= 0:
                path.append(before[path[-1]])
            if left[path[-1]] <= 0:
                continue
            points = [mover.item(giver, taker) for taker, giver in pairwise(path)]
            if moved.isdisjoint(points):
                for point, taker in zip(points, path, strict=False):
                    labels[point], extra[point] = taker, powers[point] - powers[point, taker]
                left[path[-1]] -= 1
                left[end] += 1
                changed.update(path)
                moved.update(points)
    return labels, rise


def _shortest_paths(lengths: Floats, sources: Bools) -> tuple[Floats, list[int]]:
    """The distance of each node from the nearest source, and the node before it; -1 at a source (Bellman-Ford)."""
    distance, before = np.where(sources, 0.0, np.inf), np.full(len(sources), -1)
    front, nodes = sources.nonzero()[0], np.arange(len(sources))
    while len(front):
        through = lengths.take(front, axis=0)
        through += distance[front][:, None]
        nearest = through.argmin(axis=0)
        least = through[nearest, nodes]
        better = (least < distance).nonzero()[0]
        distance[better], before[better] = least[better], front[nearest[better]]
        front = better
    return distance, before.tolist()
