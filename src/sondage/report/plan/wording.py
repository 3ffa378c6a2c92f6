"""A plan in a surveyor's words, for the terminal and the report."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sondage.designs.base import BY_COVARIATES
from sondage.hints import hinted
from sondage.inference.data import named
from sondage.report import extent
from sondage.report.phrases import percent
from sondage.report.plan import covariates, grounds, mapping_wording, methods, substances
from sondage.report.plan.terms import choice, fact_text, in_unit, label, money, target
from sondage.survey.planning.plan import Plan
from sondage.units import count, format_number, format_quantity

QUICKER = "All but the chosen design are predicted by a quicker method, which can be several percent out."


def advice(plan: Plan) -> str:
    """What to do, in one or two sentences."""
    if plan.get("design.approach") == "model-based":
        return mapping_wording.advice(plan)
    repeats = plan.get("laboratory.determinations", 1)
    analysis = f", with {repeats} determinations a sample" if repeats > 1 else ""
    if rows := methods.compared(plan):
        analysis += f". Method: {rows[0]['method']}"
    cores = sum(stratum["points"] for stratum in plan.get("design.strata").values())
    further = covariates.correction(plan) + mapping_wording.layers(plan)
    return f"Take {count(cores, 'core')}{_layout(plan)}. {_mixing(plan)}{analysis}.{further}"


def compared_methods(plan: Plan) -> list[Mapping[str, Any]]:
    return methods.compared(plan)


def area(plan: Plan) -> str:
    return extent.area(plan.get)


def _layout(plan: Plan) -> str:
    kind, strata, linear = plan.get("design.type"), plan.get("design.strata"), plan.frame.whole.linear
    sizes = [[*stratum["stage_sizes"], 1, 1] for stratum in strata.values()]
    draws = sum(size[0] for size in sizes)

    def each(stage: int, noun: str) -> str:
        low, high = min(size[stage] for size in sizes), max(size[stage] for size in sizes)
        return count(low, noun) if low == high else f"{low} to {count(high, noun)}"

    if kind == "compact-strata":
        parts = count(sum(size[1] for size in sizes), "compact part")
        return f": {each(0, 'core')} at random in each of {parts} of " + (
            f"the {len(strata)} strata" if len(strata) > 1 else "equal area"
        )
    units = f"{count(draws, 'draw')} of a {'water course' if linear else 'block'}"
    secondary = each(1, "transect" if linear else "plot")
    across = f"{each(2, 'core')} in each of those"
    if any("points_across" in stratum for stratum in strata.values()):
        ends = [end for one in strata.values() for end in one.get("points_across", one["stage_sizes"][2:])]
        across = (
            f"{min(ends)} to " * (min(ends) < max(ends))
            + f"{count(max(ends), 'core')} across each of those, by its width"
        )
    layout = {
        "simple-random": " at random over the whole area",
        "stratified-random": " at random",
        "systematic": f" on {count(draws, 'randomly placed grid')}",
        "balanced": " at random but evenly spread" + f", in {draws} independent sets" * (draws > len(sizes)),
        "cluster": f" along {count(draws, 'randomly placed transect')}",
        "two-stage": f": {units}, with {each(1, 'core')} at random in each",
        "three-stage": f": {units}, {secondary} in each, and {across}",
    }.get(kind) or (covariates.layout(plan) if kind in BY_COVARIATES else f": {choice(plan, 'design.type')}")
    if 1 < len(strata) <= 6:
        return f"{layout} (" + ", ".join(f"{stratum['points']} in {name}" for name, stratum in strata.items()) + ")"
    if len(strata) > 1 or kind == "stratified-random":
        return f"{layout}, over {count(plan.get('site.strata'), 'stratum', 'strata')}"
    return layout


def _mixing(plan: Plan) -> str:
    several, samples = plan.get("design.samples") > 1, count(plan.get("design.samples"), "sample")
    secondary = "transect" if plan.frame.whole.linear else "plot"
    primary = "transect" if plan.get("design.type") == "cluster" else "draw"
    sources = {"compact-strata": "one core from every part", "covariate-strata": "cores from every zone"}
    source = sources.get(plan.get("design.type"), "cores from all over")
    if plan.get("design.layer_count", 1) > 1:
        samples += " for each layer"
    return {
        "none": "Have each analysed on its own",
        "across-strata": f"Mix them into {samples}" + f", each with {source}" * several,
        "within-strata": f"Mix them within each stratum, into {samples}"
        + " in all" * (plan.get("design.layer_count", 1) == 1),
        "secondary-unit": f"Mix the cores of each {secondary}, which gives {samples}",
        "primary-unit": f"Mix the cores of each {primary}, which gives {samples}",
    }[plan.get("design.compositing")]


def precision(plan: Plan) -> str:
    text = mapping_wording.precision(plan) if plan.get("design.approach") == "model-based" else _precision(plan)
    return _whose(plan, text)


def margin(plan: Plan) -> str:
    """The precision without its statistics."""
    words = mapping_wording.precision if plan.get("design.approach") == "model-based" else _precision
    return _whose(plan, words(plan, brief=True))


def _whose(plan: Plan, text: str) -> str:
    """Of several substances, name the one that a text is about."""
    name = plan.get("aim.variable")
    return f"For {name}: {text}" if text and substances.several(plan) and name not in text else text


def _precision(plan: Plan, brief: bool = False) -> str:
    sd, relative = plan.get("predicted.sd"), plan.get("predicted.relative_sd")
    wanted = target(plan)
    subject = wanted[0].upper() + wanted[1:]
    if sd is None:
        if relative is None:
            return "Not predicted: nothing is known of the variation."
        within = percent(plan.get("predicted.relative_half_width", 0.0))
        return f"{subject} to within {within}, 19 times in 20." + f" Standard deviation {percent(relative)}." * (
            not brief
        )
    down, up = map(format_number, plan.get("predicted.margins", (0, 0)))
    sides = f" (from {down} under the result to {up} over it)" * (down != up)
    within = in_unit(plan, plan.get("predicted.half_width", 0.0))
    text = f"{subject} to within {within}, 19 times in 20{sides}"
    if sd and plan.get("predicted.half_width") is None:
        text = f"Too few samples to bound {wanted} on both sides"
    text += f". Standard deviation {in_unit(plan, sd)}" * (not brief)
    if measurement := plan.get("predicted.measurement_sd"):
        sampling = plan.get("predicted.sampling_sd")
        text += f" (sampling {format_number(sampling)}, laboratory {format_number(measurement)})" * (not brief)
    elif plan.get("design.compositing") != "none":
        text += ", without laboratory error"
    if domains := {name: row for name, row in plan.get("predicted.domains", {}).items() if "half_width" in row}:
        worst = max(domains, key=lambda name: domains[name]["half_width"])
        text += f". The least precise domain, {worst}, to within {in_unit(plan, domains[worst]['half_width'])}"
    return f"{text}."


def verdict_rule(plan: Plan) -> str:
    """How the result will be judged against the limit; empty where there is no test."""
    return _whose(plan, _verdict_rule(plan))


def _verdict_rule(plan: Plan) -> str:
    if (critical := plan.get("predicted.critical_value")) is None:
        return "No result of this plan can pass." if plan.get("predicted.power") == 0 else ""
    side, (first, *curve) = plan.get("aim.direction"), plan.get("predicted.power_curve")
    limit, levels = in_unit(plan, first["level"]), {row["power"]: row["level"] for row in curve}
    risk = f"with at most a {percent(plan.get('aim.significance'))} risk of a wrong pass"
    if plan.get("results.judged_by") == "estimate":
        return (
            f"It passes if the estimate itself is not {'above' if side == 'below' else 'below'} {limit}. Its error "
            "is not allowed for, so a true value just on the wrong side passes about half of the time."
        )
    if (most := plan.get("predicted.most_exceedances")) is not None:
        wrong = f"{'above' if side == 'below' else 'at or below'} {format_number(plan.get('aim.threshold'), 6)}"
        text = f"It passes if {f'at most {most}' if most else 'none'} of the results lie {wrong}, {risk}."
    elif critical <= 0 < first["level"]:
        return f"The error is too large for any result to show that the truth is {side} {limit}."
    else:
        mark = in_unit(plan, critical)
        if plan.get("design.samples") > 1 and plan.get("design.test_error") != "prediction":
            mark = f"about {mark} (the samples' own spread will set the mark)"
        text = f"A result {side} {mark} shows that the truth is {side} {limit}, {risk}."
    if 0.9 in levels:
        text += f" A true value of {in_unit(plan, levels[0.9])} passes 9 times in 10."
    if (power := plan.get("predicted.power")) is not None:
        text += f" At the expected level the chance is {substances.chance(power)}"
        domains = plan.get("predicted.domains", {})
        if powers := [(row["power"], name) for name, row in domains.items() if "power" in row]:
            text += f", and least in the domain {min(powers)[1]}: {min(powers)[0]:.0%}"
        text += "."
    return f"{text} {own_verdict(plan)}".strip()


def enough(plan: Plan) -> str:
    """Empty unless far less would answer the question."""
    threshold = plan.case.rule_base.knowledge.threshold
    if plan.get("predicted.enough.share", 1.0) > threshold("much_cheaper"):
        return ""
    points, samples = (plan.get(f"predicted.enough.{key}") for key in ("points", "samples"))
    sizes = count(points, "core") + f" in {count(samples, 'sample')}" * (samples != points)
    sizes += " for each layer" * (plan.get("design.layer_count", 1) > 1)
    chance = percent(threshold("usual_power"))
    return hinted(
        f"The test needs far less: {sizes} would do, for {money(plan, plan.get('predicted.enough.cost'))}, with a "
        f"{chance} chance of passing at the expected level.",
        f"For that plan, set constraints.power to {chance}.",
    )


def own_verdict(plan: Plan) -> str:
    """Empty unless the user's rules can make the verdict differ from the test."""
    decisive = {"verdict.outcome", "sample.value", "sample.left_out"}
    rules = [rule.id for rule in plan.case.rule_base.rules if rule.user and decisive.intersection(rule.writes)]
    text = "These chances do not allow for what the rules set for this survey may make of the results."
    return hinted(text, f"See {named(rules, 3)}") if rules else ""


def cost(plan: Plan) -> str:
    parts, samples = [], plan.get("design.samples_in_all")
    if (total := plan.get("predicted.cost.total")) is not None:
        shares = [
            f"{label} {money(plan, amount)}"
            + (f" for {count(samples, 'sample')}" if samples and name == "laboratory" else "")
            for name, label in (
                ("fieldwork", "field work"),
                ("equipment", "equipment"),
                ("laboratory", "laboratory"),
                ("fixed", "fixed"),
            )
            if (amount := plan.get(f"predicted.cost.{name}"))
        ]
        parts.append(f"{money(plan, total)} ({', '.join(shares)})")
    if hours := plan.get("predicted.hours"):
        parts.append(f"{format_quantity(hours, 'h')} in the field")
        if plan.get("costs.teams", 1) > 1:
            parts.append(
                f"done in {format_quantity(plan.get('predicted.elapsed'), 'h')} by {plan.get('costs.teams')} teams"
            )
    if not parts:
        return "Not predicted: no prices were given."
    missing = {
        "analyses": not plan.get("pricing.samples_priced") and plan.get("costs.analysis") is None,
        "field work": not plan.get("pricing.cores_priced"),
        "travel": plan.get("pricing.cores_priced") and not plan.get("pricing.travel_timed"),
    }
    left_out = [name for name, absent in missing.items() if absent and total is not None]
    return f"{'; '.join(parts)}." + f" Not counted: {', '.join(left_out)}." * bool(left_out)


def main_reasons(plan: Plan) -> list[str]:
    """Why this approach, this design and this compositing, as far as the user did not choose them."""
    reasons = []
    for fact in ("design.approach", "design.type", "design.compositing", "design.estimator"):
        if fact in plan.outcome.given or (fact == "design.estimator" and plan.get(fact) != "regression"):
            continue
        firing = plan.outcome.settled_by.get(fact)
        if firing and firing.procedure:  # the best of the candidates, so the reason is that for suggesting it
            firing = plan.outcome.suggested.get(fact, {}).get(plan.get(fact), firing)
        reasons += [firing.because] if firing else []
    if plan.get("design.estimator") == "regression" and plan.get("design.type") not in BY_COVARIATES:
        reasons += [firing.because] if (firing := plan.outcome.settled_by.get("design.prefers_regression")) else []
    own = (firing.because for firing in plan.outcome.firings if firing.stated and not firing.each)
    return list(dict.fromkeys(filter(None, (*reasons, *own, methods.reason(plan)))))


def assumptions(plan: Plan) -> list[tuple[str, str, str, str]]:
    """The label, value, reason and fact of each. One that does not hold for all substances names its own."""

    def rows(one: Plan) -> list[tuple[str, str, str]]:
        made = one.facts["assumptions"]
        return [(row["fact"], fact_text(plan, row["fact"], row["value"]), row["because"]) for row in made]

    found = grounds.of_each(plan, rows).items()
    return [(label(plan, fact) + whose, value, because, fact) for (fact, value, because), whose in found]


def assumed(plan: Plan) -> str:
    """The assumptions that could change the advice, and where the others are."""
    weighty = [text for text, _ in grounds.weighty(plan)]
    rest = len(assumptions(plan)) - len(weighty)
    if not weighty:
        return f"Nothing that is likely to change the advice; the report lists {count(rest, 'default')}." * bool(rest)
    text = "; ".join(weighty)
    return f"{text[0].upper()}{text[1:]}." + f" The report lists {rest} more." * bool(rest)
