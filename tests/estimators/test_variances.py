from itertools import combinations, product

import numpy as np
import pytest

from sondage.estimators.variances import SampledStratum


def stratum(estimator, count, **labels):
    columns = {"weight": np.ones(count), "draw": np.ones(count, int), "cell": np.zeros(count, int)}
    return SampledStratum("all", estimator, **{**columns, "secondary": np.zeros(count, int), **labels})


def spread(sampled, values):
    values = np.array(values, dtype=float)
    return sampled.spread(values - sampled.shares @ values)


def test_without_replacement_is_unbiased_over_all_possible_samples():
    units = [[1, 4], [2, 9], [7, 8], [0, 15]]
    sampled = stratum("without-replacement", 4, draw=np.array([1, 1, 2, 2]), population=4)
    samples = [values for one, two in combinations(units, 2) for values in product(one, one, two, two)]
    variances = [spread(sampled, values).variance for values in samples]
    assert np.mean(variances) == pytest.approx(np.mean(samples, axis=1).var())


def test_cells_are_unbiased_over_all_possible_samples():
    one, two = [1, 4, 10], [20, 21, 29]
    sampled = stratum("cells", 4, cell=np.array([1, 2, 1, 2]))
    samples = list(product(one, two, one, two))
    variances = [spread(sampled, values).variance for values in samples]
    assert np.mean(variances) == pytest.approx(np.mean(samples, axis=1).var())


def test_single_cores_are_collapsed_in_pairs_and_an_odd_one_joins_the_last():
    found = spread(stratum("collapsed", 5, cell=np.arange(1, 6)), [1, 4, 10, 20, 30])
    assert (found.variance, found.df, found.method) == (pytest.approx((3**2 + 3 * 100) / 25), 3, "collapsed")


def test_a_cell_that_lost_a_core_makes_the_variance_approximate():
    assert spread(stratum("cells", 5, cell=np.array([1, 2, 3, 1, 3])), [1, 4, 10, 20, 30]).method == "collapsed"


def test_neighbours_give_half_the_mean_squared_difference_over_n():
    assert spread(stratum("neighbours", 4), [1, 3, 7, 8]).variance == pytest.approx((4 + 16 + 1) / 3 / 2 / 4)


def test_one_draw_shows_nothing():
    assert spread(stratum("draws", 3), [1, 3, 7]) is None
