"""What a plan is about, and its figures with their units."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sondage.inference.data import to_json
from sondage.report.phrases import percent
from sondage.report.values import amounts, in_plain_words
from sondage.survey.planning.plan import Plan
from sondage.units import count, format_number, format_quantity

#: Standard deviations on either side of a result that hold the truth 19 times in 20.
Z95 = 1.96
#: The total cost from which cents are left out.
_WHOLE_FROM = 1000
_MOST_NAMED = 5


def money(plan: Plan, amount: float) -> str:
    return f"{plan.get('costs.currency', '')} {amount_of(plan, amount)}".strip()


def amount_of(plan: Plan, amount: float) -> str:
    """All sums of a plan have cents, or none has. They have if it costs little, or if one of its prices has them."""
    specs, each = plan.case.rule_base.knowledge.facts, plan.outcomes.values() or [plan.outcome]
    facts = [fact for fact, spec in specs.items() if spec.money or spec.type == "table" and spec.givable]
    prices = [price for one in each for fact in facts for price in amounts(one.facts.get(fact), specs[fact])]
    cents = plan.get("predicted.cost.total", 0) < _WHOLE_FROM or any(round(price, 2) % 1 for price in prices)
    return f"{amount:,.{2 * cents}f}"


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
    """Without one in the case, what the survey is to give."""
    return plan.get("title") or _capital(f"{_aim(plan)} {_where(plan)}")


def question(plan: Plan) -> str:
    tested = plan.get("predicted.power_curve") is not None or plan.get("aim.purpose") == "compliance"
    subject, limit, method = _subject(plan), plan.get("aim.threshold"), plan.get("mapping.method")
    if method == "search":
        text = "Is there a hot spot" + f" of {subject}" * bool(subject)
    elif method == "learning":
        text = f"Over what distance are values{f' of {subject}' * bool(subject)} alike"
    elif plan.get("aim.question") == "where":
        text = f"What is the value{f' of {subject}' * bool(subject)} at each place"
    elif tested and plan.get("aim.quantity") == "fraction" and (share := plan.get("aim.allowed_fraction")):
        text = f"Is {_aim(plan)} {plan.get('aim.direction', 'below')} {percent(share)}"
    elif tested and limit is not None and plan.get("aim.quantity") in ("mean", "total", "percentile"):
        unit = plan.get("predicted.unit" if plan.get("aim.quantity") == "total" else "aim.unit", "")
        mark = "its limit" if len(plan.outcomes) > 1 else f"the limit of {format_number(limit, 6)} {unit}".strip()
        text = f"Is {_aim(plan, 'each of ')} {plan.get('aim.direction', 'below')} {mark}"
    else:
        text = f"What is {_aim(plan, 'each of ')}"
    if domains := plan.get("site.domains"):
        text += f", in the whole area and in each of {count(domains, 'domain')}"
    elif plan.get("aim.question") == "how-much-and-where" and plan.get("site.strata", 1) > 1:
        text += f", in each of {plan.get('site.strata')} parts of the area"
    return f"{text}?"


def _subject(plan: Plan) -> str:
    *names, last = list(plan.outcomes) or [plan.get("aim.variable", "")]
    if len(names) >= _MOST_NAMED:
        return count(len(names) + 1, "substance")
    return f"{', '.join(names)} and {last}" if names else last


def _aim(plan: Plan, each: str = "") -> str:
    subject, method = _subject(plan), plan.get("mapping.method")
    of = f" of {subject}" * bool(subject)
    if method in ("search", "learning"):
        return f"a search for a hot spot{of}" if method == "search" else f"the pattern of variation{of}"
    if plan.get("aim.question") == "where":
        return f"a map{of}"
    if len(plan.outcomes) > 1:
        alike = len({one.facts.get("aim.quantity") for one in plan.outcomes.values()}) == 1
        quantity = plan.get("aim.quantity") if alike and plan.get("aim.quantity") in ("mean", "total") else "level"
        return f"the {quantity} of {each}{subject}"
    return target(plan)


def _where(plan: Plan) -> str:
    area = format_quantity(plan.get("site.area"), "m2")
    places = {"field": f"a field of {area}", "lake": f"a lake of {area}", "network": f"{area} of water courses"}
    return f"in {places.get(plan.get('frame.kind'), f'an area of {area}')}"


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]


def target(plan: Plan) -> str:
    variable = plan.get("aim.variable", "the measured variable")
    of_class = " of the class" * bool(plan.get("aim.of_a_class"))
    limit = (
        f"{format_number(plan.get('aim.threshold'), 6)} {plan.get('aim.unit', '')}".strip()
        if plan.get("aim.threshold") is not None
        else "the limit"
    )
    return {
        "mean": f"the mean of {variable}{of_class}",
        "total": f"the volume{of_class or f' ({variable} times area)'}"
        if plan.get("predicted.unit") == "m3"
        else f"the total {variable}{of_class}",
        "fraction": f"the share of the area where {variable} exceeds {limit}",
        "percentile": f"percentile {plan.get('aim.percentile', 50):g} of {variable}",
        "distribution": f"the distribution of {variable}",
    }.get(plan.get("aim.quantity"), variable)


def fact_text(plan: Plan, fact: str, value: Any) -> str:
    spec = plan.case.rule_base.knowledge.facts.get(fact)
    return in_plain_words(to_json(value, plan.case.answers.written), spec, lambda amount: money(plan, amount))


def choice(plan: Plan, fact: str, value: str | None = None) -> str:
    """What a value of a fact means; that of the plan if none is named."""
    value = value or plan.get(fact)
    return plan.case.rule_base.knowledge.facts[fact].choices.get(value) or value.replace("-", " ")


def label(plan: Plan, fact: str) -> str:
    text = plan.case.rule_base.knowledge.label(fact)
    return text.replace(".", " ").replace("_", " ") if text == fact else text
