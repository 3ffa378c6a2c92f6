"""Each job: what is run, beside which peers, and the targets that it is held to."""

import csv
import json
import shutil
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from types import SimpleNamespace

from measure import Measurement, Skipped, call, command, measured, peak_of, shared

CASES = Path(__file__).resolve().parents[1] / "cases"
#: Ten times the size may take so many times the time, which leaves room for n log n, and the memory.
MOST_TIME, MOST_MEMORY = 15, 10
#: No command may leave its terminal unchanged for longer, in seconds.
MOST_SILENCE = 2
#: Beyond a few parcels, each may add so many kB: its outline and attributes, since the map is read once.
FEW_PARCELS, MOST_FOR_A_PARCEL = 250, 10
#: Set from the command line.
OPTIONS = SimpleNamespace(against=None, parcels=1000)


@dataclass(frozen=True)
class Row:
    """One run. The others of a job are set against its first."""

    name: str
    run: Measurement
    quality: str = ""
    targets: dict[str, bool] = field(default_factory=dict)


def _peer(module, function, *arguments):
    if find_spec(module) is None:
        raise Skipped(f"the peer needs {module}: pip install -e '.[bench]'")
    return measured(function, *arguments)


def _stored(name, **columns):
    """The rows of a table of earlier runs in R that have these values."""
    with open(shared(f"reference/{name}.csv"), newline="") as file:
        return [row for row in csv.DictReader(file) if all(row[key] == str(value) for key, value in columns.items())]


def strata(folder, cells, count, most, faster=None):
    def quality(run):
        return f"mean squared distance {run.result['distance']:,.1f} m²"

    file = shared(f"reference/spcosa_cells/{cells}.csv")
    ours = measured("calls.strata", file, count)
    equal, compact = ours.result["spread"] <= 1, ours.result["distance"] <= most
    yield Row("compact_strata", ours, quality(ours), {"equal to one cell": equal, f"at most {most:,} m²": compact})
    runs = _stored("spcosa", cells=cells, equal_area="TRUE", status="ok")
    best = min(runs, key=lambda row: float(row["objective_m2"]))
    spcosa = Measurement(
        float(best["elapsed_s"]), float(best["cpu_s"]), None, {"distance": float(best["objective_m2"])}
    )
    yield Row("spcosa, its best (stored, not from this run)", spcosa, quality(spcosa))
    peer = _peer("k_means_constrained", "calls.strata_by_k_means_constrained", file, count, 1)
    targets = {f"{faster} times faster": peer.cpu >= faster * ours.cpu} if faster else {}
    yield Row("k-means-constrained, one start", peer, quality(peer), targets)


def kriging(folder):
    def quality(run):
        return f"within {run.result['difference']:.0e} of gstat"

    files = shared("reference/timing_points.csv"), shared("reference/timing_targets.csv")
    ours = measured("calls.kriging", *files)
    yield Row("krige", ours, quality(ours), {"same result": ours.result["difference"] < 1e-6})
    (row,) = _stored("gstat_timing", case="random_2000_on_20000_nmax32")
    gstat = Measurement(float(row["median_elapsed_s"]), float(row["median_cpu_s"]), None)
    yield Row("gstat (stored, not from this run)", gstat, targets={"faster": ours.cpu < gstat.cpu})
    peer = _peer("pykrige", "calls.kriging_by_pykrige", *files)
    yield Row("PyKrige, C backend", peer, quality(peer), {"faster": ours.cpu < peer.cpu})


def _sizes(run):
    found = run.result
    proof = "proven" if found["exact"] else f"within {found['gap']:.1g} of the bound" if found["gap"] else "unproven"
    return f"{found['points']:,} points, variance {found['variance']:.4g}, cost {found['cost']:,.0f}, {proof}"


def fleverwaard(folder):
    exact, annealed = (measured("sizes.fleverwaard", annealing) for annealing in (False, True))
    yield Row("exact search", exact, _sizes(exact), {"proven": exact.result["exact"]})
    yield Row("our annealing", annealed, _sizes(annealed), {"faster": exact.cpu < annealed.cpu})


def twenty_strata(folder, **limits):
    run = measured("sizes.polders", 20, limits)
    yield Row("exact search", run, _sizes(run), {"proven": run.result["exact"], "under 2 s": run.seconds < 2})


def ten_substances(folder, minimise):
    for count in (1, 10):
        run = measured("sizes.substances", count, minimise)
        yield Row(f"{count} of them", run, _sizes(run), {"under 10 s": run.seconds < 10})


def annealing(folder):
    def quality(run):
        return f"mean kriging variance {run.result['variance']:.6f}"

    ours, anew = (measured("calls.moving_points", 100, anew) for anew in (False, True))
    same = abs(ours.result["variance"] / anew.result["variance"] - 1) < 1e-6
    yield Row("rank-one updates", ours, quality(ours), {"same result": same})
    yield Row("solving anew for each move", anew, quality(anew), {"20 times faster": anew.cpu >= 20 * ours.cpu})


def annealed_design(folder):
    run = measured("calls.annealing_whole", 100)
    yield Row("annealed design", run, f"{1 - run.result['variance'] / run.result['start']:.1%} below coverage")


def _within(run, seconds=None, megabytes=None):
    targets = {f"under {seconds:g} s": run.seconds < seconds} if seconds else {}
    if megabytes:
        targets[f"under {megabytes / 1000:g} GB"] = run.megabytes < megabytes
    if run.silence is not None and run.seconds > MOST_SILENCE:
        targets[f"progress (silent for {run.silence:.1f} s)"] = run.silence <= MOST_SILENCE
    return targets


def help_text(folder):
    run = command(["--help"], folder)
    yield Row("sondage --help", run, targets=_within(run, 0.3))


def first_question(folder):
    run = command(["consult"], folder, until="[frame.file]")
    yield Row("sondage consult", run, targets=_within(run, 1))


def _plan(folder, case):
    run = command(["plan", case, "--out", "plan", "--force"], folder)
    design = json.loads((folder / "plan" / "plan.json").read_text())["design"]
    return run, f"{design['type']}, {design['points']:,} points"


def _generated(folder, kind, size):
    call(f"inputs.with_{kind}", folder, size)
    if kind == "samples":
        return command(["analyse", "case.yaml", "--out", "analysis"], folder), ""
    if kind == "results":
        options = ["--value", "lead", "--threshold", "85", "--rules", "rules.yaml", "--out", "estimate"]
        return command(["estimate", "lead.csv", *options], folder), ""
    return _plan(folder, "case.yaml")


def shipped_case(folder, name, seconds=None):
    run, quality = _plan(folder, CASES / f"{name}.yaml")
    yield Row("sondage plan", run, quality, _within(run, seconds))


def network(folder):
    run, quality = _generated(folder, "lines", 50_000)
    yield Row("sondage plan", run, quality, _within(run, 60, 2000))


def million_cells(folder):
    run = measured("calls.kriging_a_grid", 2000, 1_000_000)
    difference = run.result["difference"]
    targets = {"same result": difference < 1e-6, **_within(run, 60, 2000)}
    yield Row("krige", run, f"within {difference:.0e} of a direct solution", targets)


def parcels(folder):
    call("inputs.with_parcels", folder, shared("data/brp_parcels/parcels.gpkg"))
    run = command(["plan", "case.yaml", "--each", "feature", "--out", "plans", "--force"], folder)
    with open(folder / "plans" / "parcels.csv", newline="", encoding="utf-8-sig") as file:
        planned = sum(row["status"] == "planned" for row in csv.DictReader(file))
    yield Row("sondage plan --each feature", run, f"{planned} planned", {"all": planned == 100, **_within(run, 40)})


def against(folder, case, most):
    """The same command in the checkout that `--against` names, and here."""
    if not OPTIONS.against:
        raise Skipped("needs --against CHECKOUT")
    options = ["--out", "plan", "--force"]
    if case == "strata":
        call("inputs.with_strata", folder, 100)
    elif case == "parcels":
        call("inputs.with_parcels", folder, shared("data/brp_parcels/parcels.gpkg"))
        options += ["--each", "feature"]
    arguments = ["plan", CASES / "field.yaml" if case == "field" else "case.yaml", *options]

    def once(checkout):
        shutil.rmtree(folder / "plan", ignore_errors=True)
        return command(arguments, folder, checkout=checkout, repeat=False)

    # By turns, and the best of each, so that whatever else the computer does falls on both alike.
    rounds = [(once(OPTIONS.against), once(None)) for _ in range(5 if case == "field" else 1)]
    theirs, ours = (min(runs, key=lambda run: run.cpu) for runs in zip(*rounds, strict=True))
    yield Row("the other checkout", theirs)
    yield Row("this one", ours, targets={f"at most {most}": ours.cpu <= most * theirs.cpu})


@contextmanager
def _cluster():
    """The address of a Dask scheduler with one worker, on this computer alone."""
    if find_spec("distributed") is None:
        raise Skipped("needs Dask: pip install -e '.[dask]'")
    script = (
        "import sys, distributed\n"
        "with distributed.LocalCluster(n_workers=1, threads_per_worker=1, host='127.0.0.1', dashboard_address=None,"
        " processes=False, protocol='tcp') as cluster:\n"
        "    print(cluster.scheduler_address, flush=True)\n"
        "    sys.stdin.read()\n"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as process:
        yield process.stdout.readline().strip(), partial(peak_of, process)


def memory_of_parcels(folder, on_dask):
    fewest = None
    for count in (FEW_PARCELS, OPTIONS.parcels):
        call("inputs.with_light_parcels", folder, count)
        arguments = ["plan", "case.yaml", "--each", "feature", "--out", f"plans-{count}", "--force"]
        if on_dask:
            with _cluster() as (address, peak):
                run = command([*arguments, "--scheduler", address], folder)
                quality = f"scheduler and worker {peak():.0f} MB"
        else:
            run, quality = command([*arguments, "--workers", 1], folder), ""
        with open(folder / f"plans-{count}" / "parcels.csv", newline="", encoding="utf-8-sig") as file:
            targets = {"all planned": sum(row["status"] == "planned" for row in csv.DictReader(file)) == count}
        if fewest:
            growth = 1000 * (run.megabytes - fewest.megabytes) / (count - FEW_PARCELS)
            targets[f"flat ({growth:.0f} kB more for a parcel)"] = growth < MOST_FOR_A_PARCEL
        yield Row(f"{count:,} parcels", run, quality, targets)
        fewest = run


def _tenfold(noun, size, measure):
    (usual, usual_quality), (large, quality) = measure(size), measure(10 * size)
    yield Row(f"{size:,} {noun}", usual, usual_quality, _within(usual))
    growth = large.cpu <= MOST_TIME * usual.cpu and large.megabytes <= MOST_MEMORY * usual.megabytes
    yield Row(f"{10 * size:,} {noun}", large, quality, {"in proportion": growth, **_within(large)})


def larger_case(folder, kind, size):
    return _tenfold(kind, size, partial(_generated, folder, kind))


def larger_call(folder, noun, size, function, arguments):
    return _tenfold(noun, size, lambda size: (measured(function, *arguments(size)), ""))


#: By name: a title, and a function that gives the rows when handed an empty folder.
JOBS = {
    "strata-farmsum": (
        "10,001 cells, 40 equal strata",
        partial(strata, cells="farmsum_10000", count=40, most=119, faster=10),
    ),
    "strata-meuse": ("3,103 cells, 50 equal strata", partial(strata, cells="meuse_grid", count=50, most=16_900)),
    "kriging": ("2,000 points onto 20,000, 32 neighbours", kriging),
    "kriging-million": ("2,000 points onto a million cells", million_cells),
    "sizes-fleverwaard": ("The Fleverwaard, budget 100,000", fleverwaard),
    "sizes-budget": ("20 three-stage strata, least variance", partial(twenty_strata, minimise="variance", budget=1e6)),
    "sizes-domains": (
        "The same, four equal domains",
        partial(twenty_strata, minimise="variance", budget=1e6, equal_domains=True),
    ),
    "sizes-time": (
        "The same, least time; SD and budget both bind",
        partial(twenty_strata, minimise="time", variance=0.4, budget=1.2e6),
    ),
    "sizes-substances-cost": ("Substances in 20 strata, least cost", partial(ten_substances, minimise="cost")),
    "sizes-substances-budget": ("The same, on a budget", partial(ten_substances, minimise="variance")),
    "annealing-moves": ("100 points on 3,000 cells, two sweeps", annealing),
    "annealing-whole": ("The same, the whole design", annealed_design),
    "help": ("The help", help_text),
    "question": ("The first question", first_question),
    "plan-field": ("cases/field.yaml, with report", partial(shipped_case, name="field", seconds=5)),
    "plan-region": ("cases/region.yaml", partial(shipped_case, name="region")),
    "plan-polder": ("cases/polder.yaml", partial(shipped_case, name="polder")),
    "plan-lake": ("cases/lake.yaml", partial(shipped_case, name="lake")),
    "plan-network": ("50,000 lines from a file, path distances", network),
    "plan-parcels": ("100 BRP parcels", parcels),
    "against-field": ("cases/field.yaml, with report", partial(against, case="field", most=0.6)),
    "against-strata": ("A region of 100 strata", partial(against, case="strata", most=0.33)),
    "against-parcels": ("100 BRP parcels", partial(against, case="parcels", most=0.33)),
    "memory-local": ("Parcels of 40 points, one worker", partial(memory_of_parcels, on_dask=False)),
    "memory-dask": ("The same on Dask", partial(memory_of_parcels, on_dask=True)),
    "scale-points": ("sondage plan", partial(larger_case, kind="points", size=200)),
    "scale-strata": ("sondage plan", partial(larger_case, kind="strata", size=10)),
    "scale-vertices": ("sondage plan", partial(larger_case, kind="vertices", size=5000)),
    "scale-lines": ("sondage plan", partial(larger_case, kind="lines", size=5000)),
    "scale-samples": ("sondage analyse", partial(larger_case, kind="samples", size=500)),
    "scale-results": ("sondage estimate, with a rule for each", partial(larger_case, kind="results", size=500)),
    **{
        f"scale-{name}": (title, partial(larger_call, noun=noun, size=size, function=function, arguments=arguments))
        for name, title, noun, size, function, arguments in (
            ("cells", "compact_strata, 40 strata", "cells", 10_000, "calls.strata_of_a_disc", lambda n: (n, 40)),
            ("compact", "compact_strata, 100,000 cells", "strata", 40, "calls.strata_of_a_disc", lambda n: (1e5, n)),
            ("kriging", "krige, 40,000 cells", "samples", 2000, "calls.kriging_a_grid", lambda n: (n, 40_000)),
        )
    },
}
