"""The dialogue in a real browser, against the command line on the same case."""

import json
import shutil
import signal

import numpy as np
import pytest
import shapely
import yaml
from helpers import CASES

pytest.importorskip("playwright", reason="needs Playwright")
from browsing import answer, open_example, question, reply  # noqa: E402
from playwright.sync_api import expect  # noqa: E402

from sondage.files.maps.features import read_map  # noqa: E402

MAPS = CASES / "maps"
HALFWAY = "format: 1\nseed: 1\nframe: {file: field.geojson}\naim:\n  purpose: reconnaissance\n"


def saved(file):
    return yaml.safe_load(file.read_text())


def halfway(server, text=HALFWAY):
    shutil.copy(MAPS / "field.geojson", server.folder)
    (case := server.folder / "case.yaml").write_text(text)
    return case


def drop(page, *files):
    page.get_by_label("Drop a map here").set_input_files(files)


def assert_same_plan(page, case, command, tmp_path):
    with page.expect_download():
        page.get_by_role("button", name="Report", exact=True).click()
    assert command("plan", case, "--out", tmp_path / "typed").status == 0
    ours = json.loads((case.with_suffix("") / "plan.json").read_text())
    assert ours == json.loads((tmp_path / "typed" / "plan.json").read_text())
    return ours


def test_network_from_the_parts_of_a_shapefile_gives_the_plan_of_the_command(visit, server, command, tmp_path):
    from pyogrio import raw

    layer = read_map(MAPS / "polder.geojson")
    (gis := tmp_path / "gis").mkdir()
    lines = shapely.to_wkb(layer.projection.geometry_to_map(layer.geometries))
    columns = [layer.numbers("width"), np.array(layer.labels("polder"), dtype=object)]
    options = {"geometry_type": "LineString", "crs": layer.projection.map_crs}
    raw.write(str(gis / "ditches.shp"), lines, columns, ["width", "polder"], **options)
    (server.folder / "ditches.dbf").write_text("another map's")

    page = visit()
    drop(page, *sorted(gis.iterdir()))
    expect(page.locator('[data-layer="Water courses"]')).to_have_attribute("data-shapes", str(len(lines)))
    answers = {"aim.purpose": "reconnaissance", "aim.variable": "copper", "frame.strata_by": "polder"}
    answer(page, answers, until="frame.width")
    question(page).get_by_role("button", name="width", exact=True).click()
    page.locator('[data-answer="frame.width"]').wait_for()
    answer(page, answers | {"prior.cv": "40%", "constraints.relative_sd": "15%"})

    plan = assert_same_plan(page, server.folder / "ditches-2.yaml", command, tmp_path)
    assert plan["site"]["area"] == pytest.approx(shapely.length(layer.geometries) @ columns[0], rel=1e-3)
    assert (server.folder / "ditches.dbf").read_text() == "another map's"


def test_lake_gives_the_plan_of_the_command(visit, server, command, tmp_path):
    page = visit()
    drop(page, MAPS / "lake.geojson")
    answers = {"aim.purpose": "reconnaissance", "frame.kind": "lake", "aim.variable": "zinc", "prior.cv": "30%"}
    answers |= {"lake.wind": "south-west", "lake.inlets": "south-east", "constraints.relative_sd": "20%"}
    answer(page, answers, until="lake.depth")
    page.get_by_text("From a map file").click()
    reply(page, MAPS / "lake-bed.geojson")
    question(page).get_by_role("button", name="depth", exact=True).click()
    page.locator('[data-answer="lake.depth"]').wait_for()
    answer(page, answers)
    page.locator('[data-layer="Inlets"]').wait_for(state="attached")

    plan = assert_same_plan(page, server.folder / "lake.yaml", command, tmp_path)
    assert saved(server.folder / "lake.yaml")["lake"]["depth"] == {"file": "lake-bed.geojson", "attribute": "depth"}
    assert "inlet" in [subarea.get("influence") for subarea in plan["lake"]["subareas"].values()]


def test_keys_alone_answer_and_a_reload_or_restart_loses_nothing(visit, launch, tmp_path):
    (folder := tmp_path / "work").mkdir()
    shutil.copy(MAPS / "field.geojson", folder)
    (folder / "case.yaml").write_text("format: 1\nframe: {file: field.geojson}\n")
    first = launch(folder)
    try:
        visit.ports.add(first.port)
        page = visit(first.address, case="case.yaml")
        expect(page.locator('[data-choice="reconnaissance"]')).to_be_focused()
        page.keyboard.press("Tab")
        page.keyboard.press("Enter")
        for fact, typed in (("aim.variable", "zinc and lead"), ("variables.zinc.aim.threshold", "140 mg/kg")):
            expect(page.locator(f'[data-fact="{fact}"] input')).to_be_focused()
            page.keyboard.type(typed)
            page.keyboard.press("Enter")
        expect(page.locator('[data-answer="variables.zinc.aim.threshold"]')).to_contain_text("140 mg/kg")
        fact, rows = question(page).get_attribute("data-fact"), page.locator("[data-answer]").all_inner_texts()
        page.reload()
        expect(question(page)).to_have_attribute("data-fact", fact)
        assert page.locator("[data-answer]").all_inner_texts() == rows
        page.close()
    finally:
        assert first.stop() in (0, signal.SIGTERM)
    assert sorted(file.name for file in folder.iterdir()) == ["case.yaml", "field.geojson"]

    second = visit()
    second.get_by_label("Drop a map here").set_input_files(sorted(folder.iterdir()))
    expect(question(second)).to_have_attribute("data-fact", fact)
    assert second.locator("[data-answer]").all_inner_texts() == rows


def test_change_made_elsewhere_is_shown_and_kept(visit, server):
    case = halfway(server)
    page, other = visit(case="case.yaml"), visit(case="case.yaml")
    question(other).wait_for()
    case.write_text(f"{HALFWAY}# by hand\ntitle: North field\n")
    expect(page.locator('[data-answer="title"]')).to_contain_text("North field")
    reply(page, "zinc")
    expect(other.locator('[data-answer="aim.variable"]')).to_contain_text("zinc")
    assert "# by hand\ntitle: North field" in case.read_text()

    other.close()
    good = case.read_text()
    case.write_text(f"{good}constraints: {{budgett: 5}}\n")
    expect(page.get_by_role("alert").filter(has_text="budgett")).to_contain_text("case.yaml:")
    case.write_text(good)
    question(page).wait_for()


def test_errors_stand_at_their_answer(visit, server):
    case = halfway(server)
    (server.folder / "broken.csv").write_text("nothing of use")
    page = visit(case="case.yaml")
    page.get_by_role("button", name="Why?").click()
    expect(question(page).locator(".note")).to_contain_text("Brus")
    answer(page, {"aim.variable": "zinc"}, until="prior.cv")
    reply(page, "much")
    expect(question(page).get_by_role("alert")).to_contain_text("'much'")
    expect(page.get_by_label("Your answer", exact=True)).to_have_value("much")

    page.locator('[data-answer="frame.file"]').click()
    page.get_by_label("Or take one from the folder").click()
    page.get_by_role("option", name="broken.csv").click()
    expect(page.locator('[data-fact="frame.file"]').get_by_role("alert")).to_contain_text("broken.csv")
    assert saved(case)["frame"]["file"] == "field.geojson"


def test_limit_that_cannot_be_met_offers_the_nearest_that_can(visit, server):
    page = visit()
    open_example(page, "polder")
    case = server.folder / "polder.yaml"
    page.locator('[data-answer="constraints.budget"]').click()
    answer_at_fault = page.locator('[data-fact="constraints.budget"]')
    answer_at_fault.wait_for()
    reply(page, "100")
    expect(page.locator('[data-answer="constraints.budget"]')).to_contain_text("100")
    page.get_by_role("tab", name="Advice").click()
    answer_at_fault.get_by_role("button", name="Budget: take").click()
    expect(answer_at_fault).to_have_count(0)
    assert 100 < saved(case)["constraints"]["budget"] < 20000


def test_text_of_users_stays_text(visit, server):
    markup = "<img src=x onerror=alert(1)>{{7*7}}`${7*7}`</script>"
    case = halfway(server, f"{HALFWAY}title: '{markup}'\n")
    field = json.loads((MAPS / "field.geojson").read_text())
    field["features"][0]["properties"] = {"<b>name</b>": markup}
    (server.folder / "field.geojson").write_text(json.dumps(field))
    page = visit()
    page.get_by_role("button", name=markup).click()
    expect(page.locator('[data-answer="title"]')).to_contain_text(markup)
    page.locator("path.leaflet-interactive").click()
    expect(page.locator(".leaflet-popup-content")).to_have_text(f"<b>name</b>{markup}")
    assert not page.locator("#app img, #app b").count()
    assert case.name in page.url


def test_long_work_shows_progress_and_can_be_cancelled(visit, server):
    endless = "design: {type: compact-strata, points: 20000}\nprior: {cv: 30%}\nconstraints: {budget: unknown}\n"
    case = halfway(server, HALFWAY + endless)
    page = visit(case="case.yaml", step="advice")
    page.locator(".busy", has_text="Forming compact strata").get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("The work was cancelled")).to_be_visible()
    page.locator('[data-answer="design.points"]').click()
    reply(page, "12")
    expect(page.locator('[data-answer="design.points"]')).to_contain_text("12")
    assert saved(case)["design"]["points"] == 12
