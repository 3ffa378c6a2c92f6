"""The estimates that the question asks for, and what the rules may know of them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from sondage.inference.procedure import Inputs
from sondage.survey.estimation.counting import Results
from sondage.survey.estimation.covariates import CovariateUse
from sondage.survey.estimation.earlier import hides_undetected
from sondage.survey.estimation.notes import Notes
from sondage.survey.estimation.question import KAPLAN_MEIER, Question, settle_question
from sondage.survey.estimation.sampled import from_design, skewness_of
from sondage.survey.estimation.unsampled import with_unknown_ground
from sondage.survey.estimation.verdict import Test

if TYPE_CHECKING:
    from sondage.survey.estimation.kriged import KrigedMap


@dataclass(frozen=True, eq=False)
class Estimates:
    """`found` is the JSON. In the place of a verdict, the whole and each part have their `test` and their `members`."""

    question: Question
    found: Mapping[str, Any]
    map: KrigedMap | None
    notes: Notes


def estimate(inputs: Inputs) -> dict[str, Any]:
    results: Results = inputs["work.results"]
    work, plan, notes, kriged = inputs.get("work.classed", inputs["work.counted"]), results.plan, Notes(), None
    question = settle_question(inputs, results, notes)
    if plan and plan.get("design.approach") == "model-based":
        from sondage.survey.estimation.kriged import from_model

        found, kriged = from_model(work, results.table, plan, question, inputs, notes)
    else:
        use = CovariateUse.of(plan, inputs.knowledge, question.planned) if plan else None
        found = from_design(work, plan, question, notes, results.brief, use)
        found = with_unknown_ground(found, work, plan, question, inputs.knowledge) if plan else found
    regression = found.get("regression", {})
    methods = {method for key in ("mean", "fraction") if key in found for method in found[key]["variance"]}
    return {
        "work.estimates": Estimates(question, found, kriged, notes),
        "estimate.variance": sorted(methods),
        "estimate.has_total": question.total is not None,
        "estimate.skewness": None if kriged else skewness_of(work, question),
        "estimate.contradicted": found.get("kriging", {}).get("contradicted"),
        "estimate.hides_undetected": bool(plan and results.planned and hides_undetected(plan)) or None,
        "estimate.correction_withheld": regression.get("withheld"),
        "estimate.correction_applied": regression.get("share_applied"),
        "estimate.rare_classes": regression.get("rare_classes") or None,
        "estimate.uncorrected": regression.get("uncorrected") or None,
        "estimate.unreached": found.get("unseen", {}).get("covariates"),
        **estimate_facts(found, question),
    }


def estimate_facts(found: Mapping[str, Any], question: Question) -> dict[str, Any]:
    """Of the whole area, or of one part."""
    test: Test | None = found.get("test")
    own = found.get(question.quantity) if question.quantity != "distribution" else None
    parts = (part.get("test") for key in ("strata", "domains") for part in found.get(key, {}).values())
    ranged = question.worst_case or question.incomplete
    least, most = own and (ranged and own.get("undetected_range") or [own["estimate"]] * 2) or (None, None)
    return {
        "estimate.least": least,
        "estimate.most": None if question.incomplete else most,
        "estimate.by_kaplan_meier": bool(own and KAPLAN_MEIER in own["variance"]) or None,
        "estimate.shown_in_parts": sorted({one.shown for one in parts if one}) or None,
        "estimate.value": own and own["estimate"],
        "estimate.se": own and own["se"],
        "estimate.df": own and own["df"],
        "estimate.test": test and test.found.test,
        "estimate.limit": test and test.limit,
        "estimate.bound": test and test.bound,
        "estimate.shown": test and test.shown,
        "estimate.unknown_ground": found.get("unknown_ground", {}).get("classes"),
        "estimate.hangs_on_unknown": found.get("unknown_ground", {}).get("could_overturn") or None,
    }
