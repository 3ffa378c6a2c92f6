"""Brings a table of results together with its plan, and with the rules that are to judge it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import product
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from sondage.errors import InputError
from sondage.files.tables.table import read_table
from sondage.files.text import FilePath
from sondage.hints import hinted
from sondage.inference.case import Case, with_overrides
from sondage.inference.packs import Pack, packs_of_folder
from sondage.inference.rule_base import RuleBase
from sondage.progress import track
from sondage.survey.estimation.classes.reading import read_classes
from sondage.survey.estimation.earlier import as_now_wanted
from sondage.survey.estimation.estimate import Estimation, work_out
from sondage.survey.estimation.judging import judge_of
from sondage.survey.estimation.layering import absence_of, are_several, for_layer, layers_to_judge, lines_of
from sondage.survey.estimation.notes import Notes
from sondage.survey.estimation.overall import Entry, Overview, overview, with_whole_areas
from sondage.survey.estimation.question import option_facts
from sondage.survey.estimation.receiving import Source, receive
from sondage.survey.estimation.result import Result
from sondage.survey.estimation.scope import left_out, note_scope
from sondage.survey.estimation.stored import StoredPlan, open_plan
from sondage.survey.estimation.subjects import Request, Subject, note_the_unjudged, with_all_others
from sondage.survey.kept_rules import kept_packs
from sondage.survey.loading import Folders, named_packs, rule_base_of
from sondage.survey.readings.delivery import NoResults
from sondage.units import other_reading, parse_number, written_unit

if TYPE_CHECKING:
    from sondage.survey.planning.plan import Plan


def estimate(
    table: FilePath | pd.DataFrame,
    value: str = "value",
    plan: Plan | FilePath | None = None,
    *,
    sheet: str | None = None,
    quantity: str | None = None,
    threshold: float | str | None = None,
    percentile: float | None = None,
    allowed_fraction: float | None = None,
    direction: str | None = None,
    significance: float | None = None,
    confidence: float | None = None,
    test: str | None = None,
    id: str | None = None,
    layer: str | None = None,
    equal: bool = False,
    all: bool = False,
    undetected: str | None = None,
    changes: Sequence[str] = (),
    rules: Folders = (),
    knowledge: Folders = (),
    packs: Folders = (),
) -> Result:
    """Estimates from the column `value` of a file or data frame; `result.mean.se` or `result["mean"]["se"]`.

    `plan` is a plan or its folder. Without one, the columns weight, stratum and draw give the design. The options are
    those of `sondage estimate`, and outrank the plan's aim. The last four are as for `load_case`.

    Of several substances or layers, `result.variables[NAME]` and `result.layers[NAME]` each hold such a result.

    >>> table = pd.DataFrame({"weight": [50, 50, 50], "zinc": [10, 20, 60]})
    >>> mean = estimate(table, "zinc").mean
    >>> mean.estimate, round(mean.se, 2), mean.df
    (30.0, 15.28, 2.0)
    """
    options = {
        "quantity": quantity,
        "threshold": threshold,
        "percentile": percentile,
        "allowed_fraction": allowed_fraction,
        "direction": direction,
        "significance": significance,
        "confidence": confidence,
        "test": test,
        "sheet": sheet,
        "id": id,
        "layer": layer,
        "equal": equal or None,
        "all": all or None,
        "undetected": undetected,
    }
    return estimation_of(table, value, plan, options, changes, named_packs(rules, knowledge, packs)).result


def estimation_of(
    source: FilePath | pd.DataFrame,
    value: str,
    plan: Plan | FilePath | None,
    options: Mapping[str, Any],
    changes: Sequence[str] = (),
    named: Sequence[Pack] = (),
) -> Estimation | Overview:
    notes, path = Notes(), None if isinstance(source, pd.DataFrame) else Path(source)
    if plan is None and path and not options.get("equal") and _is_beside_its_plan(path, options.get("sheet")):
        plan = path.parent
        notes.assumptions.append("The plan is the one in the folder of the results.")
    stored = None if plan is None else open_plan(plan)
    if plan is not None and not isinstance(plan, str | PathLike):
        packs = [one for one in plan.case.rule_base.packs if one.name not in {other.name for other in named}]
    elif stored:
        packs = _of_stored_plan(stored, named, notes)
    else:
        packs = packs_of_folder(path.parent) if path else []
    rule_base = rule_base_of([*packs, *named])
    if isinstance(limit := options.get("threshold"), str):
        if written_unit(limit):
            changes = [*changes, f"aim.threshold={limit}"]
        elif doubt := other_reading(limit):
            notes.warnings.append(hinted(f"The limit: {doubt}", "That is --threshold."))
        options = {**options, "threshold": None if written_unit(limit) else parse_number(limit)}
    given = with_overrides(Case(rule_base.knowledge, folder=Path.cwd()), changes)
    stated = option_facts(options)
    if not isinstance(plan, str | PathLike | None) and (listing := plan.get("results.sample_file")):
        stated["results.sample_file"] = given.facts.get("results.sample_file", listing)  # its JSON has it as spelt
    return _carry_out(Request(value, stored, given, stated), source, rule_base, notes)


def _carry_out(
    request: Request, table: FilePath | pd.DataFrame, rule_base: RuleBase, notes: Notes
) -> Estimation | Overview:
    """Each substance in each layer. One alone is not wrapped, and what is wrong with it is an error."""
    facts = judge_of(rule_base).beforehand(request.plan, True, request.value, request.general)
    facts = {fact: value for fact, value in facts.items() if fact != "aim.layers" or fact not in request.given.unknown}
    everything = bool(facts.get("results.all")) and (request.value == "value" or "results.all" in request.general.facts)
    names = request.names(everything)
    source = Source(table, rule_base, several=names is not None)
    if names is None:
        subjects = [request.only(notes)]
    else:
        request.refuse_what_is_for_one(facts)
        subjects = [request.subject(name) for name in names]
        subjects = with_all_others(subjects, request, source, notes) if everything else subjects
    if request.plan and request.value == "value" and not everything:
        note_the_unjudged(subjects, request, source, notes)
    filled = lines_of(subjects, source)
    layers = layers_to_judge(filled, facts, notes)
    layered = are_several(filled) or len(facts.get("aim.layers", ())) > 1

    of_the_plan: list[bool] = []

    def scoped(found: Estimation | Overview) -> Estimation | Overview:
        rest = left_out(request, subjects, facts, any(of_the_plan) or any(one.planned for one in subjects))
        note_scope(found.result, None if isinstance(table, pd.DataFrame) else Path(table), rest)
        return found

    def worked_out(one: Subject, layer: str, notes: Notes) -> Estimation:
        changes = replace(one.changes, facts={**one.changes.facts, "results.layer": layer}) if layer else one.changes
        theirs = changes.facts.get("prior.data.layer") or (one.plan.get("prior.data.layer") if one.plan else None)
        plan = as_now_wanted(one.plan, changes.facts, notes)
        plan = for_layer(plan, layer or facts.get("results.layer", ""), theirs, layered, notes)
        results, changes = receive(source, one.value, plan, rule_base, changes, notes, one.planned)
        results = replace(results, measured=results.measured.within_its_layer()) if layer else results
        of_the_plan.append(results.planned)
        return work_out(replace(results, classify=partial(read_classes, source, changes)), rule_base, changes, notes)

    if names is None and not layers:
        return scoped(worked_out(subjects[0], "", notes))
    entries = []
    for layer, one in track(list(product(layers or [""], subjects)), "Estimating"):
        try:
            entries.append(Entry(one.name, layer, worked_out(one, layer, Notes()), one.required))
        except InputError as error:
            entries.append(Entry(one.name, layer, absence_of(layer, filled) or error, one.required))
    if not any(entry.estimation for entry in entries):
        faults = [entry.found for entry in entries if isinstance(entry.found, InputError)]
        raise min(faults, key=lambda fault: isinstance(fault, NoResults))
    entries = entries if request.plan else with_whole_areas(entries, notes)
    return scoped(overview(entries, names is not None, request.plan, rule_base, notes))


def _is_beside_its_plan(path: Path, sheet: str | None) -> bool:
    if not (path.parent / "plan.json").is_file():
        return False
    with suppress(InputError):  # what is wrong with the file is told when it is read in earnest
        return not read_table(path, sheet=sheet).has("weight")
    return True


def _of_stored_plan(plan: StoredPlan, named: Sequence[Pack], notes: Notes) -> list[Pack]:
    """The packs that the plan kept. Where today's differ, that is said, and not acted on unless they are named."""
    assert plan.folder
    packs = kept_packs(plan.facts, plan.folder, named)
    digests = {row["name"]: row for row in plan.get("packs", [])}
    for pack in named:
        if (row := digests.get(pack.name)) and not pack.loose and row["digest"] != pack.digest:
            notes.warnings.append(
                f"The results are judged by {pack.label} as you named it, which differs from the version "
                f"{row['version']} that the plan was made with."
            )
    try:
        today = [pack for pack in packs_of_folder(plan.folder) if pack.name not in {one.name for one in named}]
    except InputError:  # what has become of today's packs is no concern of an old plan
        today = []
    for pack in today:
        if pack.name not in digests:
            text = hinted("is not used, as the plan was made without it.", "--pack adds it.")
        elif pack.digest != digests[pack.name]["digest"]:
            text = "has changed since the plan was made. The copy that the plan kept is used."
            text = hinted(text, "--pack takes today's.")
        else:
            continue
        notes.warnings.append(f"The pack {pack.name} of {pack.named_in} {text}")
    return packs
