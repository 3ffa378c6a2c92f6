import numpy as np
import pytest
import rasterio
from pyproj import CRS, Transformer

from sondage.files.geotiff import write_geotiff
from sondage.frames.crs import Projection

SITES = {
    "metres": ("EPSG:28992", (150_000, 450_000), 900, None),
    "feet": ("EPSG:2263", (990_000, 200_000), 3000, None),
    "degrees": ("EPSG:4326", (5.4, 62.1), 0.01, None),
    "degrees on an old datum": ("EPSG:4230", (5.4, 52.1), 0.01, None),
    "distorted metres": ("EPSG:3857", (600_000, 6_800_000), 1500, None),
    "turned": ("EPSG:3035", (1_500_000, 2_000_000), 900, None),
    "local": (None, (1000, 2000), 900, None),
    "local feet": (None, (1000, 2000), 3000, 0.3048),
}


@pytest.mark.parametrize(("crs", "corner", "size", "unit"), SITES.values(), ids=SITES)
def test_each_cell_is_read_back_at_its_place(tmp_path, crs, corner, size, unit):
    projection = Projection.for_site([corner, np.add(corner, size)], crs, unit)
    grid = np.mgrid[:23, :17].reshape(2, -1).T * 30.0 + projection.bounds[:2]
    kept = np.arange(len(grid)) % 7 != 3
    values = np.arange(len(grid), dtype=float)
    bands = {"prediction": (values[kept], "µg/kg"), "sd": (-values[kept], "")}
    write_geotiff(tmp_path / "map.tif", grid[kept], 30.0, bands, projection)
    places = projection.to_map(grid)
    if projection.is_lonlat:
        places = np.column_stack(
            Transformer.from_crs(4326, crs, always_xy=True).transform(*projection.to_lonlat(grid).T)
        )
    with rasterio.open(tmp_path / "map.tif") as raster:
        assert (raster.descriptions, raster.units[0], np.isnan(raster.nodata)) == (("prediction", "sd"), "µg/kg", True)
        assert (raster.crs and f"EPSG:{CRS(raster.crs.to_wkt()).to_epsg()}") == crs
        expected = np.where(kept, values, np.nan)
        np.testing.assert_array_equal(list(raster.sample(places)), np.column_stack([expected, -expected]))
    assert [file.name for file in tmp_path.iterdir()] == ["map.tif"]
