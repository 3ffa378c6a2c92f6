import numpy as np
import pytest
import shapely
from scipy.spatial import KDTree

from sondage.designs.purposive.coverage import ClosePairs, coverage_design
from sondage.frames.region import Region

SQUARE = Region(shapely.box(0, 0, 100, 100))
QUARTERS = np.array([[25.0, 25], [25, 75], [75, 25], [75, 75]])


def test_four_points_take_the_quarters_of_a_square():
    design = coverage_design(SQUARE, 4, np.random.default_rng(1))
    assert KDTree(design.points).query(QUARTERS)[0].max() < 2
    assert design.mean_squared_distance == pytest.approx(50**2 / 6, rel=0.01)


def test_infill_takes_the_empty_quarter():
    design = coverage_design(SQUARE, 1, np.random.default_rng(1), existing=QUARTERS[:3])
    assert np.hypot(*(design.points[0] - QUARTERS[3])) < 2


@pytest.mark.parametrize("count", [100, 600])
def test_many_points_come_near_the_hexagonal_bound(count):
    bound = 5 / (18 * np.sqrt(3)) * SQUARE.area / count
    points = coverage_design(SQUARE, count, np.random.default_rng(1)).points
    distances = KDTree(points).query(SQUARE.draw(50_000, np.random.default_rng(2)))[0]
    assert bound < np.mean(distances**2) < 1.12 * bound


def test_no_point_lies_on_an_island():
    ring = Region(SQUARE.geometry.difference(shapely.box(10, 10, 90, 90)))
    assert ring.contains(coverage_design(ring, 2, np.random.default_rng(1)).points).all()


def test_close_pairs_are_part_of_the_count():
    design = coverage_design(SQUARE, 30, np.random.default_rng(1), pairs=ClosePairs(0.1, 2.0))
    assert (len(design.points), design.paired) == (30, 3)
    assert KDTree(design.points[:27]).query(design.points[27:])[0] == pytest.approx([2, 2, 2])
