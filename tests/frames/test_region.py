import math

import numpy as np
import pytest
import shapely
from land import MAPS, SHAPES, by_rejection, features
from numpy.testing import assert_allclose

from sondage.errors import InputError
from sondage.frames.region import Region

shapes = pytest.mark.parametrize("geometry", SHAPES.values(), ids=SHAPES)


@shapes
@pytest.mark.parametrize("mesh", ["mesh", "curve"])
def test_points_fall_in_every_quarter_in_proportion_to_its_area(geometry, mesh):
    region, count = Region(geometry), 40_000
    xy = getattr(region, mesh).at(np.random.default_rng(0).random((count, 2)))
    assert region.contains(xy).all()
    for x, y in xy[:8]:
        share = (geometry & shapely.box(-1e7, -1e7, x, y)).area / geometry.area
        assert np.mean((xy <= (x, y)).all(axis=1)) == pytest.approx(share, abs=2 / math.sqrt(count))


def test_the_corners_of_the_unit_square_stay_in_the_region():
    region = Region(shapely.box(0, 0, 4, 2))
    assert region.contains(region.at([(0, 0), (0, 1), (1, 0), (1, 1)])).all()


def test_mean_distance_in_a_finely_drawn_disc_on_the_national_grid():
    disc = Region(shapely.Point(250_000, 590_000).buffer(100, quad_segs=5000))
    assert np.hypot(*disc.pair_lags().T).mean() == pytest.approx(12_800 / (45 * math.pi), rel=0.001)


@shapes
def test_pairs_give_the_mean_semivariance_of_random_pairs(geometry):
    a, b = np.split(by_rejection(geometry, 400_000, np.random.default_rng(1)), 2)
    truth, found = (np.minimum(np.hypot(*lags.T), 150) for lags in (a - b, Region(geometry).pair_lags()))
    assert found.mean() == pytest.approx(truth.mean(), rel=0.003)


@pytest.mark.parametrize("name", MAPS)
def test_triangles_tile_real_maps(shared, name):
    region = Region(shapely.union_all(features(shared, name)))
    assert shapely.area(shapely.polygons(region.triangles)).sum() == pytest.approx(region.area, rel=1e-9)
    assert region.contains(region.triangles.mean(axis=1)).all()


@shapes
def test_nodes_lie_inside_and_balance_at_the_centroid(geometry):
    region = Region(geometry)
    nodes = region.nodes(333)
    assert len(np.unique(nodes, axis=0)) == 333
    assert region.contains(nodes).all()
    assert_allclose(nodes.mean(axis=0), region.centroid, atol=0.01 * np.ptp(nodes, axis=0).max())


def test_a_crossed_outline_is_mended():
    assert Region(shapely.Polygon([(0, 0), (2, 2), (2, 0), (0, 2)])).area == pytest.approx(2)


@pytest.mark.parametrize(
    "geometry", [None, shapely.Polygon(), shapely.LineString([(0, 0), (1, 1)]), shapely.box(0, 0, 5, 0)]
)
def test_no_surface_is_refused(geometry):
    with pytest.raises(InputError, match="no surface"):
        Region(geometry)


def test_endless_coordinates_are_refused():
    with pytest.raises(InputError, match="not numbers"):
        Region(shapely.Polygon([(0, 0), (1, 0), (math.inf, 1)]))
