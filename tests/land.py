"""Awkward shapes, real maps and a simulation, for the tests of regions and of the designs on them."""

import numpy as np
import pyogrio.raw
import shapely
from shapely import affinity

from sondage.designs.base import Prior, Scheme
from sondage.frames.region import Region
from sondage.frames.strata import Stratum
from sondage.geostat.variogram import Structure, Variogram

_BOARD = np.array([(x, y) for x in range(6) for y in range(6) if (x * y + x) % 3 != 1]) * 20.0

SHAPES = {
    "field": shapely.Polygon([(0, 0), (210, 20), (150, 160), (30, 120)]),
    "holed": shapely.box(0, 0, 160, 100) - shapely.Point(50, 40).buffer(25) - shapely.box(100, 20, 140, 30),
    "sliver": affinity.rotate(shapely.box(250_000, 590_000, 250_600, 590_003), 33),
    "islands": shapely.box(0, 0, 100, 100) | shapely.box(3000, 0, 3020, 25) | shapely.Point(300, 900).buffer(30),
    "touching": shapely.union_all(shapely.box(*_BOARD.T, *(_BOARD + 20).T)),
}
MAPS = ["farmsum/farmsum.gpkg", "voorst/area.gpkg", "ketelmeer/lake.gpkg", "meuse/area.gpkg"]

LINEAR = Prior(Variogram(0.0, (Structure("linear", slope=1.0),)))
STRETCHED = Prior(Variogram(0.2, (Structure("spherical", 0.8, 70.0, azimuth=30.0, ratio=0.4),)))


def features(shared, name):
    return shapely.from_wkb(pyogrio.raw.read(shared / "data" / name)[2])


def on(design, geometry, **choices):
    region = Region(geometry)
    return design(Stratum("land", region.area, region=region), Scheme(design.name, **choices))


def by_rejection(geometry, count, rng):
    """Uniform points that owe nothing to the triangulation."""
    parts = shapely.get_parts(geometry)
    found = []
    for part, wanted in zip(parts, rng.multinomial(count, shapely.area(parts) / geometry.area), strict=True):
        a, b, _, d = shapely.get_coordinates(shapely.oriented_envelope(part))[:4]
        xy = a + rng.random((3 * wanted + 50, 2)) @ np.array([b - a, d - a])
        found.append(xy[shapely.contains_xy(part, *xy.T)][:wanted])
    return rng.permutation(np.vstack(found))


def repeats(design, m, count, seed=0):
    """The points of so many independent repeats."""
    points = design.draw((count, m, 1), np.random.default_rng(seed)).points
    return np.split(points[["x", "y"]].to_numpy(), np.flatnonzero(np.diff(points["draw"])) + 1)


def simulated_variance(samples, variogram):
    """Half the expected squared difference between the means of two independent samples, and its standard error."""

    def mean(a, b):
        return variogram.at_lag(a[:, None, 0] - b[:, 0], a[:, None, 1] - b[:, 1]).mean()

    halves = [
        mean(a, b) - (mean(a, a) - variogram.nugget / len(a) + mean(b, b) - variogram.nugget / len(b)) / 2
        for a, b in zip(samples[::2], samples[1::2], strict=True)
    ]
    return np.mean(halves), np.std(halves) / np.sqrt(len(halves))
