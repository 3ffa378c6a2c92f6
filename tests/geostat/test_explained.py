import numpy as np
import pytest

from sondage.geostat.explained import Stepwise, cross_validate, power_of_spread


def validated(columns, values, xy):
    model = Stepwise(np.arange(columns.shape[1]), 0.02, 10)
    return cross_validate(model, columns, values, xy, np.ones(len(values)))


def test_true_share_and_true_covariates_are_found():
    rng = np.random.default_rng(0)
    columns = rng.normal(size=(1500, 5))
    values = 0.6 * columns[:, 1] - 0.4 * columns[:, 3] + rng.normal(0, 0.48**0.5, 1500)
    assert validated(columns, values, rng.random((1500, 2))).explained == pytest.approx(0.52, abs=0.04)
    assert Stepwise(np.arange(5), 0.02, 10).fit(columns, values, np.ones(1500)).taken_ == [1, 3]


def test_picking_the_best_of_many_useless_covariates_earns_nothing():
    rng, found, fitted = np.random.default_rng(1), [], []
    for _ in range(12):
        columns, values = rng.normal(size=(30, 20)), rng.normal(size=30)
        found.append(validated(columns, values, rng.random((30, 2))))
        predicted = Stepwise(np.arange(20), 0.02, 10).fit(columns, values, np.ones(30)).predict(columns)
        fitted.append(1 - np.var(values - predicted) / values.var())
    assert np.mean(fitted) > 0.15
    assert np.mean([one.explained for one in found]) < 0.04
    assert sum(one.chance < 0.01 and one.explained > 0.05 for one in found) <= 1


def test_samples_in_clusters_do_not_vouch_for_each_other():
    """Each of eight clusters has its own level and its own covariates, which are unrelated."""
    rng, found = np.random.default_rng(2), []
    for _ in range(10):
        columns, values, xy = (np.repeat(rng.normal(size=(8, width)), 15, axis=0) for width in (5, 1, 2))
        noise = rng.normal(0, 0.1, (3, 120))
        found.append(validated(columns, values[:, 0] + noise[0], 1000 * xy + 20 * noise[1:].T).explained)
    assert np.mean(found) < 0.15


@pytest.mark.parametrize("power", [0.0, 1.5])
def test_power_of_the_spread_is_recovered(power):
    rng = np.random.default_rng(3)
    levels = rng.uniform(0.25, 4, 2000)
    assert power_of_spread(levels, rng.normal(0, levels ** (power / 2)), 0.01) == pytest.approx(power, abs=0.15)
