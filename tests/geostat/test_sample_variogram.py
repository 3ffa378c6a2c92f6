import gstools
import numpy as np
import pytest
from numpy.testing import assert_allclose

from sondage.errors import InputError
from sondage.geostat.sample_variogram import cross_variogram, network_variogram, relative_variogram, sample_variogram


@pytest.mark.parametrize(("name", "options"), [("", {}), ("_cressie", {"robust": True}), ("_resid_xy", {"trend": 1})])
def test_meuse_equals_gstat(meuse, name, options):
    gstat = meuse.gstat(f"variogram{name}")[["np", "dist", "gamma"]]
    assert_allclose(sample_variogram(meuse.xy, meuse.zinc, **options), gstat, rtol=1e-9)


@pytest.mark.parametrize("azimuth", [None, 0, 60, 135])
def test_many_points_equal_gstools(azimuth):
    rng = np.random.default_rng(0)
    xy, values = rng.uniform(0, 1000, (700, 2)), rng.normal(size=700)
    direction = {} if azimuth is None else {"angles": np.radians(90 - azimuth), "angles_tol": np.radians(22.5)}
    _, gamma, pairs = gstools.vario_estimate(xy.T, values, np.arange(0, 301, 50.0), return_counts=True, **direction)
    ours = sample_variogram(xy, values, 300, 50, azimuth=azimuth)
    assert_allclose([ours["pairs"], ours["semivariance"]], [pairs, gamma])


def test_a_class_holds_its_upper_bound():
    row = np.column_stack([np.arange(10) * 10, np.zeros(10)])
    assert_allclose(sample_variogram(row, np.arange(10), 30, 10), [[9, 10, 0.5], [8, 20, 2], [7, 30, 4.5]])


def test_pooling_pairs_only_within_a_group(scatter):
    alone = sample_variogram(scatter.xy, scatter.values)
    xy, values = np.vstack([scatter.xy, scatter.xy + 3]), np.concatenate([scatter.values, 2 * scatter.values + 99])
    assert_allclose(sample_variogram(xy, values, groups=["a"] * 80 + ["b"] * 80), alone * [2, 1, 2.5])


def test_path_distances_leave_out_unconnected_pairs(scatter):
    groups = np.arange(80) % 3
    distances = np.where(groups[:, None] == groups, np.linalg.norm(scatter.xy[:, None] - scatter.xy, axis=2), np.inf)
    expected = sample_variogram(scatter.xy, scatter.values, 500, groups=groups)
    assert_allclose(network_variogram(distances, scatter.values, 500), expected)


def test_cross_variogram_of_a_multiple(scatter):
    expected = sample_variogram(scatter.xy, scatter.values) * [1, 1, -3]
    assert_allclose(cross_variogram(scatter.xy, scatter.values, -3 * scatter.values), expected)


def test_relative_variogram_recovers_the_power_of_the_mean(scatter):
    pattern, means = scatter.values - scatter.values.mean(), (20, 45, 130)
    values = np.concatenate([mean + pattern * mean**0.415 for mean in means])
    relative, power = relative_variogram(np.tile(scatter.xy, (3, 1)), values, np.repeat(means, 80))
    assert power == pytest.approx(0.83)
    assert_allclose(relative, sample_variogram(scatter.xy, pattern) * [3, 1, 1])


@pytest.mark.parametrize(
    ("xy", "options", "message"),
    [
        ([[1, 1], [1, 1]], {}, "different places"),
        ([[0, 0], [1, 1]], {"cutoff": -5}, "above 0"),
        ([[0, 0], [1, 1]], {"cutoff": 1000, "width": 0.001}, "too narrow"),
        ([[0, 0], [1, 1]], {"groups": [1]}, "one for each point"),
    ],
)
def test_bad_input_is_named(xy, options, message):
    with pytest.raises(InputError, match=message):
        sample_variogram(xy, [1, 2], **options)
