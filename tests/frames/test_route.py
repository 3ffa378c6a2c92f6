from itertools import permutations

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from sondage.frames.route import short_route


def shortest(xy, groups=None):
    orders = np.array(list(permutations(range(len(xy)))))
    if groups is not None:
        orders = orders[(np.diff(groups[orders]) != 0).sum(axis=1) == len(set(groups)) - 1]
    return cdist(xy, xy)[orders[:, :-1], orders[:, 1:]].sum(axis=1).min()


@pytest.mark.parametrize("groups", [None, np.array([0, 0, 0, 1, 1, 2, 2, 2])])
def test_small_routes_are_as_short_as_brute_force_finds(groups):
    cases = np.random.default_rng(1).random((25, 8, 2))
    excess = np.array([short_route(xy, groups).length / shortest(xy, groups) - 1 for xy in cases])
    assert excess.min() > -1e-12
    assert excess.mean() < 0.003
    assert excess.max() < 0.04


def test_a_grid_is_walked_row_by_row_or_as_good():
    xy = np.mgrid[:10, :10].reshape(2, -1).T * 5.0
    assert short_route(xy).length < 1.02 * 99 * 5


def test_ten_thousand_points_come_near_the_known_constant():
    """The best tour of n random points in a unit square measures 0.7124 sqrt(n), and 0.718 sqrt(n) at this size."""
    route = short_route(np.random.default_rng(2).random((10_000, 2)))
    assert sorted(route.order) == list(range(10_000))
    assert route.length < 1.08 * 71.8


def test_groups_stay_together_even_where_they_overlap():
    rng = np.random.default_rng(3)
    groups = rng.integers(40, size=400)
    xy = rng.random((40, 2))[groups] + 0.2 * rng.random((400, 2))
    route = short_route(xy, groups)
    changes = np.diff(groups[route.order]) != 0
    assert changes.sum() == 39
    assert route.between_groups == pytest.approx(route.legs[changes].sum())


def test_the_order_of_the_rows_does_not_matter():
    rng = np.random.default_rng(4)
    xy = rng.random((60, 2))
    shuffled = rng.permutation(xy)
    assert np.array_equal(xy[short_route(xy).order], shuffled[short_route(shuffled).order])


@pytest.mark.parametrize("count", [0, 1, 2, 3, 30])
def test_points_on_one_spot(count):
    route = short_route(np.ones((count, 2)))
    assert (sorted(route.order), route.length) == (list(range(count)), 0)
