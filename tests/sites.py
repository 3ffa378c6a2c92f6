"""Small maps and tables on the Dutch national grid, written as files."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from shapely.geometry import mapping

ORIGIN = np.array([155_000, 463_000])


def write_map(path, features):
    """GeoJSON from pairs of a stratum name and a shape in metres from the origin."""
    members = [
        {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": mapping(shapely.transform(shape, lambda xy: xy + ORIGIN)),
        }
        for name, shape in features
    ]
    crs = {"type": "name", "properties": {"name": "EPSG:28992"}}
    Path(path).write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": members}))


def strips(*names):
    """A hectare for each name, side by side."""
    return [(name, shapely.box(100 * at, 0, 100 * at + 100, 100)) for at, name in enumerate(names)]


def measurements(count):
    """Zinc that varies smoothly over the first two strips."""
    rng = np.random.default_rng(1)
    x, y = rng.integers(1, (200, 100), (count, 2)).T
    zinc = 50 + 9 * np.sin(x / 12) + 9 * np.cos(y / 12) + rng.normal(0, 2, count)
    return pd.DataFrame({"x": x + ORIGIN[0], "y": y + ORIGIN[1], "zinc": zinc.round(1)})
