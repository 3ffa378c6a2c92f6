"""The user's own GeoTIFF as a picture that lies true on the map."""

from __future__ import annotations

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from sondage.arrays import Floats
from sondage.errors import InputError
from sondage.files.rasters import EXPORT_IT, open_raster
from sondage.frames.crs import LONLAT, Projection
from sondage.web.advice.surfaces import Bounds, Picture, as_png, pixel_centres
from sondage.web.map_view import from_screen, on_screen

_PIXELS = 1600
#: Round a site, the picture takes in this share of its size, and at least these metres.
_MARGIN, _LEAST_MARGIN = 0.5, 100.0
Convert = Callable[[Floats], Floats]


def picture_of(file: Path, site: Projection | None) -> Picture:
    """Of the site and its surroundings; without a site, of all. No more cells are kept than the picture shows."""
    with open_raster(file) as raster:
        on_earth = raster.crs and (raster.crs.is_projected or raster.crs.is_geographic)
        to_screen, to_raster = _conversions(raster.crs.to_wkt() if on_earth else None, site)
        outline = shapely.affinity.affine_transform(
            shapely.box(0, 0, *raster.shape[::-1]), raster.transform.to_shapely()
        )
        edge = to_screen(shapely.get_coordinates(outline.segmentize(outline.length / 64)))
        bounds = _shown_part(edge, site)
        xy = pixel_centres(bounds, to_raster, _PIXELS)
        inverse = np.reshape(~raster.transform, (3, 3))
        columns, rows = np.moveaxis(xy @ inverse[:2, :2].T + inverse[:2, 2], -1, 0)
        inside = (rows >= 0) & (rows < raster.height) & (columns >= 0) & (columns < raster.width)
        if not inside.any():
            raise _elsewhere()
        rows, columns = rows[inside], columns[inside]
        spans = [(math.floor(one.min()), math.floor(one.max()) + 1) for one in (rows, columns)]
        sizes = [min(end - start, _PIXELS) for start, end in spans]
        colours = _colours(raster, window=tuple(spans), out_shape=tuple(sizes))
    down, across = (
        np.minimum((one - start) * size / (end - start), size - 1).astype(np.intp)
        for one, (start, end), size in zip((rows, columns), spans, sizes, strict=True)
    )
    pixels = np.zeros((*inside.shape, 4), np.uint8)
    pixels[inside] = colours[down, across]
    return Picture(as_png(pixels), bounds)


def _conversions(crs: str | None, site: Projection | None) -> tuple[Convert, Convert]:
    """From the raster's coordinates to the degrees of the map, and back."""
    if crs and (site is None or site.has_earth):
        own = Projection(crs)
        return own.to_lonlat, lambda degrees: own.from_crs(degrees, LONLAT)
    if crs:
        raise InputError("the site's map has no known place on earth, so this cannot be laid under it")
    if site is None or site.has_earth:
        raise InputError("the GeoTIFF states no coordinate system", EXPORT_IT)
    return (
        lambda xy: shapely.get_coordinates(on_screen(shapely.multipoints(site.from_crs(xy)), site)),
        lambda degrees: site.to_map(from_screen(degrees, site)),
    )


def _shown_part(edge: Floats, site: Projection | None) -> Bounds:
    if not np.isfinite(edge).all():
        raise InputError("the GeoTIFF's coordinates do not fit its coordinate system", EXPORT_IT)
    part = shapely.box(*edge.min(axis=0), *edge.max(axis=0)).intersection(shapely.box(-180, -85, 180, 85))
    if site and site.bounds:
        size = max(site.bounds[2] - site.bounds[0], site.bounds[3] - site.bounds[1])
        around = shapely.box(*site.bounds).buffer(max(_MARGIN * size, _LEAST_MARGIN)).envelope
        part = part.intersection(on_screen(around, site).envelope)
    if not part.area:
        raise _elsewhere()
    return part.bounds


def _elsewhere() -> InputError:
    return InputError("the GeoTIFF shows another place than the site", "Check the file, and its coordinate system.")


def _colours(raster: Any, **part: Any) -> NDArray[np.uint8]:
    """Red, green, blue and opacity. What is not in bytes already is stretched between its 2nd and 98th percentile."""
    kinds = [kind.name for kind in raster.colorinterp]
    bands = [number for number, kind in enumerate(kinds, 1) if kind != "alpha"]
    named = [kinds.index(colour) + 1 for colour in ("red", "green", "blue") if colour in kinds]
    is_photo = len(bands) in (3, 4) and raster.dtypes[0].startswith("uint")
    bands = named if len(named) == 3 else bands[: 3 if is_photo else 1]
    cells = np.ma.stack([raster.read(band, masked=True, **part) for band in bands], axis=-1)
    absent = np.ma.getmaskarray(cells).all(axis=-1) | ~np.isfinite(cells.data).all(axis=-1)
    values = np.where(absent[..., None], 0, cells.data)
    if kinds[0] == "palette":
        palette = raster.colormap(1)
        colours = np.array([palette.get(code, (0, 0, 0, 0)) for code in range(values.max() + 1)], np.uint8)[
            values[..., 0]
        ]
    else:
        if values.dtype != np.uint8 and not absent.all():
            low, high = np.percentile(values[~absent], [2, 98])
            values = np.clip((values - low) / (high - low or 1), 0, 1) * 255
        colours = np.full((*absent.shape, 4), 255, np.uint8)
        colours[..., :3] = values
    colours[absent] = 0
    return colours
