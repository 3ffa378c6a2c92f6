import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose

from sondage.errors import InputError
from sondage.frames.blocks import Blocks, cut_blocks

HOLED = shapely.Polygon(
    [(0, 0), (300, 0), (300, 100), (100, 100), (0, 250)], [[(20, 20), (45, 20), (45, 45), (20, 45)]]
)


def test_blocks_tile_the_area():
    field = HOLED.union(shapely.box(5000, 5000, 5010, 5010))
    pieces, _ = cut_blocks([field], 100, (0, 0))
    assert_allclose(shapely.area(pieces), [9375, 20000 / 3, 2500 / 3, 10000, 10000, 100])
    assert shapely.union_all(pieces).symmetric_difference(field).area < 1e-6


def test_secondary_units_are_drawn_by_area_and_points_evenly_within_them():
    blocks, rng = Blocks(cut_blocks([HOLED], 100, (0, 0))[0], 50, (0, 0)), np.random.default_rng(0)
    unit = rng.choice(len(blocks.units), 60_000, p=blocks.areas / HOLED.area)
    piece = blocks.piece_at(unit, rng.random(len(unit)))
    xy = blocks.point_at(piece, rng.random((len(unit), 2)))
    assert shapely.intersects_xy(blocks.pieces[piece], *xy.T).all()
    assert shapely.intersects_xy(blocks.units[unit], *xy.T).all()
    assert_allclose(np.bincount(piece) / len(unit), shapely.area(blocks.pieces) / HOLED.area, atol=0.004)
    assert_allclose(xy.mean(axis=0), HOLED.centroid.coords[0], atol=1)


def test_a_size_in_the_wrong_unit_is_explained():
    with pytest.raises(InputError, match="read as metres"):
        cut_blocks([HOLED], 0.05, (0, 0))
