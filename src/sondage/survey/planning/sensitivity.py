"""How much hangs on the budget and on the guessed parameters."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from sondage.designs.base import Prior
from sondage.errors import SondageError
from sondage.frames.strata import Frame
from sondage.geostat.semivariance import over_rectangle
from sondage.geostat.variogram import Variogram
from sondage.inference.procedure import Inputs
from sondage.optimise.curve import budget_curve
from sondage.optimise.problem import Limits, Problem, Solution
from sondage.optimise.sensitivity import cost_variants, sensitivity
from sondage.progress import task
from sondage.survey.planning.candidates import POOLED, Candidate
from sondage.survey.planning.least_points import for_comparison
from sondage.survey.prior.belief import Belief

#: Multiples of the plan's size at which the curve is drawn where there are no prices.
_SIZES = (0.25, 0.5, 0.75, 1, 1.5, 2, 3)


def assess(inputs: Inputs) -> dict[str, Any]:
    frame: Frame = inputs["work.frame"]
    belief: Belief = inputs["work.belief"]
    choice: Candidate = inputs["work.choice"]
    if belief.scale == "unknown" or inputs.get("together.demand", 1) < 1:
        return {}
    whole = choice.joint or choice

    def describe(joint: Solution) -> dict[str, Any]:
        solution = (joint, *joint.others)[whole.each.index(choice)]
        row = {
            "points": solution.points,
            "samples": solution.samples,
            "sd": belief.sd(solution.variance, frame.area),
            "relative_sd": belief.relative_sd(solution.variance),
            "cost": solution.cost.total if inputs["pricing.priced"] else None,
            "stage_sizes": {
                model.name: [int(size) for size in sizes]
                for model, sizes in zip(choice.problem.models, solution.sizes, strict=True)
            },
        }
        return {key: value for key, value in row.items() if value is not None}

    scalable = _with_mixable_composites(whole, int(inputs.threshold("most_cores_in_a_composite")))
    with task("Trying other budgets and parameters"):
        if inputs["pricing.priced"]:
            by_budget = budget_curve(scalable, plan=whole.solution)
            curve = [{"budget": budget, **describe(solution)} for budget, solution in by_budget]
        else:
            curve = [describe(solution) for solution in _by_points(scalable, whole.solution)]
        if choice.joint:  # to vary one substance's parameters would say nothing of a design that all of them hold
            return {"budget_curve": curve}
        outcomes = sensitivity(choice.solution, _variants(choice, inputs.threshold("sensitivity_factor")))
    return {
        "budget_curve": curve,
        "sensitivity": [
            {
                "change": outcome.label,
                "design_changes": outcome.changed,
                "loss": outcome.loss,
                "kept": {**describe(outcome.kept), "within_limits": outcome.kept_within_limits},
                "best": outcome.best and describe(outcome.best),
            }
            for outcome in outcomes
        ],
        "contours": _contours(frame, belief, choice) if inputs["frame.kind"] == "field" else None,
    }


def _with_mixable_composites(choice: Candidate, most_cores: int) -> Problem:
    """A plan of a fixed size has no bound on the cores in a composite; larger plans for comparison need one."""
    if choice.compositing not in POOLED:
        return choice.problem
    models = (
        replace(model, most=(model.most[0], max(most_cores, sizes[1]), model.most[2]))
        if choice.problem.limits.points
        else model
        for model, sizes in zip(choice.problem.models, choice.solution.sizes, strict=True)
    )
    return replace(choice.problem, models=tuple(models))


def _by_points(problem: Problem, chosen: Solution) -> list[Solution]:
    solutions = []
    step = math.lcm(*(model.least[0] * model.step for model in problem.models))
    counts = {step * max(1, round(chosen.points * size / step)) if size != 1 else chosen.points for size in _SIZES}
    for points in sorted(counts):
        limits = Limits("variance", points=points, equal_domains=problem.limits.equal_domains)
        try:
            solutions.append(for_comparison(replace(problem, limits=limits, determinations=chosen.determinations)))
        except SondageError:  # too few points for the strata, or too many for a composite
            continue
    return solutions


def _variants(choice: Candidate, factor: float) -> dict[str, Problem]:
    """Each parameter of the variation and of the costs, smaller and larger by `factor`, one at a time."""
    changes: dict[str, Callable[[Prior, float], Prior]] = {}
    if (components := choice.priors[0].components) is not None:
        names = ("variance between primary units", "variance within primary units", "variance within secondary units")
        for stage in range(len(components)):
            changes[names[stage]] = _component(stage)
    else:
        changes = {name: _variogram(change) for name, change in _VARIOGRAM_CHANGES.items()}
    variants = {}
    for name, change in changes.items():
        for times in (1 / factor, factor):
            priors = tuple(change(prior, times) for prior in choice.priors)
            if priors != choice.priors:
                variants[f"{name} x {times:g}"] = choice.under(priors)
    if trend := choice.priors[0].trend:
        weaker = replace(trend, explained=trend.explained / factor)
        priors = tuple(replace(prior, trend=weaker) for prior in choice.priors)
        variants[f"variance that the covariates explain x {1 / factor:g}"] = choice.under(priors)
    if variance := choice.problem.laboratory_variance:
        for times in (1 / factor, factor):
            other = (
                {name: own * times for name, own in variance.items()}
                if isinstance(variance, Mapping)
                else variance * times
            )
            variants[f"laboratory variance x {times:g}"] = replace(choice.problem, laboratory_variance=other)
    return {**variants, **cost_variants(choice.problem, (1 / factor, factor))}


_VARIOGRAM_CHANGES: dict[str, Callable[[Variogram, float], Variogram]] = {
    "nugget": lambda model, times: replace(model, nugget=model.nugget * times),
    "partial sill or slope": lambda model, times: replace(model.scaled(times), nugget=model.nugget),
    "range": lambda model, times: replace(
        model, structures=tuple(replace(part, range=part.range and part.range * times) for part in model.structures)
    ),
}


def _variogram(change: Callable[[Variogram, float], Variogram]) -> Callable[[Prior, float], Prior]:
    return lambda prior, times: replace(
        prior,
        variogram=prior.variogram and change(prior.variogram, times),
        across=prior.across and change(prior.across, times),
    )


def _component(stage: int) -> Callable[[Prior, float], Prior]:
    return lambda prior, times: replace(
        prior,
        components=tuple(part * (times if index == stage else 1) for index, part in enumerate(prior.components or ())),
    )


def _contours(frame: Frame, belief: Belief, choice: Candidate) -> dict[str, Any] | None:
    """The SD of a field's mean by its area and the number of cores, with square strata (Brus & Spätjens 1997)."""
    variogram = choice.priors[0].variogram
    if (
        choice.type != "compact-strata"
        or len(choice.designs) > 1
        or variogram is None
        or belief.scale != "absolute"
        or belief.per_area
    ):
        return None
    model, (draws, cells, _) = choice.problem.models[0], choice.solution.sizes[0]
    areas = np.linspace(min(1e4, frame.area / 2), max(1e5, frame.area * 1.5), 12)
    counts = np.unique(np.geomspace(min(5, cells), max(50, cells * 1.25), 12).round())
    per_sample = belief.laboratory / choice.solution.determinations

    def sd(area: float, count: float) -> float | None:
        side = math.sqrt(area / count)
        sampling = over_rectangle(variogram, side, side) / (count * draws)
        return belief.sd(float(sampling + model.measurement_variance(draws, count, 1, per_sample)), area)

    return {
        "area": areas.tolist(),
        "cores": (counts * draws).astype(int).tolist(),
        "sd": [[sd(area, count) for area in areas] for count in counts],
    }
