"""A plan in a surveyor's words, for the terminal and the report."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sondage.inference.data import in_words, to_json
from sondage.survey.planning import Plan
from sondage.units import format_number, format_quantity

#: Standard deviations on either side of a result that hold the truth 19 times in 20.
Z95 = 1.96


def count(number: int, noun: str, plural: str = "") -> str:
    """
    >>> count(1, "core"), count(1200, "core"), count(2, "stratum", "strata")
    ('1 core', '1,200 cores', '2 strata')
    """
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def percent(share: float) -> str:
    return f"{format_number(100 * share, 2 if share < 0.985 else 3)}%"


def money(plan: Plan, amount: float) -> str:
    return f"{plan.get('costs.currency', '')} {amount:,.{0 if amount >= 1000 else 2}f}".strip()


def in_unit(plan: Plan, value: float) -> str:
    """A value of the target quantity."""
    unit = plan.get("predicted.unit", "")
    return f"{percent(value)} of the area" if unit == "of the area" else f"{format_number(value)} {unit}".strip()


def spread(plan: Plan, row: Mapping[str, Any]) -> str:
    """The standard deviation in a row of alternatives, strata or budgets."""
    if "sd" in row:
        return in_unit(plan, row["sd"])
    return f"{percent(row['relative_sd'])} of the result" if "relative_sd" in row else ""


def title(plan: Plan) -> str:
    path = plan.case.answers.path
    return plan.get("title") or (f"Sampling plan: {path.stem}" if path else "Sampling plan")


def target(plan: Plan) -> str:
    variable = plan.get("aim.variable", "the measured variable")
    limit = (
        f"{format_number(plan.get('aim.threshold'), 6)} {plan.get('aim.unit', '')}".strip()
        if plan.get("aim.threshold") is not None
        else "the limit"
    )
    return {
        "mean": f"the mean of {variable}",
        "total": f"the {'volume' if plan.get('predicted.unit') == 'm3' else 'total'} from {variable}",
        "fraction": f"the share of the area where {variable} exceeds {limit}",
        "percentile": f"percentile {plan.get('aim.percentile', 50):g} of {variable}",
        "distribution": f"the distribution of {variable}",
    }.get(plan.get("aim.quantity"), variable)


def advice(plan: Plan) -> str:
    """What to do, in one or two sentences."""
    kind, strata = plan.get("design.type"), plan.get("design.strata")
    points, samples = plan.get("design.points"), plan.get("design.samples")
    sizes = [stratum["stage_sizes"] for stratum in strata.values()]
    draws, several = sum(size[0] for size in sizes), len(strata) > 1

    def each(stage: int, noun: str, plural: str = "") -> str:
        low, high = min(size[stage] for size in sizes), max(size[stage] for size in sizes)
        return count(low, noun, plural) if low == high else f"{low} to {count(high, noun, plural)}"

    linear = plan.frame.whole.linear
    units = count(draws, "draw") + (" of a water course" if linear else " of a block")
    if kind == "compact-strata":
        layout = f": {each(0, 'core')} at random in each of {count(sum(size[1] for size in sizes), 'compact part')} of {'the' if several else 'equal area'}"
        layout += f" {len(strata)} strata" * several
    else:
        layout = {
            "simple-random": lambda: " at random over the whole area",
            "stratified-random": lambda: " at random",
            "systematic": lambda: f" on {count(draws, 'randomly placed grid')}",
            "balanced": lambda: (
                " at random but evenly spread" + f", in {sizes[0][0]} independent sets" * (sizes[0][0] > 1)
            ),
            "cluster": lambda: f" along {count(draws, 'randomly placed transect')}",
            "two-stage": lambda: f": {units}, with {each(1, 'core')} at random in each",
            "three-stage": lambda: (
                f": {units}, {each(1, 'transect' if linear else 'plot')} in each, and {each(2, 'core')} in each of those"
            ),
        }[kind]()
        if 1 < len(strata) <= 6:
            shares = [f"{stratum['points']} in {name}" for name, stratum in strata.items()]
            layout += f" ({', '.join(shares)})"
        elif several or kind == "stratified-random":
            layout += f", over {count(plan.get('site.strata'), 'stratum', 'strata')}"
    mixing = {
        "none": "Have each analysed on its own",
        "across-strata": f"Mix them into {count(samples, 'sample')}"
        + ", each with cores from all over the area" * (samples > 1),
        "within-strata": f"Mix them within each stratum, into {count(samples, 'sample')} in all",
        "secondary-unit": f"Mix the cores of each {'transect' if linear else 'plot'}, which gives {count(samples, 'sample')}",
        "primary-unit": f"Mix the cores of each {'transect' if kind == 'cluster' else 'draw'}, which gives {count(samples, 'sample')}",
    }[plan.get("design.compositing")]
    repeats = plan.get("laboratory.determinations", 1)
    return (
        f"Take {count(points, 'core')}{layout}. {mixing}{f', with {repeats} determinations a sample' * (repeats > 1)}."
    )


def precision(plan: Plan) -> str:
    sd, relative = plan.get("predicted.sd"), plan.get("predicted.relative_sd")
    subject = target(plan)[0].upper() + target(plan)[1:]
    if sd is None:
        if relative is None:
            return "Not predicted: nothing is known of the variation."
        return f"{subject} to within {percent(Z95 * relative)} of itself, 19 times in 20 (standard deviation {percent(relative)})."
    text = f"{subject} to within {in_unit(plan, Z95 * sd)}, 19 times in 20. Standard deviation {in_unit(plan, sd)}"
    if plan.get("predicted.measurement_sd"):
        text += f" (sampling {format_number(plan.get('predicted.sampling_sd'))}, laboratory {format_number(plan.get('predicted.measurement_sd'))})"
    if domains := plan.get("predicted.domains"):
        worst = max(domains, key=lambda name: domains[name]["sd"])
        text += f"; in a domain at most {spread(plan, domains[worst])} ({worst})"
    return f"{text}."


def verdict_rule(plan: Plan) -> str:
    """How the result will be judged against the limit; empty where there is no test."""
    if (critical := plan.get("predicted.critical_value")) is None:
        return ""
    side, limit = plan.get("aim.direction"), plan.get("predicted.power_curve")[0]["level"]
    text = (
        f"A result {side} {in_unit(plan, critical)} shows that the true value is {side} the limit of {in_unit(plan, limit)}, "
        f"with a {percent(plan.get('aim.significance'))} risk of a wrong pass."
    )
    likely = [row["level"] for row in plan.get("predicted.power_curve") if abs(row["power"] - 0.9) < 1e-6]
    return text + "".join(f" A true value of {in_unit(plan, level)} passes 9 times in 10." for level in likely)


def cost(plan: Plan) -> str:
    parts = []
    if (total := plan.get("predicted.cost.total")) is not None:
        shares = [
            f"{label} {money(plan, amount)}"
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
    return f"{'; '.join(parts)}." if parts else "Not predicted: no prices were given."


def main_reasons(plan: Plan) -> list[str]:
    """Why this approach, this design and this compositing, as far as the user did not choose them."""
    reasons = []
    for fact in ("design.approach", "design.type", "design.compositing"):
        if fact in plan.outcome.given:
            continue
        firing = plan.outcome.settled_by.get(fact)
        if firing and firing.procedure:  # the best of the candidates, so the reason is that for suggesting it
            firing = plan.outcome.suggested.get(fact, {}).get(plan.get(fact), firing)
        reasons += [firing.because] if firing else []
    return list(dict.fromkeys(reasons))


def fact_text(plan: Plan, fact: str, value: Any) -> str:
    return in_words(to_json(value, plan.case.answers.written), plan.case.rule_base.knowledge.facts.get(fact))


def label(plan: Plan, fact: str) -> str:
    return plan.case.rule_base.knowledge.label(fact)


def assumptions(plan: Plan) -> list[tuple[str, str, str]]:
    """The label, value and reason of each."""
    return [
        (label(plan, row["fact"]), fact_text(plan, row["fact"], row["value"]), row["because"])
        for row in plan.facts["assumptions"]
    ]
