"""The plan folder. What someone has typed into it is never lost."""

from __future__ import annotations

import hashlib
import json
import shutil
from itertools import count
from pathlib import Path
from typing import Any

from sondage.errors import InputError
from sondage.files.atomic import staged_folder, write_text
from sondage.files.json import to_json
from sondage.progress import task
from sondage.survey.planning import Plan

_RESULTS = ("results.csv", "results.xlsx")
#: The files in which results may be entered, by hand or with a field app.
_TABLES = (*_RESULTS, "points.csv", "plan.gpkg")
_FILES = (
    "report.html", "field-sheet.html", "plan.json", "points.csv", "plan.gpkg", "points.gpx", "points.kml", *_RESULTS,
)  # fmt: skip
_CHECKSUMS = ".checksums.json"


def write_plan(plan: Plan, folder: Path, force: bool = False) -> list[str]:
    """Write all files or none, and give their names.

    Another plan, or filled-in results, give way only to force. The results then move with their plan into a
    subfolder, and are among the names as `earlier-1/results.csv`.
    """
    from sondage.report.field_pack import write_field_pack
    from sondage.report.plan_report import plan_report

    text, filled = to_json(plan.facts), filled_in(folder)
    if not force:
        _guard(folder, text, filled)
    with task("Writing the plan"), staged_folder(folder, obsolete=_FILES) as staging:
        write_text(staging / "plan.json", text)
        write_text(staging / "report.html", plan_report(plan))
        if plan.sample is not None:
            write_field_pack(plan, staging)
        write_text(staging / _CHECKSUMS, to_json({name: _checksum(staging / name) for name in _in(staging, _TABLES)}))
        written = _in(staging, _FILES)
        if filled:
            earlier = _copy_plan(folder, staging)
            written += [f"{earlier}/{name}" for name in filled]
    return written


def filled_in(folder: Path) -> list[str]:
    """The tables that are no longer as they were written. In doubt, a results sheet counts as filled in."""
    recorded = _read_json(folder / _CHECKSUMS)
    if not isinstance(recorded, dict):
        return _in(folder, _RESULTS)
    return [name for name in _in(folder, _TABLES) if recorded.get(name) != _checksum(folder / name)]


def _guard(folder: Path, text: str, filled: list[str]) -> None:
    if filled:
        raise InputError(
            f"the folder holds results that were filled in or changed ({', '.join(filled)})",
            "Name another folder with --out. With --force, the results and their plan move into a subfolder.",
            folder,
        )
    if _in(folder, _FILES) and _read_json(folder / "plan.json") != json.loads(text):
        raise InputError(
            "the folder holds another plan", "Name another folder with --out, or replace it with --force.", folder
        )


def _copy_plan(folder: Path, staging: Path) -> str:
    """Copy the folder's plan and results into a subfolder of a new name, and give that name."""
    earlier = next(name for number in count(1) if not (folder / (name := f"earlier-{number}")).exists())
    (staging / earlier).mkdir()
    for name in _in(folder, _FILES):
        shutil.copyfile(folder / name, staging / earlier / name)
    return earlier


def _in(folder: Path, names: tuple[str, ...]) -> list[str]:
    return [name for name in names if (folder / name).is_file()]


def _checksum(file: Path) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _read_json(file: Path) -> Any:
    try:
        return json.loads(file.read_bytes())
    except (OSError, ValueError):
        return None
