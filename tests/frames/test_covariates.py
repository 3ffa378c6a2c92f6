import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose

from sondage.frames.covariates import Grid

GRID = Grid(-53.0, -51.0, 7.0, 5.0, 17, 23)
RING = shapely.Point(0, 0).buffer(48).difference(shapely.box(-18, -11, 10, 14))  # the hole follows the cells


@pytest.mark.parametrize("shape", [RING, shapely.box(1, 1, 2, 2), shapely.box(*GRID.bounds)])
def test_a_cover_has_the_area_that_lies_in_each_cell(shape):
    cover, every = GRID.cover(shape), shapely.area(shapely.intersection(GRID.boxes(np.arange(GRID.size)), shape))
    assert cover.cells.tolist() == np.flatnonzero(every).tolist()
    assert_allclose(cover.areas, every[cover.cells])


def test_cells_drawn_by_area_give_uniform_points():
    shape, rng = shapely.Polygon([(0, 0), (13, 0), (0, 9)]), np.random.default_rng(1)
    cover = GRID.cover(shape)
    xy = cover.points_in(rng.choice(cover.cells, 4000, p=cover.areas / shape.area), rng)
    assert shapely.contains_xy(shape, *xy.T).all()
    assert_allclose(xy.mean(axis=0), (13 / 3, 3), atol=0.15)
