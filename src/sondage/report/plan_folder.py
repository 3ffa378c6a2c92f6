"""The plan folder. A plan that gives way is kept whole, since its sheet may be at the laboratory."""

from __future__ import annotations

import json
import logging
from collections.abc import Callable, Mapping
from pathlib import Path

from sondage.errors import InputError
from sondage.files.atomic import write_text
from sondage.files.in_use import side_files
from sondage.files.inputs import Inputs
from sondage.files.json import to_json
from sondage.files.yaml import KEPT, yaml_files
from sondage.progress import task
from sondage.report.case_inputs import inputs_of
from sondage.report.output_folder import (
    ELSEWHERE,
    OutputFolder,
    is_report,
    output_folder,
    record_of,
    rendered,
    stored_json,
)
from sondage.report.same_plan import alike, is_same_plan
from sondage.survey.kept_rules import kept_files
from sondage.survey.planning.plan import Plan
from sondage.survey.site.covariates.kept import KEPT_FILE, kept_bytes

_FACTS, _RECORD = "plan.json", ".checksums.json"
_ERRORS = "kriging-sd.tif"
_RESULTS = ("results.csv", "results.xlsx")
_FILES = (
    "report.html", "field-sheet.html", _FACTS, "points.csv", "plan.gpkg", "points.gpx", "points.kml", *_RESULTS,
    KEPT_FILE, _ERRORS,
)  # fmt: skip
#: Results may be entered in these, by hand or with a field app. The first release has checksums of no others.
_WATCHED = (*_RESULTS, "points.csv", "plan.gpkg", *side_files("plan.gpkg"))

_log = logging.getLogger(__name__)


def write_plan(plan: Plan, folder: Path, force: bool = False) -> list[str]:
    """Write all files or none, and give their names. Another plan, or filled-in results, give way only to force."""
    with task("Writing the plan"):
        used = {name: one.facts for name, one in (plan.outcomes or {"": plan.outcome}).items()}
        files, inputs = plan_files(plan), inputs_of(plan.case.answers, used, plan.case.rule_base.packs)
        store_plan(files, folder, inputs, force, lambda: is_same_plan(plan, files, folder))
    return [name for name in _FILES if name in files]


def plan_files(plan: Plan) -> dict[str, bytes]:
    """The content of the plan folder, by name."""
    from sondage.report.field.pack import write_field_pack
    from sondage.report.plan.page import plan_report

    def write(folder: Path) -> None:
        write_text(folder / "report.html", plan_report(plan))
        if plan.get("design.approach") == "model-based":
            from sondage.report.plan.mapping_figures import has_error_map, write_error_map

            if has_error_map(plan):
                write_error_map(plan, folder / _ERRORS)
        if plan.sample is not None:
            write_field_pack(plan, folder)
        if covariates := plan.get("work.covariates"):
            (folder / KEPT_FILE).write_bytes(kept_bytes(covariates))

    # The facts come last, so that a folder which is half written cannot pass for a plan.
    return rendered(write) | kept_files(plan.case.rule_base.packs) | {_FACTS: to_json(plan.facts).encode()}


def store_plan(
    files: Mapping[str, bytes], path: Path, inputs: Inputs, force: bool, is_same: Callable[[], bool] | None = None
) -> None:
    """`is_same` tells whether the folder holds this plan already; without it, only equal facts count as that."""
    with output_folder(path, _RECORD, inputs) as folder:
        _name_leftovers(path)
        planned, old = holds_plan(path), _old_files(folder, files)
        folder.refuse_inputs(name for name in old if name in files and not folder.holds(name, files[name]))
        filled = [name for name in old if planned and _is_filled(folder, name)]
        same = is_same() if is_same else folder.holds(_FACTS, files[_FACTS])
        if not force and not planned:
            strangers = [name for name in (*old, *folder.false_record) if not folder.holds(name, files.get(name))]
            folder.refuse_strangers(strangers, "With --force, they move into a subfolder.")
        if not force and filled:
            cause = f"the folder holds results that were filled in or changed ({', '.join(filled)})"
            raise InputError(cause, f"{ELSEWHERE} With --force, they and their plan move into a subfolder.", path)
        if not force and planned and old and not same:
            raise InputError("the folder holds another plan", f"{ELSEWHERE} With --force, it moves aside.", path)

        replaced = planned and bool(filled or not same)
        # Beside another plan, or a blank sheet, an estimate would pass for the outcome of that.
        estimates = _estimates(folder) if replaced else []
        keep = replaced or (planned and not alike(stored_json(path / _FACTS), json.loads(files[_FACTS])))
        others = [name for name in old if name != _FACTS]
        if planned and not keep and all(map(folder.is_own, others)):
            # The facts differ in their last digits at most, and stay as they are.
            files, old = {name: content for name, content in files.items() if name != _FACTS}, others
        earlier = folder.replace(files, [*old, *estimates], keep=keep)
    if earlier and replaced:
        what = f"is kept, with {', '.join(f'{earlier}/{name}' for name in filled)}," if filled else "is kept"
        use = f"For samples taken by it, use `sondage estimate` with --plan {path / earlier}."
        _log.warning(f"The plan that was here {what} in {path / earlier}. {use}")
    elif earlier and planned:
        _log.warning(f"The plan is the same. Its old files may have been edited, and are kept in {path / earlier}.")
    elif earlier:
        _log.warning(f"The files that were in the way are kept in {path / earlier}.")


def holds_plan(path: Path) -> bool:
    """Also one that is damaged, or that has lost its checksums."""
    return is_report(path / _FACTS) or bool(OutputFolder(path, _RECORD, Inputs()).recorded.keys() & set(_FILES))


def _old_files(folder: OutputFolder, new: Mapping[str, bytes]) -> list[str]:
    """Those of the folder's plan, and any others that are in the way of the new one."""
    kept = yaml_files(folder.path / KEPT) if (folder.path / KEPT).is_dir() else []
    rules = [file.relative_to(folder.path).as_posix() for file in kept]
    if not holds_plan(folder.path):
        return folder.present([*new, *(rules if any(name.startswith(KEPT) for name in new) else [])])
    fully_recorded = folder.is_recorded("report.html")
    names = [name for name in _FILES if name in _WATCHED or folder.is_recorded(name) or not fully_recorded]
    return folder.present([*names, *rules, *new])


def _is_filled(folder: OutputFolder, name: str) -> bool:
    """Without checksums, any results sheet counts as filled in."""
    if not folder.recorded:
        return name in (*_RESULTS, *side_files("plan.gpkg"))
    return name in _WATCHED and not folder.is_own(name)


def _estimates(folder: OutputFolder) -> list[str]:
    """What `sondage estimate` wrote here."""
    reports = OutputFolder(folder.path, record_of("estimate"), folder.inputs)
    older = [file for file in sorted(folder.path.glob("estimate*.json")) if not reports.is_recorded(file.name)]
    names = {file.stem + end for file in older if is_report(file) for end in (".html", ".json", "-map.csv")}
    names |= {file.name for file in folder.path.glob("estimate*") if reports.is_recorded(file.name)}
    return folder.present([*sorted(names), reports.record])


def _name_leftovers(path: Path) -> None:
    """Where the first release was killed while it replaced a plan, it left the old files in such a folder."""
    for place in sorted(path.glob("replaced-????????")):
        if any((place / name).is_file() for name in _FILES):
            _log.warning(f"An interrupted run has left files of an earlier plan, perhaps with results, in {place}.")
