"""`report.html`: the plan for the client and the field crew."""

from __future__ import annotations

from typing import Any

from sondage.report.cartography import close_up, plan_map
from sondage.report.pages import render
from sondage.report.plan import covariates, grounds, substances, terms, wording, zones
from sondage.report.plan.charts import budget_chart, contour_chart
from sondage.survey.planning.plan import Plan


def plan_report(plan: Plan) -> str:
    if plan.get("design.approach") == "model-based":
        from sondage.report.plan.mapping_figures import figures

        template, drawn = "mapping.html", figures(plan)
    else:
        template, drawn = "plan.html", _figures(plan)
    return render(
        template,
        **drawn,
        covariates=covariates,
        grounds=grounds,
        substances=substances,
        terms=terms,
        wording=wording,
        plan=plan,
        get=plan.get,
        knowledge=plan.case.rule_base.knowledge,
        points=[] if plan.points is None else plan.points.to_dict("records"),
    )


def _figures(plan: Plan) -> dict[str, Any]:
    """The maps and charts of a design-based plan."""
    frame, sample = plan.frame, plan.sample
    first = next(
        (stratum for stratum in (*frame.strata, frame.whole) if sample and stratum.name == sample.main["part"].iloc[0]),
        None,
    )
    return {
        "map": sample and plan_map(frame, sample, zones.backdrop(plan)),
        "zones": zones.table(plan),
        "close_up": sample and first and first.linear and close_up(first, sample),
        "budget_chart": budget_chart(plan),
        "contour_chart": contour_chart(plan),
    }
