import numpy as np
import pandas as pd
import pytest
import shapely
import yaml
from helpers import case_of

from sondage.files.writers import write_geopackage
from sondage.frames.crs import parse_crs
from sondage.survey.analysis.task import analyse

WEST, SOUTH = 150_000, 450_000


class Site:
    """A square kilometre in the Dutch grid, in a western and an eastern half, and cases about samples in it."""

    def __init__(self, folder):
        self.folder = folder
        halves = shapely.box([WEST, WEST + 500], SOUTH, [WEST + 500, WEST + 1000], SOUTH + 1000)
        self.draw_map("area", halves, half=["west", "east"], bed=["sand", "loam"])

    def draw_map(self, name, shapes, **attributes):
        layer = {name: (shapes, pd.DataFrame(attributes, index=range(len(shapes))))}
        write_geopackage(self.folder / f"{name}.gpkg", layer, parse_crs(28992).to_wkt())

    def samples(self, count, distance=120, sd=4.0, seed=0):
        """Values around 50 with correlation exp(-h/distance)."""
        rng = np.random.default_rng(seed)
        xy = rng.uniform(1, 999, (count, 2)).round(1)
        correlation = np.exp(-np.linalg.norm(xy[:, None] - xy, axis=2) / distance)
        values = 50 + sd * np.linalg.cholesky(correlation) @ rng.standard_normal(count)
        ids = [f"S{number}" for number in range(count)]
        return pd.DataFrame({"id": ids, "x": WEST + xy[:, 0], "y": SOUTH + xy[:, 1], "zinc": values.round(2)})

    def case(self, table, facts=""):
        table.to_csv(self.folder / "samples.csv", index=False)
        usual = {"frame.file": "area.gpkg", "prior.data.file": "samples.csv", "prior.data.column": "zinc"}
        given = {**usual, "analysis.full": False, **(yaml.safe_load(f"{{{facts}}}"))}
        return case_of(yaml.safe_dump({name: value for name, value in given.items() if value is not None}), self.folder)

    def analyse(self, table, facts=""):
        return analyse(self.case(table, facts))


@pytest.fixture
def site(tmp_path):
    return Site(tmp_path)
