import gstools
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from sondage.errors import InputError
from sondage.geostat.covariance import Block
from sondage.geostat.kriging import KrigingModel, area_mean, krige, model_mean
from sondage.geostat.observations import Observations
from sondage.geostat.variogram import Structure, Variogram

MODEL = Variogram(0.1, (Structure("exponential", 1.0, 200),))
PEER = gstools.Exponential(dim=2, var=1.0, len_scale=200, nugget=0.1)
REGULAR = Block.of_cells(np.array([[x, y] for x in (-15.0, -5, 5, 15) for y in (-15, -5, 5, 15)]))


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("ok", {}),
        ("ok_nmax16", {"neighbours": 16}),
        ("uk_xy", {"trend": 1}),
        ("block40_gauss", {"block": (40, 40)}),
        ("block40_regular4x4", {"block": REGULAR}),
    ],
)
def test_meuse_equals_gstat(meuse, name, options):
    gstat = meuse.gstat(name)
    ours = krige(meuse.xy, meuse.zinc, gstat[["x", "y"]], meuse.variogram, **options)
    assert_allclose(ours, [gstat["pred"], gstat["var"]], atol=1e-7, rtol=0)


@pytest.mark.parametrize(
    ("options", "peer_options"),
    [
        ({}, {}),
        ({"mean": 9.5}, {"mean": 9.5, "unbiased": False}),
        ({"trend": 1}, {"drift_functions": "linear"}),
        ({"trend": 2}, {"drift_functions": "quadratic"}),
    ],
)
def test_equals_gstools(scatter, options, peer_options):
    origin = scatter.xy.mean(axis=0)
    peer = gstools.krige.Krige(PEER, (scatter.xy - origin).T, scatter.values, pseudo_inv=False, **peer_options)
    ours = krige(scatter.xy, scatter.values, scatter.targets, MODEL, **options)
    assert_allclose(ours, peer((scatter.targets - origin).T), atol=1e-7)


def test_anisotropy_equals_gstools(scatter):
    model = Variogram(0.1, (Structure("exponential", 1.0, 200, azimuth=60, ratio=0.3),))
    peer = gstools.Exponential(dim=2, var=1.0, len_scale=200, nugget=0.1, anis=0.3, angles=np.radians(30))
    expected = gstools.krige.Ordinary(peer, scatter.xy.T, scatter.values)(scatter.targets.T)
    assert_allclose(krige(scatter.xy, scatter.values, scatter.targets, model), expected, atol=1e-7)


def test_an_unbounded_variogram_equals_the_system_in_semivariances(scatter):
    line = Variogram(0.2, (Structure("linear", slope=0.01),))
    targets = np.vstack([scatter.targets, scatter.targets[0] + 50_000])
    matrix = np.pad(line(np.linalg.norm(scatter.xy[:, None] - scatter.xy, axis=2)), (0, 1), constant_values=1)
    matrix[-1, -1] = 0
    sides = np.vstack([line(np.linalg.norm(scatter.xy[:, None] - targets, axis=2)), np.ones(len(targets))])
    weights = np.linalg.solve(matrix, sides)
    expected = scatter.values @ weights[:-1], (weights * sides).sum(axis=0)
    assert_allclose(krige(scatter.xy, scatter.values, targets, line), expected, rtol=1e-9)


def test_measurement_error_is_filtered_out(scatter):
    noisy, noisy_variance = krige(scatter.xy, scatter.values, scatter.targets, MODEL)
    clean = krige(scatter.xy, scatter.values, scatter.targets, Variogram(0.04, MODEL.structures), error_variance=0.06)
    assert_allclose(clean, [noisy, noisy_variance - 0.06])


@pytest.mark.parametrize("neighbours", [None, 8])
def test_data_are_honoured_and_variances_never_negative(scatter, neighbours):
    prediction, variance = krige(scatter.xy, scatter.values, scatter.xy, MODEL, neighbours)
    assert_allclose(prediction, scatter.values)
    assert variance.min() >= 0 and variance.max() < 1e-12


@pytest.mark.parametrize("neighbours", [None, 12])
@pytest.mark.parametrize("shift", [0, 1e-7])
def test_repeated_locations_are_not_singular_even_for_a_smooth_model(scatter, neighbours, shift):
    xy, values = np.vstack([scatter.xy, scatter.xy + shift]), np.tile(scatter.values, 2)
    smooth = Variogram(0, (Structure("gaussian", 1.0, 60),))
    prediction, variance = krige(xy, values, scatter.xy, smooth, neighbours)
    assert_allclose(prediction, scatter.values, atol=1e-4)
    assert variance.min() >= 0


def test_row_order_changes_nothing_even_among_equally_near_neighbours():
    rng = np.random.default_rng(0)
    xy = np.array([[x, y] for x in range(0, 500, 50) for y in range(0, 500, 50)])
    values, order = rng.normal(size=100), rng.permutation(100)
    assert_array_equal(krige(xy, values, xy + 25, MODEL, 6), krige(xy[order], values[order], xy + 25, MODEL, 6))


@pytest.mark.parametrize("neighbours", [None, 5])
def test_constant_values_give_that_constant_for_sure(scatter, neighbours):
    prediction, variance = krige(scatter.xy, np.full(80, 7.0), scatter.targets, Variogram(), neighbours)
    assert_allclose(prediction, 7)
    assert_allclose(variance, 0, atol=1e-50)


def test_one_point_and_no_targets():
    assert_allclose(krige([[0, 0]], [3], [[100, 0]], MODEL), [[3], 2 * MODEL([100])])
    assert krige([[0, 0], [1, 1]], [3, 4], [], MODEL, 1)[0].shape == (0,)


def test_pure_nugget_gives_the_plain_mean_for_area_and_model(scatter):
    data, expected = Observations.merged(scatter.xy, scatter.values), (scatter.values.mean(), 2 / 80)
    assert area_mean(KrigingModel.of(data, Variogram(2.0)), scatter.targets) == pytest.approx(expected)
    assert model_mean(data, Variogram(2.0)) == pytest.approx(expected)


def test_variances_of_area_and_model_mean_match_simulation(scatter, gaussian_fields):
    smooth, xy, cells = Variogram(0, MODEL.structures), scatter.xy[:15], scatter.xy[15:]
    fields = gaussian_fields(scatter.xy, smooth, 20_000)
    units = [Observations.merged(xy, unit) for unit in np.eye(15)]
    for results, truth in [
        ([area_mean(KrigingModel.of(unit, smooth), cells) for unit in units], fields[:, 15:].mean(axis=1)),
        ([model_mean(unit, smooth) for unit in units], 0),
    ]:
        weights, variances = np.transpose(results)
        assert np.mean((fields[:, :15] @ weights - truth) ** 2) == pytest.approx(variances[0], rel=0.03)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"values": [1, np.nan, 3]}, "point 2 has no value"),
        ({"values": [1, 2]}, "3 points and values of shape"),
        ({"values": ["a", "b", "c"]}, "not all numbers"),
        ({"targets": [[0, np.inf]]}, "target point 1 has no coordinates"),
        ({"xy": [[0, 1, 2], [0, 1, 2]]}, "a row of x and y"),
        ({"neighbours": 0}, "cannot use 0 neighbours"),
        ({"trend": 1}, "too nearly in line"),
        ({"error_variance": -1}, "no variance"),
        ({"mean": 1, "variogram": Variogram(0, (Structure("linear", slope=1),))}, "with a sill"),
    ],
)
def test_bad_input_is_named(change, message):
    good = {"xy": [[0, 0], [1, 1], [2, 2]], "values": [1, 2, 3], "targets": [[0, 1]], "variogram": MODEL}
    with pytest.raises(InputError, match=message):
        krige(**good | change)


def test_a_model_that_is_not_valid_in_the_plane_is_refused():
    xy = np.array([[x, y] for x in range(12) for y in range(12)])
    with pytest.raises(InputError, match="along a line only"):
        krige(xy, xy[:, 0], [[0.5, 0.5]], Variogram(0, (Structure("linear", slope=1, range=2**0.5),)))
