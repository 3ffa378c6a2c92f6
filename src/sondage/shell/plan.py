"""`sondage plan`."""

from __future__ import annotations

import sys
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from sondage.errors import InputError
from sondage.files.text import safe_name
from sondage.progress import task
from sondage.shell import output
from sondage.shell.options import AsJson, CaseFile, Changes, Force, Knowledge, Out, Packs, Rules, open_case

if TYPE_CHECKING:
    from sondage.report.batch.folder import Batch
    from sondage.survey.batch.run import Workers
    from sondage.survey.planning.plan import Plan

Each = Annotated[
    str | None,
    typer.Option(
        "--each", metavar="ATTRIBUTE", help="Plan every parcel that this attribute names; `feature` for every feature."
    ),
]
OneParcel = Annotated[
    str | None, typer.Option("--parcel", metavar="NAME", help="With --each: the whole plan of this parcel alone.")
]
Reports = Annotated[bool, typer.Option("--reports", help="With --each: also a plan folder for every parcel.")]
WorkerCount = Annotated[
    int | None,
    typer.Option("--workers", metavar="N", min=1, help="With --each: processes to use. By default all cores."),
]
Scheduler = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="With --each: plan on this Dask cluster.")
]


def plan(
    case: CaseFile,
    out: Out = None,
    as_json: AsJson = False,
    changes: Changes = None,
    force: Force = False,
    rules: Rules = None,
    knowledge: Knowledge = None,
    packs: Packs = None,
    each: Each = None,
    parcel: OneParcel = None,
    reports: Reports = False,
    workers: WorkerCount = None,
    scheduler: Scheduler = None,
) -> None:
    """Make a sampling plan from a case file, with its report and points."""
    if each is None and (parcel or reports or workers or scheduler):
        raise InputError("--parcel, --reports, --workers and --scheduler need --each", "Add --each ATTRIBUTE.")
    if each is None:
        with task("Planning"):
            from sondage.survey.planning.plan import make_plan

            made = make_plan(open_case(case, changes, rules, knowledge, packs))
        return _write(made, out or Path(case.stem), force, as_json)
    with task("Reading the parcels"):
        from sondage.report.batch.folder import write_batch
        from sondage.survey.batch.parcels import read_register

        register = read_register(open_case(case, changes, rules, knowledge, packs), each)
    if parcel is not None:
        return _write(register.plan(parcel), out or Path(f"{case.stem}-{safe_name(parcel)}"), force, as_json)
    folder = out or Path(case.stem)
    try:
        batch = write_batch(register, folder, _workers(workers, scheduler), reports=reports, force=force)
    except KeyboardInterrupt:
        output.say(f"Interrupted. Run the same command{' without --force' * force} to resume.", error=True)
        raise typer.Exit(130) from None
    return _show_batch(batch, folder, as_json)


def _write(made: Plan, folder: Path, force: bool, as_json: bool) -> None:
    from sondage.report.plan_folder import write_plan
    from sondage.shell.summary import show_plan

    files = write_plan(made, folder, force)
    if as_json:
        output.say_json(made.facts)
    else:
        show_plan(made)
        output.labelled("Written", [f"{folder}: {', '.join(files)}"])


def _workers(count: int | None, scheduler: str | None) -> Workers:
    from sondage.survey.batch.cluster import on_cluster, require_dask
    from sondage.survey.batch.workers import on_this_computer

    if scheduler is None:
        return partial(on_this_computer, workers=count)
    if count:
        raise InputError("a cluster has its own number of workers", "Leave out --workers, or --scheduler.")
    require_dask()
    return partial(on_cluster, address=scheduler)


def _show_batch(batch: Batch, folder: Path, as_json: bool) -> None:
    from sondage.files.json import to_json_in_parts
    from sondage.report.batch.wording import summary

    if as_json:
        sys.stdout.writelines(to_json_in_parts(batch.heading(), "parcels", batch.rows))
    else:
        for label, texts in summary(batch).items():
            output.labelled(label, texts, colour={"Planned": "green", "Warnings": "yellow", "Failed": "red"}.get(label))
        output.labelled("Written", [f"{folder}: {', '.join(batch.files)}"])
    if batch.failures:
        raise typer.Exit(1)
