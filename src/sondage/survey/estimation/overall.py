"""The verdict on several substances and layers together."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sondage.errors import InputError, did_you_mean
from sondage.hints import hinted
from sondage.inference.audit import audited
from sondage.inference.case import Case
from sondage.inference.data import named, same
from sondage.inference.engine import infer
from sondage.inference.outcome import Outcome
from sondage.inference.rule_base import RuleBase
from sondage.survey.estimation.estimate import FORMAT, Estimation
from sondage.survey.estimation.judging import judge_of
from sondage.survey.estimation.notes import Notes
from sondage.survey.estimation.result import Result
from sondage.survey.estimation.stored import StoredPlan
from sondage.survey.estimation.verdict import by_own_rule
from sondage.survey.readings.layers import layer_of
from sondage.survey.readings.sums import members_of
from sondage.survey.readings.vocabulary import vocabulary_of
from sondage.units import count

OVERALL = "overall.outcome"
PARTS = ("strata", "domains")
#: From the worst to the best.
OUTCOMES = ("fail", "undecided", "pass")
Figures = Mapping[str, Any]
UNUSABLE = "No estimate. The results are missing or cannot be used; have them checked."


@dataclass(frozen=True, eq=False)
class Entry:
    """One substance in one layer: its estimation, or why it has none. One that is `required` must have one."""

    variable: str
    layer: str
    found: Estimation | InputError
    required: bool

    @property
    def estimation(self) -> Estimation | None:
        return self.found if isinstance(self.found, Estimation) else None

    @property
    def result(self) -> Figures:
        if isinstance(self.found, Estimation):
            return self.found.result
        text = hinted(f"Not passed: there is no estimate of {self.variable}.", str(self.found))
        verdict = {"verdict": _verdict("undecided", text, None)} if self.required else {}
        return {"variable": self.variable, "error": str(self.found), **verdict}

    def part(self, key: str, name: str) -> Figures:
        """A part that has no results of a substance with a verdict is not passed."""
        lacking = {"verdict": _verdict("undecided", "Not passed: there are no results.", None)}
        return self.result.get(key, {}).get(name) or (lacking if "verdict" in self.result else {})


@dataclass(frozen=True, eq=False)
class Overview:
    """The result for several substances or layers. `outcomes` has, by layer, the run that judged its substances."""

    result: Result
    entries: Sequence[Entry]
    plan: StoredPlan | None
    outcomes: Mapping[str, Outcome]
    rule_base: RuleBase
    particular: Sequence[str]  #: the warnings on some of the estimates only

    @property
    def estimations(self) -> list[Estimation]:
        return [entry.estimation for entry in self.entries if entry.estimation]

    def entry(self, layer: str = "", variable: str = "") -> Entry:
        """Of those in this layer and of this substance, the first with the worst verdict."""
        identity = vocabulary_of(self.rule_base.knowledge).identity
        found = [one for one in self.entries if not layer or layer_of(layer).is_same(layer_of(one.layer))]
        if not found:
            raise InputError(f"there is no layer '{layer}'", did_you_mean(layer, self.result.get("layers", ())))
        if not (own := [one for one in found if not variable or identity(one.variable) == identity(variable)]):
            raise InputError(
                f"there is no substance '{variable}'", did_you_mean(variable, (one.variable for one in found))
            )
        return min(own, key=lambda one: (*OUTCOMES, None).index(one.result.get("verdict", {}).get("outcome")))


def with_whole_areas(entries: Sequence[Entry], notes: Notes) -> list[Entry]:
    """Without a plan, only the other substances and layers can show that the results leave out a part of the area."""

    def covered(found: Estimation) -> set[str]:
        used = found.fieldwork.samples.dropna(subset="value")
        return {name for key in ("part", "domain") if key in used for name in used[key].dropna() if name}

    parts = [covered(entry.estimation) if entry.estimation else set() for entry in entries]
    whole, found = set[str]().union(*parts), []
    for entry, own in zip(entries, parts, strict=True):
        if entry.estimation and (lacking := named(sorted(whole - own))):
            if entry.result.get("verdict", {}).get("passed"):
                mend = "Add them, or estimate it alone for the rest of the area, with --value and --layer."
                entry = replace(entry, found=InputError(f"there are no results from {lacking}", mend))
            else:
                where = f" in {entry.layer}" * bool(entry.layer)
                notes.warnings.append(f"The estimate of {entry.variable}{where} leaves out {lacking}.")
        found.append(entry)
    return found


def overview(
    entries: Sequence[Entry], several: bool, plan: StoredPlan | None, rule_base: RuleBase, notes: Notes
) -> Overview:
    """`several` says that a layer holds `variables`, and not the figures of the one substance."""
    layers, outcomes = dict[str, Figures](), dict[str, Outcome]()
    for layer in dict.fromkeys(entry.layer for entry in entries):
        own = [entry for entry in entries if entry.layer == layer]
        if several:
            layers[layer], outcomes[layer] = _of_substances(own, rule_base)
        else:
            layers[layer] = own[0].result
    top = layers[""] if "" in layers else {**_of_layers(layers), "layers": layers}
    told = {key: _gathered(entries, key) for key in ("read", "assumptions", "warnings")}
    faults = _together((entry, hinted(UNUSABLE, str(entry.found))) for entry in entries if not entry.estimation)
    said = (warning.text for outcome in outcomes.values() for warning in outcome.warnings)
    subject = count(len({entry.variable for entry in entries}), "substance") if several else entries[0].variable
    result = {
        "format": FORMAT,
        "title": plan
        and plan.get("title")
        or f"Estimates of {subject}" + f" in {len(layers)} layers" * (len(layers) > 1),
        **top,
        "read": told["read"],
        "assumptions": [*notes.assumptions, *told["assumptions"]],
        "warnings": [
            *(_labelled(own, text, entries) for text, own in faults.items()),
            *notes.warnings,
            *dict.fromkeys(said),
            *told["warnings"],
        ],
        "packs": [pack.to_dict() for pack in rule_base.packs if not pack.loose],
        "reasoning": [step for outcome in outcomes.values() for step in outcome.reasoning()],
    }
    own_words = {text for entry in entries for text in entry.result.get("warnings", ())}
    particular = [text for text in told["warnings"] if text not in own_words]
    return Overview(Result(result), entries, plan, outcomes, rule_base, particular)


def _of_substances(entries: Sequence[Entry], rule_base: RuleBase) -> tuple[dict[str, Any], Outcome]:
    found, outcome = judged_together(entries, [entry.result for entry in entries], rule_base)
    for key in PARTS:
        if names := dict.fromkeys(name for entry in entries for name in entry.result.get(key, ())):
            found[key] = {
                name: judged_together(entries, [one.part(key, name) for one in entries], rule_base)[0] for name in names
            }
    return found | {"variables": {entry.variable: entry.result for entry in entries}}, outcome


def judged_together(
    entries: Sequence[Entry], figures: Sequence[Figures], rule_base: RuleBase
) -> tuple[dict[str, Any], Outcome]:
    """Of the whole area or one part, where the substances have these `figures`."""
    rules, facts = judge_of(rule_base).overall, _facts(entries, figures, rule_base)
    outcome = infer(rules, Case(rule_base.knowledge, recorded=facts))
    outcome = audited(rules, outcome, None, rules.rules if outcome.facts.get(OVERALL) == "pass" else ())
    found: dict[str, Any] = {}
    if firing := outcome.settled_by.get(OVERALL):
        by = {one: [name for name, own in facts["variable.outcome"].items() if own == one] for one in OUTCOMES}
        missing = _missing(entries, figures)
        unjudged = [entry.variable for entry, own in zip(entries, figures, strict=True) if "verdict" not in own]
        ruled, rule = outcome.facts[OVERALL], rules.by_id[firing.rule]
        if ruled == "pass" and missing:  # no rule can pass what was not seen
            ruled, start = "undecided", "Not passed."
        else:
            start = "Passed" if ruled == "pass" else "Not passed"
            start += by_own_rule(firing) if rule.user else "."
        caveats = [own["verdict"].get("rests_on", ()) for own in figures if own.get("verdict", {}).get("passed")]
        rests_on = (
            [text for text in caveats[0] if all(text in own for own in caveats)] if caveats and ruled == "pass" else []
        )
        text = " ".join((start, *_grounds(by, missing, unjudged), *rests_on))
        deciding = by["fail"] if ruled == "fail" else [*by["fail"], *by["undecided"]]
        found["verdict"] = _verdict(ruled, text, rule.id) | {"decided_by": deciding, "not_judged": unjudged}
    return found | ({"class": outcome.facts["overall.class"]} if "overall.class" in outcome.facts else {}), outcome


def _grounds(by: Mapping[str, list[str]], missing: list[str], unjudged: list[str]) -> Iterable[str]:
    judged = sum(map(len, by.values()))
    for words, names in (
        ("The limit is not met by", by["fail"]),
        ("It is not shown to be met by", [name for name in by["undecided"] if name not in missing]),
        ("There is no estimate of", missing),
    ):
        if names:
            yield f"{words}: {listing(names)}."
    if by["pass"]:
        yield f"Within the limit: {len(by['pass'])} of {count(judged, 'substance')}."
    if unjudged:
        yield f"Not judged, for want of a limit: {listing(unjudged, 4)}."


def _missing(entries: Sequence[Entry], figures: Sequence[Figures]) -> list[str]:
    return [one.variable for one, own in zip(entries, figures, strict=True) if "verdict" in own and "mean" not in own]


def _facts(entries: Sequence[Entry], figures: Sequence[Figures], rule_base: RuleBase) -> dict[str, Any]:
    """Each substance is an item, with what the rules found of it. Of the other facts, those on which all agree."""
    specs, rules = rule_base.knowledge.facts, judge_of(rule_base).overall.rules
    runs = [entry.estimation.outcome.facts for entry in entries if entry.estimation]
    read = {rule_base.knowledge.root(name) for rule in rules for name in (*rule.reads, *rule.shown)}
    facts: dict[str, Any] = {name: {} for name, spec in specs.items() if spec.each == "variable" and name in read}
    facts |= {f"variable.{key}": {} for key in ("name", "outcome", "class", "estimate", "limit")}
    for name in (name for name in read if name and not specs[name].each and specs[name].type != "object"):
        values = [run[name] for run in runs if name in run]
        if values and all(same(value, values[0]) for value in values):
            facts[name] = values[0]
    orders, unclassed = list[list[str]](), bool(missing := _missing(entries, figures))
    for entry, own in zip(entries, figures, strict=True):
        verdict, known = own.get("verdict", {}), entry.estimation.outcome.facts if entry.estimation else {}
        quantity = own.get(entry.result.get("quantity", ""))
        item = {name: next(iter(known[name].values()), None) for name in facts if name in known and specs[name].each}
        item |= {
            "variable.name": entry.variable,
            "variable.outcome": verdict.get("outcome"),
            "variable.limit": verdict.get("limit"),
            "variable.class": own.get("class"),
            "variable.estimate": quantity["estimate"] if isinstance(quantity, Mapping) else None,
        }
        for name, value in item.items():
            facts[name] |= {} if value is None else {entry.variable: value}
        if order := known.get("aim.classes"):
            orders.append(order)
            unclassed = unclassed or own.get("class") not in order
    classes, words = set(facts["variable.class"].values()), vocabulary_of(rule_base.knowledge)
    distinct = {frozenset(members_of(words, name) or [words.identity(name)]) for name in facts["variable.class"]}
    if orders and all(order == orders[0] for order in orders):
        worst = next((name for name in reversed(orders[0]) if name in classes), None)
        facts |= {"overall.worst_class": worst} if worst and (not unclassed or worst == orders[0][-1]) else {}
    return facts | {
        "overall.substances": len(entries),
        "overall.outcomes": sorted(set(facts["variable.outcome"].values())),
        "overall.classed": len(distinct),
        **({"overall.missing": listing(missing)} if missing else {}),
    }


def _of_layers(layers: Mapping[str, Figures]) -> dict[str, Any]:
    """Every layer must pass."""
    verdicts = {name: own["verdict"] for name, own in layers.items() if "verdict" in own}
    if not verdicts:
        return {}
    by = {name: verdicts[name]["outcome"] if name in verdicts else "undecided" for name in layers}
    outcome = min(by.values(), key=OUTCOMES.index)
    deciding = [name for name, own in by.items() if own == outcome != "pass"]
    words = {"pass": "passes", "fail": "fails", "undecided": "is undecided"}
    told = "; ".join(f"{name} {words[own]}" for name, own in by.items())
    text = f"Passed in each of the {len(layers)} layers." if outcome == "pass" else f"Not passed: {told}."
    return {"verdict": _verdict(outcome, text, None) | {"decided_by": deciding}}


def _verdict(outcome: str, text: str, rule: str | None) -> dict[str, Any]:
    return {"passed": outcome == "pass", "outcome": outcome, "text": text, "rule": rule}


def listing(names: Iterable[str], most: int = 12) -> str:
    """A name may have a comma in it.

    >>> listing(["zinc", "lead"]), listing(["SOLIDS, TOTAL", "lead"])
    ('zinc, lead', "'SOLIDS, TOTAL', lead")
    """
    return named((f"'{name}'" if ", " in name else name for name in names), most)


def _gathered(entries: Sequence[Entry], key: str) -> list[str]:
    """What is said of several is said once, and what is said of the most comes first."""
    told = _together((entry, text) for entry in entries for text in entry.result.get(key, ()))
    done = [entry for entry in entries if entry.estimation]
    order = sorted(told, key=lambda text: (len(told[text]) < len(done), not any(one.required for one in told[text])))
    return [_labelled(told[text], text, done) for text in order]


def _together(pairs: Iterable[tuple[Entry, str]]) -> dict[str, list[Entry]]:
    found: dict[str, list[Entry]] = {}
    for entry, text in pairs:
        found.setdefault(text, []).append(entry)
    return found


def _labelled(own: Sequence[Entry], text: str, among: Sequence[Entry]) -> str:
    if len(own) == len(among):
        return text
    variables, layers = (list(dict.fromkeys(getattr(one, key) for one in own)) for key in ("variable", "layer"))
    if len(own) == sum(one.layer in layers for one in among):
        return f"{named(layers)}: {text}"
    if len(own) == sum(one.variable in variables for one in among):
        return f"{listing(variables, 6)}: {text}"
    return f"{listing((f'{one.variable} in {one.layer}' for one in own), 6)}: {text}"
