import numpy as np
import pytest

from sondage.geostat.covariance import Block
from sondage.geostat.exceedance import from_logarithms
from sondage.geostat.kriging import KrigingModel
from sondage.geostat.lognormal import expected_mean_variance, log_of_block_mean
from sondage.geostat.observations import Observations
from sondage.geostat.variogram import Structure, Variogram

MODEL = Variogram(0.0, (Structure("exponential", 0.5, 30),))
CELLS = np.array([[x, y] for x in np.arange(2.5, 100, 5) for y in np.arange(2.5, 100, 5)])
POINTS = np.random.default_rng(0).uniform(0, 100, (24, 2))


def model_of(xy, values):
    return KrigingModel.of(Observations.merged(xy, values), MODEL)


def test_a_block_mean_is_unbiased_with_an_honest_error(gaussian_fields):
    inside = (np.abs(CELLS - 50) < 20).all(axis=1)
    block, fields = Block.of_cells(CELLS[inside] - 50), gaussian_fields(np.vstack([POINTS, CELLS[inside]]), MODEL, 600)
    found = []
    for field in fields:
        model = model_of(POINTS, field[:24])
        found.append(from_logarithms(log_of_block_mean(model.predict(np.array([[50, 50]]), block=block), model, block)))
    (prediction, sd), truth = np.array(found)[..., 0].T, np.exp(fields[:, 24:]).mean(axis=1)
    assert prediction.mean() == pytest.approx(truth.mean(), rel=0.025)
    assert np.std((prediction - truth) / sd) == pytest.approx(1, abs=0.12)


@pytest.mark.parametrize("earlier", [0, 12])
def test_the_expected_error_of_a_mean_matches_simulation(gaussian_fields, earlier):
    squares, expected, planned = [], [], model_of(POINTS, np.zeros(24))
    for number, field in enumerate(gaussian_fields(np.vstack([POINTS, CELLS]), MODEL, 700)):
        estimate = from_logarithms(model_of(POINTS, field[:24]).predict(CELLS))[0].mean()
        squares.append((estimate - np.exp(field[24:]).mean()) ** 2)
        if number < (100 if earlier else 1):
            known = model_of(POINTS[:earlier], field[:earlier]) if earlier else np.exp(0.25)
            expected.append(expected_mean_variance(planned, CELLS, known))
    assert np.sqrt(np.mean(expected)) == pytest.approx(np.sqrt(np.mean(squares)), rel=0.15)
