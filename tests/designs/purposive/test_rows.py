import numpy as np
import shapely
from numpy.testing import assert_allclose

from sondage.designs.purposive.rows import rows_design
from sondage.frames.region import Region


def test_two_rows_cross_in_the_middle_of_a_wide_area():
    design = rows_design(Region(shapely.box(0, 0, 2000, 2000)), 65, 16, azimuth=90)
    assert np.bincount(design.rows).tolist() == [0, 17, 16]
    assert_allclose(np.ptp(design.points[design.rows == 1], axis=0), [4 * 260, 0], atol=1e-9)
    assert_allclose(np.ptp(design.points[design.rows == 2], axis=0), [0, 4 * 260], atol=1e-9)
    assert_allclose(design.points.mean(axis=0), [1000, 1000], atol=60)


def test_a_short_strip_holds_part_of_one_row():
    design = rows_design(Region(shapely.box(0, 0, 100, 1050)), 100, 16, azimuth=0, crossed=False)
    assert (len(design.points), design.missing) == (11, 6)
