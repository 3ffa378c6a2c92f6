"""Points that cover the covariates as well as the area.

A few anchors go to the classes and the extremes that an even spread would miss. The others are spread evenly, and
each is then moved a little, until every quantile class of every covariate has about its share of the points: the aim
of a conditioned Latin hypercube, at a small cost in spatial coverage.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

import numpy as np

from sondage.arrays import Floats, Ints
from sondage.frames.region import Region
from sondage.geostat.drift import LEAST_IN_A_CLASS, PLACES_FOR_A_DRIFT, Mapped

#: A point may move this far, in spacings, to one of so many places.
_REACH, _PLACES = 0.45, 160
#: A move of one spacing would have to mend so many clashes in every covariate.
_STIFFNESS = 2.0
_SWEEPS, _CLOUD = 6, 10_000
#: Beyond the first of each class, at most one point in so many is an anchor.
_POINTS_FOR_AN_ANCHOR = 3
#: One may be lost, and the class still has a level of its own.
POINTS_FOR_A_CLASS = LEAST_IN_A_CLASS + 1


def outliers(region: Region, covariates: Iterable[Mapped]) -> Floats:
    """Places that a map's nodes may miss: each covariate's extremes, some of each class, and one in a gap."""
    cloud, found = region.cloud(PLACES_FOR_A_DRIFT), []
    for own in covariates:
        values, known = own.at(cloud)[:, 0], own.known_at(cloud)[:, 0]
        found += np.flatnonzero(~known)[:1].tolist()
        for value in np.unique(values) if own.classes else (values.min(), values.max()):
            alike = np.flatnonzero(values == value)
            found += alike[:: math.ceil(len(alike) / POINTS_FOR_A_CLASS)].tolist()
    return cloud[found]


def anchors(
    nodes: Floats, covariates: Sequence[Mapped], count: int, existing: Floats, spacing: float, least_share: float
) -> Floats:
    """Of the `nodes`, those that `count` new points must include. A class needs the `least_share` of them.

    Every class gets one point before any gets more, the rarest first.
    """
    classes, extremes = list[tuple[Mapped, Floats, Floats]](), list[tuple[Mapped, Floats, Floats]]()
    for own in covariates:
        known = nodes[own.known_at(nodes)[:, 0]]
        values = own.at(known)[:, 0]
        if own.classes:
            labels, sizes = np.unique(values, return_counts=True)
            # An even spread gives a large class its samples anyway, unless it heeds earlier ones.
            rare = count * sizes < 2 * LEAST_IN_A_CLASS * len(nodes)
            wanted = labels[(sizes > least_share * len(nodes)) & (rare | bool(len(existing)))]
            classes += [(own, known[values == label], np.array([label, label])) for label in wanted]
        elif len(values):
            low, high = values.min(), values.max()
            near = 0.02 * (high - low)
            extremes.append((own, known[values >= high - near], np.array([high - near, math.inf])))
            extremes.append((own, known[values <= low + near], np.array([-math.inf, low + near])))
    classes.sort(key=lambda one: len(one[1]))
    most = max(min((count + len(existing)) // _POINTS_FOR_AN_ANCHOR, count), 0)
    rounds = [(classes, 1, count), *((classes, least, most) for least in range(2, POINTS_FOR_A_CLASS + 1))]
    taken = existing
    for groups, least, room in [*rounds, (extremes, 1, count // _POINTS_FOR_AN_ANCHOR)]:
        for own, places, (low, high) in groups:
            had = own.at(taken)[:, 0]
            if len(taken) - len(existing) < room and np.sum((low <= had) & (had <= high)) < least:
                taken = _with_one_of(places, taken, spacing)
    return taken[len(existing) :]


def _with_one_of(places: Floats, taken: Floats, spacing: float) -> Floats:
    """Away from the others, and else in the midst of its like, where a small miss in the field does no harm."""
    from scipy.spatial import KDTree

    apart = np.minimum(KDTree(taken).query(places)[0], 2 * spacing)
    company = KDTree(places).query(places, [min(len(places), 8)])[0][:, 0]
    best = np.argmax(np.where(apart > 0, apart - company, -math.inf))
    return np.vstack([taken, places[best]]) if apart.max() > 0 else taken


def spread_over(
    region: Region, points: Floats, covariates: Sequence[Mapped], fixed: Floats, rng: np.random.Generator
) -> Floats:
    """The `points` after their moves. The `fixed` ones count in the classes."""
    total, cloud = len(points) + len(fixed), region.cloud(_CLOUD)
    spacing = math.sqrt(region.area / total)
    steps = np.sqrt(rng.random((len(points), _PLACES))) * _REACH
    steps[:, 0] = 0.0
    turns = rng.uniform(0, 2 * math.pi, steps.shape)
    places = points[:, None] + spacing * steps[..., None] * np.stack([np.cos(turns), np.sin(turns)], axis=-1)
    cost = np.where(region.contains(places) | (steps == 0), _STIFFNESS * len(covariates) * steps**2, math.inf)
    classes, excess, first = [], [], 0
    for own in covariates:
        of_cloud, of_fixed, of_places = _classes(own, total, cloud, fixed, places.reshape(-1, 2))
        size = max(of_cloud.max(), of_places.max(), of_fixed.max(initial=0)) + 1
        due = total * np.bincount(of_cloud, minlength=size) / len(cloud)
        excess.append(np.bincount(of_fixed, minlength=size) - due)
        classes.append(first + of_places.reshape(steps.shape))
        first += size
    of_place, over, chosen = np.stack(classes, axis=-1), np.concatenate(excess), np.zeros(len(points), dtype=int)
    np.add.at(over, of_place[:, 0].ravel(), 1)
    for _ in range(_SWEEPS):
        for point in rng.permutation(len(points)):
            over[of_place[point, chosen[point]]] -= 1
            chosen[point] = np.argmin(over[of_place[point]].sum(axis=1) + cost[point])
            over[of_place[point, chosen[point]]] += 1
    return places[np.arange(len(points)), chosen]


def _classes(own: Mapped, count: int, cloud: Floats, *others: Floats) -> list[Ints]:
    """For a number, `count` classes of equal area."""
    values = [own.at(xy)[:, 0] for xy in (cloud, *others)]
    if own.classes:
        return [one.astype(np.intp) for one in values]
    bounds = np.unique(np.quantile(values[0], np.arange(1, count) / count))
    return [np.searchsorted(bounds, one) for one in values]
