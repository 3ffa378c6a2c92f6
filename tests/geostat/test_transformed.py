import numpy as np
import pytest
from numpy.testing import assert_allclose

from sondage.geostat.transformed import antilog_variogram, indicator_variogram
from sondage.geostat.variogram import Structure, Variogram

MODEL = Variogram(0.1, (Structure("exponential", 0.5, 100),))
DISTANCES = np.array([5.0, 30, 100, 300, 2000])


def pairs(distance, count=400_000):
    covariance = MODEL.sill - float(MODEL(distance))
    return np.random.default_rng(1).multivariate_normal([0, 0], [[0.6, covariance], [covariance, 0.6]], count).T


def test_the_median_indicator_follows_the_arcsine_law():
    correlation = 1 - MODEL(DISTANCES) / MODEL.sill
    assert_allclose(indicator_variogram(MODEL, 0.5)(DISTANCES), np.arccos(correlation) / (2 * np.pi), rtol=0.01)


@pytest.mark.parametrize("distance", [30, 300])
def test_a_rare_indicator_agrees_with_simulation(distance):
    values = pairs(distance)
    one, other = values > np.quantile(values, 0.9)
    assert indicator_variogram(MODEL, 0.1)(distance) == pytest.approx(np.mean(one != other) / 2, rel=0.02)


@pytest.mark.parametrize("distance", [30, 300])
def test_the_antilogarithm_agrees_with_simulation(distance):
    one, other = 50 * np.exp(pairs(distance) - MODEL.sill / 2)
    assert antilog_variogram(MODEL, 50)(distance) == pytest.approx(np.mean((one - other) ** 2) / 2, rel=0.03)
