import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from sondage.errors import InputError
from sondage.geostat.autocorrelation import along, autocorrelogram, bartlett_variance, long_axis
from sondage.geostat.observations import Observations
from sondage.geostat.variogram import Structure, Variogram

MODEL = Variogram(0, (Structure("exponential", 1.0, 300),))


def row(count, spacing=100.0):
    return np.column_stack([np.arange(count) * spacing, np.zeros(count)])


def of_row(values):
    data = Observations.merged(row(len(values)), values)
    return autocorrelogram(data, along(data.xy, 90))


def test_an_even_row_gives_the_autocorrelation_of_a_series():
    values = np.random.default_rng(0).normal(size=21).cumsum()
    ours, apart = of_row(values), np.abs(np.subtract.outer(row(21)[:, 0], row(21)[:, 0]))[np.triu_indices(21, 1)]
    variance = values.var(ddof=1) / (1 - np.exp(-apart / ours.correlation_distance).mean())
    expected = [1 - np.mean((values[:-t] - values[t:]) ** 2) / (2 * variance) for t in range(1, 11)]
    assert_allclose(ours.correlation, np.maximum(expected, -1))
    assert (ours.lag, ours.count) == (pytest.approx(100), 21)


def test_bartlett_variance_matches_simulation(gaussian_fields):
    series = gaussian_fields(row(600), MODEL, 2000)
    found = [np.var((series[:, :-t] * series[:, t:]).sum(axis=1) / (series**2).sum(axis=1)) for t in (1, 3, 8)]
    assert_allclose(bartlett_variance([1, 3, 8], 3, 600), found, rtol=0.1)


def test_the_correlation_distance_is_recovered_and_seldom_under_its_minimum(gaussian_fields):
    found = [of_row(values) for values in gaussian_fields(row(100), MODEL, 300)]
    assert np.median([one.correlation_distance for one in found]) == pytest.approx(300, rel=0.15)
    assert np.mean([one.least_correlation_distance < 300 for one in found]) >= 0.9
    assert found[0].limits(found[0].least_correlation_distance)[0] == pytest.approx(1 / math.e)


@pytest.mark.parametrize("xy", [row(24), np.random.default_rng(1).uniform(0, 2000, (40, 2))], ids=["row", "scatter"])
def test_few_samples_do_not_halve_the_correlation_distance(gaussian_fields, xy):
    samples = (Observations.merged(xy, values) for values in gaussian_fields(xy, MODEL, 200))
    found = [autocorrelogram(data, along(data.xy, 90)).correlation_distance or 0 for data in samples]
    assert np.median(found) == pytest.approx(300, rel=0.25)


def test_a_negative_first_lag_gives_no_correlation_distance():
    ours = of_row([1.0, 5] * 8)
    assert (ours.correlation_distance, ours.least_correlation_distance, ours.lags_inside) == (None, None, 0)
    assert_allclose(ours.limits(300), [-1.96 / 4, 1.96 / 4], rtol=1e-4)


def test_directions_differ_in_a_stretched_field(gaussian_fields):
    xy = np.array([[x, y] for x in range(0, 3000, 100) for y in range(0, 2000, 100)], dtype=float)
    data = Observations.merged(xy, gaussian_fields(xy * [1, 4], MODEL, 1)[0])
    east, north = (autocorrelogram(data, along(data.xy, azimuth)).correlation_distance for azimuth in (90, 0))
    assert east > 1.5 * north
    assert long_axis(xy) == 90


def test_nothing_across_a_single_row_or_from_constant_values():
    data = Observations.merged(row(9), np.arange(9))
    with pytest.raises(InputError, match="too few samples"):
        autocorrelogram(data, along(data.xy, 0))
    with pytest.raises(InputError, match="all values are equal"):
        of_row(np.ones(9))
