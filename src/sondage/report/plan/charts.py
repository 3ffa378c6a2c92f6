"""The charts that help to decide on a budget."""

from __future__ import annotations

import numpy as np
from markupsafe import Markup

from sondage.files.text import printable
from sondage.report.figures import ACCENT, WATER, drawing
from sondage.survey.planning.plan import Plan


def budget_chart(plan: Plan) -> Markup | None:
    rows = plan.get("budget_curve") or []
    if len({(row["points"], row["samples"], row.get("cost")) for row in rows}) < 2:  # money does not decide
        return None
    across = "cost" if "cost" in rows[0] else "points"
    up = "sd" if "sd" in rows[0] else "relative_sd"
    unit = plan.get("predicted.unit") if up == "sd" else "share of the result"
    here = plan.get("predicted.cost.total") if across == "cost" else plan.get("design.points")
    currency = plan.get("costs.currency")
    with drawing(6.8, 2.8) as picture:
        axes = picture.axes
        axes.plot([row[across] for row in rows], [row[up] for row in rows], "o-", color=WATER, ms=3.5)
        axes.plot(here, plan.get(f"predicted.{up}"), "o", color=ACCENT, ms=8, label="this plan")
        axes.set_xlabel(printable(f"Cost{f' ({currency})' * bool(currency)}") if across == "cost" else "Points")
        axes.set_ylabel(printable(f"Standard deviation{f' ({unit})' if unit else ''}"))
        axes.set(xlim=(0, None), ylim=(0, None))
        axes.grid(alpha=0.25)
        axes.legend()
    return picture.svg


def contour_chart(plan: Plan) -> Markup | None:
    if (grid := plan.get("contours")) is None:
        return None
    sd = np.array(grid["sd"])
    levels = sorted({float(f"{level:.2g}") for level in np.quantile(sd, np.linspace(0.05, 0.92, 8))})
    with drawing(6.8, 3.4) as picture:
        axes = picture.axes
        lines = axes.contour(
            np.array(grid["area"]) / 1e4, grid["cores"], sd, levels=levels, colors=WATER, linewidths=0.9
        )
        axes.clabel(lines, fmt="%g", fontsize=8)
        axes.plot(plan.get("site.area") / 1e4, plan.get("design.points"), "o", color=ACCENT, ms=8, label="this plan")
        axes.set(xlabel="Area of the field (ha)", ylabel="Cores")
        axes.legend(loc="upper right")
    return picture.svg
