import numpy as np
import pytest
from numpy.testing import assert_allclose

from sondage.errors import InputError
from sondage.geostat.cokriging import Coregionalisation, cokrige
from sondage.geostat.kriging import krige
from sondage.geostat.observations import Observations
from sondage.geostat.variogram import Structure, Variogram

SHAPE = Structure("spherical", 1.0, 300)


def test_meuse_equals_gstat(meuse):
    gstat = meuse.gstat("cokriging")
    nuggets, sills = np.array([[0.05, 0.04], [0.04, 0.05]]), np.array([[0.59, 0.53], [0.53, 0.51]])
    variables = [Observations.merged(meuse.xy[::3], meuse.zinc[::3]), Observations.merged(meuse.xy, meuse.lead)]
    ours = cokrige(variables, gstat[["x", "y"]], Coregionalisation(Structure("spherical", 1.0, 897), nuggets, sills))
    assert_allclose([ours.prediction, ours.variance], [gstat["zn_pred"], gstat["zn_var"]], atol=1e-7, rtol=0)


@pytest.mark.parametrize("correlation", [0, 0.8])
def test_a_proportional_variable_at_the_same_points_adds_nothing(scatter, correlation):
    matrix = np.array([[1, correlation], [correlation, 1]])
    variables = [Observations.merged(scatter.xy, values) for values in (scatter.values, scatter.values[::-1])]
    ours = cokrige(variables, scatter.targets, Coregionalisation(SHAPE, 0.2 * matrix, matrix))
    expected = krige(scatter.xy, scatter.values, scatter.targets, Variogram(0.2, (SHAPE,)))
    assert_allclose([ours.prediction, ours.variance], expected, rtol=1e-7)


def test_the_fit_recovers_a_simulated_correlation_whatever_the_units(gaussian_fields):
    xy = np.random.default_rng(0).uniform(0, 2500, (700, 2))
    one, other = gaussian_fields(xy, Variogram(0.1, (SHAPE,)), 2)
    sills = Coregionalisation.fitted(xy, np.column_stack([one, 1000 * (0.8 * one + 0.6 * other)]), SHAPE).sills
    assert_allclose(sills, [[1, 800], [800, 1e6]], rtol=0.25)


def test_an_impossible_cross_variogram_is_refused():
    with pytest.raises(InputError, match="correlation above 1"):
        Coregionalisation(SHAPE, np.eye(2), np.array([[1, 1.2], [1.2, 1]]))
