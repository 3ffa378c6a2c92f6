"""What a user does on the page."""

from playwright.sync_api import expect

FIELD = [(-150, 100), (150, 100), (170, -90), (-130, -110)]


def question(page):
    return page.locator("section[data-fact]")


def reply(page, typed):
    """Answer the question that is in view. None is "I don't know"."""
    section = question(page)
    if typed is None:
        section.get_by_role("button", name="I don't know").or_(section.get_by_text("There is none")).click()
    elif section.locator("[data-choice]").count():
        section.locator(f'[data-choice="{typed}"]').click()
    elif not isinstance(typed, str):
        section.locator("input[type=file]").set_input_files(typed)
    else:
        if (
            section.get_by_text("Type it, with details").count()
            and not section.get_by_label("Your answer").is_visible()
        ):
            section.get_by_text("Type it, with details").click()
        section.get_by_label("Your answer").fill(typed)
        section.get_by_label("Your answer").press("Enter")


def answer(page, answers, until=None):
    """Go through to the advice, or to the question `until`. Gives the facts that were asked."""
    asked, advice = [], page.get_by_role("tab", name="Advice", selected=True)
    while True:
        fresh = page.locator(f'section[data-fact]:not([data-fact="{asked[-1] if asked else ""}"])')
        fault, complete = page.locator("section .fault"), page.locator("[data-complete]")
        fresh.or_(advice).or_(complete).or_(fault).first.wait_for()
        assert not fault.count(), fault.inner_text()
        if complete.count():
            page.get_by_role("button", name="See the advice").click()
            advice.wait_for()
        if advice.count() or (fact := fresh.get_attribute("data-fact")) == until:
            return asked
        asked.append(fact)
        reply(page, answers.get(fact))


def click_map(page, right, down):
    """So many pixels from the middle."""
    box = page.locator(".map-canvas").bounding_box()
    page.mouse.move(x := box["x"] + box["width"] / 2 + right, y := box["y"] + box["height"] / 2 + down)
    page.mouse.click(x, y)


def draw(page, tool, corners):
    page.get_by_role("button", name=tool, exact=True).click()
    page.locator(".pen-bar").wait_for()
    for corner in corners:
        click_map(page, *corner)
    if corners[1:]:
        page.get_by_role("button", name="Finish").click()
    expect(page.get_by_role("button", name=tool, exact=True)).to_have_attribute("aria-pressed", "false")


def go_to(page, position="52.0, 5.6"):
    page.get_by_label("Latitude, longitude", exact=True).fill(position)
    page.get_by_role("button", name="Go", exact=True).click()
    expect(page.locator(".leaflet-control-scale")).to_contain_text(" m")


def draw_field(page):
    """From the start page to the first question, with about 3 ha in survey-map.geojson."""
    page.get_by_role("button", name="Draw the site").click()
    go_to(page)
    draw(page, "Area", FIELD)
    page.get_by_role("button", name="Edit Area 1").wait_for()
    page.get_by_role("button", name="Done").click()
    question(page).wait_for()


def open_example(page, name):
    page.locator(f'[data-example="{name}"]').click()
    page.locator("[data-answer]").first.wait_for()
