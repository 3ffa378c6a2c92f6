import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose
from pykrige import OrdinaryKriging
from scipy.spatial import KDTree

from sondage.designs.purposive.grid import fitted_grid, grid_for_sd, grid_of, grid_sd, lay_grid, spacing_for_sd
from sondage.designs.purposive.map_error import map_error
from sondage.errors import InfeasibleError, InputError
from sondage.frames.region import Region
from sondage.geostat.variogram import Structure, Variogram

SQUARE = Region(shapely.box(0, 0, 1000, 1000))
BENT = Region(shapely.box(0, 0, 1000, 1000).difference(shapely.box(300, 300, 1000, 1000)))
MODEL = Variogram(0.1, (Structure("spherical", 1.0, 400),))


def peer_variance(points, targets):
    peer = OrdinaryKriging(*points.T, np.arange(len(points)), "spherical", {"psill": 1.0, "range": 400, "nugget": 0.1})
    return np.asarray(peer.execute("points", *targets.T)[1])


@pytest.mark.parametrize(("pattern", "neighbours"), [("square", 4), ("triangular", 6)])
def test_neighbours_lie_one_spacing_apart(pattern, neighbours):
    grid = lay_grid(SQUARE, 100, pattern, azimuth=20)
    distances = KDTree(grid.points).query([500, 500], k=neighbours + 2)[0]
    assert_allclose(distances[:-1], [0] + [100] * neighbours, atol=1e-9)
    assert distances[-1] > 140


@pytest.mark.parametrize("pattern", ["square", "triangular"])
@pytest.mark.parametrize("count", [1, 2, 7, 23, 100])
def test_a_grid_has_the_number_of_points_asked(pattern, count):
    for region in (SQUARE, BENT):
        points = grid_of(region, count, pattern).points
        assert len(points) == count and region.contains(points).all()


def test_the_largest_sd_is_the_peers_in_the_middle_of_a_cell():
    points = np.mgrid[:12, :12].reshape(2, -1).T * 100.0
    assert grid_sd(100, MODEL) ** 2 == pytest.approx(peer_variance(points, np.array([[550.0, 550]]))[0], rel=1e-3)


def test_triangles_beat_squares_at_equal_density():
    assert grid_sd(100 / np.sqrt(np.sqrt(3) / 2), MODEL, "triangular") < grid_sd(100, MODEL)


def test_spacing_meets_the_limit_and_shrinks_with_laboratory_error():
    spacing = spacing_for_sd(0.6, MODEL, 1000)
    assert grid_sd(spacing, MODEL) == pytest.approx(0.6, rel=1e-3)
    assert spacing_for_sd(0.6, MODEL, 1000, measurement_variance=0.2) < spacing


@pytest.mark.parametrize("pattern", ["square", "triangular"])
def test_the_limit_holds_up_to_the_edge(pattern):
    grid = grid_for_sd(BENT, 0.6, MODEL, pattern)
    targets = np.vstack([BENT.draw(3000, np.random.default_rng(1)), shapely.get_coordinates(BENT.geometry)])
    assert np.sqrt(peer_variance(grid.points, targets).max()) < 0.6 * 1.01
    assert grid.added < len(grid.points) / 2


def test_map_error_agrees_with_the_peer():
    points = BENT.draw(20, np.random.default_rng(1))
    expected = peer_variance(points, BENT.draw(20_000, np.random.default_rng(2)))
    error = map_error(BENT, points, MODEL)
    assert (error.mean_variance, error.largest_variance) == pytest.approx((expected.mean(), expected.max()), rel=0.02)


def test_no_grid_gets_under_the_nugget():
    with pytest.raises(InfeasibleError, match="nugget") as caught:
        grid_for_sd(SQUARE, 0.3, MODEL)
    assert caught.value.would_do["constraints.kriging_sd"] > 0.1**0.5


def test_a_slip_of_units_is_refused():
    with pytest.raises(InputError, match="Check the units"):
        lay_grid(SQUARE, 0.1)


def test_a_fitted_grid_on_a_rectangle_is_the_centred_grid():
    grid = fitted_grid(Region(shapely.box(0, 0, 2000, 6000)), (6, 4), azimuth=0)
    expected = (np.mgrid[:4, :6].reshape(2, -1).T + 0.5) * [500, 1000]
    assert KDTree(grid.points).query(expected)[0].max() < 1e-6
    assert (grid.spacing, grid.row_spacing) == pytest.approx((1000, 500))


def test_a_fitted_row_follows_a_bend():
    assert BENT.contains(fitted_grid(BENT, (7, 1), azimuth=135).points).sum() == 7
