"""Drawing in a real browser. Sizes are held against the arithmetic of Web Mercator, and typed corners."""

import math

import pytest
import shapely
import yaml

pytest.importorskip("playwright", reason="needs Playwright")
from browsing import click_map, draw, go_to, question  # noqa: E402
from playwright.sync_api import expect  # noqa: E402

from sondage.files.maps.features import read_map  # noqa: E402

#: Square metres in a pixel at 52 degrees north and zoom 17. The ellipsoid adds 0.16%.
PIXEL = (40_075_016.7 * math.cos(math.radians(52)) / 2**25) ** 2


def area(file, **options):
    return shapely.area(read_map(file, **options).geometries).sum()


def square(size, right=0):
    return [(right - size, -size), (right + size, -size), (right + size, size), (right - size, size)]


def test_lake_with_an_island_a_zone_to_keep_out_of_and_an_inlet_can_be_edited_again(visit, server):
    page = visit()
    page.get_by_role("button", name="Draw the site").click()
    go_to(page)
    draw(page, "Area", square(200))
    draw(page, "Hole", square(40))
    draw(page, "Keep out", square(30, right=120))
    draw(page, "inlet", [(-200, 0)])
    page.get_by_role("button", name="Edit Inlet 1").wait_for()
    lake = server.folder / "survey-map.geojson"
    assert area(lake) == pytest.approx((400**2 - 80**2) * PIXEL, rel=0.005)
    assert area(server.folder / "survey-keep-out.geojson") == pytest.approx(60**2 * PIXEL, rel=0.005)
    case = yaml.safe_load((server.folder / "survey.yaml").read_text())
    assert case["frame"] == {"file": lake.name, "exclude": {"file": "survey-keep-out.geojson"}, "kind": "lake"}
    assert case["lake"] == {"inlets": {"file": "survey-inlets.geojson"}}

    page.reload()
    page.get_by_role("button", name="Edit Area 1").click()
    page.locator(".corner").first.wait_for()
    boxes = [corner.bounding_box() for corner in page.locator(".corner").all()]
    left, right = (pick(box["x"] for box in boxes) + 7 for pick in (min, max))
    top = min(box["y"] for box in boxes) + 7
    page.mouse.move(left, top)
    page.mouse.down()
    page.mouse.move((left + right) / 2 - 20, top, steps=3)
    page.mouse.up()
    page.get_by_role("button", name="Finish").click()
    page.get_by_role("button", name="Undo the last change").wait_for()
    lost = (0.5 - 20 / (right - left)) / 2
    assert area(lake) == pytest.approx((400**2 * (1 - lost) - 80**2) * PIXEL, rel=0.01)
    page.get_by_role("button", name="Done").click()
    for layer in ("Area", "Kept out", "Inlets"):
        page.locator(f'[data-layer="{layer}"]').wait_for()


def test_area_is_made_by_keys_alone_and_on_a_local_grid(visit, server):
    page = visit(case="yard.yaml", step="drawing")
    page.get_by_role("checkbox", name="No position").press("Space")
    page.get_by_label("x, y", exact=True).wait_for()
    page.get_by_role("button", name="Area", exact=True).press("Enter")
    expect(page.locator(".map-canvas")).to_be_focused()
    for key in ["Space", "ArrowRight", "ArrowRight", "Space", "ArrowUp", "Space"]:
        page.keyboard.press(key)
    expect(page.locator(".pen-bar")).to_contain_text("About 2,280 m²")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Edit Area 1").wait_for()
    assert area(server.folder / "yard-map.geojson", crs="local") == pytest.approx(2280, rel=0.005)

    page.get_by_role("button", name="Keep out", exact=True).press("Enter")
    page.get_by_text("Type the corners instead").click()
    page.get_by_label("x, y; one on each line").fill("70, 2\n80, 2\n80, 12\n70, 12")
    page.get_by_role("button", name="Add", exact=True).press("Enter")
    expect(page.locator(".drawn").last).to_contain_text("100 m2")
    page.get_by_role("button", name="Done").press("Enter")
    question(page).wait_for()
    page.locator('[data-layer="Kept out"]').wait_for()


def test_a_figure_in_hand_is_finished_or_asked_about(visit, server):
    def begin(tool, corners):
        page.get_by_role("button", name=tool, exact=True).click()
        expect(page.get_by_role("button", name=tool, exact=True)).to_have_attribute("aria-pressed", "true")
        expect(page.locator(".pen-bar")).to_contain_text("first corner")
        for corner in corners:
            click_map(page, *corner)

    page = visit(case="yard.yaml", step="drawing")
    go_to(page)
    draw(page, "Area", square(200))
    page.get_by_role("button", name="Edit Area 1").wait_for()
    begin("Hole", square(20))
    begin("Keep out", square(30, right=120)[:2])
    assert area(server.folder / "yard-map.geojson") == pytest.approx((400**2 - 40**2) * PIXEL, rel=0.005)

    page.get_by_role("tab", name="Questions").click()
    expect(page.get_by_role("alert")).to_contain_text("too few corners")
    page.get_by_role("button", name="Go on drawing").click()
    for corner in square(30, right=120)[2:]:
        click_map(page, *corner)
    page.get_by_role("button", name="Done").click()
    question(page).wait_for()
    assert area(server.folder / "yard-keep-out.geojson") == pytest.approx(60**2 * PIXEL, rel=0.005)

    page.get_by_role("button", name="Draw on the map").last.click()
    begin("Keep out", square(30, right=-120))
    page.get_by_role("button", name="Remove Keep out 1").click()
    page.get_by_role("button", name="Discard it").click()
    expect(page.locator(".drawn")).to_have_count(1)


def test_water_courses_join_and_nothing_is_drawn_from_afar(visit, server):
    page = visit(case="ditches.yaml", step="drawing")
    page.get_by_role("button", name="Water course").click()
    page.locator(".pen-bar").wait_for()
    click_map(page, 0, 0)
    click_map(page, 50, 0)
    page.get_by_role("button", name="Finish").click()
    expect(page.get_by_role("alert")).to_contain_text("too far out")
    assert not list(server.folder.iterdir())

    go_to(page)
    draw(page, "Water course", [(-200, 0), (200, 0)])
    draw(page, "Water course", [(30, 150), (30, 5)])
    page.get_by_role("button", name="Edit Water course 2").wait_for()
    first, second = read_map(server.folder / "ditches-map.geojson").geometries
    assert first.distance(second) < 1e-6
    assert second.length == pytest.approx(150 * math.sqrt(PIXEL), rel=0.005)
