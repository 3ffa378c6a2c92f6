"""Paragraphs, tables and dialogs. Whatever they are given stays text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from nicegui import ui

from sondage.web.desk import Desk
from sondage.web.widgets import heading, named, sentence


class Text(ui.label):
    """A label with a tag of its own."""

    def __init__(self, tag: str, text: str, classes: str = "") -> None:
        super().__init__(text)
        self.tag = tag
        self.classes(classes)


def add_style(desk: Desk) -> None:
    if "advice_style" not in desk.client.storage:
        desk.client.storage["advice_style"] = True
        ui.add_css(Path(__file__).with_name("advice.css"))


def box(classes: str = "stack") -> ui.element:
    return ui.element("div").classes(classes)


def plain(text: str) -> str:
    return text.replace("`", "")


def paragraphs(blocks: Iterable[tuple[str, Sequence[str]]]) -> None:
    """Each beside its label. Empty ones are left out."""
    with ui.element("dl").classes("facts"):
        for label, texts in blocks:
            if any(texts):
                Text("dt", label)
                with ui.element("dd"):
                    for text in filter(None, texts):
                        Text("p", plain(text))


def warnings(texts: Iterable[str]) -> None:
    for text in texts:
        ui.label(plain(text)).classes("warning")


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    with grid(header, "figures"):
        for row in rows:
            with ui.element("tr"):
                for cell in row:
                    Text("td", cell)


@contextmanager
def grid(header: Sequence[str], classes: str = "") -> Iterator[None]:
    """A table, for the caller to put rows in."""
    with box(f"grid {classes}").props("tabindex=0"), ui.element("table"):
        with ui.element("thead"), ui.element("tr"):
            for cell in header:
                Text("th", sentence(cell))
        with ui.element("tbody"):
            yield


@contextmanager
def folded(title: str) -> Iterator[None]:
    with ui.element("details").classes("folded"):
        Text("summary", title)
        with box():
            yield


@contextmanager
def dialog(title: str, classes: str = "") -> Iterator[ui.dialog]:
    """It opens at once, and is gone when closed."""
    with ui.dialog() as window, named(ui.card(), title).classes(f"sheet {classes}"):
        with box("sheet-head"):
            heading(title, "title")
            named(ui.button(icon="close", on_click=window.close), "Close").props("flat round dense")
        with box("stack sheet-body"):
            yield window
    window.on("hide", window.delete)
    window.open()
