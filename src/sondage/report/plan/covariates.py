"""What a plan makes of the covariates, and what they save."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sondage.inference.data import named
from sondage.report.phrases import percent
from sondage.report.plan import substances
from sondage.report.plan.terms import money, spread
from sondage.survey.planning.plan import Plan
from sondage.units import count, format_number

_MOST_NAMES = 8


def summary(plan: Plan) -> list[str]:
    """For the advice; empty where the case has no covariates for a random sample."""
    if because := plan.get("covariates.unused_because"):
        return [because]
    if plan.get("covariates.basis") is None:
        return []
    each = substances.several(plan) or {"": plan}
    about: dict[str, list[str]] = {}
    for name, one in each.items():
        about.setdefault(_relation(one), []).append(name)
    texts = [
        f"For {named(names, 4)}: {text[0].lower()}{text[1:]}" if len(about) > 1 else text
        for text, names in about.items()
    ]
    if is_used(plan):
        return [*filter(None, [_saving(plan)]), *texts]
    if any(one.get("covariates.in_use") for one in each.values()):
        return [f"They save nothing here. {_why_idle(plan)}", *texts]
    return texts


def is_used(plan: Plan) -> bool:
    return bool((choice := plan.get("work.choice")) and choice.uses_covariates)


def _why_idle(plan: Plan) -> str:
    rows = plan.get("alternatives", ())
    helped = {row["status"] for row in rows if row.get("estimator") or row["type"].startswith("covariate-")}
    if "compared" in helped:
        return "No design that uses them is clearly better."
    if "set-aside" in helped:
        return "The designs that use them were set aside; the alternatives show what they would give."
    return "No design that uses them fits this survey."


def _relation(plan: Plan) -> str:
    texts = []
    if used := plan.get("covariates.used"):
        source = "By the guess"
        if plan.get("covariates.basis") == "data":
            source = f"By {count(plan.get('analysis.samples'), 'earlier sample')}"
        verb = "explain" if len(used) > 1 else "explains"
        share = f"{plan.get('covariates.explained'):.0%}"
        texts.append(f"{source}, {named(used, _MOST_NAMES)} {verb} {share} of the variance{_denser(plan)}.")
    reasons: dict[str, list[str]] = {}
    for name, because in plan.get("covariates.dropped", {}).items():
        reasons.setdefault(because, []).append(name)
    texts += [f"Not used: {named(names, _MOST_NAMES)}. {because}" for because, names in reasons.items()]
    return " ".join(texts)


def _denser(plan: Plan) -> str:
    """The direction is told, so that a guess with the wrong sign is seen."""
    if (rising := plan.get("covariates.rising")) is None or plan.get("design.type") != "covariate-strata":
        return ""
    return f", with the higher values where it is {'high' if rising else 'low'}"


def _saving(plan: Plan) -> str:
    if not (saving := plan.get("covariates.saving")):
        return ""
    points, samples, cost = (saving.get(key, 0) for key in ("points", "samples", "cost"))
    if samples > 0:
        saved = count(samples, "sample") + f" ({count(points, 'core')})" * (0 < points != samples)
        saved += " in each layer" * (plan.get("design.layer_count", 1) > 1)
    else:
        saved = count(points, "core") if points > 0 else ""
    saved = " and ".join(filter(None, (saved, money(plan, cost) if cost > 0 else "")))
    each = substances.several(plan)
    same = "the same precision" + " for every substance" * bool(each)
    text = f"They save {saved or 'nothing'} against the best design without them, at {same}."
    texts = [text] * ("points" in saving)
    if plan.get("constraints.minimise") == "variance" and (error := spread(plan, saving)):
        error = _each_without(each) or error
        texts.append(f"Without them, these limits give a standard deviation of {error}.")
    return " ".join(texts)


def _each_without(each: Mapping[str, Plan]) -> str:
    """The substance that gains most comes first, since the saving is for that."""
    found = []
    for name, one in each.items():
        without = one.get("covariates.saving", {})
        own = {key: one.get(f"predicted.{key}") for key in ("sd", "relative_sd")}
        if key := next((key for key in own if without.get(key) and own[key]), None):
            now = spread(one, {key: own[key]})
            found.append((own[key] / without[key], f"{spread(one, without)} for {name} (now {now})"))
    return named([text for _, text in sorted(found)], 4) if found else ""


def rows(plan: Plan) -> list[dict[str, str]]:
    """Each covariate as it was read, and what it serves."""
    each, found = substances.several(plan) or {"": plan}, []
    for name, read in plan.get("covariates.read", {}).items():
        served = [substance for substance, one in each.items() if name in one.get("covariates.used", ())]
        use = (
            "no" if not (served and is_used(plan)) else "yes" if len(served) == len(each) else f"for {named(served, 4)}"
        )
        found.append(
            {
                "name": name,
                "source": ", ".join(str(read[key]) for key in ("file", "part") if read.get(key)),
                "cover": percent(read["cover"]) if "cover" in read else "",
                "values": _values(read),
                "used": use,
            }
        )
    return found


def _values(read: Mapping[str, Any]) -> str:
    if classes := read.get("classes"):
        return named(map(str, classes), 6)
    return f"{format_number(read['lowest'])} to {format_number(read['highest'])}" if "lowest" in read else ""


def layout(plan: Plan) -> str:
    """For the advice, after the number of cores."""
    strata = plan.get("design.strata").values()
    names = dict.fromkeys(name for one in (plan.each or {"": plan}).values() for name in one.get("covariates.used", ()))
    if plan.get("design.type") == "covariate-spread":
        return f" at random, but spread over both the area and the values of {named(names, 4)}"
    bands = sum(len(stratum.get("bands", ())) for stratum in strata)
    return f" at random in {count(bands, 'zone')} by {named(names, 4)}"


def correction(plan: Plan) -> str:
    if plan.get("design.estimator") != "regression":
        return ""
    return " The estimate is then corrected by regression on the covariates."
