import numpy as np
import pyogrio.raw
import pytest
import shapely
from shapely import LineString

from sondage.designs.base import NotOffered, Prior
from sondage.designs.probability.courses import course_variances, mean_semivariance, semivariance_matrix
from sondage.errors import InputError
from sondage.frames.network import build_network
from sondage.frames.strata import Stratum
from sondage.geostat.variogram import Structure, Variogram

ALONG_1998 = Variogram(476, (Structure("linear", slope=0.005624, range=50_000),))
ACROSS_1998 = Variogram(0, (Structure("spherical", 365, 23),))
UNBOUNDED = Prior(Variogram(0, (Structure("linear", slope=1),)))
SHORT = Variogram(5, (Structure("exponential", 100, 120),))
LINES = [
    LineString([(0, 0), (200, 0)]),
    LineString([(200, 0), (200, 150), (160, 150), (160, 30)]),
    LineString([(100, 0), (100, -90), (200, -90)]),
    LineString([(200, -90), (200, 0)]),
    LineString([(0, 40), (120, 40)]),
]


def mapped(lines, widths, unit_length=None):
    network = build_network(lines, widths, 1.0, unit_length)
    return Stratum("water", network.areas.sum(), network=network, lines=np.arange(len(network.lines)), linear=True)


def components(stratum, prior, distance):
    variances = course_variances(stratum, prior, distance)
    return variances.components(variances.shares)


def test_components_of_a_real_ditch_network(shared):
    meta, _, shapes, fields = pyogrio.raw.read(shared / "data/dommelerwaard/watercourses.gpkg")
    kinds = fields[list(meta["fields"]).index("categorieoppwaterlichaam")]
    stratum = mapped(shapely.from_wkb(shapes), [{"primair": 6, "secundair": 4, "tertiair": 2}[kind] for kind in kinds])
    prior = Prior(Variogram(0, (Structure("spherical", 450, 35), Structure("spherical", 75, 11_000))))
    assert stratum.area == pytest.approx(202_167, abs=1)
    assert components(stratum, prior, "independent") == pytest.approx((141, 350, 32.8), rel=0.003)


@pytest.mark.parametrize(("unit_length", "width", "published"), [(3634, 21.19, 153.5), (2749, 20.91, 151.8)])
def test_second_component_of_the_1998_report(unit_length, width, published):
    # The report gives no widths; these are the ones at which the closed form gives its third components.
    ratio = width / 23
    assert 365 * (ratio / 2 - ratio**3 / 20) == pytest.approx(published, rel=0.003)
    stratum = Stratum("polder", 4e6, linear=True, unit_length=unit_length, width=width)
    _, between_transects, within = components(stratum, Prior(ALONG_1998, ACROSS_1998), "network")
    assert (between_transects, within) == pytest.approx((329.3, published), rel=0.003)


def test_the_regularised_nugget_stops_at_zero():
    prior = Prior(Variogram(10, (Structure("linear", slope=0.03),)), across=Variogram(50))
    assert components(mapped(LINES[:1], 8), prior, "network") == pytest.approx((0, 0.03 * 200 / 3, 50), 1e-3, 1e-9)


@pytest.mark.parametrize("distance", ["network", "straight"])
@pytest.mark.parametrize("unit_length", [None, 300, 4])
def test_cutting_a_canal_into_units_leaves_its_mean_distance(distance, unit_length):
    stratum = mapped([LineString([(0, 0), (3000, 0)])], 0.1, unit_length)
    assert mean_semivariance(stratum, UNBOUNDED, distance) == pytest.approx(1000, rel=0.001)


def test_straight_distances_match_random_pairs_of_coordinates():
    stratum, rng = mapped(LINES, [8, 3, 5, 2, 4]), np.random.default_rng(0)
    a, b = (stratum.network.locate(*stratum.network.at(stratum.lines, rng.random((300_000, 2)))) for _ in range(2))
    expected = SHORT.between(np.hypot(*(a - b).T)).mean()
    assert mean_semivariance(stratum, Prior(SHORT), "straight") == pytest.approx(expected, rel=0.003)


@pytest.mark.parametrize("distance", ["network", "straight", "independent"])
@pytest.mark.parametrize(
    "prior",
    [Prior(SHORT), Prior(SHORT, ACROSS_1998), Prior(SHORT, ACROSS_1998, quality=(SHORT.scaled(0.002), 0.3, 40))],
)
def test_the_stratum_mean_is_the_mean_over_all_pairs_of_an_even_spread(distance, prior):
    stratum, index = mapped(LINES, [8, 3, 5, 2, 4]), np.arange(600) + 0.5
    positions = stratum.network.at(stratum.lines, np.column_stack([index / 600, index * 0.618034 % 1]))
    matrix = semivariance_matrix(stratum, prior, distance, *positions)
    assert not matrix.diagonal().any()
    assert mean_semivariance(stratum, prior, distance) == pytest.approx(matrix.mean(), rel=0.003)


def test_points_of_one_transect_follow_the_variogram_across():
    line, along, across = np.zeros(3, dtype=int), np.array([0.2, 0.2, 0.7]), np.array([0, 0.5, 0.5])
    matrix = semivariance_matrix(mapped(LINES[:1], 8), Prior(ALONG_1998, ACROSS_1998), "network", line, along, across)
    assert matrix[0, 1:] == pytest.approx([ACROSS_1998(4), ALONG_1998(100)])


@pytest.mark.parametrize(
    "numbers", [{"units": 4, "unit_length": 500}, {"units": 4, "width": 6}, {"length": 2000, "unit_length": 500}]
)
def test_numbers_give_what_a_map_of_equal_courses_gives(numbers):
    on_map = mapped([LineString([(0, y), (500, y)]) for y in (0, 50, 100, 150)], 6)
    stratum = Stratum("water", 12_000, linear=True, **numbers)
    assert components(stratum, Prior(SHORT), "network") == pytest.approx(components(on_map, Prior(SHORT), "network"))


def test_without_units_a_length_is_one_course_and_an_area_alone_gives_the_sill():
    canal = Stratum("canal", 300, linear=True, length=3000)
    assert mean_semivariance(canal, UNBOUNDED, "network") == pytest.approx(1000, rel=0.001)
    assert mean_semivariance(Stratum("water", 300, linear=True), Prior(SHORT), "network") == 105


@pytest.mark.parametrize(
    ("lines", "prior", "distance"),
    [
        (LINES, UNBOUNDED, "network"),
        (LINES[:2], UNBOUNDED, "independent"),
        (LINES[:1], Prior(UNBOUNDED.variogram, quality=(Variogram(0.25), 0.5, 30)), "straight"),
    ],
)
def test_a_missing_sill_asks_where_the_variogram_levels_off(lines, prior, distance):
    with pytest.raises(InputError, match=r"prior\.levels_off"):
        mean_semivariance(mapped(lines, 2), prior, distance)


def test_what_cannot_be_worked_out_is_explained():
    bare = Stratum("water", 300, linear=True)
    with pytest.raises(NotOffered, match="no known length and width"):
        course_variances(bare, Prior(SHORT), "network")
    with pytest.raises(NotOffered, match="needs the width"):
        mean_semivariance(bare, Prior(SHORT, ACROSS_1998), "network")
    with pytest.raises(NotOffered, match="compass direction"):
        mean_semivariance(bare, Prior(Variogram(0, (Structure("spherical", 1, 9, ratio=0.5),))), "network")
    with pytest.raises(InputError, match="Did you mean 'straight'"):
        mean_semivariance(bare, Prior(SHORT), "strait")
