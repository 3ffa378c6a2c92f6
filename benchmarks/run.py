"""Run the speed benchmarks, and print the tables of docs/methods/benchmarks.md. Needs Linux or macOS.

python benchmarks/run.py [JOB ...] [--against CHECKOUT] [--parcels N]

A job may be given by the start of its name, such as `scale`. The exit status is 1 if a target is missed.
"""

import argparse
import compileall
import os
import platform
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

from jobs import FEW_PARCELS, JOBS, OPTIONS
from measure import Failed, Skipped

HEADER = ("Job", "Run", "Time (s)", "CPU (s)", "Ratio", "Memory (MB)", "Result", "Target")


def show(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def figure(value):
    return "" if value is None else f"{value:.2g}" if value < 1 else f"{value:.1f}" if value < 20 else f"{value:,.0f}"


def run(name):
    """Print the job's rows as they come. False if it fails or misses a target."""
    title, job = JOBS[name]
    label, first, met = f"`{name}`: {title}", None, True
    try:
        with tempfile.TemporaryDirectory() as folder:
            for row in job(Path(folder)):
                ratio = row.run.cpu / first.cpu if first else None
                verdicts = "; ".join(f"{target}: {'met' if ok else '**missed**'}" for target, ok in row.targets.items())
                figures = map(figure, (row.run.seconds, row.run.cpu, ratio, row.run.megabytes))
                show(label, row.name, *figures, row.quality, verdicts)
                label, first, met = "", first or row.run, met and all(row.targets.values())
    except Skipped as reason:
        show(label, *[""] * 5, f"skipped: {reason}", "")
    except Failed as error:
        show(label, *[""] * 5, "**failed**", "")
        print(error, file=sys.stderr)
        return False
    return met


def main():
    parser = argparse.ArgumentParser(description=__doc__.split("\n")[0], epilog=f"Jobs: {', '.join(JOBS)}.")
    parser.add_argument("jobs", nargs="*", metavar="JOB", help="a job, or the start of the names of several")
    parser.add_argument("--against", metavar="CHECKOUT", type=Path, help="another version, for the jobs `against`")
    parser.add_argument(
        "--parcels", metavar="N", type=int, help="the larger number in the jobs `memory`, such as 10000"
    )
    starts = parser.parse_args(namespace=OPTIONS).jobs or [""]
    if OPTIONS.parcels <= FEW_PARCELS:
        parser.error(f"--parcels must be above {FEW_PARCELS}.")
    if OPTIONS.against:
        OPTIONS.against = OPTIONS.against.resolve()
        if not (OPTIONS.against / "src/sondage").is_dir():
            parser.error(f"{OPTIONS.against} is no checkout of Sondage.")
        compileall.compile_dir(OPTIONS.against / "src", quiet=1)
    for start in starts:
        if not any(name.startswith(start) for name in JOBS):
            parser.error(f"there is no job '{start}'. Choose from {', '.join(JOBS)}.")
    # As an installer does; or a checkout may be compiled anew at every start.
    compileall.compile_dir(Path(find_spec("sondage").origin).parent, quiet=1)
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"Python {platform.python_version()} on {machine}, load {os.getloadavg()[0]:.1f} at the start\n")
    show(*HEADER)
    show(*["---"] * len(HEADER))
    outcomes = [run(name) for name in JOBS if name.startswith(tuple(starts))]
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
