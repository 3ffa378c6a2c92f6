"""The advice. The plan on the page is always that of the saved case, and the only one that can be downloaded."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from nicegui import ui

from sondage.consultation import dials, plan_store
from sondage.errors import SondageError
from sondage.report.plan import summary, terms, wording
from sondage.survey.planning.plan import Plan
from sondage.units import count
from sondage.web.advice import parts, reasons
from sondage.web.advice.dial import DialView
from sondage.web.advice.layers import MOST_POINTS, POINTS, RESERVES, STRATA, Layer, earlier_layers, plan_layers
from sondage.web.advice.parts import Text, box
from sondage.web.desk import Desk
from sondage.web.widgets import heading, sentence
from sondage.web.work import Cancelled


@dataclass(frozen=True)
class _Advice:
    plan: Plan
    layers: list[Layer]
    folder: Path | None  #: that holds this plan


async def show(desk: Desk) -> None:
    parts.add_style(desk)
    advice = await desk.run("Planning", _advice, desk, desk.dossier.plan, replaces="plan")
    earlier = await desk.run("Drawing the map", earlier_layers, advice.plan, replaces="plan")
    _Panel(desk, advice)
    for layer in earlier:
        layer.show(desk.map, advice.plan.frame.projection)
    desk.map.fit(STRATA)


def _advice(desk: Desk, make: Callable[[], Plan]) -> _Advice:
    plan = make()
    return _Advice(plan, plan_layers(plan), plan_store.folder_of(plan, desk.dossier.path))


class _Panel:
    def __init__(self, desk: Desk, advice: _Advice) -> None:
        self.desk, self.advice, self._turns = desk, advice, 0
        self._head = box()
        with box("line") as self._actions:
            self._downloads = [
                ui.button("Report", icon="download", on_click=partial(self._download, False)),
                ui.button("Field pack", icon="download", on_click=partial(self._download, True)),
            ]
            ui.button("How?", on_click=lambda: reasons.show_how(self.advice.plan)).props("flat dense no-caps")
            others = ui.button("Alternatives", on_click=lambda: reasons.show_alternatives(self.advice.plan))
            others.props("flat dense no-caps").set_visibility(len(advice.plan.get("alternatives", ())) > 1)
        for button in self._downloads:
            button.props("unelevated no-caps padding='4px 12px'")
        self._saved = box().props("role=status")
        self._dial = DialView(self._turn)
        self._body = box().props("tabindex=-1")
        self._show(advice)

    def _show(self, advice: _Advice) -> None:
        plan, view, head, plain = advice.plan, self.desk.map, summary.head(advice.plan), self.desk.plain
        view.hide(*{layer.name for layer in self.advice.layers} - {layer.name for layer in advice.layers})
        self.advice = advice
        for layer in advice.layers:
            layer.show(view, plan.frame.projection)
        with self._head.clear():
            heading(terms.title(plan), "title")
            ui.label(plain(head.pop("Advice")[0])).classes("lead").props("aria-live=polite data-advice")
            with box("line key-figures"):
                if cost := plan.get("predicted.cost.total"):
                    ui.label(f"{sentence(terms.label(plan, 'predicted.cost.total'))}: {terms.money(plan, cost)}")
                if plan.warnings:
                    jump = ui.button(count(len(plan.warnings), "warning"), icon="warning_amber", color=None)
                    jump.props("flat dense no-caps").classes("warned").on_click(lambda: self._body.run_method("focus"))
        self._downloads[1].visible = plan.sample is not None
        self._dial.show(plan)
        self._show_folder(advice.folder)
        with self._body.clear():
            parts.warnings(plain(warning["text"]) for warning in plan.warnings)
            blocks = [*head.items(), ("Why", wording.main_reasons(plan))]
            parts.paragraphs((label, [plain(text) for text in texts if text]) for label, texts in blocks)
            self._finder()
            if assumed := wording.assumptions(plan):
                with parts.folded(f"What was assumed ({len(assumed)})"):
                    for label, value, because, _ in assumed:
                        with box(""):
                            ui.label(f"{sentence(label)}: {value}")
                            ui.label(plain(because)).classes("muted")

    def _finder(self) -> None:
        """The keyboard's way to what a click on a point tells."""
        found = {
            shape.id: (layer.name, shape)
            for layer in reversed(self.advice.layers)
            if layer.name in (POINTS, RESERVES) and isinstance(layer.content, list)
            for shape in layer.content
        }
        if not found or (points := self.advice.plan.points) is None:
            return
        if len(found) < len(points):
            ui.label(f"The map shows the first {MOST_POINTS:,} points. The field pack has all.").classes("note")

        def tell() -> None:
            with told.clear():
                if which.value:
                    layer, shape = found[which.value]
                    parts.paragraphs((label, [text]) for label, text in shape.rows)
                    self.desk.map.open_popup(layer, shape.id)

        which = ui.select(list(found), label="Find a point", with_input=True, on_change=tell)
        which.props("dense outlined options-dense").classes("finder")
        told = box().props("aria-live=polite data-point")

    async def _turn(self, dial: dials.Dial, value: float) -> None:
        desk, dossier = self.desk, self.desk.dossier
        self._turns += 1
        turn, advice, fault = self._turns, self.advice, None
        self._wait(True)
        try:
            make = partial(dials.plan_at, dossier, dial, value)
            work = partial(_advice, desk, make) if value != dial.now else lambda: self.advice
            advice = await desk.run("Planning", work, replaces="plan")
        except Cancelled:
            pass
        except SondageError as error:
            fault = f"No plan for {dial.words(value)}, so nothing was changed. {desk.in_words(error)}"
        if turn != self._turns or self._head.is_deleted:
            return None
        if advice.plan is not self.advice.plan:
            try:
                is_saved = dials.adopt(dossier, dial, value, advice.plan)
            except SondageError as error:
                is_saved = False
                desk.tell(desk.in_words(error))
            desk.changed()
            if not is_saved:
                return await desk.go("advice")
        self._wait(False)
        self._show(advice)
        if fault:
            with self._dial.faults:
                ui.label(fault).classes("fault").props("role=alert")
        return None

    def _wait(self, waiting: bool) -> None:
        self._dial.faults.clear()
        for part in (self._head, self._actions, self._saved, self._body):
            part.classes(add="waiting") if waiting else part.classes(remove="waiting")
        for button in self._downloads:
            button.enabled = not waiting

    async def _download(self, pack: bool) -> None:
        desk, advice = self.desk, self.advice
        try:
            folder = await desk.run(
                "Writing the plan", plan_store.store, advice.plan, desk.dossier.path, replaces="plan"
            )
            content = await desk.run("Packing", plan_store.field_pack, folder, replaces="plan") if pack else None
        except plan_store.Outdated as error:
            desk.tell(f"{desk.in_words(error)} The new plan is shown.")
            desk.dossier.cache.clear()
            return await desk.go("advice")
        except SondageError as error:
            with self._saved.clear():
                desk.fault(error)
            return None
        self.advice = _Advice(advice.plan, advice.layers, folder)
        self._show_folder(folder)
        desk.download(content or folder / "report.html", f"{folder.name}-{'field-pack.zip' if pack else 'report.html'}")
        return None

    def _show_folder(self, folder: Path | None) -> None:
        with self._saved.clear():
            if folder:
                with box("line muted"):
                    ui.label(f"This plan is in the folder {self.desk.name_of(folder)}.")
                    Text("a", "Open the report").props("target=_blank").props["href"] = self.desk.link(
                        folder / "report.html"
                    )
                if edited := plan_store.edited_files(folder):
                    parts.warnings(
                        [f"Changed since Sondage wrote them, and downloaded as they are: {', '.join(edited)}."]
                    )
            elif others := plan_store.stored_plans(self.desk.dossier.path):
                where = self.desk.name_of(others[0].folder)
                ui.label(
                    f"This is not the plan that was saved in the folder {where}. That stays as it is; a download "
                    "makes a new folder."
                ).classes("note")
