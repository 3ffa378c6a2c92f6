"""A model-based plan in a surveyor's words."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from sondage.inference.data import named
from sondage.report import map_model
from sondage.report.phrases import percent
from sondage.report.plan.terms import Z95, in_unit, money, target
from sondage.survey.planning.plan import Plan
from sondage.units import count, format_number, format_quantity

_MOST_NAMED = 6


def advice(plan: Plan) -> str:
    kind, strata, points = plan.get("design.type"), plan.get("design.strata"), plan.get("design.points")
    existing, pairs, edge = (
        sum(stratum.get(key, 0) for stratum in strata.values())
        for key in ("existing_points", "close_pairs", "edge_points")
    )
    if not points:
        text = f"Take no new cores: the {count(existing, 'earlier sample')} already give the precision that is asked."
        return text + saving(plan)
    sampled = {name: stratum for name, stratum in strata.items() if stratum["points"]}
    noun = ("subarea", "subareas") if plan.get("frame.kind") == "lake" else ("stratum", "strata")
    shares = ", ".join(f"{stratum['points']} in {name}" for name, stratum in sampled.items())
    patterned = ["spacing" in stratum for stratum in sampled.values()]
    if kind == "grid" and not all(patterned):
        how = f"in the gaps between the {count(existing, 'earlier sample')}" if existing else "spread evenly"
        how += ", or on a grid" * any(patterned)
    elif kind in ("grid", "rows") and len(sampled) > 1:
        how = f"in {count(len(sampled), *noun)}, each with its own {kind}"
    elif kind == "covariate-coverage":
        how = "spread over the area and over the values of the covariates"
        how += f", among the {count(existing, 'earlier sample')}" if existing else ""
    elif kind in ("coverage", "annealed"):
        guided = [bool(stratum.get("guide_only")) for stratum in sampled.values()]
        how = "spread evenly" if kind == "coverage" or all(guided) else "placed where they make the map most precise"
        how += ", or with a guide spread evenly" * (kind == "annealed" and any(guided) and not all(guided))
        how += f" among the {count(existing, 'earlier sample')}" if existing else ""
    else:
        how = layout(next(iter(sampled.values())))
    served = [name for name, stratum in strata.items() if not stratum["points"] and "existing_points" in stratum]
    how += f" ({shares})" if len(sampled) <= _MOST_NAMED and len(sampled) + len(served) > 1 else ""
    if doubt := plan.get("design.doubt_points"):
        how += f"; {doubt} of them {'lie' if doubt > 1 else 'lies'} where the pollution class is in doubt"
    how += f"; {pairs} of them lie close to another, to show the variation at short distances" if pairs else ""
    how += f"; {edge} of them are added off the grid, for the edge" if edge else ""
    enough = f" In {named(served, _MOST_NAMED)} the earlier samples are enough." if served else ""
    more = layers(plan) + guiding(plan) + saving(plan)
    return f"Take {count(points, 'core')} {how}.{enough} Have each analysed on its own.{more}"


def saving(plan: Plan) -> str:
    """What the covariates are worth to this plan, or why it does not count on them."""
    if not (drift := plan.get("design.drift")):
        return _not_counted(plan) if plan.get("covariates.count") else ""
    names = named([one["name"] for one in drift["covariates"]], _MOST_NAMED)
    ground = "as the earlier samples show" if plan.get("mapping.drift_source") == "data" else "if your guess holds"
    text, points, cost = (
        f" The map counts on {names}, {ground}.",
        plan.get("design.points"),
        plan.get("predicted.cost.total", 0),
    )
    if not (without := drift.get("without")):
        return f"{text} Without covariates no plan would keep your limits."
    other = drift.get("as_precise", without)
    if without["points"] <= points:
        what = "the usual error at a place"
        gain = 1 - math.sqrt(plan.get("predicted.mean_kriging_variance") / without["mean_kriging_variance"])
        if without.get("sd"):  # the cores that are saved go by this too
            what, gain = f"the error of {target(plan)}", 1 - plan.get("predicted.sd") / without["sd"]
        text += f" That makes {what} {percent(gain)} smaller." * (gain > 0)
    if other["points"] <= points:
        return text
    about = "over " if other.get("at_least") else "about " * ("as_precise" in drift)
    spared = f" and {about}{money(plan, other['cost'] - cost)}" if other.get("cost", 0) > cost else ""
    return (
        f"{text} Without covariates the same precision would take {about}{count(other['points'], 'core')}, so they "
        f"save {about}{count(other['points'] - points, 'core')}{spared}."
    )


def _not_counted(plan: Plan) -> str:
    source = plan.get("mapping.drift_source")
    if source == "useless":
        shown = plan.get("mapping.model", {}).get("dropped")
        why = "the earlier samples show no clear gain from them" if shown else "you expect no help from them"
    elif source:
        why = "they would not make this plan smaller or more precise"
    elif plan.get("aim.mean") == "model" or plan.get("frame.kind") == "network":
        return " The covariates play no part in this kind of plan."
    elif plan.get("mapping.model", {}).get("covariates") and plan.get("mapping.method") == "kriging":
        why = "it goes by the variation that you gave, and not by the earlier samples"
    elif plan.get("mapping.method") == "kriging":
        why = "it is not known how well they predict"
    else:
        return " The covariates will be tried for the map once the results are in."
    return f" The precision does not count on the covariates, as {why}. They will be tried once the results are in."


def model(plan: Plan) -> list[str]:
    """Of the earlier samples, as far as the plan goes by it."""
    learned, drift = plan.get("mapping.model"), plan.get("design.drift")
    if learned and learned["covariates"] and not drift:
        return []
    return map_model.account(learned, is_logarithmic(plan), plan.get("aim.unit", ""), will=True) + map_model.variograms(
        drift
    )


def guiding(plan: Plan) -> str:
    if not (guide := plan.get("design.guide")):
        return ""
    name, without = guide["compound"], guide["without"]
    text = f" Have {len(guide['guide_only'])} of them analysed for {name} only"
    if not guide["is_planned"]:
        text += f", and {len(guide['with_guide'])} for {name} as well"
    gain = "Without that guide, the plan would have " + count(without["points"], "core")
    gain += f" for {money(plan, without['cost'])}" + ", and be less precise" * (guide["gains"] == "precision")
    return f"{text}; the results sheet says which. {gain}."


def layers(plan: Plan) -> str:
    """What any advice ends with, where layers are given."""
    *upper, last = plan.get("aim.layers") or [""]
    if not upper:
        return f" Sample the layer {last}." if last else ""
    names, samples = f"{', '.join(upper)} and {last}", plan.get("design.samples_in_all")
    if plan.get("laboratory.in_field"):
        return f" Read the layers {names} apart: {count(samples, 'reading')} in all."
    return f" Keep the layers {names} apart: {count(samples, 'sample')} go to the laboratory in all."


def layout(stratum: Mapping[str, Any]) -> str:
    """How the points of one stratum lie; empty where they follow no pattern."""
    apart = format_quantity(stratum.get("spacing", 0), "m")
    if doubt := stratum.get("doubt_points"):
        others = {key: value for key, value in stratum.items() if key != "doubt_points"}
        rest = layout(others) if stratum["points"] > doubt else ""
        return f"{doubt} where the class is in doubt" + f"; the others {rest}" * bool(rest)
    if "grid" in stratum:
        along, across = stratum["grid"]
        if across == 1:
            return f"in one row, {apart} apart" if along > 1 else "in the middle"
        between = format_quantity(stratum["row_spacing"], "m")
        return f"in {across} rows of {along}, {apart} apart along and {between} across"
    if "pattern" in stratum:
        return f"on a {stratum['pattern']} grid, {apart} apart"
    if "rows" in stratum:
        return f"in {'two crossing rows' if stratum['rows'] == 2 else 'one row'}, {apart} apart"
    if "distances" in stratum:
        return f"in chains with steps of {', '.join(format_quantity(step, 'm') for step in stratum['distances'])}"
    if "close_pairs" in stratum:
        return f"with {count(stratum['close_pairs'], 'pair')} at {format_quantity(stratum['pair_distance'], 'm')}"
    if "existing_points" in stratum:
        return "in the gaps between the earlier samples" if stratum["points"] else "the earlier samples are enough"
    return ""


def is_logarithmic(plan: Plan) -> bool:
    return plan.get("design.model")["transform"] == "log"


def precision(plan: Plan, brief: bool = False) -> str:
    """`brief` leaves out the statistics."""
    text = _precision(plan, brief)
    if (wrong := plan.get("predicted.wrong_class")) is not None:
        text += f" Where there are earlier samples, about {percent(wrong)} of the map will be in a wrong class."
    return text


def _of_means(plan: Plan, brief: bool) -> str:
    """In the unit of the measurements; empty where their spread is not known."""
    strata = plan.get("design.strata")
    if not all("sd" in stratum for stratum in strata.values()):
        return ""
    total = plan.get("aim.quantity") == "total" and plan.get("predicted.scale")
    unit, quantity = plan.get("predicted.unit" if total else "aim.unit", ""), "total" if total else "mean"
    sds = {name: stratum["sd"] for name, stratum in strata.items()}
    best, worst = min(sds, key=sds.__getitem__), max(sds, key=sds.__getitem__)

    def shown(value: float) -> str:
        return f"{format_number(value, 2)} {unit}".strip()

    subject = f"The {quantity} of {plan.get('aim.variable', 'the measured variable')}"
    noun = "subarea" if plan.get("frame.kind") == "lake" else "stratum"
    each = f"from {shown(sds[best])} ({best}) to {shown(sds[worst])} ({worst})"
    sd = plan.get("predicted.sd", sds[best] if len(sds) == 1 else None)
    if sd is None:
        return f"{subject} in each {noun} with a standard deviation {each}."
    spread = f"standard deviation {shown(sd)}" + f"; in a {noun} {each}" * (len(sds) > 1)
    if (width := plan.get("predicted.half_width")) is None:
        return f"{subject} with a {spread}."
    return f"{subject} to within {in_unit(plan, width)}, 19 times in 20" + f" ({spread})" * (not brief) + "."


def _precision(plan: Plan, brief: bool) -> str:
    method, unit = plan.get("mapping.method"), plan.get("aim.unit", "")
    if method == "kriging":
        usual, worst = math.sqrt(plan.get("predicted.mean_kriging_variance")), plan.get("predicted.kriging_sd")
        logarithmic = is_logarithmic(plan)
        near, far = (
            f"a factor of {format_number(math.exp(min(Z95 * sd, 50)), 2)}"
            if logarithmic
            else f"{format_number(Z95 * sd)} {unit}".strip()
            for sd in (usual, worst)
        )
        text = f"A place on the map to within {near}, 19 times in 20, and the worst place to within {far}."
        if not brief:
            text += f" Kriging standard deviation {format_number(usual)}, at most {format_number(worst)}"
            text += " (log scale)." if logarithmic else "."
        if (sd := plan.get("predicted.sd")) is not None:
            subject = target(plan)[0].upper() + target(plan)[1:]
            subject += ", as the model's mean," * (plan.get("aim.mean") == "model")
            spread = f"standard deviation {in_unit(plan, sd)}"
            if domains := plan.get("predicted.domains"):
                name = max(domains, key=lambda name: domains[name]["sd"])
                spread += f"; in a domain at most {in_unit(plan, domains[name]['sd'])}, in {name}"
            within = in_unit(plan, plan.get("predicted.half_width", Z95 * sd))
            text = f"{subject} to within {within}{f' ({spread})' * (not brief)}. {text}"
        return text
    if method == "autocorrelation":
        worst = plan.get("predicted.relative_variance")
        if text := _of_means(plan, brief):
            return text + f" The relative variance is at most {format_number(worst, 2)}." * (not brief)
        subject = "each subarea" if plan.get("site.strata") > 1 else "the area"
        return (
            f"The error of the mean of {subject} is at most {percent(math.sqrt(worst))} of the spread between single "
            f"samples{f' (a relative variance of {format_number(worst, 2)})' * (not brief)}."
        )
    if method == "search":
        length, width = (format_quantity(plan.get(f"aim.hot_spot.{side}"), "m") for side in ("length", "width"))
        size = f"{length} across" if length == width else f"of {length} by {width}"
        chance = percent(plan.get("predicted.hit_probability"))
        return f"A patch {size} that lies wholly in the area is hit with a chance of {chance}."
    if method == "distance":
        farthest = format_quantity(plan.get("predicted.largest_distance"), "m")
        return f"Not predicted, as the variation is not known. No place lies more than about {farthest} from a point."
    return "Not predicted: this survey learns the variation, from which the precision of the next one follows."
