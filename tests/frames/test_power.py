import numpy as np
import shapely
from numpy.testing import assert_allclose

from sondage.frames.power import equal_cells
from sondage.frames.transport import Sites


def test_uneven_centres_on_a_line_get_equal_slices():
    centres = np.array([[5.0, 5], [12, 5], [70, 5]])
    cells = equal_cells(shapely.box(0, 0, 90, 10), Sites(centres, np.zeros(3)))
    assert_allclose(shapely.bounds(cells)[:, 2], [30, 60, 90], rtol=1e-5)


def test_a_cell_reaches_across_a_gap_for_what_it_lacks():
    islands = shapely.box(0, 0, 10, 10) | shapely.box(500, 0, 530, 10)
    cells = equal_cells(islands, Sites(np.array([[5.0, 5], [515, 5]]), np.zeros(2)))
    assert_allclose(shapely.bounds(cells[0]), [0, 0, 510, 10], atol=1e-3)


def test_an_empty_cell_is_reported():
    assert equal_cells(shapely.box(0, 0, 10, 10), Sites(np.array([[5.0, 5], [90, 5]]), np.zeros(2))) is None
