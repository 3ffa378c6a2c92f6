"""How well the covariates predict the variable: learned from earlier measurements, or as guessed."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import NormalDist
from typing import TYPE_CHECKING, Any

import numpy as np

from sondage.arrays import Floats, Ints
from sondage.designs.probability.ground import cover_of
from sondage.designs.trend import Trend, columns_of
from sondage.errors import did_you_mean
from sondage.frames.covariates import Covariates
from sondage.frames.strata import Frame
from sondage.geostat.variogram import Variogram
from sondage.inference.procedure import Inputs
from sondage.survey.prior.belief import Belief
from sondage.survey.prior.variation import spatial_variance

if TYPE_CHECKING:
    from sondage.geostat.explained import Stepwise, Validated

_GUESS = "prior.covariate_correlation"
#: The most cells from which the covariates' means and variances over the frame are taken.
_CELLS = 100_000


@dataclass(frozen=True, eq=False)
class _OverFrame:
    covariates: Covariates
    frame: Frame

    @cached_property
    def cells(self) -> tuple[Ints, Floats]:
        """With their shares of the area."""
        covers = [cover_of(one.region, self.covariates.grid) for one in self.frame.strata if one.region]
        cells, areas = np.concatenate([one.cells for one in covers]), np.concatenate([one.areas for one in covers])
        if len(cells) > _CELLS:
            some = np.random.default_rng(0).choice(len(cells), _CELLS, replace=False)
            cells, areas = cells[some], areas[some]
        return cells, areas / areas.sum()

    @cached_property
    def columns(self) -> tuple[Floats, Ints]:
        return columns_of(self.covariates, self.covariates.values[self.cells[0]])

    @cached_property
    def sds(self) -> Floats:
        """Of each covariate; 0 where it is the same everywhere."""
        (columns, owners), shares = self.columns, self.cells[1]
        return np.sqrt(np.bincount(owners, shares @ (columns - shares @ columns) ** 2 * (np.ptp(columns, axis=0) > 0)))

    @cached_property
    def terms(self) -> Ints:
        columns, owners = self.columns
        return np.maximum(np.bincount(owners, np.ptp(columns, axis=0) > 0).astype(int) - 1, 1)

    @cached_property
    def known(self) -> Floats:
        """The share of the area in which each has values of its own."""
        return self.cells[1] @ ~self.covariates.gaps[self.cells[0]]

    def trend(self, weights: Floats, explained: float) -> Trend:
        scores, shares = self.columns[0] @ weights, self.cells[1]
        centre = shares @ scores
        sd = math.sqrt((shares @ (scores - centre) ** 2).sum()) or math.inf
        return Trend(self.covariates, weights / sd, centre / sd, explained, int(self.terms.sum()))


@dataclass(frozen=True, eq=False)
class _Learned:
    model: Stepwise
    validated: Validated
    scales: Floats
    values: Floats
    residuals: Floats


def weigh(inputs: Inputs) -> dict[str, Any]:
    """What each covariate would add, for the rules to judge."""
    over = _OverFrame(inputs["work.covariates"], inputs["work.frame"])
    names = over.covariates.names
    found: dict[str, Any] = {"covariate.name": {name: name for name in names}}
    each: dict[str, Sequence[Any]] = {"varies": (over.sds > 0).tolist()}
    guesses = _guesses(inputs, names)
    if inputs["covariates.basis"] == "data":
        learned = _learn(inputs, over)
        steps = [learned.model.steps_[at] for at in range(len(names))]
        each |= {key: [max(getattr(step, key), 0) for step in steps] for key in ("gain", "by_chance", "terms")}
        found["covariates.validated"] = learned.validated.explained
        found["covariates.chance"] = learned.validated.chance
    elif inputs["covariates.basis"] == "guess":
        each["gain"] = (guesses**2 * over.known).tolist()
    return found | {f"covariate.{key}": dict(zip(names, values, strict=True)) for key, values in each.items()}


def settle(inputs: Inputs) -> dict[str, Any]:
    """The trend of the covariates that the rules keep."""
    covariates: Covariates = inputs["work.covariates"]
    because = inputs.reasons("covariate.dropped")
    dropped = {name: because[name] for name, out in inputs.get("covariate.dropped", {}).items() if out}
    used = [name for name in covariates.names if name not in dropped]
    facts = {"covariates.used": used, "covariates.dropped": dropped or None, "covariates.explained": 0.0}
    if not used or inputs["covariates.basis"] == "none":
        return facts | {"covariates.used": [], "covariates.in_use": False, "covariates.explained_of_result": 0.0}
    over = _OverFrame(covariates.only(used), inputs["work.frame"])
    if inputs["covariates.basis"] == "data":
        trend = _from_data(inputs, over)
    else:
        trend = _from_guess(inputs, over, _guesses(inputs, covariates.names)[np.isin(covariates.names, used)])
    explained = min(trend.explained, inputs.threshold("most_explained"))
    facts |= {"covariates.explained": explained, "covariates.in_use": True}
    if len(used) == 1 and not over.covariates.classes:
        facts["covariates.rising"] = bool(trend.weights[0, 0] > 0)
    trend = replace(trend, explained=explained * for_a_share(inputs["work.belief"].share))
    return facts | {
        "work.trend": trend,
        "covariates.explained_of_result": trend.explained,
        "covariates.level_cv": trend.slope,
    }


def for_a_share(share: float | None) -> float:
    """What is left of the explained variance for the side of a limit on which a normal value lies.

    >>> round(for_a_share(0.5), 3)
    0.637
    """
    normal = NormalDist()
    return 1.0 if share is None else normal.pdf(normal.inv_cdf(share)) ** 2 / (share * (1 - share))


def _guesses(inputs: Inputs, names: Sequence[str]) -> Floats:
    guess = inputs.get(_GUESS, 0.0)
    if not isinstance(guess, Mapping):
        return np.full(len(names), guess)
    for name in guess:
        if name not in names:
            raise inputs.error(_GUESS, f"frame.covariates has no '{name}'", did_you_mean(name, names))
    return np.array([guess.get(name, 0.0) for name in names])


def _from_guess(inputs: Inputs, over: _OverFrame, guesses: Floats) -> Trend:
    """One figure for several covariates says how well they predict together, and not how."""
    (columns, owners), squares = over.columns, guesses**2 * over.known
    weights = (guesses / np.where(over.sds > 0, over.sds, np.inf))[owners]
    if not isinstance(inputs[_GUESS], Mapping) and len(guesses) > 1:
        return over.trend(np.diag(weights), float(squares.mean()))
    if over.covariates.classes:
        return over.trend(np.diag(weights), float(squares.max()))
    # The correlation with the sum of the standardised covariates, each times its own, follows from the guesses alone.
    scores, shares = columns @ weights, over.cells[1]
    together = squares.sum() * (guesses @ guesses) / (shares @ (scores - shares @ scores) ** 2 or math.inf)
    trend = over.trend(weights[:, None], float(min(together, squares.sum())))
    slope = _cv(inputs) * math.sqrt(trend.explained)
    return replace(trend, slope=slope, power=inputs.threshold("guessed_power"), reach=inputs.threshold("guessed_reach"))


def _from_data(inputs: Inputs, over: _OverFrame) -> Trend:
    """Validation of the kept covariates alone does not see how they were chosen, so it may only lower the figure."""
    from sondage.geostat.explained import power_of_spread

    learned = _learn(inputs, over, keeping=True)
    explained = min(learned.validated.explained, inputs["covariates.validated"])
    known = over.covariates.known_at(inputs["work.samples"].xy).mean()
    explained *= min(over.known.mean() / (known or 1.0), 1.0)
    trend = over.trend((learned.model.slopes_ / learned.scales)[:, None], float(explained))
    if inputs.get("covariates.rest_is_measured"):
        trend = replace(trend, rest=_variogram(inputs["work.samples"].xy, learned.residuals))
    if not (cv := _cv(inputs)):
        return trend
    trend = replace(trend, slope=cv * math.sqrt(explained), reach=inputs.threshold("learned_reach"))
    levels = trend.level(trend.at(over.covariates.grid.cell_of(inputs["work.samples"].xy)))
    power = power_of_spread(levels, learned.values - learned.validated.predicted, inputs.threshold("covariate_chance"))
    return replace(trend, power=min(power, inputs.threshold("most_power")))


def _variogram(xy: Floats, residuals: Floats) -> Variogram:
    from sondage.geostat.observations import Observations
    from sondage.geostat.scales import plain_variogram

    return plain_variogram([Observations.merged(xy, residuals / (residuals.std() or 1.0))])


def _learn(inputs: Inputs, over: _OverFrame, keeping: bool = False) -> _Learned:
    """A mean is one of the values themselves; the side of a limit is the same on any scale."""
    from sondage.geostat.explained import Stepwise, cross_validate

    samples = inputs["work.samples"]
    values = samples.raw if inputs["work.belief"].share is None else samples.values
    columns, owners = columns_of(over.covariates, over.covariates.at(samples.xy))
    numbers = np.array([name not in over.covariates.classes for name in over.covariates.names])[owners]
    scales = np.where(numbers & (np.ptp(columns, axis=0) > 0), columns.std(axis=0), 1.0)
    weights = np.ones(len(values))
    if inputs.get("analysis.clustered") and "work.weights" in inputs:
        weights = inputs["work.weights"] + 1e-3 / len(values)
    model = Stepwise(owners, inputs.threshold("least_covariate_gain"), inputs.threshold("samples_for_a_term"))
    if keeping:
        model.set_params(least_gain=None)
    validated = cross_validate(model, columns / scales, values, samples.xy, weights)
    residuals = values - model.fit(columns / scales, values, weights).predict(columns / scales)
    return _Learned(model, validated, scales, values, residuals)


def _cv(inputs: Inputs) -> float:
    """0 where the values have no positive level that their spread could go with."""
    belief: Belief = inputs["work.belief"]
    if belief.share is not None or not belief.level or belief.level < 0:
        return 0.0
    frame: Frame = inputs["work.frame"]
    variance = sum(one.area * spatial_variance(one, belief.prior(one), inputs) for one in frame.strata) / frame.area
    return math.sqrt(variance) / belief.level
