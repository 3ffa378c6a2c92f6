import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose

from sondage.frames.fetch import fetch, sheltered_water
from sondage.frames.region import Region

WITH_ISLAND = Region(shapely.box(0, 0, 4000, 3000).difference(shapely.box(1000, 1000, 1500, 2000)))


def test_an_island_cuts_the_fetch():
    assert_allclose(fetch(WITH_ISLAND, np.array([[2000.0, 1500], [2000, 500], [900, 1500]]), 270), [500, 2000, 900])


@pytest.mark.parametrize("wind", [0, 45, 133, 225])
def test_fetch_agrees_with_cutting_a_ray(wind):
    points = WITH_ISLAND.draw(50, np.random.default_rng(1))
    ends = points + 1e4 * np.array([np.sin(np.radians(wind)), np.cos(np.radians(wind))])
    crossings = shapely.intersection(shapely.linestrings(np.stack([points, ends], 1)), WITH_ISLAND.geometry.boundary)
    assert_allclose(fetch(WITH_ISLAND, points, wind), shapely.distance(shapely.points(points), crossings))


def test_a_fan_of_rays_from_the_middle_of_a_round_lake_gives_its_radius():
    lake = Region(shapely.Point(0, 0).buffer(1000, 64))
    assert_allclose(fetch(lake, np.zeros((1, 2)), 225, sector=84), 1000, rtol=1e-3)


def test_shelter_lies_behind_the_shore_and_the_island():
    expected = shapely.box(0, 0, 400, 3000).union(shapely.box(1500, 1000, 1900, 2000))
    found = sheltered_water(WITH_ISLAND, 270, 0, 400).intersection(WITH_ISLAND.geometry)
    assert found.symmetric_difference(expected).area < 0.02 * expected.area
