"""One design type with one compositing scheme, given its best sizes under the limits of a case."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from sondage.designs.base import BY_COVARIATES, Design, Estimator, Guides, NotOffered, Prior, Scheme
from sondage.designs.model import StageModel
from sondage.designs.probability.catalogue import DESIGNS
from sondage.designs.probability.ground import Ground
from sondage.designs.probability.regressed import Regressed
from sondage.errors import InfeasibleError
from sondage.estimators.limits import student
from sondage.files.limits import POINTS
from sondage.frames.strata import Frame, Stratum, equally_large
from sondage.inference.procedure import Inputs
from sondage.optimise.costs import Costs, Rates
from sondage.optimise.problem import Limits, Problem, Solution, Variation
from sondage.survey.planning.company import each_of
from sondage.survey.planning.least_points import solve_with_least
from sondage.survey.planning.limits import yardsticks
from sondage.survey.prior.belief import Belief
from sondage.survey.prior.variation import spatial_variance

#: Numbers of composites that are tried in turn, before the search may take any.
_TRIES = 10
POOLED = ("across-strata", "within-strata")
#: Supposed true while a design without covariates is sized to tell what those save.
AS_RIVAL = "work.as_rival"


@dataclass(frozen=True, eq=False)
class Candidate:
    type: str
    compositing: str
    designs: tuple[Design, ...]
    priors: tuple[Prior, ...]
    problem: Problem
    solution: Solution
    other_priors: tuple[tuple[Prior, ...], ...] = ()  #: of the problem's other variables
    joint: Candidate | None = None  #: of which this is the view of one variable

    @cached_property
    def each(self) -> list[Candidate]:
        """As each variable sees it."""
        if not self.problem.others:
            return [self]
        whole = self.solution
        return [
            replace(
                self,
                priors=priors,
                problem=own,
                solution=replace(found, others=(), exact=whole.exact, notes=whole.notes, bound=whole.bound),
                other_priors=(),
                joint=self,
            )
            for priors, own, found in zip(
                (self.priors, *self.other_priors),
                self.problem.each,
                (self.solution, *self.solution.others),
                strict=True,
            )
        ]

    @property
    def estimator(self) -> str:
        return "regression" if isinstance(self.designs[0], Regressed) else "plain"

    @property
    def regression(self) -> tuple[str, ...]:
        """The covariates that correct this variable's mean."""
        trend = self.priors[0].trend
        return trend.covariates.names if trend and self.estimator == "regression" else ()

    @property
    def uses_covariates(self) -> bool:
        return self.priors[0].trend is not None

    @property
    def estimators(self) -> list[Estimator]:
        return [design.estimator(sizes) for design, sizes in zip(self.designs, self.solution.sizes, strict=True)]

    @property
    def freedoms(self) -> list[int]:
        """Of each stratum: the degrees of freedom of its variance, where that has an unbiased estimator."""
        return [design.freedom(sizes) for design, sizes in zip(self.designs, self.solution.sizes, strict=True)]

    def under(self, priors: Sequence[Prior]) -> Problem:
        """The same problem if the ground varied otherwise."""
        models = (
            replace(design.model(prior), least=old.least, most=old.most, land=old.land)
            for design, prior, old in zip(self.designs, priors, self.problem.models, strict=True)
        )
        return replace(self.problem, models=tuple(models))


def work_out(
    inputs: Inputs,
    limits: Limits,
    kind: str,
    compositing: str,
    composites: int | None = None,
    least_points: Mapping[str, int] | None = None,
) -> Candidate:
    """Raises NotOffered where there is no such design for this frame, and InfeasibleError where no sizes fit."""
    costs: Costs = inputs["work.costs"]
    scheme = Scheme(
        kind,
        "across-strata" if compositing in POOLED else compositing,
        capped=limits.budget is not None or limits.time is not None,
        **{option: inputs[fact] for option, fact in _OPTIONS.items() if fact in inputs},
    )
    strata = _strata(inputs["work.frame"], kind, compositing)
    if kind in BY_COVARIATES or inputs.get("design.estimator") == "regression":
        designs, priors = _with_covariates(inputs, scheme, strata)
    else:
        designs = tuple(DESIGNS[kind](stratum, scheme) for stratum in strata)
        priors = [_priors(one, kind, designs) for one in each_of(inputs)]
    first, *others = (
        Variation(
            tuple(_model(one, design, prior) for design, prior in zip(designs, own, strict=True)),
            _errors(one["work.belief"], designs, compositing),
            yardstick,
        )
        for one, own, yardstick in zip(each_of(inputs), priors, yardsticks(inputs), strict=True)
    )
    models = list(first.models)
    if (whole := inputs["work.frame"].whole).linear:
        models = [replace(model, land=whole.extent * model.area / whole.area) for model in models]
        if not any(model.clustered for model in models):
            costs = _launching_at_each_point(costs)

    sharing = Counter(model.domain for model in models)

    def narrowed(model: StageModel, least: int, most: int | None, freedom: int) -> StageModel:
        """The strata of a domain together give it so many degrees of freedom."""
        own = math.ceil(freedom / sharing[model.domain])
        if compositing == "none" and not designs[0].needs_repeats:
            points = max(model.least[1], least, 2 * own)
            return replace(model, least=(1, points, 1), most=(1, *model.most[1:]))
        if kind == "compact-strata" and compositing == "none":
            model = replace(model, least=(model.least[0], max(model.least[1], own), model.least[2]))
        elif own:
            least = max(least, min(own + 1, model.most[0] or own + 1))
        return _narrow(inputs, model, compositing, least, most)

    def candidate(least: int, most: int | None, freedom: int = 0) -> Candidate:
        problem = Problem(
            tuple(narrowed(model, least, most, freedom) for model in models),
            costs,
            limits,
            first.laboratory_variance,
            inputs.get("laboratory.determinations"),
            POINTS.most,
            first.yardstick,
            tuple(others),
        )
        bounded, solution = solve_with_least(problem, least_points or inputs.get("stratum.least_points", {}))
        return Candidate(kind, compositing, designs, priors[0], bounded, solution, tuple(priors[1:]))

    if compositing in POOLED:
        return candidate(composites, composites) if composites else _with_composites(inputs, limits, candidate)
    options = [candidate(least := inputs.get("design.least_draws", 1), None)]
    wanted = inputs.get("design.wanted_freedom", 0) if options[0].problem.domains else 0
    for freedom in range(wanted, _freedom(options[0]), -1):
        with suppress(InfeasibleError):
            options.append(candidate(least, None, freedom))
    return _surest(options, limits)


def _model(inputs: Inputs, design: Design, prior: Prior) -> StageModel:
    """As a rival of the covariates, compact strata get what they gain on the trend, unless a variogram holds that."""
    model = design.model(prior)
    if not inputs.get(AS_RIVAL) or design.scheme.type != "compact-strata" or not (trend := inputs.get("work.trend")):
        return model
    if (curve := model.curve) is None or (prior.variogram and prior.variogram.structures):
        return model
    ground = Ground.of(design.stratum, replace(prior, trend=trend))
    return replace(model, curve=lambda m: curve(m) * (1 - ground.pattern.share * (1 - ground.trend_left(m))))


def _with_covariates(
    inputs: Inputs, scheme: Scheme, strata: Sequence[Stratum]
) -> tuple[tuple[Design, ...], list[tuple[Prior, ...]]]:
    """The designs, and each substance's priors with its trend. One that no covariate predicts has an empty one."""
    each = each_of(inputs)
    if not (trends := [one["work.trend"] for one in each if "work.trend" in one]):
        raise NotOffered(
            "this design needs covariates on land or a lake bed, and none is known to predict the variable",
            "Give frame.covariates with prior.data or prior.covariate_correlation, or leave design.type and "
            "design.estimator to the rules.",
        )
    none = trends[0].nothing
    priors = [
        tuple(replace(one["work.belief"].prior(stratum), trend=one.get("work.trend", none)) for stratum in strata)
        for one in each
    ]

    def guides(at: int) -> Guides:
        """A substance counts by its variance against what is asked of it."""
        own = zip(priors, yardsticks(inputs), strict=True)
        weights = [spatial_variance(strata[at], one[at], inputs) / yardstick for one, yardstick in own]
        return tuple((one[at], weight / sum(weights)) for one, weight in zip(priors, weights, strict=True))

    scheme = replace(
        scheme,
        least_draws=inputs.get("design.least_draws", 1),
        equal_weights=any(one["work.belief"].share is not None for one in each),
    )
    designs = [DESIGNS[scheme.type](one, replace(scheme, guides=guides(at))) for at, one in enumerate(strata)]
    if inputs.get("design.estimator") == "regression":
        area, per_term = inputs["work.frame"].area, inputs.threshold("samples_for_a_term")
        per_class = inputs.threshold("points_due_to_a_class")
        designs = [Regressed(one, one.stratum.area / area, len(strata), per_term, per_class) for one in designs]
    return tuple(designs), priors


def _priors(inputs: Inputs, kind: str, designs: Sequence[Design]) -> tuple[Prior, ...]:
    belief: Belief = inputs["work.belief"]
    priors = tuple(belief.prior(design.stratum) for design in designs)
    if kind in ("two-stage", "three-stage") and not inputs["prior.structured"]:
        # Not knowing how alike neighbours are, the safe promise is that a primary unit's points repeat each other.
        return tuple(
            Prior(components=(one.variogram.sill, 0.0, 0.0), quality=one.quality) if one.variogram else one
            for one in priors
        )
    return priors


def _errors(belief: Belief, designs: Sequence[Design], compositing: str) -> float | dict[str, float]:
    """What one determination adds to the target's variance in each stratum; one number if that is the same in all."""
    found = {
        design.stratum.name: belief.counted * belief.error(design.stratum.known_as, compositing != "none")
        for design in designs
    }
    return found if len(set(found.values())) > 1 else next(iter(found.values()))


def _with_composites(inputs: Inputs, limits: Limits, candidate: Callable[[int, int | None], Candidate]) -> Candidate:
    """`candidate` gives the best plan with a least and a most number of composites in each stratum."""
    if (given := inputs.get("design.composites")) is not None:
        return candidate(given, given)
    least = inputs.get("design.least_draws", 1)
    # Where nothing weighs analyses against cores, there are no more composites than it takes.
    weighed = inputs["pricing.samples_priced"] and bool(limits.budget or limits.minimise == "cost")

    def feasible(counts: Iterable[int]) -> Iterator[Candidate]:
        for count in counts:
            with suppress(InfeasibleError):
                yield candidate(count, None if weighed else count)

    first = None if weighed else next(feasible(range(least, least + _TRIES)), None)
    first = first or candidate(least, None)
    sharing = min(map(len, first.problem.domains.values()), default=len(first.designs))
    if _freedom(first) >= (wanted := inputs.get("design.wanted_freedom", 0)):
        return first
    return _surest([first, *feasible(range(least + 1, 2 + math.ceil(wanted / sharing)))], limits)


def _surest(options: Sequence[Candidate], limits: Limits) -> Candidate:
    if limits.minimise != "variance":
        return max(options, key=_freedom)
    return min(options, key=width) if len(options) > 1 else options[0]


def width(candidate: Candidate, enough: float = math.inf) -> float:
    """What counts is the interval that the results will give: Student's t times the SD, in the worst domain if any.

    More than `enough` degrees of freedom earn nothing.
    """
    if candidate.problem.others:
        return max(width(one, enough) / math.sqrt(one.problem.yardstick) for one in candidate.each)
    variances: Mapping[Any, float] = {None: candidate.solution.variance} | {**candidate.solution.domain_variance}
    freedoms = _freedoms(candidate)
    return max(student(min(max(freedoms[name], 1), enough), 0.025) * math.sqrt(variances[name]) for name in freedoms)


def _freedoms(candidate: Candidate) -> dict[Any, int]:
    """Of each domain, or else of the whole."""
    own, domains = candidate.freedoms, candidate.problem.domains
    return {name: sum(own[at] for at in members) for name, members in domains.items()} or {None: sum(own)}


def _freedom(candidate: Candidate) -> int:
    return min(_freedoms(candidate).values())


_OPTIONS = {
    "replacement": "design.replacement",
    "selection": "design.selection",
    "distance": "frame.distance",
    "pattern": "design.pattern",
    "block_size": "design.block_size",
    "secondary_size": "design.secondary_size",
    "across": "design.points_across",
    "spacing": "design.transect_spacing",
    "azimuth": "design.transect_azimuth",
}


def _launching_at_each_point(costs: Costs) -> Costs:
    """Scattered points each lie in a water course of their own, and take the time to start there."""

    def charged(rates: Rates) -> Rates:
        extra = (rates.time_per_primary_unit or 0.0) + (rates.time_per_secondary_unit or 0.0)
        return replace(rates, time_per_point=(rates.time_per_point or 0.0) + extra) if extra else rates

    return replace(
        costs, rates=charged(costs.rates), by_stratum={name: charged(own) for name, own in costs.by_stratum.items()}
    )


def _strata(frame: Frame, kind: str, compositing: str) -> tuple[Stratum, ...]:
    """The strata that are sampled separately: the frame's own, unless the design or the mixing runs across them."""
    if len(frame.strata) == 1 or (kind != "simple-random" and compositing != "across-strata"):
        return frame.strata
    if frame.domains or compositing == "within-strata":
        raise NotOffered(
            f"a {kind} design with compositing '{compositing}' gives no result for each stratum or domain",
            "Choose stratified-random or compact-strata, with compositing none or within-strata.",
        )
    if kind != "stratified-random":
        return (frame.whole,)
    areas = [stratum.area for stratum in frame.strata]
    parts = tuple(stratum.region for stratum in frame.strata if stratum.region)
    if not equally_large(areas) or not parts:
        raise NotOffered(
            "a composite across strata is unbiased only if the map shows them to be equally large",
            "Set design.compositing to within-strata, or design.type to compact-strata.",
        )
    return (replace(frame.whole, parts=parts),)


def _narrow(inputs: Inputs, model: StageModel, compositing: str, least: int, most: int | None) -> StageModel:
    """The design's own bounds on its sizes, with those of the rules and the user."""
    least_draws, most_draws, most_cores = max(model.least[0], least), most or model.most[0], model.most[1]
    if compositing in POOLED:
        if (cap := inputs.get("design.most_cores")) is not None:
            most_cores = max(min(cap, most_cores or cap), model.least[1])
    elif not model.clustered and most_cores != 1:
        most_draws = least_draws  # one finer pattern beats more repeats of a coarser one
    least_within = model.least[1]
    if model.population is not None and most_cores != 1 and inputs.get("constraints.estimable_variance"):
        least_within = max(least_within, 2)  # without replacement, the spread within a unit is part of the estimator
    if most_draws is not None and most_draws < least_draws:
        raise NotOffered(
            f"stratum '{model.name}' has too few primary units for {least_draws} draws",
            "Draw with replacement, or make the units smaller.",
        )
    return replace(
        model, least=(least_draws, least_within, model.least[2]), most=(most_draws, most_cores, model.most[2])
    )
