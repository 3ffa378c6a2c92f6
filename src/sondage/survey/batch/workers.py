"""Parcels planned on the cores of this computer."""

from __future__ import annotations

import atexit
import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, as_completed, wait
from concurrent.futures.process import BrokenProcessPool

from sondage.errors import InputError
from sondage.survey.batch.job import Job, Result, plan_parcel
from sondage.survey.batch.parcels import Parcel

#: The most that a pool can have on Windows.
_MOST_ON_WINDOWS = 61


def cores() -> int:
    """Those that this process may use."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(count, _MOST_ON_WINDOWS) if os.name == "nt" else count


def on_this_computer(job: Job, parcels: Sequence[Parcel], workers: int | None = None) -> Generator[Result]:
    """The results, as they come.

    A worker that dies takes the pool with it. The parcels that were under way are then tried one by one, so that only
    the one that kills its worker is given up.
    """
    packed, waiting = job.packed(), deque(parcels)
    while waiting:
        suspects = yield from _until_broken(packed, waiting, min(workers or cores(), len(waiting)))
        for parcel in suspects:
            if (yield from _until_broken(packed, deque([parcel]), 1)):
                yield Result.crashed(parcel)


def _until_broken(job: bytes, waiting: deque[Parcel], workers: int) -> Generator[Result, None, list[Parcel]]:
    """Work through the queue. Returns the parcels that were under way if the pool broke."""
    running: dict[Future[Result], Parcel] = {}
    # A forked worker would inherit the locks of the thread that shows progress.
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _start_worker)
    try:
        _check_start(pool, workers)
        while waiting or running:
            while waiting and len(running) <= workers:
                future = pool.submit(plan_parcel, job, waiting[0])
                running[future] = waiting.popleft()
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                yield future.result()
                del running[future]
    except BrokenProcessPool:
        return list(running.values())
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
    return []


def _check_start(pool: ProcessPoolExecutor, workers: int) -> None:
    """If no worker can start at all, no parcel is to blame."""
    try:
        next(as_completed([pool.submit(os.getpid) for _ in range(workers)])).result()
    except BrokenProcessPool:
        raise InputError("the worker processes cannot start", "Try fewer with --workers.") from None


def _start_worker() -> None:
    gc.set_threshold(50_000)  # as in the command itself
    atexit.register(gc.freeze)
    _end_with_parent()


def _end_with_parent() -> None:
    """Neither Ctrl-C nor a killed parent may leave a worker behind, or a traceback on the terminal."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    parent = multiprocessing.parent_process()

    def watch() -> None:
        assert parent is not None
        parent.join()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
