"""The folder of a run over many parcels."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sondage.errors import InputError
from sondage.progress import task
from sondage.report.batch.tables import TABLES, write_tables
from sondage.report.case_inputs import inputs_before_running
from sondage.report.output_folder import ELSEWHERE, OutputFolder, folder_names, output_folder, record_of
from sondage.report.plan_folder import holds_plan, plan_files, store_plan
from sondage.survey.batch.job import Job, Result
from sondage.survey.batch.journal import open_journal
from sondage.survey.batch.parcels import Register
from sondage.survey.batch.run import Workers, check_unchanged, describe, plan_remaining

_REPORTS = "reports"
_RECORD = record_of("parcel")

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Batch:
    seed: int
    rows: Sequence[dict[str, Any]]  #: what `parcels.csv` holds
    resumed: int  #: the parcels that an earlier run had done
    files: Sequence[str]

    @cached_property
    def failures(self) -> dict[str, str]:
        """The cause for each parcel that has no plan."""
        return {row["parcel"]: row["error"] for row in self.rows if row["status"] != "planned"}

    def heading(self) -> dict[str, Any]:
        """What the JSON has before the parcels."""
        failed = len(self.failures)
        counts = {"planned": len(self.rows) - failed, "failed": failed, "resumed": self.resumed}
        return {"seed": self.seed, **counts, "files": list(self.files)}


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
    named = folder_names([parcel.name for parcel in parcels]) if reports else {}
    places = {name: f"{_REPORTS}/{own}" for name, own in named.items()}
    inputs = inputs_before_running(register.template.case)

    def deliver(result: Result) -> None:
        if result.files:
            store_plan(result.files, folder / places[result.parcel], inputs, force)

    with output_folder(folder, _RECORD, inputs) as output:
        _guard(output, force)
    with open_journal(folder) as journal:
        if journal.run and not force:
            check_unchanged(journal.run, run, folder)
            run = journal.run
        else:
            with output_folder(folder, _RECORD, inputs) as output:
                _clear(output)
            journal.start(run)
        job = Job(register.with_seed(run["seed"]).template, plan_files if reports else None)
        done = plan_remaining(job, parcels, journal, workers, deliver)
        with task("Writing the table and the map"), TemporaryDirectory() as scratch:
            rows = write_tables(Path(scratch), register, journal.result, places)
            tables = {name: Path(scratch, name) for name in TABLES}
            with output_folder(folder, _RECORD, inputs) as output:
                _tell(output, output.replace(tables, TABLES))
    files = [*TABLES, *([f"{_REPORTS}/"] if reports and (folder / _REPORTS).is_dir() else [])]
    return Batch(run["seed"], rows, len(parcels) - done, files)


def _guard(output: OutputFolder, force: bool) -> None:
    """Before any parcel is planned, since that may take hours."""
    tables, mend = output.present(TABLES), "With --force, they move into a subfolder."
    output.refuse_inputs(tables)
    if not force and (changed := [name for name in tables if not output.is_own(name)]):
        output.refuse_strangers([] if output.recorded else changed, mend)
        cause = f"the folder holds tables that were filled in or changed ({', '.join(changed)})"
        raise InputError(cause, f"{ELSEWHERE} {mend}", output.path)


def _clear(output: OutputFolder) -> None:
    """An earlier run must not pass for this one, and is kept if it planned anything: its points may be in use."""
    plans = [f"{_REPORTS}/{place.name}" for place in sorted(output.path.glob(f"{_REPORTS}/*")) if holds_plan(place)]
    table = output.path / TABLES[0]
    only_failures = table.is_file() and not _any_planned(table)
    _tell(output, output.replace({}, [*TABLES, *plans], keep=not only_failures))


def _any_planned(table: Path) -> bool:
    with table.open("rb") as lines:
        return any(b",planned," in line for line in lines)


def _tell(output: OutputFolder, earlier: str | None) -> None:
    if earlier:
        _log.warning(f"The earlier run's tables and reports are kept in {output.path / earlier}.")
