import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import lognorm, norm

from sondage.geostat.exceedance import (
    disjunctive_exceedance,
    from_logarithms,
    indicator_exceedance,
    normal_exceedance,
    normal_scores,
)
from sondage.geostat.kriging import Kriged, KrigingModel
from sondage.geostat.observations import Observations
from sondage.geostat.variogram import Structure, Variogram

MODEL = Variogram(0.1, (Structure("exponential", 0.9, 200),))


def test_simple_kriging_of_logarithms_gives_the_lognormal_moments(scatter):
    model = KrigingModel.of(Observations.merged(scatter.xy, scatter.values), MODEL, mean=10)
    kriged = model.predict(scatter.targets)
    truth = lognorm(np.sqrt(kriged.variance), scale=np.exp(kriged.prediction))
    assert_allclose(from_logarithms(kriged), [truth.mean(), truth.std()])
    assert_allclose(normal_exceedance(kriged, [np.log(30_000)])[:, 0], truth.sf(30_000))


def test_ordinary_kriging_of_logarithms_is_unbiased(scatter, gaussian_fields):
    xy, target = scatter.xy[:4], scatter.targets[:1]
    units = [KrigingModel.of(Observations.merged(xy, unit), MODEL).predict(target) for unit in np.eye(4)]
    logs = gaussian_fields(xy, MODEL, 200_000) @ [unit.prediction[0] for unit in units]
    prediction, _ = from_logarithms(Kriged(logs, units[0].variance, units[0].smoothing))
    assert prediction.mean() == pytest.approx(np.exp(MODEL.sill / 2), rel=0.01)


def test_a_certain_value_exceeds_a_limit_or_does_not():
    certain = Kriged(np.array([5.0]), np.zeros(1), np.zeros(1))
    assert normal_exceedance(certain, [4, 5, 6]).tolist() == [[1, 0, 0]]


def test_indicator_kriging_honours_the_data_and_without_dependence_gives_their_share(scatter):
    data, limits = Observations.merged(scatter.xy, scatter.values), [9.5, 10.5]
    above = data.values[:, None] > limits
    assert_allclose(indicator_exceedance(data, data.xy, limits, [MODEL] * 2), above, atol=1e-9)
    assert_allclose(indicator_exceedance(data, scatter.targets[:1], limits, [Variogram(1)] * 2)[0], above.mean(axis=0))


def test_disjunctive_kriging_from_one_neighbour_is_the_conditional_normal(scatter):
    data = Observations.merged(scatter.xy, scatter.values)
    limit = np.quantile(data.values, 0.7)
    distance = np.linalg.norm(scatter.targets[:, None] - data.xy, axis=2)
    rho, score = 1 - MODEL(distance.min(axis=1)), normal_scores(data.values)[distance.argmin(axis=1)]
    ours = disjunctive_exceedance(data, scatter.targets, [limit], MODEL.scaled(1.3), neighbours=1)
    assert_allclose(ours[:, 0], norm.sf(norm.ppf(0.7), rho * score, np.sqrt(1 - rho**2)), atol=1e-3)


def test_disjunctive_probabilities_are_calibrated_and_in_order(gaussian_fields):
    xy = np.random.default_rng(0).uniform(0, 2000, (900, 2))
    values = np.exp(gaussian_fields(xy, MODEL, 1)[0])
    ours = disjunctive_exceedance(Observations.merged(xy[:300], values[:300]), xy[300:], [0, 1, 1.1, 1e9], MODEL)
    assert (np.diff(ours) <= 0).all()
    assert_allclose(ours[:, [0, 3]], [[1, 0]] * 600, atol=1e-9)
    for part in (ours[:, 1] < 0.4, ours[:, 1] > 0.6):
        assert ours[part, 1].mean() == pytest.approx(np.mean(values[300:][part] > 1), abs=0.07)
