"""`report.html`: the plan for the client and the field crew."""

from __future__ import annotations

from sondage.report.charts import budget_chart, contour_chart
from sondage.report.maps import close_up, plan_map
from sondage.report.pages import render
from sondage.survey.planning import Plan


def plan_report(plan: Plan) -> str:
    frame, sample = plan.frame, plan.sample
    first = next(
        (stratum for stratum in (*frame.strata, frame.whole) if sample and stratum.name == sample.main["part"].iloc[0]),
        None,
    )
    template, own = "plan.html", {}
    if plan.get("design.approach") == "model-based":
        from sondage.report.mapping_report import figures

        template, own = "mapping.html", figures(plan)
    return render(
        template,
        **own,
        plan=plan,
        get=plan.get,
        knowledge=plan.case.rule_base.knowledge,
        map=sample and plan_map(frame, sample),
        close_up=sample and first and first.linear and close_up(first, sample),
        budget_chart=budget_chart(plan),
        contour_chart=contour_chart(plan),
        points=[] if plan.points is None else plan.points.to_dict("records"),
    )
