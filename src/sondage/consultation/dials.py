"""The limits that size a plan, as scales to move along, and what more money buys."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from sondage.consultation.answers import UNKNOWN, interpret
from sondage.consultation.dossier import Dossier
from sondage.report.plan import terms
from sondage.report.plan.mapping_wording import is_logarithmic
from sondage.report.plan.substances import chance
from sondage.survey.case import Case
from sondage.survey.planning.plan import Plan, make_plan
from sondage.units import format_number

_BUDGET, _POWER, _RELATIVE, _POINTS = (
    "constraints.budget",
    "constraints.power",
    "constraints.relative_sd",
    "design.points",
)
#: Each limit with the figure of the plan that it bounds. One without a figure is offered only if the case has it.
_BOUNDS = {
    _BUDGET: "predicted.cost.total",
    "constraints.kriging_sd": "predicted.kriging_sd",
    "constraints.sd": "predicted.sd",
    _RELATIVE: "predicted.relative_sd",
    _POWER: "predicted.power",
    "constraints.relative_variance": "",
    "constraints.domain_sd": "",
    "constraints.time": "",
    _POINTS: "",
}
_ROUND = (10, 11, 12, 13, 14, 15, 16, 18, 20, 22, 25, 28, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90)
_CHANCES = (0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.98, 0.99)
#: A scale reaches this factor to either side of the plan.
_REACH = 3.0
_MEASURES = ("kriging_sd", "relative_variance", "hit_probability", "sd", "relative_sd", "largest_distance")


@dataclass(frozen=True)
class Dial:
    """`now` is the limit in the case if it is `given`, and else what the plan reaches."""

    fact: str
    label: str
    unit: str
    now: float
    stops: tuple[float, ...]
    given: bool
    replaces: tuple[str, ...]  #: the limits in the case that give way to this one
    beside: tuple[str, ...]  #: those that go on holding

    def answers(self, value: float) -> dict[str, str]:
        """What goes into the case."""
        share = self.fact in (_POWER, _RELATIVE)
        typed = f"{100 * value:.10g}%" if share else f"{value:.10g}" + " h" * (self.unit == "h")
        return {self.fact: typed, **dict.fromkeys(self.replaces, UNKNOWN)}

    def on_scale_of(self, earlier: Dial) -> Dial:
        """A scale stays as it was, until one of its ends is reached."""
        return replace(self, stops=earlier.stops) if self.now in earlier.stops[1:-1] else self

    def words(self, value: float) -> str:
        if self.fact == _POWER and value == self.now and not self.given:
            return chance(value)
        if self.fact in (_POWER, _RELATIVE):
            return f"{format_number(100 * value)}%"
        digits = 3 if self.fact != _BUDGET else len(str(int(value))) + 2 * (value < 1000)
        parts = (format_number(value, 8 if self.given or value != self.now else digits), self.unit)
        return " ".join(parts[::-1] if self.fact == _BUDGET else parts).strip()


@dataclass(frozen=True)
class Curve:
    """Other sizes of the design, as (cost or cores, precision)."""

    across: str
    up: str
    points: list[tuple[float, float]]
    here: tuple[float, float]


def dials_of(plan: Plan) -> list[Dial]:
    """Those in the case come first."""
    facts, knowledge = plan.case.answers.facts, plan.case.rule_base.knowledge
    given = [fact for fact in _BOUNDS if fact in facts]
    if plan.get("constraints.minimise") == "cost":  # a budget then only caps it
        given.sort(key=lambda fact: fact == _BUDGET)
    found = []
    for fact in [*given, *(fact for fact in _offered(plan) if fact not in given)]:
        now = facts[fact] if fact in given else plan.get(_BOUNDS[fact] or fact)
        rivals = tuple(name for name in knowledge.rivals(fact) if name in facts)
        replaces, beside = ((), rivals) if fact in given else (rivals, ())
        stops = _stops(fact, now, 1.0 if fact in (_RELATIVE, "constraints.relative_variance") else math.inf)
        found.append(Dial(fact, knowledge.label(fact), _unit(plan, fact), now, stops, fact in given, replaces, beside))
    return found


def limits_in_words(plan: Plan, facts: tuple[str, ...]) -> str:
    return "; ".join(f"{terms.label(plan, fact)} {plan.case.answers.nodes[fact].text(fact)}" for fact in facts)


def plan_at(dossier: Dossier, dial: Dial, value: float) -> Plan:
    """The plan for another limit. Nothing is saved, so that a limit which gives no plan never reaches the case."""
    answers = dossier.answers
    for fact, typed in dial.answers(value).items():
        answers = answers.with_answer(fact, interpret(answers, fact, typed))
    return make_plan(Case(answers, dossier.rule_base), dossier.cache)


def adopt(dossier: Dossier, dial: Dial, value: float, plan: Plan) -> bool:
    """Save the limit that gave this plan. False if the case has changed in some other way meanwhile."""
    for fact, typed in dial.answers(value).items():
        dossier.answer(fact, typed)
    return dossier.answers.facts == plan.case.answers.facts


def curve_of(plan: Plan) -> Curve | None:
    """None where money does not decide the precision."""
    rows = plan.get("budget_curve") or plan.get("mapping.trade_off") or []
    known = [name for name in _MEASURES if all(name in row for row in rows) and plan.get(f"predicted.{name}")]
    if len({(row["points"], row.get("cost")) for row in rows}) < 2 or not known:
        return None
    up = next((name for name in known if plan.get(f"constraints.{name}")), known[0])
    factor, unit = (100, "%") if up in ("relative_sd", "hit_probability") else (1, _unit(plan, f"constraints.{up}"))
    priced = all(row.get("cost") for row in rows) and plan.get("predicted.cost.total")
    across, own = ("cost", "predicted.cost.total") if priced else ("points", _POINTS)
    whose = f", {plan.get('aim.variable')}" * (len(plan.outcomes) > 1)
    return Curve(
        _with_unit(terms.label(plan, own), plan.get("costs.currency", "") if priced else ""),
        _with_unit(terms.label(plan, f"predicted.{up}") + whose, "m" if up == "largest_distance" else unit),
        sorted({(row[across], factor * row[up]) for row in rows}),
        (plan.get(own), factor * plan.get(f"predicted.{up}")),
    )


def _offered(plan: Plan) -> list[str]:
    facts = [fact for fact, bound in _BOUNDS.items() if bound and plan.get(bound)]
    unfit = set[str]()
    if plan.get("design.approach") == "model-based":
        unfit |= {_POWER, _RELATIVE}
    if len(plan.outcomes) > 1:  # each substance has its own level
        unfit |= {"constraints.sd", "constraints.kriging_sd"}
    elif "constraints.sd" in facts:
        unfit.add(_RELATIVE)
    return [fact for fact in facts if fact not in unfit]


def _stops(fact: str, now: float, below: float) -> tuple[float, ...]:
    """Round values about the present one, which is among them.

    >>> _stops("constraints.sd", 0.33, 0.5)[-6:]
    (0.28, 0.3, 0.33, 0.35, 0.4, 0.45)
    """
    if fact == _POWER:
        return tuple(sorted({*_CHANCES, now}))
    power = math.floor(math.log10(now))
    values = [float(f"{step}e{exponent}") for exponent in range(power - 2, power + 1) for step in _ROUND]
    near = {value for value in values if now / _REACH <= value <= now * _REACH and value < below}
    return tuple(sorted({now, *(value for value in near if fact != _POINTS or value.is_integer())}))


def _unit(plan: Plan, fact: str) -> str:
    if fact == "constraints.kriging_sd":
        return "on the log scale" if is_logarithmic(plan) else plan.get("aim.unit", "")
    measured = plan.get("predicted.unit", "")
    units = {_BUDGET: plan.get("costs.currency", ""), "constraints.time": "h"}
    return (units | dict.fromkeys(("constraints.sd", "constraints.domain_sd"), measured)).get(fact, "")


def _with_unit(label: str, unit: str) -> str:
    return label + f" ({unit})" * bool(unit)
