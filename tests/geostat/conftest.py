from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from sondage.geostat.variogram import Structure, Variogram


@pytest.fixture(scope="session")
def meuse(shared):
    """The Meuse data, the variogram with which gstat kriged them, and a reader for gstat's results."""
    points = pd.read_csv(shared / "data/meuse/points.csv")
    return SimpleNamespace(
        xy=points[["x", "y"]].to_numpy(float),
        zinc=np.log(points["zinc"].to_numpy(float)),
        lead=np.log(points["lead"].to_numpy(float)),
        variogram=Variogram(0.05, (Structure("spherical", 0.59, 897),)),
        gstat=lambda name: pd.read_csv(shared / f"reference/meuse_{name}.csv"),
    )


@pytest.fixture
def scatter():
    """Eighty points in a square kilometre of a national grid, with smooth values and some noise, and targets."""
    rng = np.random.default_rng(1)
    local = rng.uniform(0, 1000, (80, 2))
    origin = np.array([680_000.0, 5_820_000.0])
    values = 10 + np.sin(local[:, 0] / 150) + np.cos(local[:, 1] / 200) + rng.normal(0, 0.3, 80)
    return SimpleNamespace(xy=local + origin, values=values, targets=rng.uniform(0, 1000, (25, 2)) + origin)


@pytest.fixture(scope="session")
def gaussian_fields():
    """Draws values with mean 0 and a given variogram at some points, a row for each draw."""

    def draw(xy, variogram, count, seed=0):
        covariance = variogram.sill - variogram(np.linalg.norm(xy[:, None] - xy, axis=2))
        return np.random.default_rng(seed).standard_normal((count, len(xy))) @ np.linalg.cholesky(covariance).T

    return draw
