"""An account of the survey: what became of the samples, and whether the promised precision was reached."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtri

from sondage.geostat.screening import robust_scores
from sondage.survey.estimation.fieldwork import Fieldwork
from sondage.survey.estimation.question import Question
from sondage.survey.estimation.readings import GONE, Notes, named
from sondage.survey.estimation.stored import StoredPlan

#: A result is odd if it is this many times, and this many robust SDs of the logarithms, from the median of the rest.
_ODD_FACTOR, _ODD_SCORE, _LEAST_TO_SCREEN = 5, 3, 5


def samples_account(work: Fieldwork, question: Question, by_design: bool, notes: Notes) -> dict[str, Any]:
    """Which samples count. `by_design` says that the estimates rest on the weights."""
    samples = work.samples
    gone = {status: work.with_status(status) for status in GONE}
    names = {status: own["sample"].tolist() for status, own in gone.items()}
    undetected = samples.loc[samples["low"] < samples["high"], "sample"].tolist()
    if not by_design:
        notes.assumptions += [f"Left out as {status}: {named(ids)}." for status, ids in names.items() if ids]
    else:
        for status, text in _consequences(question).items():
            if names[status]:
                share = gone[status]["weight"].sum() / samples["weight"].sum()
                notes.warnings.append(text.format(ids=named(names[status]), share=f"{100 * share:.2g}%"))
    if undetected:
        notes.assumptions.append(
            f"Results under the detection limit count as half that limit: {named(undetected)}. A verdict must hold "
            "wherever between 0 and the limit they lie."
        )
    _note_odd_results(samples[samples["value"].notna()], notes)
    account = {
        "used": int(samples["value"].notna().sum()),
        **names,
        "replaced": work.replaced,
        "undetected": undetected,
        "composites": work.composited,
    }
    repeated = samples[(samples["determinations"] > 1) & samples["squares"].notna()]
    if df := int((repeated["determinations"] - 1).sum()):
        account["laboratory"] = {"sd": math.sqrt(repeated["squares"].sum() / df), "df": df}
        notes.assumptions.append("The determinations of a sample are averaged, and count as one result.")
    return account


def _note_odd_results(samples: pd.DataFrame, notes: Notes) -> None:
    """Name the results that may be typing slips. They count all the same, since a real extreme belongs in the mean."""
    values = samples["value"].to_numpy(dtype=float)
    odd = (values < 0) & (np.mean(values < 0) <= 0.25)
    if (values > 0).sum() >= _LEAST_TO_SCREEN:
        logarithms = np.log(values[values > 0])
        far = np.abs(logarithms - np.median(logarithms)) > math.log(_ODD_FACTOR)
        odd[values > 0] = far & (np.abs(robust_scores(logarithms)) > _ODD_SCORE)
    if odd.any():
        names = [f"{name} ({value:g})" for name, value in zip(samples["sample"][odd], values[odd], strict=True)]
        notes.warnings.append(f"Far from the other results, so check for a slip: {named(names)}. They are counted.")


def _consequences(question: Question) -> dict[str, str]:
    total = " The total takes the map's area as true, so it may be about {share} too large." * bool(question.total)
    return {
        "lost": "Lost: {ids}, standing for {share} of the area. Their weight goes to the other samples of their draw "
        "or stratum, which is right only if the loss has nothing to do with the value.",
        "refused": "No access to {ids}, standing for {share} of the area. The sample says nothing of such ground, and "
        "a reserve does not mend that; the figures take it to be like the rest of its stratum.",
        "outside": "Outside the population: {ids}. The other samples of their draw or stratum share their weight."
        + total,
    }


def precision_account(found: Mapping[str, Any], plan: StoredPlan, question: Question) -> dict[str, Any] | None:
    """The standard error beside the plan's SD; `consistent` if chance explains the difference at the 5% level."""
    own = None if question.quantity == "distribution" else found.get(question.quantity)  # that has no one error
    same = all(getattr(question, name) == plan.get(f"aim.{name}") for name in ("quantity", "threshold", "percentile"))
    if not (question.planned and same and own and own["se"]):
        return None
    predicted = plan.get("predicted.sd") or plan.get("predicted.relative_sd", 0.0) * abs(own["estimate"])
    in_shares = plan.get("predicted.unit") == "of the area"
    if not predicted or in_shares != (question.quantity == "fraction"):
        return None
    account = {"predicted_sd": predicted, "achieved_sd": own["se"], "ratio": own["se"] / predicted, "consistent": None}
    if (df := own["df"]) and None not in own["interval"] and not {"prediction", "binomial"} & set(own["variance"]):
        account["consistent"] = bool(chdtri(df, 0.975) <= df * account["ratio"] ** 2 <= chdtri(df, 0.025))
    return account


def note_planned_test(found: Mapping[str, Any], plan: StoredPlan, question: Question, notes: Notes) -> None:
    """Say so where the plan's critical value, from the predicted SD, would have given the other verdict."""
    verdict, critical = found.get("verdict"), plan.get("predicted.critical_value")
    test = ("quantity", "threshold", "percentile", "allowed_fraction", "direction", "significance")
    if not verdict or critical is None or any(getattr(question, name) != plan.get(f"aim.{name}") for name in test):
        return
    value = found[question.quantity]["estimate"]
    if (value < critical if question.direction == "below" else value > critical) != verdict["passed"]:
        notes.warnings.append(
            f"By the plan's critical value, {question.in_unit(critical, question.quantity)}, the test would "
            f"{'not ' * verdict['passed']}have passed. That value assumes the predicted error; the verdict uses the "
            "samples as they came back."
        )
