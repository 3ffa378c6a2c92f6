"""From a table of results, and the plan if there is one, to estimates and a verdict."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sondage.errors import InputError
from sondage.hints import without_hints
from sondage.inference.case import Case
from sondage.inference.data import in_words, named
from sondage.inference.outcome import Outcome
from sondage.inference.rule_base import RuleBase
from sondage.survey.estimation.account import note_planned_test, precision_account, samples_account
from sondage.survey.estimation.classes.counting import class_account
from sondage.survey.estimation.counting import Results
from sondage.survey.estimation.fieldwork import Fieldwork
from sondage.survey.estimation.figures import Estimates, estimate_facts
from sondage.survey.estimation.grounds import grounds_of
from sondage.survey.estimation.judging import CLASS, OUTCOME, PART, Judge, judge_of
from sondage.survey.estimation.notes import Notes
from sondage.survey.estimation.question import Question
from sondage.survey.estimation.result import Result
from sondage.survey.estimation.stored import StoredPlan
from sondage.survey.estimation.verdict import verdict
from sondage.survey.kept_rules import kept_digests
from sondage.survey.readings.account import as_data, how_read

if TYPE_CHECKING:
    from sondage.survey.estimation.kriged import KrigedMap

#: The version of the JSON.
FORMAT = 1
#: Stands for the name of a part, so that what is said of several is said once.
_PART = "\0"


@dataclass(frozen=True, eq=False)
class Estimation:
    """The result, with what a report needs beside it."""

    result: Result
    question: Question
    fieldwork: Fieldwork
    plan: StoredPlan | None
    map: KrigedMap | None
    outcome: Outcome
    proofs: frozenset[str]  #: the rules whose verdict is that of the test alone


def work_out(results: Results, rule_base: RuleBase, changes: Case, notes: Notes) -> Estimation:
    """`changes` are the facts that the user gives now."""
    table, plan, judge = results.table, results.plan, judge_of(rule_base)
    outcome = judge.run(results, changes)
    if "work.estimates" not in outcome.facts:
        raise InputError("the rules reach no estimate", "Check the rules that replace those of estimation.", table.path)
    estimates: Estimates = outcome.facts["work.estimates"]
    question, work = estimates.question, outcome.facts.get("work.classed", outcome.facts["work.counted"])
    notes.assumptions += [*estimates.notes.assumptions, *_treatments(outcome, rule_base)]
    notes.warnings += [*estimates.notes.warnings, *(warning.text for warning in outcome.warnings)]
    if plan and estimates.found.get("kriging", {}).get("earlier_samples"):
        _check_counted_alike(outcome, rule_base, plan)
    found = _judged(estimates, outcome, judge, notes)
    found["samples"] = samples_account(work, estimates.map is None, notes)
    if "work.classed" in outcome.facts:
        found["in_class"] = class_account(work.samples)
    if plan:
        note_planned_test(found, plan, question, judge.proofs, notes)
        if precision := precision_account(found, plan, question):
            found["precision"] = precision
        if not plan.get("site.mapped"):
            strata = plan.get("design.strata")
            order = f" The order is: {named(strata)}." * (len(strata) > 1)
            numbered = "The plan has no map: its samples are numbered by stratum, and then by draw."
            notes.assumptions.append(numbered + order)
    result = {
        "format": FORMAT,
        "title": plan and plan.get("title") or f"Estimates of {question.variable}",
        "column": results.column,
        **{name: getattr(question, name) for name in ("variable", "unit", "quantity", "confidence")},
        **found,
        "read": [*how_read(results.measured), *outcome.facts.get("results.class_read", ())],
        "readings": [] if results.brief else as_data(results.measured),
        "assumptions": notes.assumptions,
        "warnings": notes.warnings,
        "packs": [pack.to_dict() for pack in rule_base.packs if not pack.loose],
        "reasoning": outcome.reasoning(),
    }
    if members := results.measured.members:
        names = [results.measured.delivery.substance(one.name) or one.name for one in members]
        result["sum"] = {"members": names, "lacking": results.measured.lacking or None}
    return Estimation(Result(result), question, work, plan, estimates.map, outcome, judge.proofs)


def _judged(estimates: Estimates, outcome: Outcome, judge: Judge, notes: Notes) -> dict[str, Any]:
    """The figures of the whole and of each part, with the verdict that the rules give on each."""
    question, samples = estimates.question, outcome.facts["work.counted"].samples

    def with_verdict(figures: Mapping[str, Any], ruled: Outcome) -> dict[str, Any]:
        shown = {key: value for key, value in figures.items() if key not in ("test", "members", "result_areas")}
        if firing := ruled.settled_by.get(OUTCOME):
            test, own = figures["test"], samples[figures["members"]] if "members" in figures else samples
            methods, areas = test.found.methods if test else (), figures.get("result_areas")
            grounds = grounds_of(own, methods, question, plan, estimates.notes.caveats, areas)
            by_user = judge.whole.by_id[firing.rule].user
            shown["verdict"] = verdict(question, test, ruled.facts[OUTCOME], firing, by_user, grounds)
        if CLASS in ruled.facts and not ruled.facts.get("estimate.withheld"):
            shown["class"] = ruled.facts[CLASS]
        return shown

    plan = outcome.facts["work.results"].plan
    found = with_verdict(estimates.found, outcome)
    on_parts = {rule.id for rule in judge.part.rules if PART in rule.tested}
    said: dict[str, dict[str, None]] = {}
    for key in [key for key in ("strata", "domains") if key in found]:
        found[key] = dict(found[key])
        for name, part in found[key].items():
            figures = {PART: name, **estimate_facts(part, question)}
            ruled = judge.rerun(outcome, samples[part["members"]], figures)
            for one in ruled.warnings:
                if one.rule in on_parts:
                    said.setdefault(re.sub(rf"(?<!\w){re.escape(name)}(?!\w)", _PART, one.text), {})[name] = None
            found[key][name] = with_verdict(part, ruled)
    notes.warnings += [text.replace(_PART, named(names)) for text, names in said.items()]
    return found


def _check_counted_alike(outcome: Outcome, rule_base: RuleBase, plan: StoredPlan) -> None:
    """The plan keeps its earlier samples as they counted then, so a later conversion would reach only the new ones."""
    kept = kept_digests(plan.facts)
    later = [pack.rules for pack in rule_base.packs if pack.rules and pack.digest not in kept]
    for firing in outcome.firings:
        rule, values = rule_base.by_id[firing.rule], firing.concluded.get("sample.value", {})
        converts = any(
            value != outcome.facts["sample.result"].get(name) and not outcome.facts["sample.under_limit"].get(name)
            for name, value in values.items()
        )
        if converts and "sample.kind" not in rule.tested and any(map(Path(rule.file or "").is_relative_to, later)):
            cause = (
                f"the rule '{rule.id}' would change the results, but not the earlier samples that are kriged with them"
            )
            raise rule.error(cause, "Make the plan again with this rule and the same seed, or test sample.kind.")


def _treatments(outcome: Outcome, rule_base: RuleBase) -> Iterator[str]:
    """What the rules made of the samples and of the aim, each in the rule's own words."""
    reported, samples = outcome.facts["sample.result"], outcome.facts["work.counted"].samples
    stand_ins = "estimate.by_kaplan_meier" not in outcome.facts
    for firing in outcome.firings:
        values, out = (firing.concluded.get(f"sample.{key}", {}) for key in ("value", "left_out"))
        changed = [
            name
            for name, value in values.items()
            if value != reported.get(name) or outcome.facts["sample.under_limit"][name]
            if stand_ins or rule_base.by_id[firing.rule].user
        ]
        if names := [*changed, *(name for name in out if out[name])]:
            yield f"{without_hints(firing.because).rstrip('.')}: {named(dict.fromkeys(names))}."
        elif firing.stated:
            told = (f"{rule_base.knowledge.label(fact)}: {in_words(outcome.facts[fact])}" for fact in firing.stated)
            yield f"{without_hints(firing.because).rstrip('.')} ({'; '.join(told)})."
    if (samples["low"] < samples["high"]).any() and stand_ins and outcome.facts["work.estimates"].question.worst_case:
        yield "Undetected results count at the end that speaks against the verdict: at their limit, or at 0."
