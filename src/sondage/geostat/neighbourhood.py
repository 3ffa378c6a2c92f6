"""Kriging systems in a moving neighbourhood, solved exactly but with the work shared among nearby targets.

Nearby targets have most of their neighbours in common. These are eliminated once for the group, which leaves each
target a small system (the Schur complement) for the few neighbours that not all of the group share.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from sondage.arrays import Floats, Ints
from sondage.geostat.covariance import WORKING_SIZE, Block, Covariance
from sondage.geostat.observations import Observations

_LARGEST_GROUP = 64
_NEIGHBOURS_AT_ONCE = 2**20


def local_products(
    data: Observations, columns: Floats, targets: Floats, covariance: Covariance, block: Block | None, neighbours: int
) -> Iterator[tuple[Ints, Floats]]:
    """Rows of `targets`, and for each B' K^-1 B over its nearest neighbours.

    K is the neighbours' covariance matrix. B holds their covariance with the target, and then their `columns`.
    """
    from scipy.spatial import KDTree

    tree = KDTree(data.xy)
    size = int(np.clip(2 * len(targets) / len(data), 1, _LARGEST_GROUP))
    all_groups = _groups(targets, size)
    step = max(1, _NEIGHBOURS_AT_ONCE // (size * neighbours))
    for start in range(0, len(all_groups), step):
        groups = all_groups[start : start + step]
        nearest = tree.query(targets[groups], neighbours)[1].reshape(len(groups), size, neighbours)
        members, places, shared = _pool(nearest, len(data))
        used = places.max(axis=(1, 2)) + 1
        for common in np.unique(shared):
            alike = np.flatnonzero(shared == common)
            alike = alike[np.argsort(used[alike], kind="stable")]
            work = len(alike) * max(used[alike[-1]] ** 2, size * (neighbours - common) ** 2)
            for batch in np.array_split(alike, min(len(alike), math.ceil(work / WORKING_SIZE))):
                points = members[batch, : used[batch[-1]]]
                own = places[batch]
                xy = data.xy[points]
                products = _eliminate(
                    covariance.among(xy, data.error[points]),
                    covariance.with_targets(xy, targets[groups[batch]], block),
                    columns[points],
                    own[own >= common].reshape(len(batch), size, neighbours - common) - common,
                    common,
                )
                yield groups[batch].ravel(), products.reshape(-1, *products.shape[2:])


def _groups(targets: Floats, size: int) -> Ints:
    """The targets' rows in compact groups of `size`: strips by x, cut by y. The last target fills the last group."""
    width, height = np.ptp(targets, axis=0)
    count = math.ceil(len(targets) / size)
    strips = np.clip(math.sqrt(count * width / height), 1, count) if height else count
    strip = np.empty(len(targets), dtype=int)
    strip[np.argsort(targets[:, 0], kind="stable")] = np.arange(len(targets)) // (size * math.ceil(count / strips))
    order = np.lexsort((targets[:, 1], strip))
    return np.pad(order, (0, count * size - len(order)), mode="edge").reshape(count, size)


def _pool(nearest: Ints, point_count: int) -> tuple[Ints, Ints, Ints]:
    """Each group's neighbours, the shared ones first; the places of `nearest` in those lists; how many are shared."""
    count, size, _ = nearest.shape
    keys = nearest + point_count * np.arange(count)[:, None, None]
    distinct, of_key, users = np.unique(keys.ravel(), return_inverse=True, return_counts=True)
    group, point = np.divmod(distinct, point_count)
    place = np.empty(len(distinct), dtype=int)
    place[np.argsort(2 * group + (users < size), kind="stable")] = np.arange(len(distinct))
    place -= np.searchsorted(group, np.arange(count))[group]
    members = np.zeros((count, place.max() + 1), dtype=int)
    members[group, place] = point
    return members, place[of_key].reshape(nearest.shape), np.bincount(group[users == size], minlength=count)


def _eliminate(matrix: Floats, with_targets: Floats, columns: Floats, own: Ints, common: int) -> Floats:
    """B' K^-1 B for each target of each group, from the first `common` points and then from the target's `own`."""
    count, size, _ = own.shape
    rest = matrix.shape[1] - common
    sides = np.concatenate([matrix[:, :, common:], with_targets, columns], axis=2)
    whitened = np.linalg.inv(np.linalg.cholesky(matrix[:, :common, :common])) @ sides[:, :common]
    reduced = sides[:, common:] - whitened[:, :, :rest].swapaxes(1, 2) @ whitened

    wanted = np.empty((size, 1 + columns.shape[2]), dtype=int)
    wanted[:, 0], wanted[:, 1:] = rest + np.arange(size), rest + size + np.arange(columns.shape[2])
    shared = whitened.swapaxes(1, 2)[:, wanted]
    rows = ((own + rest * np.arange(count)[:, None, None]) * reduced.shape[2])[..., None]
    side = reduced.take(rows + wanted[:, None, :])
    solved = np.linalg.solve(reduced.take(rows + own[:, :, None, :]), side)
    return shared @ shared.swapaxes(2, 3) + side.swapaxes(2, 3) @ solved
