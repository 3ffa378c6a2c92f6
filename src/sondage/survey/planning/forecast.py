"""What the results of a design will show of their own error, in the whole area or in one domain."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sondage.designs.model import Sizes, StageModel
from sondage.designs.probability.ground import Ground
from sondage.estimators.limits import MeanLimits
from sondage.estimators.power import CountTest
from sondage.estimators.quantities import is_counted
from sondage.estimators.variances import freedom_of_neighbours, satterthwaite
from sondage.survey.planning.candidates import Candidate


@dataclass(frozen=True)
class Forecast:
    """Variances are of the mean. `shown` is what its estimator gives on average, which for some is too much."""

    area: float
    variance: float
    shown: float
    df: float
    cores: float
    samples: float
    even: float = 1.0  #: as many samples of equal weight would do as well
    units: float = 1.0  #: the same for the units that are drawn independently
    strata: tuple[str, ...] = ()
    gain: float = 1.0  #: with covariates, the variance of as many simple random samples over `shown`

    def limits(self, limits: MeanLimits, by_prediction: bool = False) -> MeanLimits:
        predicted = by_prediction or (math.isinf(self.df) and bool(self.strata))
        return limits.of_sample(self.cores, self.samples, predicted, self.gain)

    def count_test(self, allowed: float, significance: float, variance: float) -> CountTest:
        """`variance` is that of the indicator at a single point."""
        independent = math.isclose(self.units, self.even)
        if is_counted(self.even, self.samples, independent):
            return CountTest(allowed, significance, self.even, self.even)
        effective = self.even if independent else min(variance / self.shown, self.samples)
        return CountTest(allowed, significance, effective, self.units, self.df)


def forecasts(candidate: Candidate) -> dict[str | None, Forecast]:
    """The whole area under None, and each domain under its name."""
    problem = candidate.problem
    parts: dict[str | None, Sequence[int]] = {None: range(len(problem.models))}
    parts.update(problem.domains.items())
    shown = [
        _shown(model, sizes, estimator.variance, freedom)
        for model, sizes, estimator, freedom in zip(
            problem.models, candidate.solution.sizes, candidate.estimators, candidate.freedoms, strict=True
        )
    ]
    return {name: _of_strata(candidate, members, shown) for name, members in parts.items()}


def _of_strata(candidate: Candidate, members: Sequence[int], errors: Sequence[tuple[float, float]]) -> Forecast:
    rows = []
    for index in members:
        model, sizes = candidate.problem.models[index], candidate.solution.sizes[index]
        variance, samples = candidate.solution.stratum_variance[model.name], float(model.samples(*sizes))
        extra, df = errors[index]
        units = sizes[0] if model.clustered else samples
        rows.append((model.area, variance, variance + extra, df, math.prod(sizes), samples, units))
    areas, variances, shown, dfs, cores, counts, drawn = np.array(rows).T
    squares = (areas / areas.sum()) ** 2
    gain = 1.0
    if candidate.uses_covariates and candidate.compositing == "none":
        singly = [_of_one_sample(candidate, index) for index in members]
        shown = shown / _left_by_slopes(candidate)
        gain = float(np.average(singly, weights=areas) / counts.sum() / (squares @ shown or math.inf))
    return Forecast(
        float(areas.sum()),
        float(squares @ variances),
        float(squares @ shown),
        max(satterthwaite(squares * shown, dfs), 1.0),
        float(cores.sum()),
        float(counts.sum()),
        float(1 / (squares / counts).sum()),
        float(1 / (squares / drawn).sum()),
        tuple(candidate.designs[index].stratum.known_as for index in members),
        gain,
    )


def _of_one_sample(candidate: Candidate, index: int) -> float:
    """The variance of a result from a random point of this stratum."""
    laboratory = candidate.problem.determination_variance(candidate.problem.models[index])
    ground = Ground.of(candidate.designs[index].stratum, candidate.priors[index])
    return ground.total + laboratory / candidate.solution.determinations


def _left_by_slopes(candidate: Candidate) -> float:
    """The jackknife overstates a regression's variance by the inverse of this."""
    trend = candidate.priors[0].trend
    terms = trend.terms if trend and candidate.estimator == "regression" else 0
    return 1 - terms / max(candidate.solution.samples - len(candidate.designs), terms + 1)


def _shown(model: StageModel, sizes: Sizes, estimator: str, freedom: int) -> tuple[float, float]:
    """By how much the estimator overstates the variance, and its degrees of freedom."""
    m = sizes[1]
    if estimator == "prediction":
        return 0.0, math.inf
    if estimator not in ("collapsed", "neighbours", "local"):
        return 0.0, max(freedom, 1)
    # Neighbours differ as the two points do in each of half as many parts.
    pairs = max(m // 2, model.least[1], 1)
    extra = float(model.sampling_variance(m / pairs, pairs, 1) - model.sampling_variance(*sizes))
    if estimator == "local":
        return max(extra, 0.0), max(freedom, 1)
    return max(extra, 0.0), max(m // 2, 1) if estimator == "collapsed" else freedom_of_neighbours(max(m, 2))
