"""Work that may take long runs beside the server, tells its progress, and can be stopped.

There is one worker for all pages: the rule engine and the plotting library are not made for two threads.
"""

from __future__ import annotations

import asyncio
import ctypes
import gc
import logging
import math
import queue
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any

from sondage.errors import InputError, SondageError
from sondage.files.inputs import noting_reads
from sondage.progress import Advance, shown_by

#: Seconds between attempts to stop work that reports no progress.
_PATIENCE = 0.15
#: Seconds that stopped work gets to clear up. If it is still running then, a library has swallowed the signal.
_GRACE = 5.0
_NEEDED = (
    "pyogrio.raw",
    "scipy.special",
    "sondage.inference.matcher",
    "sondage.survey.readings.opening",
    "sondage.survey.site.exclusions",
    "sondage.survey.site.frame",
    "sondage.survey.site.outline",
    "sondage.survey.site.strata",
    "sondage.survey.prior.belief",
    "sondage.survey.prior.target",
    "sondage.survey.planning.choice",
    "sondage.survey.planning.decision",
    "sondage.survey.planning.draw",
    "sondage.survey.planning.prediction",
    "sondage.survey.planning.rough",
    "sondage.survey.planning.saving",
    "sondage.survey.analysis.findings",
    "sondage.survey.analysis.subarea",
)


class Cancelled(asyncio.CancelledError):
    """What the caller of cancelled work gets. If it is not caught, the caller ends quietly too."""


class _Stop(BaseException):
    """Raised in the worker. Like Ctrl+C, it passes the handlers of errors."""


@dataclass(eq=False)
class _Task:
    label: str
    total: int | None
    done: int = 0


@dataclass
class _Failure:
    error: SondageError


class Job:
    def __init__(self, label: str, function: Callable[[], Any], cancellable: bool = True) -> None:
        self.label, self.function, self.asked_at = label, function, time.monotonic()
        self.notices: list[str] = []
        self.cancellable, self.is_cancelled = cancellable, False
        self._future: Future[Any] = Future()
        self._tasks: list[_Task] = []
        self._thread: int | None = None
        self._lock, self._stopped_at = threading.Lock(), -math.inf
        _jobs().put(self)

    @property
    def progress(self) -> tuple[str, float | None]:
        """Of the outermost task that knows its length, or else of the innermost."""
        tasks = list(self._tasks) or [_Task(self.label, None)]
        task = next((task for task in tasks if task.total), tasks[-1])
        return task.label, min(task.done / task.total, 1.0) if task.total else None

    async def result(self) -> Any:
        try:
            result = await asyncio.shield(asyncio.wrap_future(self._future))
        except asyncio.CancelledError:
            if self._future.cancelled():
                raise Cancelled from None
            self.cancel()
            raise
        if self.is_cancelled:
            raise Cancelled
        if isinstance(result, _Failure):
            raise result.error
        return result

    def cancel(self) -> None:
        if self.cancellable and not self.is_cancelled:
            self.is_cancelled = True
            if not self._future.cancel():
                threading.Thread(target=self._interrupt, daemon=True).start()

    def _interrupt(self) -> None:
        """Not during an import, which would leave half a library behind for all later work."""
        while not self._future.done():
            time.sleep(_PATIENCE)
            with self._lock:
                frame = sys._current_frames().get(self._thread or 0)
                files = [one.f_code.co_filename for one, _ in traceback.walk_stack(frame)] if frame else []
                if self._thread and not any("importlib._bootstrap" in file for file in files) and self._is_due():
                    _raise_in(self._thread, _Stop)

    def _is_due(self) -> bool:
        if due := time.monotonic() - self._stopped_at > _GRACE:
            self._stopped_at = time.monotonic()
        return due

    @contextmanager
    def _display(self, label: str, total: int | None) -> Iterator[Advance]:
        task = _Task(label, total)

        def advance(steps: int) -> None:
            task.done += steps
            if self.is_cancelled and self._is_due():
                raise _Stop

        advance(0)
        self._tasks.append(task)
        try:
            yield advance
        finally:
            self._tasks.remove(task)

    def _release(self) -> None:
        """After this no interruption arrives."""
        with self._lock:
            self._thread = None
            if self.is_cancelled:  # not otherwise: Python 3.11 then keeps looking for a signal, and a profiler hangs
                _raise_in(threading.get_ident(), None)

    def run(self) -> None:
        if not self._future.set_running_or_notify_cancel():
            return
        listener, logger = _Notices(self.notices), logging.getLogger("sondage")
        logger.addHandler(listener)
        try:
            try:
                self._thread = threading.get_ident()
                with shown_by(self._display), noting_reads():
                    result = self.function()
            finally:
                self._release()
        except BaseException as error:
            result = None if self.is_cancelled else _Failure(_in_words(error))
        finally:
            self._release()  # in case the first attempt was itself interrupted
            logger.removeHandler(listener)
        self._future.set_result(result)


class _Notices(logging.Handler):
    def __init__(self, texts: list[str]) -> None:
        super().__init__()
        self.texts = texts

    def emit(self, record: logging.LogRecord) -> None:
        self.texts.append(record.getMessage())


def _raise_in(thread: int, error: type[BaseException] | None) -> None:
    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(error) if error else None)


def _in_words(error: BaseException) -> SondageError:
    if isinstance(error, SondageError):
        return error
    if isinstance(error, MemoryError):
        return InputError("the computer ran out of memory", "Close other programs, or make the job smaller.")
    if isinstance(error, OSError):
        mend = "Check that it exists, may be written, and is not open in another program."
        return InputError(error.strerror or str(error), mend, error.filename)
    traceback.print_exception(error)
    return SondageError("Sondage met a fault of its own. Your answers are saved; the terminal shows the details.")


@cache
def _jobs() -> queue.SimpleQueue[Job]:
    jobs: queue.SimpleQueue[Job] = queue.SimpleQueue()

    def work() -> None:
        while True:
            with suppress(_Stop):
                jobs.get().run()

    threading.Thread(target=work, name="sondage-work", daemon=True).start()
    return jobs


def warm_up() -> Job:
    """While the browser starts, load what the questions need. For the last ones, the rules choose a design."""

    def load() -> None:
        from sondage.survey.loading import load_rule_base

        load_rule_base()
        for module in _NEEDED:
            import_module(module)
        gc.freeze()  # all this stays, and sweeping it would hold up a question

    return Job("Starting", load)
