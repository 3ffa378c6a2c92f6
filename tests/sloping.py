"""Simulated ground of 400 by 300 m, in a west and an east half, whose zinc follows its wetness and its soil."""

import json

import numpy as np
import pandas as pd
import shapely
import yaml
from helpers import case_of
from mapped import SOUTH, WEST, write_outline, write_raster

import sondage

_RNG = np.random.default_rng(7)
#: The northern row first. Soil 3 covers two cells.
WET = (_RNG.gamma(6, 1, (30, 40)) + np.linspace(0, 3, 40)).astype("float32")
SOIL = _RNG.integers(1, 3, (30, 40)).astype("uint8")
SOIL[4, 7:9] = 3
ZINC = 20 + 10 * WET.astype(float) + 15 * (SOIL == 2) + _RNG.normal(0, 10, (30, 40))
REGRESSION = "{design.type: simple-random, design.estimator: regression}"


def write_ground(folder):
    write_outline(folder / "map.geojson")
    outline = json.loads((folder / "map.geojson").read_text())
    halves = {"west": shapely.box(WEST, SOUTH, WEST + 200, SOUTH + 300)}
    halves["east"] = shapely.box(WEST + 200, SOUTH, WEST + 400, SOUTH + 300)
    outline["features"] = [
        {"type": "Feature", "properties": {"half": name}, "geometry": shapely.geometry.mapping(shape)}
        for name, shape in halves.items()
    ]
    (folder / "map.geojson").write_text(json.dumps(outline))
    write_raster(folder / "wet.tif", WET)
    write_raster(folder / "soil.tif", SOIL)
    y, x = np.mgrid[295:0:-10, 5:400:10].reshape(2, -1)
    pd.DataFrame({"x": WEST + x, "y": SOUTH + y, "zinc": ZINC.ravel()}).to_csv(folder / "grid.csv", index=False)
    return folder


def planned(folder, *changes):
    """Each change is YAML that overrides facts, or with null removes them."""
    facts = {
        "frame.file": "map.geojson",
        "frame.covariates": {"wet": "wet.tif"},
        "aim.purpose": "reconnaissance",
        "aim.quantity": "mean",
        "aim.variable": "zinc",
        "prior.mean": 100,
        "prior.cv": 0.29,
        "prior.covariate_correlation": 0.9,
        "laboratory.variance": 0,
        "design.points": 40,
        "design.compositing": "none",
        "design.reserves": 0.4,
    }
    for text in changes:
        facts |= yaml.safe_load(text)
    kept = {name: value for name, value in facts.items() if value is not None}
    return sondage.plan(case_of(yaml.safe_dump(kept), folder))


def at(raster, points):
    row, column = ((SOUTH + 300 - points["y"]) // 10).astype(int), ((points["x"] - WEST) // 10).astype(int)
    return raster[row, column].astype(float)


def main_points(plan):
    return plan.points[plan.points["role"] == "main"]


def sheet(points):
    table = pd.DataFrame({"sample": points["id"], "value": at(ZINC, points), "status": "", "reserve": ""})
    return table.astype(object).reset_index(drop=True)
