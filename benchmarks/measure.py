"""Time and peak memory of a function or a command, each in a process of its own.

Only the standard library is imported here: a new process starts with the peak memory of its parent.
"""

import importlib
import json
import os
import pty
import resource
import select
import signal
import statistics
import subprocess
import sys
import time
from dataclasses import asdict, dataclass, field
from functools import partial
from pathlib import Path

SHARED = Path(__file__).resolve().parents[2] / "shared"
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
#: A job is run again until it has had so many runs or so many seconds, and the median counts.
_RUNS, _SECONDS = 5, 6.0
_BYTES_IN_MAXRSS = 1 if sys.platform == "darwin" else 1024


class Skipped(Exception):
    """The job cannot be run here."""


class Failed(Exception):
    """The job's process ended with an error."""


@dataclass(frozen=True)
class Measurement:
    seconds: float
    cpu: float | None
    megabytes: float | None  #: the peak of the largest process
    result: dict = field(default_factory=dict)  #: the figures by which its quality is judged
    silence: float | None = None  #: the longest that a command left its terminal unchanged, in seconds


def shared(name):
    """A file among the public data that are kept beside the checkout."""
    if not (SHARED / name).exists():
        raise Skipped(f"needs ../shared/{name}")
    return str(SHARED / name)


def call(function, *arguments):
    """What 'module.function' returns in a new process with one thread. Arguments and result travel as JSON."""
    command = [sys.executable, __file__, function, json.dumps(arguments, default=str)]
    done = subprocess.run(command, env={**os.environ, **_ONE_THREAD}, capture_output=True, text=True)
    if done.returncode:
        raise Failed(f"{function}: {done.stderr[-2000:]}")
    return json.loads(done.stdout.splitlines()[-1])


def measured(function, *arguments):
    """The measurement of a function that ends in `timed`."""
    return Measurement(**call(function, *arguments))


def timed(work, judge, repeat=True):
    """Time `work` alone, without imports and the reading of data, and have `judge` describe what it gives."""

    def once():
        start, cpu = time.perf_counter(), time.process_time()
        outcome = work()
        seconds, cpu = time.perf_counter() - start, time.process_time() - cpu
        return Measurement(seconds, cpu, _megabytes(resource.getrusage(resource.RUSAGE_SELF)), judge(outcome))

    return asdict(_median(once) if repeat else once())


def command(arguments, folder, until=None, checkout=None, repeat=True):
    """`sondage` at a terminal, from the start of Python to the end, or until it shows this text.

    It is the one that is installed, or that of another `checkout`.
    """
    once = partial(_at_terminal, [str(argument) for argument in arguments], folder, until, checkout)
    return _median(once) if repeat else once()


def peak_of(process):
    """The peak memory in MB of a process that ends when its input does."""
    process.stdin.close()
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return _megabytes(usage)


def _at_terminal(arguments, folder, until, checkout):
    ours, theirs = pty.openpty()
    environment = {name: value for name, value in os.environ.items() if name not in _ONE_THREAD}
    environment |= {"TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}
    environment |= {"PYTHONPATH": str(checkout / "src")} if checkout else {}
    start = last = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", "sondage", *arguments],
        cwd=folder,
        env=environment,
        stdin=theirs,
        stdout=theirs,
        stderr=theirs,
    )
    os.close(theirs)
    screen, silence, reached = b"", 0.0, False
    while not reached and (shown := _read(ours)):
        screen, now = screen + shown, time.perf_counter()
        silence, last = max(silence, now - last), now
        reached = until is not None and until.encode() in screen
    if reached or shown is None:
        os.kill(process.pid, signal.SIGKILL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = (last if reached else time.perf_counter()) - start
    process.returncode = os.waitstatus_to_exitcode(status)
    os.close(ours)
    # Status 1 is that of a run over many parcels in which some could not be planned; the job judges that.
    if not reached and (until or process.returncode not in ((0, 1) if "--each" in arguments else (0,))):
        raise Failed(f"sondage {' '.join(arguments)}: {screen[-2000:].decode(errors='replace')}")
    return Measurement(seconds, usage.ru_utime + usage.ru_stime, _megabytes(usage), silence=silence)


def _read(terminal, patience=300):
    """What the command shows next: nothing once it has ended, and None if it hangs."""
    if not select.select([terminal], [], [], patience)[0]:
        return None
    try:
        return os.read(terminal, 65536)
    except OSError:  # how Linux says that the other end has closed
        return b""


def _median(once):
    runs = [once()]
    while len(runs) < _RUNS and sum(run.seconds for run in runs) < _SECONDS:
        runs.append(once())
    middle = statistics.median_low(run.seconds for run in runs)
    return next(run for run in runs if run.seconds == middle)


def _megabytes(usage):
    return usage.ru_maxrss * _BYTES_IN_MAXRSS / 1e6


if __name__ == "__main__":
    module, name = sys.argv[1].split(".")
    print(json.dumps(getattr(importlib.import_module(module), name)(*json.loads(sys.argv[2]))))
