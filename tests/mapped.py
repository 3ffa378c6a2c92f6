"""Small rasters and outlines in RD New, with their south-west corner at WEST, SOUTH."""

import json

import numpy as np
import rasterio
import shapely

WEST, SOUTH = 150_000, 450_000


def write_outline(path, geometry=None, crs=28992):
    geometry = shapely.box(WEST, SOUTH, WEST + 400, SOUTH + 300) if geometry is None else geometry
    feature = {"type": "Feature", "properties": {}, "geometry": shapely.geometry.mapping(geometry)}
    system = {"type": "name", "properties": {"name": f"EPSG:{crs}"}}
    path.write_text(json.dumps({"type": "FeatureCollection", "crs": system, "features": [feature]}))


def write_raster(path, values, cell=10, names=(), **options):
    """`values` has its northern row first, and may have several bands."""
    bands = np.reshape(values, (-1, *np.shape(values)[-2:]))
    count, height, width = bands.shape
    transform = rasterio.Affine(cell, 0, WEST, 0, -cell, SOUTH + height * cell)
    profile = {"crs": "EPSG:28992", "transform": transform, "dtype": bands.dtype, **options}
    with rasterio.open(path, "w", driver="GTiff", width=width, height=height, count=count, **profile) as raster:
        raster.write(bands)
        for number, name in enumerate(names, 1):
            raster.set_band_description(number, name)
