"""On a local grid, where areas can be worked out by hand."""

import json

import pytest

from sondage.consultation.drawing import AREA, EXCLUDE, FRAME, HOLE, KEEP_OUT, Drawing
from sondage.consultation.sketch import sketch_of
from sondage.errors import InputError


def box(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north]]


def test_neighbours_share_a_border_and_the_plan_leaves_out_holes_and_zones(dossier):
    case = dossier("aim: {purpose: reconnaissance}\nprior: {cv: 30%}")
    drawing = Drawing(case, is_local=True)
    drawing.add(AREA, box(0, 0, 100, 80))
    drawing.add(AREA, box(90, 0, 150, 80))
    drawing.add(HOLE, box(10, 10, 30, 30))
    drawing.add(KEEP_OUT, box(140, 0, 160, 50))
    assert [figure.geometry.area for figure in drawing.figures[FRAME]] == [8000 - 400, 4000]
    assert case.plan()["site.area"] == pytest.approx(12_000 - 400 - 500)
    assert not case.is_stale

    again = Drawing(case, is_local=True)
    again.fill_holes(FRAME, 0)
    again.remove(EXCLUDE, 0)
    assert case.plan()["site.area"] == pytest.approx(12_000)


def test_undo_brings_back_the_map_that_was_replaced(dossier):
    case = dossier("frame: {file: maps/region.geojson, strata_by: soil}")
    before, drawing = dict(case.answers.facts), Drawing(case, is_local=True)
    assert drawing.replaced_by(AREA)
    drawing.add(AREA, box(0, 0, 50, 50))
    assert "frame.strata_by" not in case.answers.facts
    drawing.undo()
    assert {name: value for name, value in case.answers.facts.items() if name != "seed"} == before


def test_zones_add_to_the_maps_that_were_left_out_already(dossier):
    case = dossier("frame: {file: maps/field.geojson, exclude: {file: maps/field-cable.geojson, distance: 2 m}}")
    cable, before = case.answers.facts[EXCLUDE], sketch_of(case)
    corners = before.layer.projection.to_lonlat(before.layer.geometries[0].centroid.buffer(60).exterior.coords)
    drawing = Drawing(case, is_local=False)
    drawing.add(KEEP_OUT, corners.tolist())
    assert sketch_of(case).left_out.area > max(before.left_out.area, 8000)
    drawing.remove(EXCLUDE, 0)
    assert case.answers.facts[EXCLUDE] == cable


def test_map_that_a_gis_has_saved_is_never_written_over(dossier, tmp_path):
    case = dossier()
    drawing = Drawing(case, is_local=True)
    drawing.add(AREA, box(0, 0, 100, 80))
    file = tmp_path / "case-map.geojson"
    content = json.loads(file.read_text())
    content["features"][0]["properties"]["soil"] = "clay"
    file.write_text(edited := json.dumps(content))
    with pytest.raises(InputError, match="changed elsewhere"):
        drawing.add(HOLE, box(10, 10, 30, 30))
    Drawing(case, is_local=True).add(AREA, box(0, 0, 20, 20))
    assert (file.read_text(), case.answers.facts[FRAME].name) == (edited, "case-map-2.geojson")


@pytest.mark.parametrize(
    ("tool", "corners", "cause"),
    [
        (AREA, [[0, 0], [9, 9], [9, 0], [0, 9]], "cross each other"),
        (AREA, [[0, 0], [9, 9], [0, 0]], "3 different positions"),
        (HOLE, box(0, 0, 9, 9), "outside every area"),
    ],
)
def test_bad_figure_saves_nothing(dossier, tmp_path, tool, corners, cause):
    with pytest.raises(InputError, match=cause):
        Drawing(dossier(), is_local=True).add(tool, corners)
    assert [file.name for file in tmp_path.iterdir()] == ["maps"]
