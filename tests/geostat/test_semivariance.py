import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from sondage.geostat.semivariance import over_lags, over_rectangle, over_segment
from sondage.geostat.variogram import Structure, Variogram

LINEAR = Variogram(0.0, (Structure("linear", slope=1.0),))


def test_segments_from_far_below_to_far_above_the_range():
    p = np.geomspace(1e-3, 1e5, 30)
    exponential = Variogram(0.0, (Structure("exponential", 1.0, 1.0),))
    assert_allclose(over_segment(exponential.between, p), 1 - 2 * (p + np.expm1(-p)) / p**2, rtol=1e-5)


def test_the_kink_of_a_spherical_model_does_no_harm():
    r = 1 / np.linspace(1, 20, 50)
    spherical = Variogram(0.0, (Structure("spherical", 1.0, 1.0),))
    assert_allclose(over_segment(spherical.between, 1 / r), 1 - 0.75 * r + 0.2 * r**2, rtol=1e-4)


def test_mean_distance_in_a_square_and_in_a_thread():
    assert over_rectangle(LINEAR, 1, 1) == pytest.approx((2 + math.sqrt(2) + 5 * math.asinh(1)) / 15, rel=1e-6)
    assert over_rectangle(LINEAR, 3000, 0.001) == pytest.approx(1000, rel=1e-6)


@pytest.mark.parametrize("reach", [0.05, 5.0, 5000.0])
def test_a_gaussian_model_factors_over_the_sides(reach):
    def correlation(p):
        return (p * math.sqrt(math.pi) * math.erf(p) + math.expm1(-p * p)) / p**2

    gaussian = Variogram(0.0, (Structure("gaussian", 1.0, reach),))
    expected = 1 - correlation(80 / reach) * correlation(20 / reach)
    assert over_rectangle(gaussian, 80, 20) == pytest.approx(expected, rel=1e-4)


def test_anisotropy_against_random_pairs():
    variogram = Variogram(0.1, (Structure("exponential", 1.0, 60.0, azimuth=50.0, ratio=0.2),))
    a, b = np.random.default_rng(0).random((2, 400_000, 2)) * [80, 20]
    assert over_rectangle(variogram, 80, 20) == pytest.approx(over_lags(variogram, a - b), rel=0.003)
    assert over_rectangle(variogram, 20, 80, azimuth=0) == pytest.approx(over_lags(variogram, a - b), rel=0.003)


def test_the_nugget_counts_in_full():
    nugget = Variogram(7.0)
    assert_allclose(over_segment(nugget.between, [0.0, 5.0]), 7)
    assert over_rectangle(nugget, 3, 2) == pytest.approx(7)
    assert over_lags(nugget, np.zeros((4, 2))) == 7
