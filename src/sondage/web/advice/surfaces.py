"""Values in classes of colour, and grids as pictures that lie true on the map."""

from __future__ import annotations

import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from matplotlib import colormaps
from matplotlib.colors import to_hex, to_rgba_array
from matplotlib.image import imsave
from numpy.typing import NDArray
from scipy.interpolate import RectBivariateSpline

from sondage.arrays import Floats
from sondage.frames.crs import Projection
from sondage.units import format_number
from sondage.web.map_view import Key, from_screen, on_screen

_CLASSES, _PIXELS, _KNOTS = 5, 700, 17
Bounds = tuple[float, float, float, float]


@dataclass(frozen=True)
class Scale:
    """A value at a break is in the class under it, as one at a limit does not exceed it."""

    breaks: Sequence[float]
    colours: Sequence[str]
    labels: Sequence[str]

    @classmethod
    def of(cls, values: Any, palette: str, breaks: Sequence[float] = (), limit: float | None = None) -> Scale:
        """Without `breaks`, round ones that share out the values. A `limit` is one of them.

        >>> Scale.of([1, 2, 3, 50], "viridis", [2], limit=30).labels
        ['up to 2', '2 to 30', 'over 30']
        """
        known = np.asarray(values, dtype=float)
        known = known[np.isfinite(known)]
        if not breaks and len(known):
            levels = np.quantile(known, np.arange(1, _CLASSES) / _CLASSES)
            digits = next((n for n in (2, 3) if len({f"{level:.{n}g}" for level in levels}) == len(set(levels))), 4)
            breaks = [
                one for one in (float(f"{level:.{digits}g}") for level in levels) if known.min() <= one < known.max()
            ]
        edges = sorted({*breaks, *([] if limit is None else [limit])})
        texts = [format_number(edge, 8) for edge in edges]
        if texts:
            labels = [f"up to {texts[0]}", *(f"{low} to {high}" for low, high in pairwise(texts)), f"over {texts[-1]}"]
        else:
            labels = [format_number(known[0]) if len(known) else ""]
        return cls(edges, [to_hex(one) for one in colormaps[palette](np.linspace(0.1, 0.9, len(labels)))], labels)

    @classmethod
    def of_classes(cls, names: Sequence[str]) -> Scale:
        """For values that are places in `names`."""
        return cls(range(len(names) - 1), [to_hex(colormaps["tab20"](at % 20)) for at in range(len(names))], names)

    def colour(self, value: float) -> str:
        return self.colours[int(np.searchsorted(self.breaks, value))]

    def pixels(self, values: Floats) -> NDArray[np.uint8]:
        colours = np.rint(255 * to_rgba_array(self.colours)).astype(np.uint8)[np.searchsorted(self.breaks, values)]
        colours[~np.isfinite(values)] = 0
        return colours

    def legend(self, mark: Any = "area") -> list[Key]:
        return [Key(label, colour, mark) for label, colour in zip(self.labels, self.colours, strict=True)][::-1]


@dataclass(frozen=True)
class Picture:
    png: bytes
    bounds: Bounds
    legend: Sequence[Key] = ()


def surface(values_at: Callable[[Floats], Floats], area: Any, projection: Projection, scale: Scale) -> Picture:
    """Of a function of working metres, within an area."""
    bounds = on_screen(area.envelope, projection).bounds
    xy = pixel_centres(bounds, lambda degrees: from_screen(degrees, projection), _PIXELS)
    values = np.full(xy.shape[:2], np.nan)
    inside = shapely.contains_xy(area, xy[..., 0], xy[..., 1])
    values[inside] = values_at(xy[inside])
    return Picture(as_png(scale.pixels(values)), bounds, scale.legend())


def pixel_centres(bounds: Bounds, convert: Callable[[Floats], Floats], pixels: int) -> Floats:
    """Of a picture in Web Mercator, by row from the top, as `convert` gives them from degrees.

    That is smooth, so it is worked out at some knots only.
    """
    west, south, east, north = bounds
    top, bottom = np.arcsinh(np.tan(np.radians([north, south])))
    sides = np.array([top - bottom, np.radians(east - west)])
    rows, columns = np.maximum(np.rint(pixels * sides / sides.max()), 1)
    knots = np.linspace(0, 1, _KNOTS)
    lon, lat = np.meshgrid(west + knots * (east - west), np.degrees(np.arctan(np.sinh(top + knots * (bottom - top)))))
    known = convert(np.column_stack([lon.ravel(), lat.ravel()])).T.reshape(2, _KNOTS, _KNOTS)
    down, across = ((np.arange(count) + 0.5) / count for count in (rows, columns))
    return np.stack([RectBivariateSpline(knots, knots, one)(down, across) for one in known], axis=-1)


def as_png(pixels: NDArray[np.uint8]) -> bytes:
    content = io.BytesIO()
    imsave(content, np.ascontiguousarray(pixels), format="png", pil_kwargs={"compress_level": 2})
    return content.getvalue()
