import json

import numpy as np
import pytest
import shapely
from helpers import case_of

import sondage
from sondage.errors import InputError


def write_map(folder, features):
    rows = [
        {
            "type": "Feature",
            "properties": properties,
            "geometry": shapely.geometry.mapping(shapely.transform(shape, lambda xy: xy + (155000, 463000))),
        }
        for shape, properties in features
    ]
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::28992"}}
    (folder / "map.geojson").write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": rows}))


def plan(folder, frame, rest="design: {points: 12}"):
    return sondage.plan(case_of(f"frame: {{file: map.geojson, {frame}}}\n{rest}", folder))


BOXES = [
    (shapely.box(0, 0, 100, 100), {"soil": 1, "farm": "A"}),
    (shapely.box(100, 0, 300, 100), {"soil": 2, "farm": "A"}),
    (shapely.box(0, 100, 300, 200), {"soil": 2, "farm": "B"}),
]


def test_strata_are_cut_by_domains(tmp_path):
    write_map(tmp_path, BOXES)
    made = plan(tmp_path, "strata_by: soil, domains_by: farm")
    assert {name: stratum["area"] for name, stratum in made["design.strata"].items()} == {
        "1 / A": 10000, "2 / A": 20000, "2 / B": 30000,
    }  # fmt: skip
    assert made.points.groupby("domain")["weight"].sum().to_dict() == pytest.approx({"A": 30000, "B": 30000})


def test_the_points_do_not_depend_on_the_order_of_the_features(tmp_path):
    tables = []
    for features in (BOXES, BOXES[::-1]):
        write_map(tmp_path, features)
        tables.append(plan(tmp_path, "strata_by: soil").points)
    assert tables[0].equals(tables[1])


def test_overlap_within_a_stratum_counts_once_and_between_strata_is_refused(tmp_path):
    write_map(tmp_path, [(shapely.box(0, 0, 100, 100), {"soil": "a"}), (shapely.box(50, 0, 150, 100), {"soil": "b"})])
    assert plan(tmp_path, "kind: field")["site.area"] == 15000
    with pytest.raises(InputError, match="stratum 'b' overlaps others by"):
        plan(tmp_path, "strata_by: soil")


def test_given_polygons_serve_as_primary_units(tmp_path):
    write_map(tmp_path, BOXES)
    made = plan(tmp_path, "kind: region, units_by: farm", "prior: {sd: 3}\ndesign: {type: two-stage, points: 12}")
    assert made["design.strata.all.units"] == 2


def test_points_lie_on_the_water_and_stand_for_its_area(tmp_path):
    lines = [shapely.LineString([(0, 0), (500, 0)]), shapely.LineString([(500, 0), (500, 300)])]
    write_map(tmp_path, [(lines[0], {"w": 2}), (lines[1], {"w": 10})])
    points = plan(tmp_path, "width: w", "design: {points: 200}").points
    spots = shapely.points(points[["x", "y"]].to_numpy() - (155000, 463000))
    assert np.all((shapely.distance(spots, lines[0]) <= 1.001) | (shapely.distance(spots, lines[1]) <= 5.001))
    assert points["weight"].sum() == pytest.approx(4000)


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        ("kind: network", "width of the water courses is not given"),
        ("width: {by: kind, values: {canal: 9}}", "no width is given for kind 'ditch'"),
        ("width: widht", "Did you mean 'width'"),
    ],
)
def test_a_missing_width_is_named(frame, message):
    with pytest.raises(InputError, match=message):
        sondage.plan(case_of(f"frame: {{file: maps/polder.geojson, {frame}}}"))


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        ("area: 9 ha, strata: {a: {area: 4 ha}, b: {area: 4 ha}}", "add up to 8 ha, not to 9 ha"),
        ("kind: field", "area to be sampled is not given"),
        ("area: 2 ha, strata_by: soil", "there is no map"),
        ("strata: {a: {units: 3}}", "stratum 'a' has no size"),
    ],
)
def test_numbers_that_make_no_frame_are_refused(frame, message):
    with pytest.raises(InputError, match=message):
        sondage.plan(case_of(f"frame: {{{frame}}}"))
