"""How well the covariates predict the variable: learned from earlier measurements, or as guessed."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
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
from sondage.frames.tails import fences, usual_value
from sondage.geostat.variogram import Variogram
from sondage.inference.data import named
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
    far: Mapping[str, tuple[tuple[float, float], Floats]] = field(default_factory=dict)  #: as a trend has it

    @classmethod
    def capped(cls, inputs: Inputs, covariates: Covariates) -> _OverFrame:
        cells, shares = cls(covariates, inputs["work.frame"]).all_cells
        figures = [inputs.threshold(name) for name in ("covariate_fence", "far_values_shift", "far_values_widening")]
        far = {
            name: (limits, column)
            for name, column in zip(covariates.names, covariates.values.T, strict=True)
            if name not in covariates.classes and (limits := fences(column[cells], shares, *figures))
        }
        return cls(covariates.capped({name: one[0] for name, one in far.items()}), inputs["work.frame"], far)

    @property
    def all_cells(self) -> tuple[Ints, Floats]:
        """With their shares of the area."""
        covers = [cover_of(one.region, self.covariates.grid) for one in self.frame.strata if one.region]
        cells, areas = np.concatenate([one.cells for one in covers]), np.concatenate([one.areas for one in covers])
        return cells, areas / areas.sum()

    @cached_property
    def cells(self) -> tuple[Ints, Floats]:
        cells, areas = self.all_cells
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

    @cached_property
    def counted(self) -> Floats:
        """The share of a guessed relation that is left of each, after its gaps and its cap."""
        (cells, shares), left = self.all_cells, self.known.copy()
        for name, (limits, column) in self.far.items():
            both = np.cov(column[cells], np.clip(column[cells], *limits), aweights=shares)
            left[self.covariates.names.index(name)] *= both[0, 1] ** 2 / (both[0, 0] * both[1, 1])
        return left

    @property
    def least_varied(self) -> float | None:
        """The smallest share of the area in which a number differs from its usual value."""
        (cells, shares), own = self.all_cells, self.covariates
        numbers = (own.values[cells, at] for at, name in enumerate(own.names) if name not in own.classes)
        return min((1 - usual_value(column, shares)[1] for column in numbers), default=None)

    def share_near(self, xy: Floats, distance: float) -> float:
        from scipy.spatial import KDTree

        cells, shares = self.cells
        return float(shares @ (KDTree(xy).query(self.covariates.grid.centres(cells))[0] <= distance))

    def trend(self, weights: Floats, explained: float) -> Trend:
        scores, shares = self.columns[0] @ weights, self.cells[1]
        centre = shares @ scores
        sd = math.sqrt((shares @ (scores - centre) ** 2).sum()) or math.inf
        return Trend(self.covariates, weights / sd, centre / sd, explained, int(self.terms.sum()), far=self.far)


@dataclass(frozen=True, eq=False)
class _Learned:
    model: Stepwise
    validated: Validated
    scales: Floats
    values: Floats
    residuals: Floats


def weigh(inputs: Inputs) -> dict[str, Any]:
    """What each covariate would add, for the rules to judge."""
    over = _OverFrame.capped(inputs, inputs["work.covariates"])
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
        each["gain"] = (guesses**2 * over.counted).tolist()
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
    over = _OverFrame.capped(inputs, covariates.only(used))
    facts["covariates.capped"] = list(over.far) or None
    facts["covariates.least_varied"] = over.least_varied
    if inputs["covariates.basis"] == "data":
        facts["covariates.spoken_for"] = spoken_for = _spoken_for(inputs, over)
        trend = _from_data(inputs, over, spoken_for)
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
    given = inputs.get("covariates.read", names)  # also those that were left out
    for name in guess:
        if name not in given:
            raise inputs.error(_GUESS, f"frame.covariates has no '{name}'", did_you_mean(name, given))
    return np.array([guess.get(name, 0.0) for name in names])


def _from_guess(inputs: Inputs, over: _OverFrame, guesses: Floats) -> Trend:
    """One figure for several covariates says how well they predict together, and not how."""
    _check_together(inputs, over, guesses)
    (columns, owners), squares = over.columns, guesses**2 * over.counted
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


def _check_together(inputs: Inputs, over: _OverFrame, guesses: Floats) -> None:
    """Correlations r with covariates whose own are R explain r' R⁻¹ r of the variance, which cannot exceed 1."""
    names = over.covariates.names
    numbers = [at for at, name in enumerate(names) if name not in over.covariates.classes and over.sds[at] > 0]
    if len(numbers) < 2 or not isinstance(inputs[_GUESS], Mapping):
        return
    cells, shares = over.cells
    scaled = over.covariates.values[cells][:, numbers] / over.sds[numbers]
    among, own = np.cov(scaled.T, aweights=shares, ddof=0), guesses[numbers]
    if own @ np.linalg.solve(among + inputs.threshold("slack_in_guesses") * np.eye(len(own)), own) <= 1:
        return
    listed = named([names[at] for at in numbers], 8)
    between = f", whose own correlation is {among[0, 1]:.2f}" * (len(own) == 2)
    raise inputs.error(
        _GUESS,
        f"no variable can have these correlations with {listed}{between}",
        "Check their signs, lower them, or give a guess only for the best covariate.",
    )


def _spoken_for(inputs: Inputs, over: _OverFrame) -> float:
    """The share of the area that lies about as near to an earlier sample as it would if they were spread over it."""
    xy, area = inputs["work.samples"].xy, over.frame.area
    spacing = math.sqrt(area / min(len(np.unique(xy, axis=0)), inputs.threshold("samples_that_speak_for_all")))
    share = over.share_near(xy, inputs.threshold("reach_of_a_relation") * spacing)
    return 1.0 if share >= inputs.threshold("nearly_all_spoken_for") else share


def _from_data(inputs: Inputs, over: _OverFrame, spoken_for: float) -> Trend:
    """Validation of the kept covariates alone does not see how they were chosen, so it may only lower the figure."""
    from sondage.geostat.explained import power_of_spread

    learned = _learn(inputs, over, keeping=True)
    explained = min(learned.validated.explained, inputs["covariates.validated"])
    known = over.covariates.known_at(inputs["work.samples"].xy).mean()
    explained *= min(over.known.mean() / (known or 1.0), 1.0) * spoken_for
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
