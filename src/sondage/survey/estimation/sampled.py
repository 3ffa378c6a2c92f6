"""Design-based estimates for the area, its strata and its domains."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from sondage.arrays import Bools, Floats
from sondage.designs.base import BY_COVARIATES
from sondage.errors import InputError
from sondage.estimators.censored import kaplan_meier
from sondage.estimators.quantities import Estimate, Survey
from sondage.estimators.variances import SampledStratum
from sondage.inference.data import named
from sondage.survey.estimation.classes.counting import of_the_class
from sondage.survey.estimation.classes.limits import with_room_for_few
from sondage.survey.estimation.covariates import Aided, CovariateUse
from sondage.survey.estimation.fieldwork import Fieldwork
from sondage.survey.estimation.notes import Notes
from sondage.survey.estimation.question import KAPLAN_MEIER, OF_SPREAD, Question
from sondage.survey.estimation.result import entry
from sondage.survey.estimation.returned import resolution
from sondage.survey.estimation.stored import StoredPlan
from sondage.survey.estimation.verdict import Tested, hold_against_limit

PERCENTILES = (10.0, 25.0, 50.0, 75.0, 90.0)
#: The most values at which the distribution is given.
_STEPS = 60
#: Weights that differ by less than this share are equal but for the rounding of areas.
_ALIKE = 0.01
#: A limit that moves by less of the standard error does not change what a reader sees.
_WORTH_TELLING = 0.1


@dataclass(frozen=True, eq=False)
class _Measured:
    """The survey with its results; `samples` are in the survey's order."""

    survey: Survey
    samples: pd.DataFrame
    question: Question
    composited: bool
    whole: _Measured | None = None  #: all sediment, where the `samples` have the thickness of one class

    def values(self, column: str = "value") -> Floats:
        return self.samples[column].to_numpy()

    def estimate(self, quantity: str, within: Bools | None, column: str = "value") -> Estimate:
        found = self._estimate(quantity, within, column)
        if self.whole is None or quantity in OF_SPREAD:
            return found
        own = self.samples if within is None else self.samples[within]
        return with_room_for_few(found, self.whole.estimate(quantity, within).value, own, self.question.few_draws or 0)

    def _estimate(self, quantity: str, within: Bools | None, column: str) -> Estimate:
        values, question = self.values(column), self.question
        if quantity not in OF_SPREAD and (mean := self.by_kaplan_meier(within)):
            area = self.values("weight")[slice(None) if within is None else within].sum()
            return mean.times(area * question.total[0]) if quantity == "total" and question.total else mean
        if quantity not in OF_SPREAD:
            values = self._towards(column, within)
        if quantity == "total" and question.total:
            return self.survey.total(values, within).times(question.total[0])
        if quantity == "fraction" and question.threshold is not None:
            return self.survey.share(values > question.threshold, within)
        if quantity == "percentile" and question.percentile:
            return self.survey.percentile(values, question.percentile / 100, within)
        return self.survey.mean(values, within)

    def _towards(self, column: str, within: Bools | None) -> Floats:
        """The results that take the mean to this end of its range: one with a negative share lies at its other end."""
        regression = self.survey.regression
        if column == "value" or not (regression := regression and regression.suited(self.values(column))):
            return self.values(column)
        other = self.values("low" if column == "high" else "high")
        return np.where(regression.shares(within) < 0, other, self.values(column))

    def by_kaplan_meier(self, within: Bools | None) -> Estimate | None:
        """None where it is not asked for, not needed, or not possible. It leaves undetected results no range."""
        if self.question.undetected != KAPLAN_MEIER:
            return None
        own = self.samples if within is None else self.samples[within]
        under = (own["low"] < own["high"]).to_numpy()
        if not under.any() or (own["low"][under] > 0).any():
            return None
        if np.ptp(own["weight"]) > _ALIKE * own["weight"].max() or not all(
            one.independent for one in self.survey.strata
        ):
            raise InputError(
                "Kaplan-Meier needs samples that count equally and were drawn one by one, and these are not",
                "Leave out --undetected: undetected results then count at the end that speaks against the verdict.",
            )
        if not (found := kaplan_meier(own["high"].to_numpy(), under)):
            return None
        return replace(
            self.survey.mean(self.values(), within),
            value=found.mean,
            se=found.se,
            df=len(own) - 1,
            methods=(KAPLAN_MEIER,),
        )

    def tested(self, within: Bools | None, column: str) -> Estimate:
        if self.question.by_prediction and self.question.quantity == "mean" and not self.by_kaplan_meier(within):
            return self.survey.mean_by_prediction(self._towards(column, within), self.question.chance, within)
        return self.estimate(self.question.quantity, within, column)

    def entry(self, estimate: Tested, own: pd.DataFrame) -> dict[str, Any]:
        ends = [estimate(column) for column in ("low", "high")] if (own["low"] < own["high"]).any() else []
        found = estimate("value")
        return entry(found, self.question.confidence, () if KAPLAN_MEIER in found.methods else ends)

    def percentile(self, percent: float, column: str) -> Estimate:
        return self.survey.percentile(self.values(column), percent / 100)

    def figures(self, within: Bools | None = None) -> dict[str, Any]:
        """All that the question asks for and the samples allow."""
        question, own = self.question, self.samples if within is None else self.samples[within]
        details: dict[str, Any] = {
            "mean": {},
            "total": question.total and {"unit": question.total[1]},
            "fraction": None if self.composited or question.threshold is None else {"threshold": question.threshold},
            "percentile": None if self.composited or not question.percentile else {"percent": question.percentile},
        }
        found: dict[str, Any] = {"area": float(own["weight"].sum()), "results": len(own)}
        for quantity, detail in details.items():
            if detail is not None:
                found[quantity] = self.entry(partial(self.estimate, quantity, within), own) | detail
        if self.whole:
            whole = self.whole.figures(within)
            found["all_sediment"] = {key: whole[key] for key in ("mean", "total") if key in whole}
        return found | {"test": hold_against_limit(question, lambda column: self.tested(within, column))}

    def spread(self) -> dict[str, Any]:
        """Percentiles, and the share of the area at or under each of a series of values."""
        values, confidence = self.values(), self.question.confidence
        # Under a detection limit the distribution is not known.
        hidden = self.samples.loc[self.samples["low"] < self.samples["high"], "high"]
        steps = np.unique(self.values("high"))
        steps = steps[steps >= hidden.min()] if len(hidden) else steps
        steps = steps[np.unique(np.linspace(0, len(steps) - 1, _STEPS).round().astype(int))]
        return {
            "percentiles": [
                {"percent": percent, **self.entry(partial(self.percentile, percent), self.samples)}
                for percent in sorted({*PERCENTILES, self.question.percentile or 50.0})
            ],
            "distribution": [
                {"value": step, **entry(self.survey.share(values <= step), confidence)} for step in steps.tolist()
            ],
        }


def from_design(
    work: Fieldwork, plan: StoredPlan | None, question: Question, notes: Notes, brief: bool, use: CovariateUse | None
) -> dict[str, Any]:
    """The estimates that the design supports, and a refusal of those that it does not."""
    if work.composited and question.quantity in OF_SPREAD:
        raise InputError(
            f"composites give no {question.quantity}: mixing cores averages away the spread that it describes",
            "Ask for the mean or the total. For the spread, plan a survey with design.compositing: none.",
        )
    if question.quantity == "fraction" and question.threshold is None:
        raise InputError("a fraction needs a limit", "Give it with --threshold.")
    parts = {str(name): own for name, own in work.measured.groupby("part", sort=False)}
    samples = pd.concat(parts.values())
    undetected = samples["high"] - samples["low"]
    survey = Survey(
        tuple(_stratum(name, own, plan, question) for name, own in parts.items()),
        known_areas=plan is not None,
        resolution=undetected.max() if undetected.all() else resolution(samples["high"]),
        limits=question.limits,
        by_covariates=plan is not None and plan.get("design.type") in BY_COVARIATES,
    )
    aided = use.on_fieldwork(survey, samples, work, plan) if use and plan else Aided(survey)
    survey = aided.survey
    empty = sorted(set(work.samples["part"]) - set(parts))
    if empty or len(work.with_status("refused")):
        notes.caveats.append("This holds only for the part of the area that could be sampled.")
    if question.by_prediction:
        notes.assumptions.append(
            "As the plan laid down, the test takes the predicted error unless the results belie it."
        )
    measured, unspread = _Measured(survey, samples, question, work.composited), work.composited or brief
    if "in_class" in samples:
        # The plan's prediction and its limit are those of the class.
        unpredicted = replace(survey, strata=tuple(replace(one, predicted=None) for one in survey.strata))
        whole = replace(measured, survey=unpredicted, question=replace(question, tested=False))
        measured = replace(measured, samples=of_the_class(samples), whole=whole)
        if samples["in_class"].isna().any():
            if question.quantity == "distribution":
                raise InputError("a distribution needs the class of every sample", "Complete the column in_class.")
            unspread = True
    found = measured.figures() | ({} if unspread else measured.spread())
    if aided.names:
        found["regression"] = aided.account(measured.values(), found["mean"]["variance"])
    if survey.unseen and question.quantity not in OF_SPREAD:
        mean = survey.mean(measured.values())
        if max(mean.unseen) > _WORTH_TELLING * (mean.se or np.inf):
            found["unseen"] = {"covariates": list(aided.capped), "below": mean.unseen[0], "above": mean.unseen[1]}
    for key, column in (("strata", "part"), ("domains", "domain")):
        if work.samples[column].nunique() > 1 and not brief:
            found[key] = {
                name: measured.figures((samples[column] == name).to_numpy())
                | {"members": (work.samples[column] == name).to_numpy()}
                for name in samples[column].unique()
            }
    if empty:
        share = 1 - found["area"] / work.samples["weight"].sum()
        notes.warnings.append(f"No results from stratum {named(empty)}: all figures leave out {share:.0%} of the area.")
    _note_method(found, measured, notes)
    return found


def _stratum(name: str, samples: pd.DataFrame, plan: StoredPlan | None, question: Question) -> SampledStratum:
    facts: Mapping[str, Any] = plan.strata[name] if plan else {"estimator": {"variance": "draws"}}
    return SampledStratum(
        name,
        facts["estimator"]["variance"],
        **{column: samples[column].to_numpy() for column in ("weight", "draw", "cell", "secondary", "cores")},
        clustered=bool(samples["unit"].any()),
        population=facts.get("population"),
        predicted=_predicted(plan, facts, samples) if plan and question.planned else None,
        allocated=plan is not None and plan.get("design.type") == "covariate-strata",
    )


def _predicted(plan: StoredPlan, facts: Mapping[str, Any], samples: pd.DataFrame) -> float | None:
    """The plan's variance of a stratum's mean, for the samples and determinations that there really are."""
    quantity = plan.get("aim.quantity")
    if quantity in OF_SPREAD:
        return None
    if "sd" in facts:
        scale = plan.get("predicted.scale") * (facts["area"] / plan.get("site.area") if quantity == "total" else 1)
        variance = (facts["sd"] / scale) ** 2
    else:
        variance = (facts.get("relative_sd", 0.0) * np.average(samples["value"], weights=samples["weight"])) ** 2
    shortfall = max((1 / samples["determinations"]).mean() - 1 / plan.get("laboratory.determinations", 1), 0.0)
    laboratory = facts.get("laboratory_variance", plan.get("predicted.laboratory_variance", 0.0))
    extra = laboratory * shortfall
    if len(thrice := samples[(samples["determinations"] > 2) & samples["squares"].notna()]):
        # Determinations that still disagree after a third show that the laboratory errs more than the plan took it to.
        shown = thrice["squares"].sum() / (thrice["determinations"] - 1).sum()
        extra += max(shown - laboratory, 0.0) * (1 / samples["determinations"]).mean()
    return float(variance * facts["samples"] + extra) / len(samples) if variance else None


def _note_method(found: Mapping[str, Any], measured: _Measured, notes: Notes) -> None:
    question = measured.question
    if found["mean"]["se"] is None:
        notes.warnings.append(
            "One draw or composite shows no error, and there is no prediction of it for this variable: the mean has "
            "no standard error. Two or more independent draws would give one."
        )
    if measured.composited and question.threshold is not None:
        notes.assumptions.append("Composites give no share of the area above the limit, and no percentiles.")
    if question.quantity in OF_SPREAD:
        notes.assumptions.append("The spread includes the laboratory's error, which widens it somewhat.")


def skewness_of(work: Fieldwork, question: Question) -> float | None:
    """Of the values behind a mean or a total, by their weights."""
    if question.quantity in OF_SPREAD:
        return None
    samples = of_the_class(work.measured) if "in_class" in work.samples else work.measured
    values, weights = samples[["value", "weight"]].to_numpy(float).T
    deviations = values - np.average(values, weights=weights)
    square, cube = (np.average(deviations**power, weights=weights) for power in (2, 3))
    return float(cube / square**1.5) if np.ptp(deviations) else 0.0
