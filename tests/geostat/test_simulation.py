import numpy as np
import pytest
from numpy.testing import assert_allclose

from sondage.geostat import simulation
from sondage.geostat.semivariance import over_rectangle
from sondage.geostat.simulation import Waves, random_keys
from sondage.geostat.variogram import Structure, Variogram

STRUCTURES = [
    Structure("spherical", 3.0, 60.0),
    Structure("exponential", 3.0, 20.0),
    Structure("gaussian", 3.0, 40.0),
    Structure("matern", 3.0, 15.0, smoothness=1.5),
    Structure("linear", slope=0.2),
    Structure("spherical", 3.0, 90.0, azimuth=30, ratio=0.25),
    Structure("linear", slope=0.2, azimuth=120, ratio=0.5),
]


@pytest.mark.parametrize("structure", STRUCTURES, ids=lambda part: f"{part.model}-{part.ratio}")
def test_fields_have_their_variogram(structure):
    model, rng = Variogram(0.0, (structure,)), np.random.default_rng(1)
    lags = np.array([[5.0, 0], [0, 15], [20, 30], [-20, 30], [100, 10]])
    squares = []
    for _ in range(200):
        starts, keys = rng.uniform(-100, 100, (50, 2)), np.tile(random_keys(50, rng), len(lags) + 1)
        xy = np.vstack([starts, *(starts + lag for lag in lags)])
        first, *others = Waves.of(model, 300.0, rng).at(xy, keys).reshape(-1, 50)
        squares.append(((others - first) ** 2).mean(axis=1) / 2)
    assert_allclose(np.mean(squares, axis=0), model.at_lag(*lags.T), rtol=0.06)


def test_keys_give_independent_fields():
    rng = np.random.default_rng(2)
    values = Waves.of(Variogram(0.0, (STRUCTURES[0],)), 100.0, rng).at(np.zeros((20_000, 2)), random_keys(20_000, rng))
    assert (values.mean(), values.var()) == pytest.approx((0, 3), abs=0.1)


def test_the_mean_over_a_rectangle_is_that_of_a_fine_grid():
    rng = np.random.default_rng(3)
    waves, key = Waves.of(Variogram(0.0, (STRUCTURES[2],)), 100.0, rng), random_keys(1, rng)
    grid = np.stack(np.meshgrid(np.arange(-39.75, 40, 0.5), np.arange(-4.75, 5, 0.5)), -1).reshape(-1, 2)
    exact = waves.over_rectangles(np.array([80.0]), np.array([10.0]), key)[0]
    assert exact == pytest.approx(waves.at(grid, key.repeat(len(grid))).mean(), abs=1e-3)


@pytest.mark.parametrize("structure", STRUCTURES[:5], ids=lambda part: part.model)
def test_its_own_semivariances_agree_with_the_formulas_that_it_checks(structure):
    model = Variogram(0.0, (structure,))
    found = simulation.within_rectangles(model, np.array([200.0]), np.array([8.0]))[0]
    assert found == pytest.approx(over_rectangle(model, 200, 8), rel=0.003)


@pytest.mark.parametrize("sill", [50.0, np.inf])
def test_mixed_normals_have_the_semivariances_asked_for(sill):
    wanted = np.abs(np.subtract.outer(*[np.array([0.0, 1, 5, 12])] * 2))
    mixing = simulation.mixing_matrix(wanted, sill)
    assert_allclose(((mixing[:, None] - mixing) ** 2).sum(axis=2) / 2, wanted, atol=1e-9)
