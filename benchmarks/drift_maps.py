"""Maps whose model is chosen by the samples, on simulated ground: are they better, and are their errors honest?

Plain kriging has the true variogram. Run as `python benchmarks/drift_maps.py [SURVEYS]`.
"""

import sys

import numpy as np
import pandas as pd
from scipy.spatial.distance import cdist

from sondage.estimators.limits import student
from sondage.frames.covariates import Covariates, Grid
from sondage.geostat.kriging import KrigingModel
from sondage.geostat.lognormal import mean_of_cells
from sondage.geostat.observations import Observations
from sondage.geostat.variogram import Structure, Variogram
from sondage.inference.procedure import Findings, Inputs
from sondage.survey.analysis.map_model import chosen
from sondage.survey.estimation.kriged_model import freedom_of
from sondage.survey.loading import load_rule_base

GRID = Grid(0, 0, 1, 1, 30, 30)
CELLS = GRID.centres(np.arange(GRID.size))
#: The share of the variance that the first of five covariates explains, its range, and that of the rest.
GROUNDS = {"useless": (0.0, 4, 5), "rough covariate": (0.6, 1.5, 5), "smooth covariate": (0.6, 8, 2)}
NUGGET = 0.15


def root(distance):
    return np.linalg.cholesky(np.exp(-cdist(CELLS, CELLS) / distance))


def survey(inputs, ground, roots, count, rng):
    share, own, rest = ground
    mapped = roots[0] @ rng.standard_normal((GRID.size, 5))
    left = (1 - NUGGET) ** 0.5 * roots[1] @ rng.standard_normal(GRID.size) + NUGGET**0.5 * rng.standard_normal(
        GRID.size
    )
    truth = share**0.5 * mapped[:, 0] + (1 - share) ** 0.5 * left
    rows = (np.arange(count) * GRID.size / count + rng.uniform(0, GRID.size / count, count)).astype(int)
    rows = np.unique(rows)
    parts = (Structure("exponential", share, own), Structure("exponential", (1 - share) * (1 - NUGGET), rest))
    data = Observations.merged(CELLS[rows], truth[rows])
    plain = KrigingModel.of(data, Variogram((1 - share) * NUGGET, parts))
    found = chosen(inputs, {"all": plain}, Covariates(GRID, tuple("abcde"), mapped, np.zeros(mapped.shape, bool)), True)
    model = found.forms["all"].model(data) if found and found.forms else plain
    others = np.setdiff1d(np.arange(GRID.size), rows)
    kriged, (mean, variance) = model.predict(CELLS[others]), mean_of_cells(model, CELLS + 1e-6, False)
    errors, score = kriged.prediction - truth[others], (mean - truth.mean()) / variance**0.5
    freedom = freedom_of(found.forms["all"], data) if found and found.forms else np.inf
    return {
        "covariates used": bool(found and found.uses),
        "plain MSE": np.mean((plain.predict(CELLS[others]).prediction - truth[others]) ** 2),
        "MSE": np.mean(errors**2),
        "kriging variance": kriged.variance.mean(),
        "places covered": np.mean(errors**2 < 1.96**2 * kriged.variance),
        "mean covered": abs(score) < student(freedom, 0.025),
        "false pass": score < -student(freedom, 0.05),
    }


def main(surveys):
    inputs, rng, table = Inputs(Findings({}), load_rule_base()), np.random.default_rng(1), {}
    for name, ground in GROUNDS.items():
        roots = root(ground[1]), root(ground[2])
        for count in (35, 100):
            table[name, count] = pd.DataFrame(
                [survey(inputs, ground, roots, count, rng) for _ in range(surveys)]
            ).mean()
    print(pd.DataFrame(table).T.round(3).to_string())


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 200)
