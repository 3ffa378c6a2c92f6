"""The chosen design as facts: its sizes, precision and cost."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from sondage.designs.base import Design, Prior
from sondage.designs.probability.ground import Ground
from sondage.errors import InputError
from sondage.frames.strata import Frame
from sondage.frames.tails import Tails, tails_of
from sondage.hints import hinted
from sondage.inference.procedure import Inputs
from sondage.survey.planning.candidates import POOLED, Candidate
from sondage.survey.planning.draw import Sample
from sondage.survey.planning.settling import UNCHECKED
from sondage.survey.prior.belief import Belief
from sondage.survey.prior.variation import spatial_variance


def predict(inputs: Inputs) -> dict[str, Any]:
    frame: Frame = inputs["work.frame"]
    belief: Belief = inputs["work.belief"]
    choice: Candidate = inputs["work.choice"]
    sample: Sample | None = inputs.get("work.sample")
    solution, strata = choice.solution, _strata(choice, belief, sample)
    points = sum(stratum["points"] for stratum in strata.values())
    unbiased = all(estimator.unbiased_variance for estimator in choice.estimators)
    if points != solution.points:
        inputs.warn(f"The draw decides the number of points: this one has {points}; the cost is for {solution.points}.")
    if not solution.exact and solution.notes != (UNCHECKED,):
        inputs.warn(" ".join(["These sizes are not proven to be the best.", *solution.notes]))
    facts = {
        "design.points": points,
        "design.costed_points": solution.points if points != solution.points else None,
        "design.reserve_points": sample and len(sample.points) - points,
        "design.reserve_stages": sample and sorted(set(sample.points["replaces"]) - {""}) or None,
        "design.samples": sum(stratum["samples"] for stratum in strata.values()),
        "design.strata": strata,
        "design.unbiased_variance": unbiased,
        "design.degrees_of_freedom": sum(choice.freedoms) if unbiased else None,
        "design.optimality": _optimality(choice),
        "predicted.sampling_sd": belief.sd(solution.sampling_variance, frame.area),
        "predicted.measurement_sd": belief.sd(solution.measurement_variance, frame.area),
        "predicted.sd": belief.sd(solution.variance, frame.area),
        "predicted.relative_sd": belief.relative_sd(solution.variance),
        "predicted.unit": belief.unit,
        "predicted.scale": belief.per_mean(frame.area),
        "predicted.laboratory_share": solution.measurement_variance / solution.variance if solution.variance else None,
        "predicted.laboratory_variance": _error(belief, choice) if belief.scale == "absolute" else None,
        "predicted.gain": _gain(frame, belief, choice),
    }
    if inputs["pricing.timed"]:
        facts |= {"predicted.hours": solution.hours, "predicted.elapsed": solution.elapsed}
    facts["predicted.travel"] = solution.travel if choice.problem.costs.rates.travel_speed else None
    if inputs["pricing.priced"]:
        facts |= {f"predicted.cost.{name}": value for name, value in asdict(solution.cost).items()}
        facts |= {
            "predicted.cost.total": solution.cost.total,
            "predicted.cost.one_off": _one_off(inputs, frame, choice),
        }
    return facts


def _error(belief: Belief, choice: Candidate) -> float:
    """The error variance of one determination; by area, where the strata each have their own."""
    problem, variance = choice.problem, choice.problem.laboratory_variance
    if isinstance(variance, Mapping):
        variance = sum(share * variance[one.name] for share, one in zip(problem.weights, problem.models, strict=True))
    return variance / belief.counted


def _precision(belief: Belief, variance: float, area: float, stratum: str) -> dict[str, float]:
    found = {"area": area, "sd": belief.sd(variance, area), "relative_sd": belief.relative_sd(variance, [stratum])}
    return {key: value for key, value in found.items() if value is not None}


def _strata(choice: Candidate, belief: Belief, sample: Sample | None) -> dict[str, dict[str, Any]]:
    strata = {}
    for design, prior, model, sizes, estimator in zip(
        choice.designs, choice.priors, choice.problem.models, choice.solution.sizes, choice.estimators, strict=True
    ):
        stages = {"three-stage": 3, "two-stage": 2}.get(choice.type, 1 if model.most[1] == 1 else 2)
        entry: dict[str, Any] = {
            "points": sizes[0] * sizes[1] * sizes[2],
            "samples": int(model.samples(*sizes)),
            "stage_sizes": [int(size) for size in sizes[:stages]],
            **_precision(belief, choice.solution.stratum_variance[model.name], model.area, design.stratum.known_as),
            "estimator": asdict(estimator),
        }
        if model.curve is None:
            entry["variance_components"] = [float(part) for part in model.components[:stages]]
        if isinstance(errors := choice.problem.laboratory_variance, Mapping):
            entry["laboratory_variance"] = errors[model.name] / belief.counted
        if choice.estimator == "regression" and prior.trend and prior.trend.covariates.names:
            entry["covariate_means"] = prior.trend.covariates.means(Ground.of(design.stratum, prior).cover)
        if choice.uses_covariates and (tails := _tails(design, prior)):
            entry["covariate_tails"] = tails
        if model.domain is not None:
            entry["domain"] = model.domain
        if sample is not None:
            own = sample.main[sample.main["part"] == model.name]
            entry |= {"points": len(own), "samples": int(own["sample"].nunique()), **(sample.facts or {})[model.name]}
        strata[model.name] = entry
    return strata


def _optimality(choice: Candidate) -> dict[str, Any]:
    solution, notes = choice.solution, list(choice.solution.notes)
    if any(model.curve is not None for model in choice.problem.models):
        near = "" if UNCHECKED in notes else " and their neighbours"
        notes.append(f"The variance is worked out in full for the chosen sizes{near}, and interpolated for the others.")
    if choice.compositing in POOLED and any(
        sizes[1] == model.most[1] for model, sizes in zip(choice.problem.models, solution.sizes, strict=True)
    ):
        notes.append(hinted("A composite has the most cores that are allowed.", "That is design.most_cores."))
    return {"exact": solution.exact, "notes": notes, **({} if solution.bound is None else {"bound": solution.bound})}


def _gain(frame: Frame, belief: Belief, choice: Candidate) -> dict[str, float] | None:
    """A simple random sample's sampling variance over this design's, and the points that it needs to equal it."""
    variance = choice.solution.sampling_variance
    try:
        spatial = spatial_variance(
            frame.whole, belief.prior(frame.whole), {"frame.distance": choice.designs[0].scheme.distance}
        )
    except InputError:  # the variation of the frame as a whole is not known
        return None
    if not variance:
        return None
    return {
        "variance_ratio": spatial / variance / choice.solution.points,
        "equivalent_points": round(spatial / variance),
    }


def _one_off(inputs: Inputs, frame: Frame, choice: Candidate) -> float | None:
    """Walking a field's edge with a GPS and dividing it into strata, which later surveys need not repeat."""
    rates = choice.problem.costs.rates
    if inputs["frame.kind"] != "field" or not rates.travel_speed:
        return None
    perimeter = (
        frame.whole.region.perimeter if frame.whole.region else frame.area * inputs.threshold("perimeter_per_area")
    )
    hours = perimeter / rates.travel_speed + inputs.threshold("time_to_stratify")
    return hours * ((rates.fieldwork_per_hour or 0.0) + (rates.equipment_per_hour or 0.0)) or None


def _tails(design: Design, prior: Prior) -> dict[str, Tails]:
    """Of the capped covariates of any substance, in the design's stratum."""
    far = {name: one for guide, _ in design.scheme.guides if guide.trend for name, one in guide.trend.far.items()}
    cover = Ground.of(design.stratum, prior).cover
    shares = cover.areas / cover.areas.sum()
    return {name: tails_of(column[cover.cells], shares, limits) for name, (limits, column) in far.items()}
