import numpy as np
import pytest
import shapely
from land import SHAPES

from sondage.frames.lattice import Placements, lattice_points
from sondage.frames.region import Region

STEPS = np.array([[31.0, 4.0], [9.0, 27.0]])


@pytest.mark.parametrize("geometry", SHAPES.values(), ids=SHAPES)
def test_rows_find_the_points_that_a_test_of_each_finds(geometry):
    region = Region(geometry)
    origin, every = region.centroid + 0.123, np.argwhere(np.ones((240, 240))) - 120
    inside = every[shapely.contains_xy(geometry, *(origin + every @ STEPS).T)]
    assert sorted(lattice_points(region, origin, STEPS).tolist()) == inside.tolist()


@pytest.mark.parametrize("name", ["holed", "islands"])
def test_the_contrast_is_the_variance_between_the_copies(name):
    """The semivariance of the surface z = x is half the squared lag in x."""
    placements = Placements.of(Region(SHAPES[name]), STEPS, 400)
    xy = placements.points @ placements.steps
    shifts = np.round(xy @ np.linalg.inv(STEPS) % 1, 6) % 1
    copy = np.unique(shifts, axis=0, return_inverse=True)[1]
    means = np.bincount(copy, xy[:, 0]) / np.bincount(copy)
    lags, weights = placements.contrast()
    assert np.array_equal(np.bincount(copy)[copy], placements.counts)
    assert weights @ lags[:, 0] ** 2 / 2 == pytest.approx(means[copy].var())
