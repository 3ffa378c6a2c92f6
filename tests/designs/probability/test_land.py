import numpy as np
import pytest
import shapely

from sondage.designs.base import NotOffered, Prior, Scheme
from sondage.designs.probability.land import LandUnits
from sondage.frames.region import Region
from sondage.frames.strata import Stratum
from sondage.geostat.variogram import Structure, Variogram

PRIOR = Prior(Variogram(7, (Structure("linear", slope=1),)))
IN_A_SQUARE = (2 + np.sqrt(2) + 5 * np.arcsinh(1)) / 15
SQUARE = Region(shapely.box(3, 5, 1003, 1005))
QUARTERS = tuple(Region(shapely.box(x, y, x + 500, y + 500)) for x in (3, 503) for y in (5, 505))


def components(stratum, **sizes):
    variances = LandUnits(stratum, Scheme("three-stage", **sizes), subdivided=True).variances(PRIOR)
    return variances.components(variances.shares)


@pytest.mark.parametrize(
    ("stratum", "block_size", "side"),
    [
        (Stratum("mapped", 1e6, region=SQUARE), 200, 200),
        (Stratum("one block", 1e6, region=SQUARE), 5000, 1000),
        (Stratum("parcels", 1e6, region=SQUARE, parts=QUARTERS), None, 500),
        (Stratum("numbers", 1e6), 200, 200),
        (Stratum("numbers", 1e6, units=16), None, 250),
    ],
)
def test_components_of_nested_squares_follow_from_their_mean_distances(stratum, block_size, side):
    expected = np.array([1000 - side, side - 50, 50]) * IN_A_SQUARE + [0, 0, 7]
    assert components(stratum, block_size=block_size, secondary_size=50) == pytest.approx(expected, 0.003, 1e-9)


def test_units_of_a_strip_are_no_wider_than_it():
    found = components(Stratum("strip", 900, length=9000, units=10), secondary_size=3)
    assert found == pytest.approx((2700, 299, 8), rel=0.003)


def test_secondary_units_must_be_smaller_than_blocks():
    with pytest.raises(NotOffered, match="do not fit"):
        components(Stratum("numbers", 1e6), block_size=100, secondary_size=100)
