"""From a laboratory's file to the results of one substance, set against the plan or the design in its columns."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from sondage.errors import Choice, InputError
from sondage.files.cells import matching_names
from sondage.files.text import FilePath
from sondage.hints import hinted
from sondage.inference.case import Case
from sondage.inference.data import named
from sondage.inference.rule_base import RuleBase
from sondage.measures import factor, measure, same_unit
from sondage.survey.estimation.counting import Results
from sondage.survey.estimation.fieldwork import Fieldwork, follow_plan
from sondage.survey.estimation.guide_results import with_guide
from sondage.survey.estimation.judging import judge_of
from sondage.survey.estimation.notes import Notes
from sondage.survey.estimation.question import is_planned
from sondage.survey.estimation.stored import StoredPlan
from sondage.survey.estimation.tie import check_repeats, check_tie
from sondage.survey.estimation.weighted import follow_columns
from sondage.survey.readings.account import cautions
from sondage.survey.readings.delivery import Delivery
from sondage.survey.readings.kin import check_kin
from sondage.survey.readings.measured import Measured
from sondage.survey.readings.opening import check_sheets, open_delivery
from sondage.survey.readings.options import Options
from sondage.survey.readings.samples import DUPLICATES
from sondage.survey.readings.sums import measure_or_add, members_in


class Source:
    """A file or data frame of results. It is opened once, however many substances and layers are read from it."""

    def __init__(self, table: FilePath | pd.DataFrame, rule_base: RuleBase, several: bool = False) -> None:
        self.table, self.rule_base, self.several = table, rule_base, several
        self._opened: dict[tuple[str, ...], Delivery] = {}

    def open(self, facts: Mapping[str, Any], plan: StoredPlan | None, *wanted: str) -> Delivery:
        """With nothing `wanted`, the table that holds any substance."""
        if plan and facts.get("results.equal"):
            raise InputError("the plan gives each sample its weight", "Leave out --equal, or --plan.")
        options = replace(_options(facts, plan), unit_overrules=not self.several)
        if self.several and wanted:
            with suppress(InputError):  # the substances may each have their sheet
                shared = self._open(options)
                is_own_column = set(matching_names(wanted[0], shared.table.columns)) <= set(shared.names)
                if not shared.table.rivals and (is_own_column or shared.samples.is_long):
                    return shared
        return self._open(options, *wanted)

    def _open(self, options: Options, *wanted: str) -> Delivery:
        if (key := (repr(options), *wanted)) not in self._opened:
            self._opened[key] = (
                replace(self._open(replace(options, layer=None), *wanted), options=options)
                if options.layer
                else open_delivery(self.table, self.rule_base.knowledge, options, *wanted)
            )
        return self._opened[key]

    def locate(self, value: str, plan: StoredPlan | None, changes: Case) -> tuple[Delivery, str]:
        """The table with the results for `value`, and their name in it."""
        facts = judge_of(self.rule_base).beforehand(plan, True, value, changes)
        wanted = [value, *([facts["aim.variable"]] if value == "value" and "aim.variable" in facts else [])]
        delivery = self.open(facts, plan, *wanted)
        return delivery, _column(delivery, wanted)


def receive(
    source: Source | FilePath | pd.DataFrame,
    value: str,
    plan: StoredPlan | None,
    rule_base: RuleBase,
    changes: Case,
    notes: Notes,
    planned: bool | None = None,
) -> tuple[Results, Case]:
    """Also gives the `changes` again, with those that were written with a unit now in that of the results.

    `planned` says whether this is the plan's variable, if that is known.
    """
    judge, knowledge = judge_of(rule_base), rule_base.knowledge
    source = source if isinstance(source, Source) else Source(source, rule_base)
    (delivery, column), guessed = source.locate(value, plan, changes), False
    if planned is None:
        said = changes.facts.get("aim.variable")
        planned, guessed = is_planned(delivery, column, plan, said, notes) if plan else (False, False)
    own = plan.get("aim.unit") if plan and planned else None
    if changes.carried and not own and "aim.unit" not in changes.nodes:  # a rule may have its limits in another unit
        bare = {fact: value for fact, value in changes.facts.items() if fact not in (*changes.carried, "aim.unit")}
        changes = _in_unit(
            changes, judge.beforehand(plan, planned, column, replace(changes, facts=bare)).get("aim.unit")
        )
    changes = _in_unit(changes, own)
    facts = judge.beforehand(plan, planned, column, changes)
    unit = facts.get("aim.unit", "")
    if own and not same_unit(own, unit or own):
        cause = f"the plan has its limit and its prediction in {own}, not in {unit}"
        raise InputError(cause, f"If it is the results that are in {unit}, say so with --set results.unit={unit}.")
    measured = measure_or_add(delivery, column, unit, facts.get("aim.variable", ""))
    check_sheets(measured, knowledge)
    notes.warnings += check_kin(measured, knowledge.threshold("members_over_total"))
    if not own and "aim.threshold" in changes.facts and "aim.unit" not in changes.facts:
        _check_limit_is_clear(measured, changes.facts["aim.threshold"])
    if plan and planned and not unit and "aim.threshold" not in changes.facts:
        _note_bare_limit(measured, plan, notes)
    notes.assumptions += delivery.table.notes
    if meant := delivery.renamed.get(measured.name):
        notes.warnings.append(f"The results under '{measured.name}' are taken to be those of {meant}, on request.")
    notes.warnings += cautions(measured)
    if not plan:
        return Results(
            measured, None, False, follow_columns(measured, bool(facts.get("results.equal")), notes)
        ), changes
    check_tie(measured, plan, knowledge.threshold("position_tolerance"), notes)
    if "results.duplicates" not in facts:
        check_repeats(measured, knowledge.threshold("duplicates_apart"))
    work = _with_determinations(follow_plan(measured, plan, notes), measured, plan, notes)
    work = with_guide(work, measured, plan, planned)
    if (rivals := delivery.table.rivals) and work.samples["unexplained"].any():
        mend = "Put all results on one sheet, or name the one to use with --sheet."
        choice = Choice("results.sheet", rivals)
        raise InputError(
            f"samples are missing, which may stand on the sheet {named(rivals)}", mend, delivery.table.path
        ).offering(choice)
    return Results(measured, plan, planned, work, guessed), changes


def _in_unit(changes: Case, unit: str | None) -> Case:
    return changes.in_unit("aim.unit", unit) if unit else changes


def _check_limit_is_clear(measured: Measured, limit: float) -> None:
    """A bare limit is in the unit of the results, which is in doubt once a rule has converted them."""
    if other := next((one for one in measured.stated_in if factor(one, measured.unit) not in (1, None)), None):
        cause = f"the limit {limit:g} has no unit; {measured.name} is in {other}, and the rules use {measured.unit}"
        raise InputError(cause, f'Write it like "{limit:g} {other}".', measured.table.path)


def _note_bare_limit(measured: Measured, plan: StoredPlan, notes: Notes) -> None:
    """The limit was set before the laboratory chose its unit, and it gives each of several substances its own."""
    limit, found = plan.get("aim.threshold"), measure(measured.unit)
    if limit is None or not (measured.stated_in and found and found.kind == "mass/mass"):
        return
    if plan.get("together.variables") and measured.unit != "%":
        cause = f"the plan's limit of {limit:g} has no unit, and the results are in {measured.unit}"
        mend = (
            f'Say what the limit is in, as with --set "variables.{plan.get("aim.variable")}.aim.unit={measured.unit}".'
        )
        choice = Choice(f"variables.{plan.get('aim.variable')}.aim.unit", [measured.unit])
        raise InputError(cause, mend + " For all substances at once, set aim.unit.", measured.table.path).offering(
            choice
        )
    notes.warnings.append(
        hinted(
            f"The plan's limit has no unit, and is taken to be {limit:g} {measured.unit}, as the results are. "
            "Check that.",
            "If it is in another, say so with --set aim.unit=UNIT.",
        )
    )


def _options(facts: Mapping[str, Any], plan: StoredPlan | None) -> Options:
    duplicates, said = {}, facts.get("results.duplicates")
    if said == "averaged":
        duplicates = dict.fromkeys((*DUPLICATES, "repeat"), "joined")
    elif plan and not said and plan.get("laboratory.determinations", 1) > 1:
        duplicates = {"laboratory-duplicate": "joined"}  # they are the determinations that the plan asks for
    elif not plan and not facts.get("results.equal"):
        duplicates = {"repeat": "own"}  # each row has its weight
    options = Options.of(facts, "results", known=plan.sample_ids if plan else (), duplicates=duplicates)
    options = replace(options, names=facts.get("results.names", {}))
    return replace(options, sample_file=Path(options.sample_file)) if options.sample_file else options


def _column(delivery: Delivery, wanted: list[str]) -> str:
    """The plan's variable is sought where `value` is not there, or is empty."""
    for name in wanted:
        found = delivery.find(name)
        if found and (delivery.samples.is_long or name == wanted[-1] or any(delivery.table.text(found[0]))):
            return found[0]
    if summed := next((name for name in wanted if any(members_in(delivery, name).values())), None):
        return summed
    if wanted[0] == "value" and not delivery.find("value"):
        mend = (
            f"Say with --value which of these holds the results: {named(delivery.names or delivery.table.columns, 15)}."
        ) + " With --all, each is estimated." * (len(delivery.names) > 1)
        any_column = Choice("results.column", delivery.names or delivery.table.columns)
        choices = [any_column] if wanted[-1] == "value" else delivery.naming(wanted[-1])
        raise InputError(f"there is no column '{wanted[-1]}'", mend, delivery.table.path).offering(*choices)
    return delivery.require(wanted[0])[0]


def _with_determinations(work: Fieldwork, measured: Measured, plan: StoredPlan, notes: Notes) -> Fieldwork:
    """A table with no room for the planned determinations is taken to give their mean, as laboratories do."""
    planned, samples = plan.get("laboratory.determinations", 1), work.samples
    short = samples["determinations"] < planned
    if not short.any():
        return work
    if measured.columns > 1 or samples["determinations"].max() > 1:
        notes.warnings.append(f"Fewer than the planned {planned} determinations: {named(samples['sample'][short])}.")
        return work
    notes.assumptions.append(f"Each result is taken to be the mean of the planned {planned} determinations.")
    return replace(work, samples=samples.assign(determinations=planned, squares=float("nan")))
