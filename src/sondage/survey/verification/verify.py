"""From a plan to the outcome of simulating it."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import Any

import numpy as np

from sondage.designs.base import BY_COVARIATES, Prior
from sondage.designs.trend import Trend
from sondage.errors import InputError
from sondage.estimators.limits import student
from sondage.files.limits import SIMULATED_SURVEYS
from sondage.inference.engine import infer
from sondage.survey.estimation.covariates import CovariateUse
from sondage.survey.estimation.question import OF_SPREAD
from sondage.survey.estimation.result import Result
from sondage.survey.estimation.stored import open_plan
from sondage.survey.mapping.layouts import Layout
from sondage.survey.planning.candidates import Candidate
from sondage.survey.planning.plan import Plan
from sondage.survey.prior.belief import Belief
from sondage.survey.prior.confidence import mean_limits
from sondage.survey.prior.covariates import for_a_share
from sondage.survey.verification.judged import Comparison
from sondage.survey.verification.kriged_means import MeanTrial, simulate_means
from sondage.survey.verification.kriged_surveys import Sampled, simulate_maps
from sondage.survey.verification.scenarios import CONFIDENCE, SCENARIOS, Scenario, Tally
from sondage.survey.verification.surveys import DRAWS_IN_A_FIELD, Protocol, Trial, simulate

#: The version of the JSON.
FORMAT = 1
#: The share by which the achieved SD may differ from the predicted one, beyond `_CHANCE` Monte Carlo errors.
TOLERANCE = 0.03
_CHANCE = 2.5
#: The chance, on each side, that an unbiased design is called biased in one scenario.
_FALSE_ALARM = 1e-4
#: By default as many surveys as take about ten seconds, counted in strata of few points; and the bounds to that.
_EFFORT, _LEAST_SURVEYS, _MOST_SURVEYS = 8000, 400, 4000
_LEAST_FIELDS, _MAPS, _MEANS = 20, 80, 2400
#: The surveys of up to 100 points that also go through the whole of `estimate`.
_COMPARED = 42
_WITH_A_DRIFT = "The covariates predict as well as the plan expects. The scenarios change what they leave unexplained."


@dataclass(frozen=True)
class _Run:
    target: str  #: `mean`, `total`, `fraction`, `map`, or `means` of the strata
    unit: str
    scale: float
    predicted: float  #: the variance, before `scale`
    surveys: int
    tallies: dict[Scenario, Tally]
    notes: list[str]
    compared: dict[str, Any] | None = None
    strata: dict[str, Any] | None = None


def agrees(ratio: Mapping[str, float], chance: float = _CHANCE) -> bool:
    """Whether the achieved SD over the predicted one is 1, as far as can be told."""
    return abs(ratio["estimate"] - 1) <= TOLERANCE + chance * ratio["mc_error"]


def protocol_of(plan: Plan) -> Protocol:
    """How the plan's results are estimated and tested."""
    knowledge = plan.case.rule_base.knowledge
    return Protocol(
        {},
        None,
        plan.get("aim.direction", "below"),
        plan.get("aim.significance", knowledge.threshold("usual_significance")),
        knowledge.threshold("chance_difference") if plan.get("design.test_error") == "prediction" else None,
        mean_limits(plan.get("aim.test", "student"), knowledge),
        placed=plan.get("design.type") in BY_COVARIATES,
        covariates=CovariateUse.of(open_plan(plan), knowledge) if _uses_covariates(plan) else None,
    )


def _uses_covariates(plan: Plan) -> bool:
    return bool((choice := plan.get("work.choice")) and choice.uses_covariates)


def verify(plan: Plan, surveys: int | None = None, scenarios: Sequence[Scenario] = SCENARIOS) -> Result:
    """Simulate about so many surveys in each scenario that applies; the first scenario is the one that is judged."""
    SIMULATED_SURVEYS.check(surveys or 0)
    rng = np.random.default_rng([plan.get("seed"), 1])
    protocol = protocol_of(plan)
    method = _of_model(plan) if plan.get("design.approach") == "model-based" else _of_design
    scenarios = [one for one in scenarios if _uses_covariates(plan) or not one.unrelated]
    run = method(plan, protocol, surveys, scenarios, rng)
    fields = len(next(iter(run.tallies.values())).rows)
    found = {
        scenario.name: {"label": scenario.label, **tally.summary(run.predicted, run.scale)}
        for scenario, tally in run.tallies.items()
    }
    ratio, bound = next(iter(found.values()))["ratio"], student(fields - 1, _FALSE_ALARM)
    # Kriging is unbiased over fields, and claims no more; a probability sample is so on each of them.
    judged = [
        found[name]
        for name in found
        if name == "as-planned" or (name == "trend" and run.target not in ("map", "means"))
    ]
    biases = [(abs(one["bias"]["estimate"]), one["bias"]["mc_error"]) for one in judged]
    biases += [tuple(one["squared_bias"].values()) for one in judged if "squared_bias" in one]
    return Result(
        {
            "format": FORMAT,
            "seed": plan.get("seed"),
            "design": {name: plan.get(f"design.{name}") for name in ("type", "compositing", "points", "samples")},
            "target": run.target,
            "unit": run.unit,
            "surveys": run.surveys,
            "fields": fields,
            "confidence": CONFIDENCE,
            "significance": protocol.significance,
            "predicted_sd": math.sqrt(run.predicted) * run.scale,
            "agrees": agrees(ratio) and all(one["agrees"] for one in (run.strata or {}).values()),
            "unbiased": all(size <= bound * error for size, error in biases),
            "scenarios": found,
            **({"strata": run.strata} if run.strata else {}),
            **({"through_estimate": run.compared} if run.compared else {}),
            "notes": list(dict.fromkeys(run.notes)),
        }
    )


def _of_design(
    plan: Plan, protocol: Protocol, surveys: int | None, scenarios: Sequence[Scenario], rng: np.random.Generator
) -> _Run:
    choice: Candidate = plan.get("work.choice")
    belief: Belief = plan.get("work.belief")
    solution, quantity, notes = choice.solution, plan.get("aim.quantity"), []
    if not solution.variance:
        raise InputError("the plan predicts no error at all, so there is nothing to verify", "Check its prior.")
    priors, unit, scale = choice.priors, belief.unit, belief.per_mean(plan.frame.area)
    protocol = replace(
        protocol,
        laboratory={
            model.name: choice.problem.determination_variance(model) / solution.determinations
            for model in choice.problem.models
        },
        level=belief.level,
    )
    if quantity in OF_SPREAD:
        share = plan.get("aim.percentile") / 100 if quantity == "percentile" else plan.get("prior.fraction", 0.5)
        protocol, priors, unit, scale = replace(protocol, share=share), _of_values(plan, choice), "of the area", 1.0
        scenarios = [one for one in scenarios if not one.least_mean and one.variance == 1]
        notes.append(
            f"Simulated is the share of the area beyond a limit, about {100 * share:g}% and without laboratory error. "
            "Skew and a larger variance make no difference to it."
        )
    elif belief.scale != "absolute":
        unit, scale = "of the mean" if belief.scale == "relative" else "of the SD between cores", 1.0
    if quantity not in OF_SPREAD and belief.level is None:
        notes.append("No level is expected, so the ground is simulated with a mean of twice its SD.")
    if not plan.get("prior.structured"):
        notes.append("Not knowing how alike neighbours are, the plan assumes the worst. The error may be less.")
    if plan.get("design.selection", "size") != "size" and choice.type in ("two-stage", "three-stage"):
        notes.append("The prediction for a ratio estimator holds for many draws; with few it may be too high.")
    trials = [
        Trial(design, prior, model, sizes, solution.stratum_variance[model.name])
        for design, prior, model, sizes in zip(
            choice.designs, priors, choice.problem.models, solution.sizes, strict=True
        )
    ]
    ranged = any(
        trial.ground.mapped and prior.variogram and prior.variogram.structures
        for trial, prior in zip(trials, priors, strict=True)
    )
    mapped = all(trial.ground.mapped for trial in trials)
    scenarios = [one for one in scenarios if (ranged or one.stretch == 1) and (mapped or not one.trend)]
    if choice.uses_covariates:
        notes.append("The simulated ground follows the real covariates as closely as the plan expects.")
    if surveys is None:
        effort = len(trials) + solution.points / (40 if choice.designs[0].stratum.network else 150)
        effort *= 3 if choice.uses_covariates else 1
        surveys = min(max(round(_EFFORT / effort), _LEAST_SURVEYS), _MOST_SURVEYS)
    fields = max(math.ceil(surveys / DRAWS_IN_A_FIELD), _LEAST_FIELDS)
    compared = Comparison(plan, protocol, max(_COMPARED * 100 // max(solution.points, 100), len(scenarios)))
    tallies = dict(zip(scenarios, simulate(trials, scenarios, protocol, fields, rng, compared), strict=True))
    notes += [note for trial in trials for note in trial.notes]
    target = "fraction" if quantity in OF_SPREAD else quantity
    return _Run(target, unit, scale, solution.variance, fields * DRAWS_IN_A_FIELD, tallies, notes, compared.summary())


def _of_values(plan: Plan, choice: Candidate) -> tuple[Prior, ...]:
    """A plan for a share knows only how its indicator varies. The values behind it are a plan's for the mean."""
    case = plan.case.with_facts({"aim.quantity": "mean"})
    try:
        belief: Belief = infer(case.rule_base, case.answers, goals=["work.belief"]).facts["work.belief"]
        priors = [belief.prior(design.stratum) for design in choice.designs]
    except InputError:  # a share can be planned on less than a mean needs
        priors = list(choice.priors)
    return tuple(
        Prior(new.variogram, trend=_of_the_values(plan, old.trend)) if old.variogram and new.variogram else old
        for old, new in zip(choice.priors, priors, strict=True)
    )


def _of_the_values(plan: Plan, trend: Trend | None) -> Trend | None:
    """Covariates explain more of the values than of the side of a limit on which those lie."""
    return trend and replace(trend, explained=trend.explained / for_a_share(plan.get("work.belief").share))


def _of_model(plan: Plan) -> Callable[..., _Run]:
    """What the plan was sized for is what is simulated."""
    method = plan.get("mapping.method")
    if method not in ("kriging", "autocorrelation"):
        raise InputError(
            "this model-based plan promises no error of a map or a mean, so there is nothing to simulate",
            "Give prior.variogram, prior.correlation_distance or earlier measurements, and ask for a map or a mean.",
            plan.case.answers.path,
        )
    for_means = plan.get("frame.kind") == "lake" or plan.get("design.guide") or plan.get("stratum.sd")
    for_means = for_means and plan.get("work.ground").scale and not plan.get("constraints.kriging_sd")
    return _of_means if method == "autocorrelation" or (for_means and plan.get("aim.mean") != "model") else _of_map


def _scale_of(plan: Plan) -> str:
    if not plan.get("mapping.variogram_known"):
        return "of the SD between cores"
    return "(natural logarithms)" if plan.get("design.model")["transform"] == "log" else plan.get("aim.unit", "")


def _of_map(
    plan: Plan, protocol: Protocol, surveys: int | None, scenarios: Sequence[Scenario], rng: np.random.Generator
) -> _Run:
    layouts: Sequence[Layout] = plan.get("work.layouts")
    if not (predicted := plan.get("predicted.mean_kriging_variance")):
        raise InputError("the plan predicts no error at all, so there is nothing to verify", "Check its prior.")
    samples = sum(len(one.part.existing) + len(one.points) for one in layouts)
    fields = max(surveys or min(_MAPS, 200 * _MAPS // samples), _LEAST_FIELDS)
    tallies = simulate_maps(layouts, scenarios, protocol, fields, rng)
    notes = [
        "The points are fixed, so each survey has a new field. The errors are the kriged map's at random places.",
        *(note for one in layouts for land in Sampled(one).lands for note in land.notes),
        *[_WITH_A_DRIFT] * bool(plan.get("design.drift")),
    ]
    return _Run("map", _scale_of(plan), 1.0, predicted, fields, dict(zip(scenarios, tallies, strict=True)), notes)


def _of_means(
    plan: Plan, protocol: Protocol, surveys: int | None, scenarios: Sequence[Scenario], rng: np.random.Generator
) -> _Run:
    """Each stratum's error counts in its own predicted SDs, and is shown at the root mean square of those."""
    layouts: Sequence[Layout] = plan.get("work.layouts")
    known = plan.get("mapping.variogram_known")
    trials = [MeanTrial(one) for one in layouts]
    fields = max(surveys or min(_MEANS // len(trials), _LEAST_SURVEYS), _LEAST_FIELDS)
    tallies, own = simulate_means(trials, scenarios, protocol, fields, rng)
    # The chance of a false alarm is shared among the strata.
    chance, strata = student(fields - 1, NormalDist().cdf(-_CHANCE) / len(trials)), {}
    sills = [1.0 if known else one.part.model.sill for one in layouts]
    for trial, tally, sill in zip(trials, own, sills, strict=True):
        found = tally.summary(1.0, sd := math.sqrt(trial.predicted / sill))
        strata[trial.name] = {"predicted_sd": sd, **found, "agrees": agrees(found["ratio"], chance)}
    notes = [
        "The points are fixed, so each survey has a new field, at the earlier samples too. The errors are those of "
        "the mean of each stratum.",
        *(note for trial in trials for land in trial.sampled.lands for note in land.notes),
        *[_WITH_A_DRIFT] * bool(plan.get("design.drift")),
    ]
    if not known:
        notes.append(
            "The intervals take the spread and the correlation distance as known. `sondage estimate` has to take the "
            "variation from the results, which usually gives wider ones."
        )
    elif plan.get("design.model")["transform"] == "log":
        notes.append("The means are those of the logarithms. The plan's own SDs also take the values as lognormal.")
    if guide := plan.get("design.guide"):
        notes += [f"The guide, {guide['compound']}, is simulated and co-kriged too."] * ("link" in guide)
    usual = math.sqrt(np.mean([one["predicted_sd"] ** 2 for one in strata.values()]))
    by_scenario = dict(zip(scenarios, tallies, strict=True))
    return _Run("means", _scale_of(plan), usual, 1.0, fields, by_scenario, notes, strata=strata)
