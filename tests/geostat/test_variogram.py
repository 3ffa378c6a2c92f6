import math

import gstools
import numpy as np
import pytest
from numpy.testing import assert_allclose

from sondage.errors import InputError
from sondage.geostat.variogram import Structure, Variogram

DISTANCES = np.array([0.5, 10, 60, 119, 120, 400, 5000])
PARAMETERS = {"dim": 2, "var": 2.0, "len_scale": 120.0, "nugget": 0.3}


@pytest.mark.parametrize(
    ("structure", "peer"),
    [
        (Structure("spherical", 2, 120), gstools.Spherical(**PARAMETERS)),
        (Structure("exponential", 2, 120), gstools.Exponential(**PARAMETERS)),
        (Structure("gaussian", 2, 120), gstools.Gaussian(**PARAMETERS, rescale=1)),
        (Structure("matern", 2, 120, smoothness=1.7), gstools.Matern(**PARAMETERS, nu=1.7, rescale=1.7**-0.5)),
        (Structure("linear", slope=2 / 120, range=120), gstools.Linear(**{**PARAMETERS, "dim": 1})),
    ],
)
def test_models_equal_gstools(structure, peer):
    assert_allclose(Variogram(0.3, (structure,))(DISTANCES), peer.variogram(DISTANCES), rtol=1e-9)


def test_anisotropy_equals_gstools():
    dx, dy = np.random.default_rng(0).normal(0, 80, (2, 50))
    ours = Variogram(0.3, (Structure("exponential", 2, 120, azimuth=30, ratio=0.4),))
    peer = gstools.Exponential(**PARAMETERS, anis=0.4, angles=math.radians(90 - 30))
    assert_allclose(ours.at_lag(dx, dy), peer.vario_spatial([dx, dy]))


def test_the_nugget_parts_distinct_points_but_not_a_point_from_itself():
    assert (Variogram(0.3)(0), Variogram(0.3).between(0)) == (0, 0.3)


@pytest.mark.parametrize(
    ("model", "factor"), [("spherical", 1), ("exponential", math.log(20)), ("gaussian", math.log(20) ** 0.5)]
)
def test_practical_range_and_total_sill(model, factor):
    variogram = Variogram(0.3, (Structure(model, 2, 120),))
    assert (variogram.practical_range, variogram.sill) == pytest.approx((120 * factor, 2.3), rel=1e-4)


def test_scaling_multiplies_every_semivariance_and_survives_a_dictionary():
    nested = Variogram(1, (Structure("spherical", 2, 50, azimuth=10, ratio=0.5), Structure("linear", slope=0.1)))
    assert_allclose(Variogram.from_dict(nested.scaled(3).to_dict()).at_lag(20, 5), 3 * nested.at_lag(20, 5))


@pytest.mark.parametrize(
    ("structure", "message"),
    [
        ({"model": "sferical", "partial_sill": 1, "range": 1}, "Did you mean 'spherical'"),
        ({"model": "spherical", "sill": 1, "range": 1}, "no 'sill'"),
        ({"model": "spherical", "partial_sill": 1}, "has no range"),
        ({"model": "spherical", "partial_sill": -1, "range": 1}, "partial_sill of a spherical structure is -1"),
    ],
)
def test_a_wrong_structure_is_named(structure, message):
    with pytest.raises(InputError, match=message):
        Variogram.from_dict({"structures": [structure]})
