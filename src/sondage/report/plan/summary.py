"""The head of a plan's advice, as every screen shows it."""

from __future__ import annotations

from sondage.report import phrases
from sondage.report.plan import covariates, substances, wording
from sondage.survey.planning.plan import Plan


def head(plan: Plan) -> dict[str, list[str]]:
    """Paragraphs by their label. Some may be empty."""
    return {
        "Advice": [wording.advice(plan)],
        "Area": [wording.area(plan)],
        "Substances": [substances.driver(plan), *substances.lines(plan)],
        "Precision": [wording.precision(plan)],
        "Test": [wording.verdict_rule(plan)],
        "Cost": [wording.cost(plan)],
        "Covariates": covariates.summary(plan),
        "Enough": [wording.enough(plan)],
        "Rules": phrases.packs(plan.facts["packs"]),
    }
