"""From a drawn field to a verdict."""

import io
import json
import zipfile

import numpy as np
import pandas as pd
import pytest
from helpers import case_of, run

from sondage.consultation.judging import Judged
from sondage.report.plan_folder import write_plan
from sondage.survey.estimating import estimation_of
from sondage.survey.planning.plan import make_plan
from sondage.web.results.layers import result_layers

expect = pytest.importorskip("playwright.sync_api").expect

ANSWERS = {
    "frame.kind": "field",
    "aim.purpose": "compliance",
    "aim.quantity": "mean",
    "aim.variable": "zinc",
    "aim.threshold": "140",
    "prior.cv": "30%",
    "prior.mean": "80",
    "constraints.sd": "6",
}


def drop(page, name, table):
    file = {"name": name, "mimeType": "text/csv", "buffer": table.to_csv(index=False).encode()}
    page.get_by_label("Drop the laboratory's file here").set_input_files(file)


def saved(page, name):
    with page.expect_download() as download:
        page.get_by_role("button", name=name).click()
    return download.value.path().read_bytes()


def test_from_a_drawn_field_to_a_verdict(server, visit, tmp_path):
    from browsing import answer, draw_field

    page = visit()
    draw_field(page)
    answer(page, ANSWERS)
    pack = zipfile.ZipFile(io.BytesIO(saved(page, "Field pack")))
    done = run("plan", "survey.yaml", "--out", tmp_path / "typed", cwd=server.folder)
    assert done.returncode == 0, done.stderr
    for name in ("plan.json", "points.csv"):
        assert pack.read(f"survey/{name}") == (tmp_path / "typed" / name).read_bytes()

    # A later plan goes to the field too. It has the same ids.
    page.get_by_role("slider").press("ArrowLeft")
    page.get_by_text("This is not the plan that was saved").wait_for()
    saved(page, "Report")
    page.get_by_role("tab", name="Results").click()
    sheet = pd.read_csv(tmp_path / "typed/results.csv")
    ids = sheet["sample"][~sheet["sample"].str.startswith("R")]
    values = np.random.default_rng(1).normal(80, 5, len(ids)).round(1)
    drop(page, "lab.csv", pd.DataFrame({"sample": ids, "zinc": [f"{values[0]} QZ", *values[1:]]}))
    page.get_by_role("button", name="survey (").click()
    verdict = page.locator(".verdict")
    expect(verdict.get_by_role("heading")).to_have_text("No verdict")
    expect(page.get_by_role("alert").filter(has_text="the mark 'QZ'")).to_be_visible()
    expect(page.get_by_role("button", name="Report")).to_have_count(0)
    page.get_by_role("button", name="the number counts as it is").click()
    expect(verdict.get_by_role("heading")).to_have_text("Passed")
    expect(page.locator("[data-layer^=Results]")).to_be_visible()
    expect(page.locator("[data-layer='Area of the plan']")).to_be_visible()
    expect(page.locator("[data-layer=Area]")).to_have_count(0)
    assert json.loads(saved(page, "JSON"))["mean"]["estimate"] == pytest.approx(values.mean())
    assert (server.folder / "survey/estimate-zinc.html").read_bytes() == saved(page, "Report")

    page.reload()
    expect(verdict.get_by_role("heading")).to_have_text("Passed")
    page.get_by_role("button", name="Undo").click()
    expect(verdict.get_by_role("heading")).to_have_text("No verdict")
    expect(page.locator("[data-layer^=Results], .verdict.passed")).to_have_count(0)
    drop(page, "<b>lab.csv", pd.DataFrame({"sample": ids, "zinc (mg/kg)": values + 100}))
    page.get_by_role("button", name="survey (").click()
    expect(verdict.get_by_role("heading")).to_have_text("Not passed")


def test_a_kriged_map_and_its_samples_have_the_colours_of_their_results(tmp_path):
    from matplotlib.colors import to_hex, to_rgb
    from matplotlib.image import imread

    (tmp_path / "corners.csv").write_text("x,y\n0,0\n200,0\n200,100\n0,100\n")
    text = """
        frame: {file: corners.csv, crs: local}
        aim: {purpose: mapping, variable: zinc, threshold: 100}
        prior: {variogram: {nugget: 0, structures: [{model: spherical, partial_sill: 3000, range: 200 m}]}}
        design: {type: grid, points: 18}"""
    write_plan(plan := make_plan(case_of(text, tmp_path)), tmp_path / "plan")
    main = plan.points[plan.points["role"] == "main"]
    table = pd.DataFrame({"sample": main["id"], "zinc": main["x"].round()})
    found = estimation_of(table, "value", tmp_path / "plan", {})
    assert (Judged(found, {}).outcome, Judged(found, {}).made) == ("", "The map is ready")
    (_, samples, _, prediction, *others), _ = result_layers(found)
    assert [layer.name for layer in others][-1] == "Chance of exceeding 100"
    for shape in samples.content:
        red, _, blue = to_rgb(shape.style["fillColor"])
        assert (red > blue) == (round(shape.geometry.x) > 100)
    picture = imread(io.BytesIO(prediction.content.png))
    assert len({shape.style["fillColor"] for shape in samples.content}) > 3
    for shape in samples.content:
        assert float(dict(shape.rows)["Result"]) == round(shape.geometry.x)
    lowest, highest = prediction.content.legend[-1], prediction.content.legend[0]
    middle, width = len(picture) // 2, picture.shape[1]
    assert [to_hex(picture[middle, int(share * width)]) for share in (0.07, 0.93)] == [lowest.colour, highest.colour]
