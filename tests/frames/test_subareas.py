import numpy as np
import pytest
import shapely
from shapely import LineString, Point, box

from sondage.errors import InputError
from sondage.frames.region import Region
from sondage.frames.subareas import Classifier, Conditions, Influence, Layer, Limits, divide_lake, locate, shore_towards

LIMITS = Limits(sheltered_fetch=600, wind_sector=0, least_width=100, least_share=0.02)
LAKE = Region(box(0, 0, 6000, 3000))


def divide(lake=LAKE, limits=LIMITS, wind_from=None, influences=(), **classes):
    classifiers = [Classifier(name, known, calm=["deep"]) for name, known in classes.items()]
    subareas = divide_lake(lake, Conditions(classifiers, wind_from, influences), limits)
    shapes = [subarea.region.geometry for subarea in subareas]
    assert shapely.is_valid(shapes).all()
    assert shapely.area(shapes).sum() == pytest.approx(lake.area, rel=1e-5)
    assert shapely.union_all(shapes).symmetric_difference(lake.geometry).area < 1e-5 * lake.area
    return subareas


def described(character):
    words = (character.exposure, *dict(character.classes).values())
    return character.influence or ", ".join(filter(None, words)) or "open water"


def hectares(subareas):
    return {described(subarea.character): pytest.approx(subarea.region.area / 1e4, rel=0.02) for subarea in subareas}


def test_a_lake_of_which_nothing_is_known_stays_whole():
    (whole,) = divide()
    assert (whole.name, whole.length, whole.width, whole.azimuth) == ("I", 6000, 3000, 90)


def test_a_south_wind_shelters_the_south():
    exposed, sheltered = divide(wind_from=180, depth="shallow")
    assert hectares([exposed, sheltered]) == {"exposed, shallow": 1440, "sheltered, shallow": 360}
    assert sheltered.mean_fetch == pytest.approx(300, rel=0.03)
    assert locate([exposed.region, sheltered.region], np.array([[10, 10], [10, 2000], [10, -5]])).tolist() == [1, 0, 1]


def test_wind_does_not_divide_deep_water():
    depth = Layer([box(0, 0, 2000, 3000), box(2000, 0, 6000, 3000)], ["deep", "shallow"])
    assert hectares(divide(wind_from=180, depth=depth)) == {
        "deep": 600,
        "exposed, shallow": 960,
        "sheltered, shallow": 240,
    }


def test_soundings_give_their_depth_to_the_nearest_water():
    soundings = Layer(
        [Point(1000, 1500), Point(3000, 1500), Point(5000, 1500), Point(9, 9)],
        ["very shallow", "shallow", "shallow", None],
    )
    assert hectares(divide(depth=soundings)) == {"very shallow": 600, "shallow": 1200}


def test_layers_that_fit_badly_leave_no_slivers():
    sediment = Layer([box(20, 30, 2990, 2980), box(3010, 10, 5970, 2960), box(0, 0, 90, 90)], ["sand", "loam", "peat"])
    current = Layer([box(0, 0, 3040, 3000), box(3040, 0, 6000, 3000)], ["strong current", "weak current"])
    subareas = divide(sediment=sediment, current=current)
    assert hectares(subareas) == {"sand, strong current": 906, "loam, weak current": 894}


def test_a_narrow_route_keeps_its_shape_and_cuts_the_lake():
    route = Influence("shipping route", [LineString([(-10, 1000), (6010, 1000)])], 25)
    harbour = Influence("harbour", [Point(3000, 3000)], 200)
    areas = [
        (subarea.character.influence, subarea.region.area / 1e4) for subarea in divide(influences=[harbour, route])
    ]
    expected = [(None, 1178.7), (None, 585), ("shipping route", 30), ("harbour", 2 * np.pi)]
    assert areas == [(kind, pytest.approx(area, rel=0.01)) for kind, area in expected]


def test_a_pool_beside_the_lake_joins_it():
    assert len(divide(Region(LAKE.geometry.union(box(6100, 0, 6150, 50))))) == 1


@pytest.mark.parametrize("seed", range(4))
def test_ragged_layers_still_tile_the_lake(seed):
    rng = np.random.default_rng(seed)
    lake = Region(shapely.union_all(shapely.buffer(shapely.points(rng.uniform(0, 4000, (12, 2))), 800)))
    depth = Layer(shapely.points(lake.draw(40, rng)), rng.choice(["very shallow", "shallow", "deep"], 40))
    route = Influence("shipping route", [LineString(lake.draw(3, rng))], 60)
    for subarea in divide(lake, depth=depth, wind_from=rng.uniform(0, 360), influences=[route]):
        assert subarea.character.influence or subarea.region.area >= 0.02 * lake.area


def test_layers_elsewhere_are_refused():
    with pytest.raises(InputError, match="depth layer has no values in the lake"):
        divide(depth=Layer([box(1e5, 0, 2e5, 10)], ["shallow"]))
    with pytest.raises(InputError, match="no harbour lies in the lake"):
        divide(influences=[Influence("harbour", [Point(-900, 0)], 100)])


def test_compass_points_name_places_on_the_shore():
    assert shore_towards(LAKE, 135).distance(Point(6000, 0)) < 1e-6
    assert shore_towards(LAKE, 0).distance(Point(3000, 3000)) < 1e-6


def test_the_ketelmeer_is_sheltered_along_its_southern_shore(shared):
    from pyogrio import raw

    lake = Region(shapely.from_wkb(raw.read(shared / "data/ketelmeer/lake.gpkg")[2][0]))
    subareas = divide(lake, Limits(1000, 84, 100, 0.02), wind_from=225, depth="shallow")
    south, north = np.array([[176_000, 511_000], [176_000, 513_500]])
    found = locate([subarea.region for subarea in subareas], np.array([south, north]))
    assert [subareas[index].character.exposure for index in found] == ["sheltered", "exposed"]
    assert subareas[found[0]].length > 7000 > 7 * subareas[found[0]].width
