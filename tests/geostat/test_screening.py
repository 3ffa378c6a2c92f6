import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from sondage.geostat.screening import (
    COORDINATE_SLIPS,
    coordinate_slips,
    nearest_others,
    robust_scores,
    skewness,
    slip_factors,
)

SKEWED = np.random.default_rng(0).lognormal(4, 0.6, 200)


def test_skewness_and_robust_scores_equal_scipy():
    assert skewness(SKEWED) == pytest.approx(stats.skew(SKEWED))
    expected = (SKEWED - np.median(SKEWED)) / stats.median_abs_deviation(SKEWED, scale="normal")
    assert_allclose(robust_scores(SKEWED), expected, rtol=1e-6)


def test_constant_values_raise_no_suspicion():
    same = np.full(80, 0.1)
    assert not (skewness(same) or robust_scores(same).any())
    assert (slip_factors(same, [10, 1000], far=4, gap=3) == 1).all()


def test_a_batch_in_another_unit_is_found_but_not_a_long_tail():
    factors = np.where(np.arange(200) < 30, 1000.0, 1.0)
    assert_allclose(slip_factors(SKEWED * factors, [10, 1000], far=4, gap=3), factors)
    assert (slip_factors(SKEWED**3, [10, 1000], far=4, gap=3) == 1).all()


def test_nearest_others_never_hold_the_point_itself(scatter):
    distances = np.linalg.norm(scatter.xy[:, None] - scatter.xy, axis=2)
    assert (nearest_others(scatter.xy, scatter.values, 5) == distances.argsort()[:, 1:6]).all()
    assert (nearest_others(np.zeros((9, 2)), np.ones(9), 3) != np.arange(9)[:, None]).all()


def test_slips_in_coordinates_are_named():
    xy = np.array([[180_500, 510_500], [510_500, 180_500], [180.5, 510.5], [18_050, 510_500], [5, 5]])
    mended = {name: undo(xy) for name, undo in COORDINATE_SLIPS.items()}
    found = coordinate_slips(xy, mended, lambda points: (np.abs(points - [180_500, 510_500]) < 500).all(axis=1))
    assert found == [None, "swapped", "kilometres", "digit-lost-in-x", None]
