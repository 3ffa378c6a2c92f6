import json
import os
import shutil
import subprocess
import sys
import time
from dataclasses import dataclass
from functools import partial

import pandas as pd
import pyogrio.raw
import pytest
from helpers import run

from sondage.errors import InputError
from sondage.report.batch import tables
from sondage.report.batch.folder import write_batch
from sondage.survey.batch import cluster
from sondage.survey.batch.job import Job, plan_parcel
from sondage.survey.batch.journal import open_journal
from sondage.survey.batch.parcels import Parcel, read_register
from sondage.survey.batch.workers import on_this_computer
from sondage.survey.loading import load_case
from sondage.survey.planning.plan import make_plan

CASE = """
seed: 5
frame: {file: map.geojson, kind: field}
each: {facts: {design.points: cores, frame.land_use: {by: crop, values: {gras: grass, mais: maize}}}}
aim: {question: how-much}
prior: {sd: 3}
design: {type: simple-random, compositing: none, points: 4}
"""


def feature(number, epsg=28992, **attributes):
    x, y, side = (150_000 + 200 * number, 450_000, 100) if epsg == 28992 else (5 + number, 52, 0.001)
    ring = [[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]
    properties = {"name": f"p{number}", "crop": "Gras", "cores": 5 + number, **attributes}
    return {"type": "Feature", "properties": properties, "geometry": {"type": "Polygon", "coordinates": [ring]}}


def register_of(folder, features, key="name", changes=(), epsg=28992):
    crs = {"type": "name", "properties": {"name": f"EPSG:{epsg}"}}
    (folder / "map.geojson").write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": features}))
    (folder / "case.yaml").write_text(CASE)
    return read_register(load_case(folder / "case.yaml", changes=changes), key)


def in_process(job, parcels, most=None):
    packed = job.packed()
    yield from (plan_parcel(packed, parcel) for parcel in parcels[:most])
    if most:
        raise KeyboardInterrupt


def layer(folder, name):
    meta, _, _, columns = pyogrio.raw.read(folder / "parcels.gpkg", layer=name)
    return pd.DataFrame(dict(zip(meta["fields"], columns, strict=True)))


def test_each_parcel_takes_its_own_facts_and_a_failure_stops_no_other(tmp_path):
    features = [
        feature(0),
        feature(1, crop="mais", cores=None),
        feature(2, crop="hop"),
        feature(3, cores=-1),
        {**feature(4), "geometry": None},
        feature(5, name=None),
        feature(6, name="two"),
        feature(7, name="two", cores=11),
        feature(8, name="odd"),
        feature(9, name="odd"),
    ]
    rows = write_batch(register_of(tmp_path, features), tmp_path / "out", in_process).rows
    planned = {
        row["parcel"]: (row["frame.land_use"], row["design.points"], row["site.area"])
        for row in rows
        if row["status"] == "planned"
    }
    assert planned == {"p0": ("grass", 5, 10_000), "p1": ("maize", 4, 10_000), "two": ("grass", 11, 20_000)}
    errors = {row["parcel"]: row["error"] for row in rows}
    causes = {"p2": "'hop'", "p3": "at least", "p4": "no usable geometry", "(feature 6)": "no name", "odd": "differ"}
    assert all(cause in errors[name] for name, cause in causes.items())
    assert layer(tmp_path / "out", "parcels")["parcel"].tolist() == list(errors)
    assert (layer(tmp_path / "out", "points")["role"] == "main").sum() == 20


@pytest.mark.parametrize("key", ["name", "feature"])
def test_points_depend_neither_on_order_nor_on_the_other_parcels(tmp_path, key):
    found = []
    for out, numbers in (("a", [0, 1]), ("b", [2, 1, 0])):
        write_batch(register_of(tmp_path, [feature(number) for number in numbers], key), tmp_path / out, in_process)
        found.append({*layer(tmp_path / out, "points")[["id", "x", "y"]].itertuples(index=False)})
    assert found[0] < found[1]
    assert len({point.y for point in found[0]}) == len(found[0])


def test_a_parcel_on_a_map_in_degrees_is_reproduced_from_its_seed(tmp_path):
    register = register_of(tmp_path, [feature(number, 4326) for number in range(2)], epsg=4326)
    row = write_batch(register, tmp_path / "out", in_process).rows[1]
    changes = [f"seed={row['seed']}", "frame.where.name=p1", "design.points=6"]
    alone = make_plan(load_case(tmp_path / "case.yaml", changes=changes))
    assert layer(tmp_path / "out", "points").query("parcel == 'p1'")["lon"].tolist() == alone.points["lon"].tolist()
    assert register.plan("p1").points.equals(alone.points)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("each.facts={frame.landuse: crop}", "Did you mean 'frame.land_use'"),
        ("each.facts={frame.land_use: crops}", "Did you mean 'crop'"),
        ("each.facts={frame.land_use: {by: crop, values: {gras: gras}}}", "Did you mean 'grass'"),
        ("each.facts={prior.data.file: crop}", "cannot be taken from an attribute"),
    ],
)
def test_a_mistake_in_the_case_is_refused_before_any_work(tmp_path, change, message):
    with pytest.raises(InputError, match=message):
        register_of(tmp_path, [feature(0)], changes=[change])


def test_a_run_resumes_with_the_seed_it_made_unless_its_inputs_changed(tmp_path):
    features, out = [feature(number) for number in range(3)], tmp_path / "out"
    register = register_of(tmp_path, features, changes=["seed=unknown"])
    with pytest.raises(KeyboardInterrupt):
        write_batch(register, out, partial(in_process, most=2))
    (tmp_path / "rules.yaml").write_text("[]")
    ruled = load_case(tmp_path / "case.yaml", rules=[tmp_path / "rules.yaml"], changes=["seed=unknown"])
    others = {
        "the rules": read_register(ruled, "name"),
        "the case": register_of(tmp_path, features),
        "the map": register_of(tmp_path, features[:2], changes=["seed=unknown"]),
    }
    for cause, other in others.items():
        with pytest.raises(InputError, match=f"differs in {cause}"):
            write_batch(other, out, in_process)
    resumed = write_batch(register, out, in_process)
    assert resumed.resumed == 2
    assert write_batch(register.with_seed(resumed.seed), tmp_path / "whole", in_process).rows == resumed.rows


def test_reports_and_changed_tables_survive_a_fresh_start(tmp_path):
    register, out = register_of(tmp_path, [feature(0, name="../<b>")]), tmp_path / "out"
    assert write_batch(register, out, in_process, reports=True).rows[0]["report"] == "reports/b"
    (out / "parcels.csv").write_text("mine")
    with pytest.raises(InputError, match="filled in or changed"):
        write_batch(register, out, in_process, reports=True)
    write_batch(register, out, in_process, force=True)
    assert (out / "earlier-1/parcels.csv").read_text() == "mine"
    assert (out / "earlier-1/reports/b/results.csv").is_file()
    with open_journal(out), pytest.raises(InputError, match="another run is at work"):
        write_batch(register, out, in_process)


def test_a_killed_command_resumes_and_workers_make_no_difference(tmp_path):
    register = register_of(tmp_path, [*(feature(number) for number in range(6)), feature(6, crop="hop")])
    write_batch(register, tmp_path / "whole", in_process)
    arguments = ["plan", "case.yaml", "--each", "name", "--json", "--workers"]
    with subprocess.Popen([sys.executable, "-m", "sondage", *arguments, "1"], cwd=tmp_path) as process:
        journal = tmp_path / "case/.journal.sqlite"
        while process.poll() is None and not (journal.exists() and b"p1planned" in journal.read_bytes()):
            time.sleep(0.01)
        process.kill()
    result = run(*arguments, 2, cwd=tmp_path)
    told = json.loads(result.stdout)
    assert (result.returncode, told["planned"], told["failed"]) == (1, 6, 1)
    assert told["resumed"] >= 1
    assert layer(tmp_path / "case", "points").equals(layer(tmp_path / "whole", "points"))


@dataclass
class Fatal:
    """Ends the process that unpickles it."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_parcel_that_kills_its_worker_is_the_only_one_lost(tmp_path):
    register = register_of(tmp_path, [feature(0)])
    parcels = [Parcel("fatal", b"", Fatal()), *register.parcels]
    results = on_this_computer(Job(register.template), parcels, 1)
    assert {result.parcel: result.status for result in results} == {"fatal": "crashed", "p0": "planned"}


def test_a_cluster_that_loses_a_worker_and_cannot_see_the_files_gives_the_same_plans(tmp_path):
    distributed = pytest.importorskip("distributed")
    own = tmp_path / "own"
    own.mkdir()
    rows = "".join(f"{150_005 + 9 * number},{450_005 + 37 * number % 90},{10 + number % 4}\n" for number in range(10))
    (own / "old.csv").write_text(f"x,y,zinc\n{rows}")
    changes = ["prior.data.file=old.csv", "prior.data.column=zinc"]
    register = register_of(own, [feature(0, name=f"p{number}") for number in range(6)], changes=changes)
    expected = write_batch(register, tmp_path / "here", in_process)
    assert not expected.failures
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None, "threads_per_worker": 1}
    with distributed.LocalCluster(
        n_workers=2, scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False}, **options
    ) as local:

        def losing_a_worker(job, parcels):
            results = cluster.on_cluster(job, parcels, local.scheduler_address)
            yield next(results)
            shutil.rmtree(own)
            next(iter(local.workers.values())).process.process._process.kill()
            yield from results

        assert write_batch(register, tmp_path / "there", losing_a_worker).rows == expected.rows
    assert (tmp_path / "there/parcels.gpkg").read_bytes() == (tmp_path / "here/parcels.gpkg").read_bytes()


def test_without_dask_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"sondage\[dask\]"):
        cluster.require_dask()


def test_tables_written_in_parts_are_those_written_at_once(tmp_path, monkeypatch):
    """The first part has only a failure, and the last brings a shape in two pieces and an accent."""
    features = [feature(0, crop="rogge"), feature(1), feature(2), feature(3, name="zé"), feature(4, name="zé", cores=8)]
    register = register_of(tmp_path, features)
    whole = write_batch(register, tmp_path / "whole", in_process)
    monkeypatch.setattr(tables, "_MOST_PARCELS", 1)
    parts = write_batch(register, tmp_path / "parts", in_process)
    assert [row["status"] for row in parts.rows] == ["failed", "planned", "planned", "planned"]
    assert parts.rows == whole.rows
    assert (tmp_path / "parts/parcels.csv").read_bytes() == (tmp_path / "whole/parcels.csv").read_bytes()
    for name in ("parcels", "points", "strata"):
        pd.testing.assert_frame_equal(layer(tmp_path / "parts", name), layer(tmp_path / "whole", name))
        one, other = (pyogrio.raw.read(tmp_path / out / "parcels.gpkg", layer=name) for out in ("parts", "whole"))
        assert (one[0]["geometry_type"], list(one[2])) == (other[0]["geometry_type"], list(other[2]))
