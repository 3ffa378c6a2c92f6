import numpy as np
import pytest
import shapely
from land import LINEAR, SHAPES, on, repeats
from numpy.testing import assert_allclose

from sondage.designs.base import NotOffered
from sondage.designs.probability.cluster import Cluster
from sondage.errors import InputError


def test_transects_keep_their_spacing_and_direction():
    for xy in repeats(on(Cluster, SHAPES["field"], spacing=10.0, azimuth=30.0), 4, 50):
        assert_allclose(np.diff(xy, axis=0), np.tile([5, 75**0.5], (len(xy) - 1, 1)))


def test_transects_run_along_a_sliver():
    assert on(Cluster, SHAPES["sliver"]).draw((1, 4, 1), np.random.default_rng(0)).facts["azimuth"] == 57


def test_the_longest_transect_keeps_four_fifths_of_its_points():
    """Across a width W it keeps m - (m² - 1) spacing/(3 W) points: 81% of 12, and less than 80% of 13."""
    design = on(Cluster, shapely.box(0, 0, 100, 60), spacing=4.8)
    assert design.model(LINEAR).most[1] == 12
    drawn = design.draw((10, 12, 1), np.random.default_rng(0))
    assert drawn.facts["expected_points"] == pytest.approx(10 * (12 - 143 * 4.8 / 300), rel=0.01)


def test_reserves_are_whole_transects():
    drawn = on(Cluster, SHAPES["field"]).draw((4, 5, 1), np.random.default_rng(0), reserves=0.3)
    reserves = drawn.points[drawn.points["role"] == "reserve"]
    assert set(zip(reserves["draw"], reserves["replaces"], strict=True)) == {(5, "primary"), (6, "primary")}
    assert len(drawn.shapes) == 4


def test_a_spacing_that_does_not_fit():
    with pytest.raises(NotOffered, match="500 m apart do not fit"):
        on(Cluster, SHAPES["field"], spacing=500.0).model(LINEAR)
    with pytest.raises(InputError, match="above 0"):
        on(Cluster, SHAPES["field"], spacing=0.0)
