"""Public grids of true values with a covariate, as cases of 40 samples. The data lie in `../shared`."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import shapely
import yaml
from helpers import case_of
from mapped import SOUTH, WEST, write_outline

import sondage
from sondage.survey.verification.given_ground import read_ground
from sondage.survey.verification.surveys import Trial
from sondage.survey.verification.verify import protocol_of

#: The file, the columns x, y, value and covariate, the size of a cell there, and that size in metres.
_GRIDS = {
    "walker": ("walker/exhaustive.csv", ["column", "row", "U", "V"], 1, 10),
    "cotton": ("cotton_farm/grid.csv", ["x", "y", "lnEM100cm", "lnEM50cm"], 25, 25),
    "voorst": ("voorst/grid.csv", ["x", "y", "z", "stratum"], 25, 25),
}


class Site:
    """Writes the outline, `grid.csv` with the value z and its covariates, and 500 earlier samples."""

    def __init__(self, data, name, folder, seed=0):
        file, columns, step, side = _GRIDS[name]
        grid, rng = (
            pd.read_csv(data / file)[columns].set_axis(["x", "y", "z", "real"], axis=1),
            np.random.default_rng(seed),
        )
        cells = ((grid[["x", "y"]] - grid[["x", "y"]].min()) / step).round().to_numpy()
        grid[["x", "y"]] = (cells + 0.5) * side + (WEST, SOUTH)
        grid = grid.sort_values(["y", "x"], ignore_index=True)
        grid["shuffled"], grid["mirrored"] = rng.permutation(grid["real"]), grid["real"].to_numpy()[::-1]
        runs = grid.groupby(["y", (grid["x"].diff() != side).cumsum()])["x"].agg(["min", "max"])
        y, half = runs.index.get_level_values(0), side / 2
        outline = shapely.union_all(shapely.box(runs["min"] - half, y - half, runs["max"] + half, y + half))
        write_outline(folder / "map.geojson", outline.simplify(0))
        grid.to_csv(folder / "grid.csv", index=False)
        grid.sample(500, random_state=rng).to_csv(folder / "earlier.csv", index=False)
        self.folder, self.grid = folder, grid

    def plan(self, covariate, basis, changes=""):
        """What is `guessed` is the truth, for the real covariate."""
        z, real = self.grid["z"], self.grid["real"]
        facts = {
            "frame.file": "map.geojson",
            "aim.purpose": "reconnaissance",
            "aim.quantity": "mean",
            "design.approach": "design-based",
            "design.points": 40,
            "design.compositing": "none",
            "laboratory.variance": 0,
        }
        if covariate != "none":
            facts["frame.covariates"] = {"mapped": {"file": "grid.csv", "column": covariate}}
        if basis == "learned":
            facts |= {"prior.data.file": "earlier.csv", "prior.data.column": "z"}
        else:
            facts |= {"prior.mean": float(z.mean()), "prior.cv": float(z.std() / z.mean())}
            if covariate != "none":
                line = real if real.dtype == float else z.groupby(real).transform("mean")
                facts["prior.covariate_correlation"] = round(float(z.corr(line)), 2)
        return sondage.plan(case_of(yaml.safe_dump(facts | (yaml.safe_load(changes) or {})), self.folder))

    def surveyed(self, plan, count):
        """The plan's draw and estimator on the true values, as `verify` has them: without reading a sheet or rules."""
        ground, protocol = read_ground(plan, self.folder / "grid.csv", "z"), protocol_of(plan)
        choice, truth, rng, rows = plan.get("work.choice"), self.grid["z"].mean(), np.random.default_rng(1), []
        parts = zip(choice.designs, choice.priors, choice.problem.models, choice.solution.sizes, strict=True)
        trials = [Trial(*part, choice.solution.variance) for part in parts]
        for _ in range(count):
            visits = [trial.visit(rng) for trial in trials]
            found = protocol.survey(visits).mean(ground.at(np.vstack([visit.xy for visit in visits])))
            lower, upper = found.limits(0.025)
            passed = found.shows("below", truth, 0.05)
            rows.append(((found.value - truth) ** 2, found.se**2, lower <= truth <= upper, passed))
        square, reported, coverage, wrong = np.mean(rows, axis=0)
        return SimpleNamespace(sd=square**0.5, reported=reported**0.5, coverage=coverage, wrong_pass=wrong)
