import json
import math

import numpy as np
import pandas as pd
import pytest
import shapely
from drafting import box, draw, hatch, line, polyline, text
from helpers import case_of, run
from pyproj import Transformer

from sondage.errors import InputError, SondageError
from sondage.survey.batch.attachments import Attachments
from sondage.survey.batch.job import Job
from sondage.survey.batch.parcels import read_register
from sondage.survey.planning.plan import make_plan

X, Y = 155_000, 463_000
VARIOGRAM = "prior.variogram: {nugget: 50, structures: [{model: spherical, partial_sill: 150, range: 60 m}]}"
BOTH = "frame.margin: 5 m, frame.exclude: [house.geojson, {file: cable.geojson, distance: 2 m}]"
#: 190 by 90 m, less the house and 4 m along the cable.
LEFT = 190 * 90 - 40 * 30 - 4 * 90


def placed(shape):
    return shapely.transform(shape, lambda xy: xy + np.array([X, Y]))


SITE, HOUSE = placed(shapely.box(0, 0, 200, 100)), placed(shapely.box(20, 30, 60, 60))
CABLE = placed(shapely.LineString([(150, -20), (150, 120)]))


def save(path, shapes, crs=28992):
    """`shapes` are in RD New, by name."""
    convert = Transformer.from_crs(28992, crs, always_xy=True).transform
    moved = {name: shapely.transform(shape, convert, interleaved=False) for name, shape in shapes.items()}
    features = [
        {"type": "Feature", "properties": {"name": name}, "geometry": shapely.geometry.mapping(shape)}
        for name, shape in moved.items()
    ]
    system = {"type": "name", "properties": {"name": f"EPSG:{crs}"}}
    path.write_text(json.dumps({"type": "FeatureCollection", "crs": system, "features": features}))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("left-out")
    # The strata do not quite meet, as those of real maps seldom do.
    halves = {"clay": shapely.box(0, 0, 100, 100), "sand": shapely.box(100.001, 0, 200, 100)}
    save(folder / "site.geojson", {name: placed(shape) for name, shape in halves.items()})
    save(folder / "house.geojson", {"house": HOUSE}, 4326)
    save(folder / "cable.geojson", {"cable": CABLE}, 32631)
    save(folder / "mixed.geojson", {"house": HOUSE, "cable": CABLE, "tree": placed(shapely.Point(100, 50))})
    save(folder / "near.geojson", {"barn": placed(shapely.box(250, 0, 260, 10))})
    save(folder / "far.geojson", {"barn": placed(shapely.box(9000, 0, 9010, 10))})
    (folder / "trees.csv").write_text(f"x,y\n{X + 50},{Y + 50}\n{X + 90},{Y + 50}\n{X + 90},{Y + 80}\n")
    (folder / "shed.csv").write_text(f"corner,x,y\n1,{X + 50},{Y + 50}\n2,{X + 90},{Y + 50}\n3,{X + 90},{Y + 80}\n")
    return folder


def case(folder, facts, file="site.geojson"):
    purpose = "" if "aim.purpose" in facts else "aim.purpose: reconnaissance, design.points: 24, "
    return case_of(f"{{frame.file: {file}, {purpose}{facts}}}", folder)


def warnings(plan):
    return " ".join(warning["text"] for warning in plan.facts["warnings"])


@pytest.mark.parametrize(
    "facts",
    [
        *(f"design.type: {kind}" for kind in ("simple-random", "compact-strata", "systematic", "balanced", "cluster")),
        "design.type: stratified-random, frame.strata_by: name",
        "design.type: two-stage, frame.units_by: name",
        "design.type: three-stage, frame.kind: region",
        *(f"aim.purpose: mapping, design.points: 20, design.type: {kind}" for kind in ("grid", "coverage")),
        "aim.purpose: variogram, design.points: 30",
        "aim.purpose: hot-spot, aim.hot_spot.length: 20 m",
        "aim.purpose: mapping, frame.kind: lake, lake.wind: west, lake.sheltered_fetch: 80 m",
    ],
)
def test_no_point_falls_in_what_is_left_out(folder, facts):
    plan = make_plan(case(folder, f"{BOTH}, {VARIOGRAM}, {facts}"))
    points = shapely.points(plan.points[["x", "y"]].to_numpy())
    assert shapely.contains(SITE, points).all() and shapely.distance(points, SITE.exterior).min() > 4.99
    assert shapely.distance(points, CABLE).min() > 1.99 and not shapely.contains(HOUSE.buffer(-0.01), points).any()
    assert plan["site.area"] == pytest.approx(LEFT, abs=1)
    assert sum(stratum.area for stratum in plan.frame.strata) == pytest.approx(LEFT, abs=1)
    if facts.split(",")[0].endswith(("random", "strata", "balanced")):
        assert plan.points.query("role == 'main'")["weight"].sum() == pytest.approx(LEFT, abs=1)


@pytest.mark.parametrize(
    ("exclude", "expected"),
    [
        ("{file: mixed.geojson, distance: 3 m}", 1200 + 3 * 140 + 9 * math.pi + 6 * 100 + 9 * math.pi),
        ("{file: mixed.geojson, where: {name: house}}", 1200),
        ("{file: trees.csv, distance: 5 m}", 3 * 25 * math.pi),
        ("shed.csv", 600),
        ("[house.geojson, house.geojson]", 1200),
    ],
)
def test_the_excluded_area(folder, exclude, expected):
    plan = make_plan(case(folder, f"frame.exclude: {exclude}"))
    assert plan["site.excluded_area"] == pytest.approx(expected, rel=1e-3)


def test_layers_of_a_drawing_are_excluded_in_their_own_unit(tmp_path):
    def in_mm(*edges):
        return box(*(1000 * edge for edge in edges))

    house = [
        polyline("HOUSE", in_mm(10, 10, 40, 30)),
        polyline("HOUSE", in_mm(12, 12, 20, 20)),
        text("HOUSE", 5e4, 5e4),
    ]
    draw(
        tmp_path / "a.dxf", polyline("SITE", in_mm(0, 0, 100, 60)), *house, hatch("POND", in_mm(50, 0, 60, 10)), unit=4
    )
    draw(tmp_path / "b.dxf", line("GAS", (250, -10), (250, 300)), unit=2)
    maps = "[{file: a.dxf, layer: HOUSE}, {file: b.dxf, distance: 1 m}]"
    plan = make_plan(case(tmp_path, f"frame.layer: SITE, frame.exclude: {maps}", "a.dxf"))
    assert plan["site.area"] == pytest.approx(6000 - 600 - 120)
    assert plan.frame.trimmed.excluded.bounds[2] == pytest.approx(250 * 0.3048 + 1)
    with pytest.raises(InputError, match=r"several layers.*'layer' beside 'file'"):
        make_plan(case(tmp_path, "frame.layer: SITE, frame.exclude: a.dxf", "a.dxf"))


@pytest.mark.parametrize(
    ("facts", "words"),
    [
        ("frame.exclude: cable.geojson", "holds lines.*distance"),
        ("frame.exclude: mixed.geojson", "holds points.*distance"),
        ("frame.exclude: trees.csv", "holds points.*corner"),
        ("frame.exclude: far.geojson", "8.8 km or more from the area"),
        ("frame.exclude: site.geojson", "covers all of the area"),
        ("frame.margin: 50 m", "leaves nothing of an area that is at most 100 m wide"),
    ],
)
def test_what_cannot_be_meant_is_refused(folder, facts, words):
    with pytest.raises(InputError, match=words):
        make_plan(case(folder, facts))


@pytest.mark.parametrize(
    ("frame", "words"),
    [("frame.area: 2 ha", "Without a map"), ("frame.file: cable.geojson, frame.width: 4 m", "bank to bank")],
)
def test_only_a_mapped_surface_can_be_trimmed(folder, frame, words):
    with pytest.raises(SondageError, match=words):
        make_plan(case_of(f"{{{frame}, frame.margin: 1 m}}", folder))


def test_a_closed_path_as_the_site_is_an_area_or_a_water_course_as_the_user_says(folder):
    save(folder / "ring.geojson", {"ring": shapely.LineString(SITE.exterior)})
    for facts in ("seed: 1", "frame.margin: 1 m"):
        with pytest.raises(SondageError, match=r"frame\.kind to field"):
            make_plan(case(folder, f"{VARIOGRAM}, {facts}", "ring.geojson"))
    for facts, expected in (("frame.kind: field", 20_000), ("frame.width: 4 m", 2400)):
        assert make_plan(case(folder, f"{VARIOGRAM}, {facts}", "ring.geojson"))["site.area"] == pytest.approx(expected)


def test_a_map_that_misses_and_a_stratum_that_vanishes_are_told(folder):
    maps = "[near.geojson, {file: site.geojson, where: {name: sand}}]"
    plan = make_plan(case(folder, f"frame.strata_by: name, frame.margin: 1 m, frame.exclude: {maps}"))
    assert [(one.name, one.area) for one in plan.frame.strata] == [("clay", pytest.approx(99 * 98))]
    for words in ("near.geojson is in the area: the nearest lies 50 m", "Nothing is left of sand", "Only 48.5%"):
        assert words in warnings(plan)


def test_each_parcel_has_its_own_margin_and_may_be_free_of_obstacles(folder):
    register = read_register(case(folder, "frame.margin: 5 m, frame.exclude: house.geojson"), "name")
    job = Job(register.template, attachments=Attachments.of(register.template.case))
    results = [job.run(parcel) for parcel in register.parcels]
    assert [result.facts["site.area"] for result in results] == pytest.approx([8100 - 1200, 8100], abs=0.5)
    assert "house" not in str(results[1].warnings)
    with pytest.raises(InputError, match="from the area"):
        read_register(case(folder, "frame.exclude: far.geojson"), "name")


def test_the_plan_and_its_estimate_say_what_ground_they_are_about(folder, command, monkeypatch):
    monkeypatch.chdir(folder)
    aim = "aim: {purpose: reconnaissance, quantity: total, variable: thickness, unit: m}, design.compositing: none"
    expect = f"expect: {{site.area: {{near: {LEFT}, within: 1}}}}"
    (folder / "c.yaml").write_text(f"{{seed: 1, frame.file: site.geojson, {BOTH}, {aim}, design.points: 8, {expect}}}")
    told = "1.55 ha: the mapped 2 ha less a margin of 5 m (2,900 m2) and what is excluded (1,560 m2)"
    assert told in " ".join(command("plan", "c.yaml", "--out", "p").out.split())
    report = (folder / "p/report.html").read_text("utf-8")
    assert told in report and "margin, not sampled" in report
    pd.read_csv(folder / "p/results.csv").assign(value=2).to_csv(folder / "r.csv", index=False)
    assert told in " ".join(command("estimate", "r.csv", "--plan", "p").out.split())
    assert json.loads((folder / "p/estimate.json").read_text())["total"]["estimate"] == pytest.approx(2 * LEFT, abs=2)
    assert command("replay", "c.yaml").status == 0


def test_the_consultation_offers_the_layers_of_a_drawing(tmp_path):
    draw(tmp_path / "a.dxf", polyline("SITE", box(0, 0, 100, 60)), hatch("HOUSE", box(10, 10, 40, 30)))
    (tmp_path / "c.yaml").write_text("frame: {file: a.dxf}")
    said = " ".join(run("consult", "c.yaml", cwd=tmp_path, input="1\nsite\n").stdout.split())
    assert "SITE (6,000 m2), HOUSE (600 m2)" in said and "There are: HOUSE, SITE" in said
    assert "1 polygon of 6,000 m2" in said
