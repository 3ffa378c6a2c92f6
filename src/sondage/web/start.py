"""Where a consultation begins: a map, a drawing, a case of the folder or an example."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from functools import partial
from pathlib import Path

from nicegui import ui

from sondage.consultation import shelf
from sondage.errors import SondageError
from sondage.web import widgets
from sondage.web.answer_form import folder_files, main_file
from sondage.web.desk import Desk

#: Opens a case at a step, with this map as its first answer.
Opener = Callable[..., Awaitable[None]]


async def show(desk: Desk, open_case: Opener) -> None:
    async def from_map(file: Path) -> None:
        await open_case(shelf.unused(desk.folder, file.stem), map_file=file)

    async def dropped(files: list[Path]) -> None:
        cases = [file for file in files if file.suffix.lower() in shelf.CASE_SUFFIXES]
        await (open_case(cases[0]) if cases else from_map(main_file(files)))

    async def from_example(name: str) -> None:
        try:
            case = await desk.run("Copying the example", _copy, name, desk.folder, cancellable=False)
        except SondageError as error:
            return desk.tell(desk.in_words(error))
        return await open_case(case)

    widgets.heading("Plan a survey", "title")
    ui.label("Start from the map of your site. Sondage asks a few questions, and shows where to sample.").classes(
        "muted"
    )
    with ui.element("div").classes("stack tight"):
        desk.upload("Drop a map here, or choose it. Of a shapefile, take all parts.", dropped)
        folder_files(desk, "Or take a map from the folder", from_map)
        with ui.element("div").classes("pair"):
            new = partial(shelf.unused, desk.folder, "survey")
            widgets.option("Draw the site", "", lambda: open_case(new(), "drawing"))
            widgets.option("Go on without a map", "", lambda: open_case(new()))
    cases, examples = await desk.run("Looking in the folder", lambda: (shelf.cases_in(desk.folder), shelf.examples()))
    if cases:
        widgets.heading("Cases in this folder")
        with ui.element("div").classes("shelf"):
            for file, title in cases.items():
                name = desk.name_of(file)
                widgets.option(title or name, name if title else "", partial(open_case, file)).props["data-case"] = name
    widgets.heading("Examples")
    with ui.element("div").classes("shelf"):
        for name, case in sorted(examples.items(), key=lambda item: ("-" in item[0], item[0])):
            widgets.option(case["title"], "", partial(from_example, name)).props["data-example"] = name


def _copy(name: str, folder: Path) -> Path:
    """Where an earlier copy has been worked on, the new one gets a folder of its own."""
    try:
        return folder / shelf.copy_example(name, folder)[0]
    except shelf.NameTaken:
        own = shelf.unused(folder, f"{name}-example", "")
        return own / shelf.copy_example(name, own)[0]
