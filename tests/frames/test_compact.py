import subprocess
import sys

import numpy as np
import pytest
import shapely
from land import MAPS, SHAPES, features
from numpy.testing import assert_allclose

from sondage.errors import InputError
from sondage.frames import compact
from sondage.frames.compact import compact_regions
from sondage.frames.region import Region


def assert_equal_tiles(geometry, count):
    cells = [cell.geometry for cell in compact_regions(Region(geometry), count, seed=1)]
    assert_allclose(shapely.area(cells), [geometry.area / count] * count, rtol=1e-5)
    assert shapely.is_valid(cells).all()
    assert (shapely.union_all(cells) ^ geometry).area < 1e-7 * geometry.area


@pytest.mark.parametrize("count", [1, 2, 4, 23])
@pytest.mark.parametrize("geometry", SHAPES.values(), ids=SHAPES)
def test_strata_tile_awkward_shapes(geometry, count):
    assert_equal_tiles(geometry, count)


@pytest.mark.parametrize("name", MAPS)
def test_strata_tile_real_maps(shared, name):
    assert_equal_tiles(shapely.union_all(features(shared, name)), 40)


def test_strata_tile_the_smallest_and_thinnest_parcels(shared):
    parcels = features(shared, "brp_parcels/parcels.gpkg")
    for parcel in parcels[np.argsort(shapely.area(parcels) / shapely.length(parcels))[:8]]:
        assert_equal_tiles(parcel, 12)


def test_many_strata_are_made_in_blocks():
    assert_equal_tiles(SHAPES["holed"], 211)


@pytest.mark.parametrize("geometry", SHAPES.values(), ids=SHAPES)
def test_straight_cuts_take_over_where_no_diagram_is_found(monkeypatch, geometry):
    monkeypatch.setattr(compact, "equal_cells", lambda geometry, sites: None)
    assert_equal_tiles(geometry, 5)


def test_strata_are_as_compact_as_squares_and_follow_each_other():
    cells = compact_regions(Region(SHAPES["field"]), 40)
    side = np.sqrt(cells[0].area)
    assert np.mean([np.hypot(*cell.pair_lags(2000).T).mean() for cell in cells]) < 1.005 * 0.5214 * side
    assert np.hypot(*np.diff([cell.centroid for cell in cells], axis=0).T).mean() < 1.15 * side


def test_another_process_finds_the_same_strata():
    script = (
        "import shapely; from sondage.frames.compact import *;"
        "print(compact_regions(Region(shapely.box(0, 0, 90, 50)), 9, 4)[5].geometry.wkb_hex)"
    )
    there = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert there.strip() == compact_regions(Region(shapely.box(0, 0, 90, 50)), 9, 4)[5].geometry.wkb_hex


def test_no_strata_is_refused():
    with pytest.raises(InputError, match="number of strata is 0"):
        compact_regions(Region(SHAPES["field"]), 0)
