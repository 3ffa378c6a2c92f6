"""The plan folders of a case. Any of them may have gone to the field, so a new plan gets a new folder."""

from __future__ import annotations

import io
import json
import os
import re
import zipfile
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from itertools import count
from pathlib import Path

from sondage.errors import InputError
from sondage.files.json import to_json
from sondage.report.output_folder import stored_json
from sondage.report.plan_folder import state_of_files, write_plan
from sondage.report.same_plan import alike
from sondage.survey.estimation.stored import open_plan
from sondage.survey.loading import load_case
from sondage.survey.planning.draw import plan_code
from sondage.survey.planning.plan import Plan, make_plan
from sondage.units import count as counted


class Outdated(InputError):
    """The files on disk no longer give the plan that was shown."""


@dataclass(frozen=True)
class Stored:
    folder: Path
    description: str


def stored_plans(case: Path) -> list[Stored]:
    """The newest first. Also those that `sondage plan --force` has moved aside."""
    pattern = re.compile(rf"{re.escape(case.stem)}(-plan-\d+)?")
    own = [place for place in case.parent.iterdir() if pattern.fullmatch(place.name) and place.is_dir()]
    found = []
    for folder in (*own, *(earlier for place in own for earlier in place.glob("earlier-*"))):
        with suppress(OSError, KeyError, TypeError):  # not a plan
            design, written = stored_json(folder / "plan.json")["design"], (folder / "plan.json").stat().st_mtime
            sizes = f"{counted(design['points'], 'core')}, {counted(design['samples'], 'sample')}"
            name = folder.relative_to(case.parent).as_posix()
            text = f"{name} ({sizes}; saved {datetime.fromtimestamp(written):%d %b %Y, %H:%M})"
            if not (folder.is_symlink() or folder.parent.is_symlink() and folder.parent != case.parent):
                found.append((written, Stored(folder, text)))
    return [stored for _, stored in sorted(found, key=lambda pair: -pair[0])]


def folder_of(plan: Plan, case: Path) -> Path | None:
    """The folder that holds this very plan."""
    return next((one.folder for one in stored_plans(case) if holds(one.folder, plan)), None)


def holds(folder: Path, plan: Plan) -> bool:
    if not (folder / "report.html").is_file() or not alike(stored_json(folder / "plan.json"), _data(plan)):
        return False
    with suppress(InputError):
        return plan.points is None or plan_code(open_plan(folder).points) == plan_code(plan.points)
    return False


def store(shown: Plan, case: Path) -> Path:
    """Write the folder as `sondage plan` does, from the files as they are now, if that gives the plan `shown`."""
    plan = make_plan(load_case(case))
    codes = {one.points is None or plan_code(one.points) for one in (plan, shown)}
    if len(codes) > 1 or not alike(_data(plan), _data(shown)):
        raise Outdated("the case or one of its files has changed, and gives another plan", "Nothing was written.")
    if found := folder_of(plan, case):
        return found
    names = (case.stem + f"-plan-{number}" * (number > 1) for number in count(1))
    folder = next(place for place in map(case.with_name, names) if not os.path.lexists(place))
    write_plan(plan, folder)
    return folder


def edited_files(folder: Path) -> list[str]:
    return [name for name, is_own in state_of_files(folder).items() if not is_own]


def field_pack(folder: Path) -> bytes:
    """The plan's files in a zip. Unpacked, it is a plan folder."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in state_of_files(folder):
            archive.write(folder / name, f"{folder.name}/{name}")
    return content.getvalue()


def _data(plan: Plan) -> object:
    return json.loads(to_json(plan.facts))
