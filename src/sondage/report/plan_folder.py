"""The plan folder. What someone has typed into it is never lost."""

from __future__ import annotations

import json
import shutil
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

from sondage.errors import InputError
from sondage.files.atomic import staged_folder, write_text
from sondage.files.json import to_json
from sondage.inference.packs import KEPT
from sondage.progress import task
from sondage.report.checksums import Checksums, present, stored_json, unused_subfolder
from sondage.survey.kept_rules import kept_files, kept_packs
from sondage.survey.planning.plan import Plan

_RESULTS = ("results.csv", "results.xlsx")
_FILES = (
    "report.html", "field-sheet.html", "plan.json", "points.csv", "plan.gpkg", "points.gpx", "points.kml", *_RESULTS,
)  # fmt: skip
_CHECKSUMS = Checksums(".checksums.json", (*_RESULTS, "points.csv", "plan.gpkg"), precious=_RESULTS)


def write_plan(plan: Plan, folder: Path, force: bool = False) -> list[str]:
    """Write all files or none, and give their names.

    Another plan, or filled-in results, give way only to force. The results then move with their plan into a
    subfolder, and are among the names as `earlier-1/results.csv`.
    """
    if not force:
        _guard(plan, folder)
    with task("Writing the plan"):
        return store_plan(plan_files(plan), folder)


def plan_files(plan: Plan) -> dict[str, bytes]:
    """The content of the plan folder, by name."""
    from sondage.report.field.pack import write_field_pack
    from sondage.report.plan.page import plan_report

    with TemporaryDirectory() as name:
        scratch = Path(name)
        write_text(scratch / "plan.json", to_json(plan.facts))
        write_text(scratch / "report.html", plan_report(plan))
        if plan.sample is not None:
            write_field_pack(plan, scratch)
        files = {name: (scratch / name).read_bytes() for name in present(scratch, _FILES)}
    return files | kept_files(plan.case.rule_base.packs)


def store_plan(files: Mapping[str, bytes], folder: Path) -> list[str]:
    """Replace the folder's plan. If it has filled-in results or estimates, it is kept with them in a subfolder."""
    written = [name for name in _FILES if name in files]
    filled = _CHECKSUMS.changed(folder)
    # Beside another plan, or a blank sheet, an estimate would pass for the outcome of that.
    replaced = filled or stored_json(folder / "plan.json") != json.loads(files["plan.json"])
    estimates = _estimates(folder) if replaced else []
    old = (*_FILES, *estimates, *_kept_rules(folder))
    with staged_folder(folder, obsolete=old) as staging:
        for name, content in files.items():
            _made_room(staging / name).write_bytes(content)
        _CHECKSUMS.record(staging)
        if filled or estimates or _rules_were_edited(folder):
            earlier = unused_subfolder(folder)
            for name in present(folder, old):
                shutil.copyfile(folder / name, _made_room(staging / earlier / name))
            written += [f"{earlier}/{name}" for name in (*filled, *estimates) or (KEPT,)]
    for place in sorted((folder / KEPT).glob("**/"), reverse=True):
        if not any(place.iterdir()):
            place.rmdir()
    return written


def _made_room(file: Path) -> Path:
    file.parent.mkdir(parents=True, exist_ok=True)
    return file


def _kept_rules(folder: Path) -> list[str]:
    return [file.relative_to(folder).as_posix() for file in sorted((folder / KEPT).rglob("*")) if file.is_file()]


def _rules_were_edited(folder: Path) -> bool:
    """Whether the kept rules hold anything that Sondage did not put there."""
    try:
        kept = kept_files(kept_packs(stored_json(folder / "plan.json") or {}, folder))
    except (InputError, KeyError, TypeError, AttributeError):
        kept = {}
    return not kept.keys() >= set(_kept_rules(folder))


def _estimates(folder: Path) -> list[str]:
    """What `sondage estimate` wrote here."""
    stems = [file.stem for file in folder.glob("estimate*.json") if file.with_suffix(".html").is_file()]
    return present(folder, (stem + end for stem in sorted(stems) for end in (".html", ".json", "-map.csv")))


def _guard(plan: Plan, folder: Path) -> None:
    if filled := _CHECKSUMS.changed(folder):
        raise InputError(
            f"the folder holds results that were filled in or changed ({', '.join(filled)})",
            "Name another folder with --out. With --force, the results and their plan move into a subfolder.",
            folder,
        )
    if present(folder, _FILES) and stored_json(folder / "plan.json") != json.loads(to_json(plan.facts)):
        raise InputError(
            "the folder holds another plan", "Name another folder with --out, or replace it with --force.", folder
        )
