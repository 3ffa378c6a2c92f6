"""How often a kriged mean passes wrongly on skewed ground. Needs the folder `shared` beside the checkout.

python benchmarks/kriged_means.py [SURVEYS] [POINTS]

Walker U is shifted at random under the plan's points, with its edges joined, and so is the covariate V. The limit is
the true mean. The results go through `sondage.estimate`; only its map and its shares are skipped, to save time.
"""

import sys
import tempfile
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from helpers import case_of
from mapped import SOUTH, WEST
from real_grounds import Site

import sondage
from sondage.estimators.limits import student
from sondage.survey.estimation import kriged

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


def shifted(grid, xy, shift):
    column, row = ((xy - (WEST, SOUTH)) // 10 + shift).astype(int).T
    return grid[row % grid.shape[0], column % grid.shape[1]]


def survey(plan, u, v, rng):
    shift, truth = rng.integers(0, 300 * 260, 2), float(u.mean())
    if covariates := plan.get("work.covariates"):
        covariates.values[:, 0] = shifted(v, covariates.grid.centres(np.arange(covariates.grid.size)), shift)
    results = plan.points[["sample"]].assign(value=shifted(u, plan.points[["x", "y"]].to_numpy(), shift))
    found = sondage.estimate(results, "value", plan, threshold=truth)
    mean = found["mean"]
    return {
        "wrong passes": found["verdict"]["passed"],
        "by Student's limit": mean["estimate"] + student(mean["df"] or np.inf, 0.05) * mean["se"] < truth,
        "covered": mean["interval"][0] <= truth <= mean["interval"][1],
        "bias": mean["estimate"] - truth,
        "SE": mean["se"],
        "MSE": (mean["estimate"] - truth) ** 2,
    }


def main(surveys=100, points=60):
    with tempfile.TemporaryDirectory() as folder, patch.object(kriged, "_map"), patch.object(kriged.Spread, "figures"):
        kriged.Spread.figures.return_value = {}
        site, rng = Site(DATA, "walker", Path(folder)), np.random.default_rng(1)
        u, v = (site.grid[name].to_numpy().reshape(300, 260) for name in ("z", "real"))
        facts = "frame.file: map.geojson, aim.purpose: compliance, aim.quantity: mean, aim.threshold: 266, seed: 1"
        facts += f", design.type: coverage, design.points: {points}"
        for name, more in {"plain": "", "with V": ", frame.covariates: {v: {file: grid.csv, column: real}}"}.items():
            plan = sondage.plan(case_of(f"{{{facts}{more}}}", site.folder))
            rows = pd.DataFrame([survey(plan, u, v, rng) for _ in range(surveys)])
            print(name, rows.mean().round(3).to_dict(), flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
