import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from sondage.errors import InputError
from sondage.geostat.fit import compare_models, fit_variogram, replicate_variance, without_error
from sondage.geostat.sample_variogram import sample_variogram
from sondage.geostat.variogram import Structure, Variogram

DISTANCES = np.arange(20.0, 600, 40)


def table(semivariance, distance=DISTANCES):
    return pd.DataFrame({"pairs": 100, "distance": distance, "semivariance": semivariance})


def parameters(variogram):
    return [variogram.nugget, variogram.structures[0].partial_sill, variogram.structures[0].range]


@pytest.mark.parametrize(("weights", "method"), [("distance", 7), ("pairs", 1), ("equal", 6)])
def test_meuse_equals_gstat(meuse, weights, method):
    gstat = meuse.gstat("fit").query("model == 'Sph'").set_index("fit_method").loc[method]
    (fit,) = compare_models(sample_variogram(meuse.xy, meuse.zinc), ["spherical"], weights=weights)
    assert_allclose(parameters(fit.variogram), gstat[["nugget", "psill", "range"]].astype(float), rtol=0.002)
    assert fit.residual_sum <= gstat["wss_recomputed"] * (1 + 1e-9)


def test_iterated_weights_reach_the_fixed_point_of_gstat(meuse):
    gstat = meuse.gstat("fit_method2_variants").set_index("how").loc["gstat_refitted_30_times"]
    fitted = fit_variogram(sample_variogram(meuse.xy, meuse.zinc), weights="cressie")
    assert_allclose(parameters(fitted), gstat[["nugget", "psill", "range"]], rtol=0.002)


@pytest.mark.parametrize("weights", ["distance", "fitted"])
@pytest.mark.parametrize(
    "structure",
    [
        Structure("spherical", 2, 310),
        Structure("exponential", 2, 90),
        Structure("gaussian", 2, 150),
        Structure("linear", slope=0.01),
    ],
)
def test_the_true_model_is_chosen_and_recovered(structure, weights):
    truth = Variogram(0.4, (structure,))
    best = compare_models(table(truth(DISTANCES)), ["spherical", "exponential", "gaussian", "linear"], weights=weights)
    assert best[0].model == structure.model
    assert_allclose(best[0].variogram([1, 100, 2000]), truth([1, 100, 2000]), rtol=1e-5)


def test_matern_finds_its_smoothness():
    truth = Variogram(0.4, (Structure("matern", 2, 60, smoothness=1.5),))
    assert_allclose(parameters(fit_variogram(table(truth(DISTANCES)), "matern")), [0.4, 2, 60], rtol=1e-5)


@pytest.mark.parametrize(("length", "unit"), [(1e-3, 1e-9), (1e3, 1e9)])
def test_origin_and_units_do_not_matter(scatter, length, unit):
    local = fit_variogram(sample_variogram(scatter.xy - scatter.xy.min(axis=0), scatter.values, 900))
    scaled = fit_variogram(sample_variogram(scatter.xy * length, scatter.values * unit, 900 * length))
    assert_allclose(scaled(DISTANCES * length), local(DISTANCES) * unit**2, rtol=1e-5)


def test_a_nugget_is_never_negative():
    assert fit_variogram(table(0.01 * DISTANCES - 0.1), "linear").nugget == 0


def test_constant_values_have_no_variance(scatter):
    assert fit_variogram(sample_variogram(scatter.xy, np.full(80, 0.1))) == Variogram()


@pytest.mark.parametrize("model", ["spherical", "exponential", "linear", "nugget"])
def test_a_level_variogram_is_pure_nugget(model):
    fitted = fit_variogram(table(3.0), model)
    assert (fitted.nugget, fitted.structures) == (pytest.approx(3), ())


def test_a_class_of_repeats_shows_the_nugget():
    truth, distances = Variogram(0.4, (Structure("spherical", 2, 310),)), np.append(0, DISTANCES)
    assert_allclose(parameters(fit_variogram(table(truth.between(distances), distances))), [0.4, 2, 310], rtol=1e-5)


def test_duplicates_show_the_laboratory_error_which_comes_off_the_nugget():
    rng = np.random.default_rng(0)
    variance, freedom = replicate_variance(
        rng.normal(50, 9, 2000).repeat(2) + rng.normal(0, 2, 4000), np.arange(4000) // 2
    )
    assert (variance, freedom) == (pytest.approx(4, rel=0.08), 2000)
    assert [without_error(Variogram(nugget), 4).nugget for nugget in (10, 3)] == [6, 0]


@pytest.mark.parametrize(
    ("sample", "model", "message"),
    [
        (table([1, 2], [10, 20]), "spherical", "needs 3 classes"),
        (table([], []), "spherical", "no pairs"),
        (table(np.nan), "spherical", "missing or negative"),
        (table(1.0), "exponental", "Did you mean 'exponential'"),
        (pd.DataFrame({"gamma": [1]}), "spherical", "columns pairs, distance and semivariance"),
    ],
)
def test_bad_input_is_named(sample, model, message):
    with pytest.raises(InputError, match=message):
        fit_variogram(sample, model)
