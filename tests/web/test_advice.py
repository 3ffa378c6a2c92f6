"""The advice on the page is the plan of the saved case."""

import io
import json
import shutil
import zipfile

import numpy as np
import pandas as pd
import pytest
from helpers import CASES, case_of, contents

from sondage.hints import without_hints
from sondage.survey.loading import load_case
from sondage.survey.planning.plan import make_plan
from sondage.web.advice.layers import earlier_layers, plan_layers
from sondage.web.map_view import from_screen

expect = pytest.importorskip("playwright.sync_api").expect


def download(page, name):
    with page.expect_download() as saved:
        page.get_by_role("button", name=name).click()
    return saved.value.path().read_bytes()


#: The legend is whole, and every shape lies on the map, clear of it.
ALL_IN_VIEW = """() => {
  const legend = document.querySelector(".legend"), map = document.querySelector(".map-canvas").getBoundingClientRect();
  const boxes = [...document.querySelectorAll(".leaflet-pane path")].map((path) => path.getBoundingClientRect());
  return legend.scrollHeight <= legend.clientHeight && legend.getBoundingClientRect().top >= map.bottom - 1
    && boxes.every((box) => box.top >= map.top && box.bottom <= map.bottom && box.right <= map.right);
}"""


def test_the_slider_the_points_the_reasons_and_the_downloads(server, visit):
    (server.folder / "maps").mkdir()
    for name in ("field.yaml", "maps/field.geojson"):
        shutil.copy(CASES / name, server.folder / name)
    page = visit(case="field.yaml", step="advice")
    advice, slider = page.locator("[data-advice]"), page.get_by_role("slider")
    expect(advice).to_contain_text("Take")
    assert advice.inner_text().encode() in download(page, "Report")
    first = contents(server.folder / "field")

    slider.press("ArrowRight")
    expect(page.get_by_text("This is not the plan that was saved in the folder field.")).to_be_visible()
    expect(slider).to_be_focused()
    plan = make_plan(load_case(server.folder / "field.yaml"))
    assert plan["constraints.sd"] == 2.8
    expect(advice).to_contain_text(f"Take {plan['design.points']} cores")
    expect(page.locator("[data-layer=Points]")).to_have_attribute("data-shapes", str(plan["design.points"]))
    expect(page.locator(".panel .warning")).to_have_text([without_hints(one["text"]) for one in plan.warnings])
    for width in (800, 1366):
        page.set_viewport_size({"width": width, "height": 768})
        page.wait_for_function(ALL_IN_VIEW)
    pack = zipfile.ZipFile(io.BytesIO(download(page, "Field pack")))
    assert json.loads(pack.read("field-plan-2/plan.json"))["constraints"]["sd"] == 2.8
    assert contents(server.folder / "field") == first

    points = pd.read_csv(io.BytesIO(pack.read("field-plan-2/points.csv")), index_col="id")
    reserve = points[(points["role"] == "reserve") & (points["stratum"] == points.loc["P07", "stratum"])].index[0]
    page.get_by_label("Find a point").fill("P07")
    expect(page.get_by_role("option")).to_have_count(1)
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    for told in (page.locator("[data-point]"), page.locator(".leaflet-popup")):
        expect(told).to_contain_text(f"Bag{points.loc['P07', 'sample']}")
        expect(told).to_contain_text(f"Reserves{reserve}")

    page.get_by_role("button", name="Alternatives").click()
    page.get_by_role("button", name="Why not three-stage?").click()
    because = next(row["because"] for row in plan["alternatives"] if row["type"] == "three-stage")
    expect(page.get_by_role("dialog")).to_contain_text(because)
    page.keyboard.press("Escape")
    page.get_by_role("button", name="How?").click()
    expect(page.get_by_role("dialog").last).to_contain_text("Purpose is compliance, as given")
    expect(page.get_by_role("dialog").last).to_contain_text("Source: Brus & Spätjens 1997")
    page.keyboard.press("Escape")

    saved = (server.folder / "field.yaml").read_text()
    page.get_by_label("What the slider sets").click()
    page.get_by_role("option", name="Budget").click()
    expect(page.get_by_text("Moving this drops your")).to_be_visible()
    slider.press("Home")
    expect(page.get_by_role("alert").filter(has_text="nothing was changed")).to_be_visible()
    assert (server.folder / "field.yaml").read_text() == saved
    expect(slider).to_have_attribute("aria-valuetext", f"EUR {round(plan['predicted.cost.total'], 2):g}")


def test_earlier_samples_and_covariates_lie_where_they_were_measured(tmp_path):
    from matplotlib.colors import to_hex
    from matplotlib.image import imread

    x, y = (grid.ravel() for grid in np.meshgrid(np.arange(5, 200, 10), np.arange(5, 100, 10)))
    cells = pd.DataFrame({"x": x, "y": y, "soil": np.where((x < 100) & (y > 50), "peat", "sand")})
    cells.to_csv(tmp_path / "cells.csv", index=False)
    earlier = cells[::7].assign(zinc=np.random.default_rng(1).normal(100, 20, 29).round())
    earlier[["x", "y", "zinc"]].to_csv(tmp_path / "earlier.csv", index=False)
    (tmp_path / "corners.csv").write_text("x,y\n0,0\n200,0\n200,100\n0,100\n")
    text = """
        frame: {file: corners.csv, crs: local, covariates: {soil: {file: cells.csv, column: soil}}}
        aim: {purpose: reconnaissance, quantity: mean, variable: zinc}
        prior: {data: {file: earlier.csv, column: zinc}}
        design: {type: simple-random, points: 6}"""
    plan = make_plan(case_of(text, tmp_path))
    samples, soil = earlier_layers(plan)
    shown = {(one.geometry.x, one.geometry.y): float(one.rows[0][1]) for one in samples.content}
    assert shown == {(row.x, row.y): row.zinc for row in earlier.itertuples()}
    picture, colours = imread(io.BytesIO(soil.content.png)), {key.label: key.colour for key in soil.content.legend}
    assert from_screen(np.reshape(soil.content.bounds, (2, 2)), plan.frame.projection).ravel() == pytest.approx(
        [0, 0, 200, 100], abs=1e-6
    )
    corners = [to_hex(picture[row, column]) for row in (5, -5) for column in (5, -5)]
    assert corners == [colours["peat"], *[colours["sand"]] * 3]
    route = next(layer for layer in plan_layers(plan) if layer.name == "Route").content[0].geometry
    assert route.length == pytest.approx(plan["predicted.route"], rel=1e-3)
