"""Depths, layers and substances on the field sheet and the results sheet."""

import json
import re

import pandas as pd
import pytest
from helpers import case_of

from sondage.report.field.page import field_sheet
from sondage.report.field.results_sheet import results_sheet_of
from sondage.report.plan_folder import write_plan
from sondage.survey.planning.plan import make_plan

FIELD = "frame.file: maps/field.geojson"
WATER = "frame.file: maps/polder.geojson, frame.width: 4 m"
LAKE = "frame.file: maps/lake.geojson, frame.kind: lake, design.approach: design-based"
LAYERS = "aim.layers: '0-20, 20-60 cm'"


def plan_of(*entries):
    common = "prior.sd: 9, design.points: 4, design.type: simple-random"
    return make_plan(case_of(f"{{{', '.join((common, *entries))}}}"))


@pytest.mark.parametrize(
    ("entries", "depth", "tool"),
    [
        (f"{FIELD}, aim.variable: P-Al, frame.land_use: grass", "0-5 cm", "an auger"),
        (f"{FIELD}, aim.variable: Pw, frame.land_use: maize", "0-25 cm", "an auger"),
        (f"{FIELD}, aim.variable: zinc, frame.land_use: grass", "still to be fixed", "an auger"),
        (f"{FIELD}, design.core_depth: 0.3 m, design.tool: a spade", "0-30 cm", "a spade"),
        (f"{FIELD}, aim.variable: peat thickness", "down to the boundary", "an auger"),
        (f"{FIELD}, {LAYERS}, laboratory.in_field: yes", "0-20 cm, 20-60 cm", "the same instrument"),
        (WATER, "the whole layer of sediment", "a sediment corer"),
        (f"{WATER}, {LAYERS}", "0-20 cm, 20-60 cm", "a sediment corer"),
        (LAKE, "the top layer of the bed", "a sediment corer"),
        (f"{LAKE}, aim.variable: sludge thickness", "the whole layer of sediment", "a sediment corer"),
    ],
)
def test_every_sheet_states_the_depth_and_the_tool(entries, depth, tool):
    plan = plan_of(entries)
    sheet = field_sheet(plan)
    assert re.search(f"Depth: <b>{depth}[^<]*</b>. Tool: <b>{tool}", sheet)
    assert any("still to be fixed" in one["text"] for one in plan.facts["warnings"]) == ("fixed" in depth)
    assert ("go through the whole layer" in sheet) == ("whole layer" in depth)


def test_each_layer_of_a_composite_has_its_bag_and_label():
    sheet = field_sheet(plan_of(FIELD, LAYERS, "design.composites: 2"))
    labels = re.findall(r'class="label"><b>(\w+) <small>(.*?)<', sheet)
    assert labels == [(bag, layer) for bag in ("C01", "C02") for layer in ("0-20 cm", "20-60 cm")]
    assert "Never mix two layers" in sheet
    assert "Put each core whole" not in sheet


@pytest.mark.parametrize("name", ["results.csv", "results.xlsx"])
def test_a_sheet_of_layers_and_substances_is_read_back(tmp_path, command, name):
    substances = "variables: {zinc: {aim.unit: mg/kg}, PCB: {}}"
    several = plan_of(FIELD, LAYERS, substances, "design.compositing: none, laboratory.determinations: 2")
    write_plan(several, tmp_path)
    assert "<span>zinc, PCB</span>" in field_sheet(several)
    sheet = results_sheet_of(several)
    assert list(sheet)[:7] == ["sample", "layer", "zinc (mg/kg)", "zinc_2 (mg/kg)", "PCB", "PCB_2", "status"]
    sheet["zinc (mg/kg)"] = [10, 100, 20, 200, 30, 300, 40, 400]
    sheet["zinc_2 (mg/kg)"] = sheet["zinc (mg/kg)"] + 2
    sheet["PCB"] = sheet["PCB_2"] = range(1, 9)
    (pd.DataFrame.to_csv if name.endswith("csv") else pd.DataFrame.to_excel)(sheet, tmp_path / name, index=False)
    for layer, mean in (("0-20", 26), ("20-60 cm", 251)):
        done = command("estimate", name, "--value", "zinc", "--layer", layer, "--json")
        assert done.status == 0, done.text
        assert json.loads(done.out)["mean"]["estimate"] == pytest.approx(mean)
