"""One question, with the controls that its kind of answer calls for."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Sequence
from pathlib import Path

from nicegui import ui

from sondage.consultation.answers import UNKNOWN, as_typed, choices_of
from sondage.consultation.prompts import Prompt, terms_in
from sondage.consultation.shelf import files_in
from sondage.errors import SondageError
from sondage.files.layers.sources import MAP_SUFFIXES
from sondage.files.maps.selection import list_attributes
from sondage.files.rasters import RASTER_SUFFIXES
from sondage.files.yaml import Node
from sondage.files.yaml_edit import flow_text
from sondage.inference.specs import Spec
from sondage.web import widgets
from sondage.web.desk import Desk

_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_READABLE = {*MAP_SUFFIXES, *_TABLES, *RASTER_SUFFIXES}
_MOST_CHIPS = 24


def main_file(files: Sequence[Path]) -> Path:
    """Of files that were dropped together, the one that stands for them all."""
    order = (
        ".shp",
        ".tab",
        ".mif",
        *sorted(MAP_SUFFIXES - {".xml", ".json"}),
        ".json",
        *RASTER_SUFFIXES,
        *_TABLES,
        ".xml",
    )
    return min(files, key=lambda file: order.index(file.suffix.lower()) if file.suffix.lower() in order else len(order))


def folder_files(desk: Desk, label: str, on_pick: Callable[[Path], Awaitable[None]]) -> None:
    files = {desk.name_of(file): file for file in files_in(desk.folder) if file.suffix.lower() in _READABLE}
    if files:
        select = ui.select(list(files), label=label, with_input=True).props("outlined dense options-dense")
        select.on_value_change(lambda event: on_pick(files[event.value]) if event.value else None)


class AnswerForm:
    """`submit` gets the answer as a person would type it. `typed` is what the field starts with."""

    def __init__(
        self,
        desk: Desk,
        prompt: Prompt,
        submit: Callable[[str], Awaitable[None]],
        typed: str = "",
        *,
        can_draw: bool = False,
        leave: tuple[str, Callable[[], Awaitable[None]]] | None = None,
    ) -> None:
        self.desk, self.prompt, self.submit = desk, prompt, submit
        self.field: ui.input | None = None
        self.more: ui.expansion | None = None
        spec, variants = prompt.spec, prompt.spec.variants()
        names_a_file = any(one.type == "path" for one in variants)
        with ui.element("section").classes("stack question") as section:
            section.props["data-fact"] = prompt.fact
            widgets.named(section, prompt.text)
            widgets.heading(prompt.text, "title")
            self.faults = ui.element("div").classes("stack vanishing")
            with ui.element("div").classes("stack tight") as controls:
                if spec.type == "boolean" or spec.choices:
                    self._choices({"yes": "", "no": ""} if spec.type == "boolean" else dict(prompt.choices), typed)
                elif names_a_file:
                    self._files(can_draw)
                    if spec.type != "path":
                        self.more = ui.expansion("Type it, with details", value=bool(typed)).props("dense")
                        with self.more, _column():
                            self._field(typed)
                else:
                    self._field(typed)
                    if any("file" in one.fields for one in variants):
                        self._draw_button(can_draw)
                        with ui.expansion("From a map file").props("dense"), _column():
                            self._files(False)
            with ui.element("div").classes("line actions"):
                unknown = "There is none" if prompt.may_be_none or names_a_file else "I don't know"
                widgets.quiet(unknown, lambda: submit(UNKNOWN))
                why = widgets.quiet("Why?" if prompt.reasons else "What is this?", self._explain)
                ui.space()
                if leave:
                    widgets.quiet(*leave)
            if prompt.assumed:
                ui.label(f"If you do not know, {prompt.assumed} is assumed.").classes("muted")
            self.why, self.explanation = why.props("aria-expanded=false"), self._explanation()
            why.visible = bool(self.explanation.default_slot.children)
        widgets.focus(controls)

    def refuse(self, error: SondageError) -> None:
        self.faults.clear()
        with self.faults:
            self.desk.fault(error)
        if self.more:
            self.more.open()

    def _choices(self, choices: dict[str, str], now: str) -> None:
        for choice, meaning in choices.items():
            text = widgets.sentence(meaning or choice.replace("-", " "))
            detail = choice.replace("-", " ") if meaning and choice.replace("-", " ") not in meaning else ""
            button = widgets.option(text, detail, lambda choice=choice: self.submit(choice))  # type: ignore[misc]
            button.props["data-choice"] = choice
            button.classes("chosen" if choice == now else "")

    def _field(self, typed: str) -> None:
        prompt = self.prompt
        with ui.element("div").classes("entry"):
            field = self.field = ui.input(value=typed, autocomplete=list(prompt.names[_MOST_CHIPS:]))
            widgets.named(field, "Your answer").props("outlined dense autocomplete=off")
            field.props["suffix"] = prompt.unit
            field.on("keydown.enter", self._enter, js_handler="(event) => event.repeat || emit()")
            widgets.once(ui.button("Next").props("unelevated no-caps"), self._enter)
        if hints := ". ".join(filter(None, (prompt.form, prompt.several))):
            ui.label(f"{hints}.").classes("muted")
        listed = [
            choice for one in prompt.spec.variants() if one.type == "list" and one.of for choice in choices_of(one.of)
        ]
        with ui.element("div").classes("line vanishing"):
            for name in [*choices_of(prompt.spec), *prompt.names[:_MOST_CHIPS]]:
                widgets.chip(name, lambda name=name: self.submit(as_typed(Node(name))))  # type: ignore[misc]
            for name in listed:
                widgets.chip(name, lambda name=name: self._toggle(field, name))  # type: ignore[misc]

    def _toggle(self, field: ui.input, name: str) -> None:
        text = field.value or ""
        names = [] if "{" in text else [one.strip() for one in text.strip("[] ").split(",") if one.strip()]
        field.value = ", ".join([one for one in names if one != name] if name in names else [*names, name])

    async def _enter(self) -> None:
        if self.field:
            await self.submit(self.field.value or "")

    def _files(self, can_draw: bool) -> None:
        self.desk.upload("Drop the file here, or choose it", lambda files: self._take(main_file(files)))
        folder_files(self.desk, "Or take one from the folder", self._take)
        self.attributes = ui.element("div").classes("line vanishing")
        self._draw_button(can_draw)

    def _draw_button(self, can_draw: bool) -> None:
        async def draw() -> None:
            self.desk.kept["to draw"] = self.prompt.fact
            await self.desk.go("drawing")

        if can_draw:
            ui.button("Draw on the map", icon="draw", on_click=draw).props("outline no-caps")

    async def _take(self, file: Path) -> None:
        """A map of a property, such as the depth, also needs the attribute that holds it."""
        name, spec = Node(self.desk.name_of(file)), self.prompt.spec
        if not any("file" in one.fields for one in spec.variants()):
            return await self.submit(as_typed(name))
        if not _needs_attribute(spec):
            return await self._offer(Node({"file": name}))
        try:
            attributes = await self.desk.run("Reading the map", list_attributes, file)
        except SondageError as error:
            self.refuse(error)
            return await self._offer(Node({"file": name}))
        if not attributes:
            return await self._offer(Node({"file": name}))
        self.attributes.clear()
        with self.attributes:
            ui.label("Its attribute:").classes("muted")
            for attribute in attributes:
                answer = Node({"file": name, "attribute": Node(attribute)})
                widgets.chip(attribute, lambda answer=answer: self._offer(answer))  # type: ignore[misc]
        return None

    async def _offer(self, answer: Node) -> None:
        """It stays in the field, to be added to if it is refused."""
        if self.field:
            self.field.value = flow_text(answer)
        await self._enter()

    def _explanation(self) -> ui.element:
        with ui.element("div").classes("stack tight note") as box:
            for because, _, source in self.prompt.reasons:
                with ui.element("div"):
                    ui.label(self.desk.plain(because))
                    ui.label(source).classes("muted source")
            if self.prompt.spec.help:
                ui.label(self.desk.plain(self.prompt.spec.help))
            for term, meaning in terms_in(self.desk.dossier.knowledge, self.prompt.spec):
                ui.label(f"{widgets.sentence(term)}: {meaning}").classes("muted")
        box.visible = False
        return box

    def _explain(self) -> None:
        self.explanation.visible = not self.explanation.visible
        self.why.props["aria-expanded"] = str(self.explanation.visible).lower()
        target = f"getHtmlElement({self.explanation.id})"
        self.desk.client.run_javascript(f"setTimeout(() => {target}?.scrollIntoView({{block: 'nearest'}}), 50)")


def _column() -> ui.element:
    return ui.element("div").classes("stack tight")


def _needs_attribute(spec: Spec) -> bool:
    return bool(spec.values_in) and any("attribute" in one.fields for one in spec.variants())
