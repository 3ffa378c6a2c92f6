"""The folder of a run over many parcels."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sondage.errors import InputError
from sondage.files.atomic import staged_folder
from sondage.files.text import safe_name
from sondage.progress import task
from sondage.report.batch.tables import TABLES, write_tables
from sondage.report.checksums import Checksums, unused_subfolder
from sondage.report.plan_folder import plan_files, store_plan
from sondage.survey.batch.job import Job, Result
from sondage.survey.batch.journal import open_journal
from sondage.survey.batch.parcels import Register
from sondage.survey.batch.run import Workers, check_unchanged, describe, plan_remaining

_REPORTS = "reports"
_CHECKSUMS = Checksums(".parcel-checksums.json", TABLES, precious=TABLES)


@dataclass(frozen=True)
class Batch:
    seed: int
    rows: Sequence[dict[str, Any]]  #: what `parcels.csv` holds
    resumed: int  #: the parcels that an earlier run had done
    files: Sequence[str]
    earlier: str | None  #: the subfolder to which an earlier run's work was moved

    @property
    def failures(self) -> list[dict[str, Any]]:
        return [row for row in self.rows if row["status"] != "planned"]

    def to_dict(self) -> dict[str, Any]:
        failed = len(self.failures)
        counts = {"planned": len(self.rows) - failed, "failed": failed, "resumed": self.resumed}
        return {"seed": self.seed, **counts, "files": list(self.files), "parcels": list(self.rows)}


def write_batch(
    register: Register,
    folder: Path,
    workers: Workers,
    *,
    reports: bool = False,
    force: bool = False,
) -> Batch:
    """Plan all parcels into the folder, or those that an interrupted run has left. With `force`, start afresh."""
    run, parcels = describe(register, reports), register.parcels
    places = _report_folders([parcel.name for parcel in parcels]) if reports else {}

    def deliver(result: Result) -> None:
        if result.files:
            store_plan(result.files, folder / places[result.parcel])

    with open_journal(folder) as journal:
        changed, earlier = _CHECKSUMS.changed(folder), None
        if changed and not force:
            mend = "Name another folder with --out. With --force, they move into a subfolder."
            raise InputError(
                f"the folder holds tables that were filled in or changed ({', '.join(changed)})", mend, folder
            )
        if journal.run and not force:
            check_unchanged(journal.run, run, folder)
            run = journal.run
        else:
            earlier = _clear(folder, keep=bool(changed) or (folder / _REPORTS).exists())
            journal.start(run)
        job = Job(register.with_seed(run["seed"]).template, plan_files if reports else None)
        done = plan_remaining(job, parcels, journal, workers, deliver)
        with task("Writing the table and the map"), staged_folder(folder) as staging:
            rows = write_tables(staging, register, (journal.result(parcel.name) for parcel in parcels), places)
            _CHECKSUMS.record(staging)
    files = [*TABLES, *([f"{_REPORTS}/"] if (folder / _REPORTS).is_dir() else [])]
    return Batch(run["seed"], rows, len(parcels) - done, files, earlier)


def _clear(folder: Path, keep: bool) -> str | None:
    """An earlier run's output must not pass for this one's. What may hold results moves into a subfolder."""
    present = [folder / name for name in (*TABLES, _REPORTS) if (folder / name).exists()]
    if not keep:
        for file in present:
            file.unlink()
        return None
    earlier = unused_subfolder(folder)
    (folder / earlier).mkdir()
    for path in present:
        path.rename(folder / earlier / path.name)
    return earlier


def _report_folders(names: Sequence[str]) -> dict[str, str]:
    """A folder for each parcel, distinct also where the system ignores letter case.

    >>> list(_report_folders(["a/1", "A:1", "../b"]).values())
    ['reports/a-1', 'reports/A-1~2', 'reports/b']
    """
    seen: Counter[str] = Counter()
    folders = {}
    for name in names:
        safe = safe_name(name)
        seen[safe.casefold()] += 1
        number = seen[safe.casefold()]
        folders[name] = f"{_REPORTS}/{safe}" + (f"~{number}" if number > 1 else "")
    return folders
