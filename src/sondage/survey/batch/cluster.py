"""Parcels planned on a Dask cluster. The case, rules and features are sent along, so no files need be shared."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from concurrent.futures import CancelledError
from dataclasses import replace
from importlib.util import find_spec
from itertools import islice
from typing import Any

from sondage.errors import InputError
from sondage.survey.batch.attachments import Attachments
from sondage.survey.batch.job import Job, Result, own_version, plan_parcel
from sondage.survey.batch.parcels import Parcel

_CONNECT_SECONDS, _FIRST_WORKER_SECONDS = 10, 120
#: Enough to keep a large cluster busy, without burdening the scheduler with a whole register.
_UNDER_WAY = 2000


def require_dask() -> None:
    if find_spec("distributed") is None:
        raise InputError("--scheduler needs Dask, which is not installed", "Install it: pip install 'sondage[dask]'.")


def on_cluster(job: Job, parcels: Sequence[Parcel], address: str) -> Generator[Result]:
    """The results, as they come. The scheduler gives the parcels of a lost worker to another."""
    from distributed import KilledWorker, as_completed

    packed = replace(job, attachments=Attachments.of(job.template.case)).packed()
    with _connected(address) as client:
        _check_workers(client, address)
        # A task, where scattered data would be lost with the worker that holds it.
        shared = client.submit(bytes, packed, pure=False)
        waiting, running, finished = iter(parcels), {}, as_completed(loop=client.loop)

        def submit(count: int) -> None:
            for parcel in islice(waiting, count):
                future = client.submit(plan_parcel, shared, parcel, pure=False)
                running[future] = parcel
                finished.add(future)

        try:
            submit(_UNDER_WAY)
            for future in finished:
                parcel = running.pop(future)
                try:
                    yield future.result()
                except KilledWorker:
                    yield Result.crashed(parcel)
                submit(1)
        except (CancelledError, OSError, RuntimeError) as error:
            cause = f"the cluster broke off the work ({type(error).__name__})"
            raise InputError(cause, "Run the same command again to resume.", address) from error


def _connected(address: str) -> Any:
    from distributed import Client

    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        mend = "Check that it runs, and give its address as tcp://HOST:PORT."
        raise InputError("no Dask scheduler answers here", mend, address) from error


def _check_workers(client: Any, address: str) -> None:
    own = own_version()
    try:
        client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
    except TimeoutError:
        raise InputError("the cluster has no workers", "Start some, and run again.", address) from None
    for worker, found in client.run(own_version, on_error="return").items():
        if found != own and not isinstance(found, OSError):  # a worker that has just left need not have it
            raise InputError(f"the worker {worker} does not have Sondage {own}", "Install it there.", address)
