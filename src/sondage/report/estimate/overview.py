"""The report and the workbook on several substances or layers."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd
from markupsafe import Markup

from sondage.files.text import printable
from sondage.hints import without_hints
from sondage.report import phrases
from sondage.report.estimate import table, wording
from sondage.report.estimate.figures import maps_of
from sondage.report.figures import ACCENT, INK, MUTED, WATER, drawing
from sondage.report.pages import render
from sondage.survey.estimation.overall import PARTS, Overview

#: Shape as well as colour, for grey print.
_MARKS = {"pass": ("o", WATER), "undecided": ("s", MUTED), "fail": ("D", ACCENT)}
#: The chart reaches at most this many times to either side of the limit; what lies beyond is drawn at its edge.
_REACH = 1000.0


def overview_report(overview: Overview) -> str:
    found = table.rows(overview, table.shown_parts(overview))
    judged = {row.variable for row in found if row.outcome or row.grade}
    steps = [step for one in overview.estimations for step in one.result["reasoning"]] + overview.result["reasoning"]
    reasons = {step["rule"]: {key: step[key] for key in step if key not in ("for", "worked")} for step in steps}
    return render(
        "overview.html",
        overview=overview,
        result=overview.result,
        table=table,
        words=wording,
        judged=[row for row in found if row.variable in judged],
        others=[row for row in found if row.variable not in judged],
        chart=_chart(found),
        maps_of=maps_of,
        facts={"reasoning": [_general(step, overview) for step in reasons.values()]},
        knowledge=overview.rule_base.knowledge,
    )


def _general(step: dict[str, object], overview: Overview) -> dict[str, object]:
    """A reason with one substance's figures in it would pass for that of all."""
    rule = overview.rule_base.by_id[str(step["rule"])]
    own = any(
        name not in overview.rule_base.knowledge.thresholds and f"{{{name}}}" in rule.because for name in rule.shown
    )
    return step | {"because": f"For example: {step['because']}"} if own else step


def _chart(found: Sequence[table.Row]) -> Markup | None:
    """Each estimate over its limit, with a line to the confidence limit."""
    shown = [row for row in found if row.estimate is not None and row.limit and row.limit > 0]
    if not shown:
        return None
    with drawing(6.8, 1.2 + 0.22 * len(shown)) as picture:
        axes, labelled, ends = picture.axes, set(), [0.5, 2.0]
        for at, row in enumerate(shown):
            ratios = [
                min(max(one / (row.limit or 1), 1 / _REACH), _REACH)
                for one in (row.estimate, row.bound)
                if one is not None
            ]
            marker, colour = _MARKS[row.outcome]
            axes.plot(ratios, [at] * len(ratios), color=colour, lw=1.4, marker="|", markevery=[len(ratios) - 1])
            axes.plot(ratios[0], at, row.sign or marker, color=colour, ms=6)
            if row.outcome not in labelled:
                axes.plot([], [], marker, color=colour, label=row.outcome)
                labelled.add(row.outcome)
            ends += ratios
        axes.axvline(1, color=INK, lw=1)
        names = [", ".join(filter(None, (row.variable[:40], row.layer, row.key and row.part[:30]))) for row in shown]
        axes.set_yticks(range(len(shown)), list(map(printable, names)))
        axes.set(
            xscale="log",
            xlim=(min(ends) / 1.3, max(ends) * 1.3),
            ylim=(len(shown) - 0.4, -0.6),
            xlabel="Times the limit",
        )
        steps = (1, 2, 5) if max(ends) / min(ends) < 1000 else (1,)
        ticks = [step * 10.0**power for power in range(-3, 4) for step in steps]
        ticks = [tick for tick in ticks if min(ends) / 1.3 <= tick <= max(ends) * 1.3]
        axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
        axes.minorticks_off()
        axes.grid(alpha=0.25)
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3)
    return picture.svg


def sheets(overview: Overview) -> dict[str, pd.DataFrame]:
    """The verdicts and what they rest on come first, so that the table is not passed on without them."""
    result = overview.result
    told = {
        "Title": [result["title"]],
        "Verdict": table.verdicts(overview),
        "Class": table.classes(overview),
        "Rules": phrases.packs(result["packs"]),
        "Table": table.legend(found := table.rows(overview, PARTS)),
        "Warning": result["warnings"],
        "Assumed": result["assumptions"],
        "Read": result["read"],
    }
    estimates = [
        {
            "substance": row.variable,
            "layer": row.layer,
            "kind of part": {"strata": "stratum", "domains": "domain"}.get(row.key, ""),
            "part": row.part,
            "quantity": row.quantity,
            "sign": row.sign,
            "estimate": row.estimate,
            "confidence limit": row.bound,
            "limit": row.limit,
            "unit": row.unit,
            "verdict": row.outcome,
            "class": row.grade,
            "must lie": row.direction,
            "test": row.test,
            "samples": row.samples,
            "standard error": None if row.sign else row.se,
            "interval from": row.interval[0],
            "interval to": None if row.sign == ">" else row.interval[1],
            "in words": without_hints(row.text),
        }
        for row in found
    ]
    samples = [
        {
            "substance": entry.variable,
            "layer": entry.layer,
            "sample": one.sample,
            "stratum": one.part,
            "status": one.status,
            "sign": "<" * bool(one.undetected),
            "result": one.reported,
            "counts as": one.value,
            "unit": entry.estimation.question.unit,
        }
        for entry in overview.entries
        if entry.estimation
        for one in entry.estimation.fieldwork.samples.itertuples()
    ]
    summary = [(about, without_hints(text)) for about, texts in told.items() for text in texts]
    return {
        "summary": pd.DataFrame(summary, columns=["about", "text"]),
        "estimates": pd.DataFrame(estimates),
        "samples": pd.DataFrame(samples),
    }
