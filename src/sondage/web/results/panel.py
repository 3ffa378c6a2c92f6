"""The results. A verdict is on the page only while it is that of the file, the plan and the choices shown with it."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from nicegui import ui

from sondage.consultation import judging
from sondage.consultation.judging import Judged, Submission
from sondage.consultation.plan_store import Stored, stored_plans
from sondage.consultation.plan_terms import changes_since, told_apart
from sondage.errors import InputError, SondageError
from sondage.hints import without_hints
from sondage.report.estimate.summary import Grid, blocks
from sondage.survey.estimation.estimate import Estimation
from sondage.survey.estimation.stored import open_plan
from sondage.web.advice import parts
from sondage.web.advice.layers import STRATA
from sondage.web.advice.parts import box
from sondage.web.desk import Desk
from sondage.web.results import settling
from sondage.web.results.layers import result_layers
from sondage.web.widgets import chip, heading, option, sentence
from sondage.web.work import Cancelled

_BANNERS = {
    "pass": ("Passed", "passed"),
    "fail": ("Not passed", "failed"),
    "undecided": ("Not passed: undecided", "open"),
    "part": ("No verdict on the site: only a part is judged", "open"),
}
_OUTDATED = ("Passed by the saved plan, but the case has changed", "open")
_DOWNLOADS = {".html": "Report", ".xlsx": "Workbook", ".csv": "Map as a table", ".json": "JSON"}
_FIRST_COLUMNS = ("Layer", "Part", "Verdict", "Test", "Class")
_MOST_FAULTS, _MOST_READINGS = 5, 300


async def show(desk: Desk) -> None:
    parts.add_style(desk)
    if not (plans := stored_plans(desk.dossier.path)):
        heading("No plan has been saved yet", "title")
        ui.label("Results are held against the plan that went to the field. Download its report or field pack first.")
        ui.button("To the advice", on_click=lambda: desk.go("advice")).props("unelevated no-caps").classes("self-start")
        return
    panel = _Panel(desk, plans)
    if last := judging.recall([one.folder for one in plans], desk.folder):
        await panel.judge(last)


def _table(grid: Grid) -> None:
    """The verdict comes before the figures, where a narrow panel cannot cut it off."""
    first = [grid.header.index(name) for name in _FIRST_COLUMNS if name in grid.header]
    order = list(dict.fromkeys([0, *first, *range(len(grid.header))]))
    parts.table([grid.header[at] for at in order], ([without_hints(row[at]) for at in order] for row in grid.rows))


class _Panel:
    def __init__(self, desk: Desk, plans: list[Stored]) -> None:
        self.desk, self.plans = desk, plans
        self._layers: list[str] = []
        self._submission: Submission | None = None
        self._body = box().props("tabindex=-1")
        with self._body:
            heading("The laboratory's results", "title")
            ui.label("The results sheet of the field pack, filled in, or the laboratory's own table.").classes("muted")
        desk.upload("Drop the laboratory's file here", self._arrived)
        for file in judging.files_at_hand(desk.dossier, [one.folder for one in plans]):
            chip(f"Use {desk.name_of(file)}", partial(self._arrived, [file])).classes("self-start")
        ui.timer(2, self._watch)

    async def _arrived(self, files: list[Path]) -> None:
        """Nothing is guessed: plans of one case have the same ids, and two files may each hold results."""
        self.plans = stored_plans(self.desk.dossier.path)
        if not self.plans:
            return await self.desk.go("results")
        if len(files) == len(self.plans) == 1:
            return await self._start(files[0], self.plans[0].folder)
        self.desk.show_site(True)
        with self._cleared():
            if len(files) > 1:
                heading("Which file holds the results?", "title")
                for file in files:
                    option(file.name, "", partial(self._arrived, [file]))
            else:
                heading("By which plan were the samples taken?", "title")
                ui.label(self.desk.name_of(files[0])).classes("muted")
                self._offer(files[0], self.plans)
        self._body.run_method("focus")
        return None

    def _offer(self, file: Path, plans: list[Stored]) -> None:
        terms = told_apart([one.folder for one in self.plans], self.desk.dossier.knowledge)
        for one in plans:
            option(one.description, sentence(terms.get(one.folder, "")), partial(self._start, file, one.folder))

    def _judged(self, submission: Submission) -> tuple[Judged | SondageError, list[str], list[Path]]:
        """For the worker. With how the case has changed since the plan, or the plans that a refused file fits."""
        try:
            changes = changes_since(open_plan(submission.plan), self.desk.dossier)
            return judging.judge(submission, self.desk.folder, changes), changes, []
        except SondageError as error:
            return error, [], judging.plans_fitting(error, [one.folder for one in self.plans])

    async def _start(self, file: Path, plan: Path) -> None:
        await self.judge(Submission.of(file, plan))

    async def _watch(self) -> None:
        if (shown := self._submission) and not shown.has_its_plan:
            self.desk.tell(
                "The saved plan was replaced elsewhere. Drop the file again, and say which plan was sampled."
            )
            await self.desk.go("results")
        elif shown and not shown.is_current:
            self.desk.tell(f"{shown.file.name} has changed, and is read afresh.")
            await self._start(shown.file, shown.plan)

    def _cleared(self) -> ui.element:
        self._submission = None
        self.desk.map.hide(*self._layers)
        return self._body.clear()

    async def judge(self, submission: Submission) -> None:
        desk = self.desk

        async def say(fact: str, key: str, value: str | None) -> None:
            await self.judge(submission.saying(fact, key, value))

        with self._cleared():
            waiting = ui.label(f"Reading {submission.file.name}...").classes("muted")
        try:
            found, changes, fitting = await desk.run("Estimating", self._judged, submission, replaces="estimate")
        except Cancelled:
            found, changes, fitting = SondageError("The work was stopped. Drop the file again to start anew."), [], []
        except SondageError as error:
            found, changes, fitting = error, [], []
        if waiting.is_deleted:
            return
        self._submission = submission
        desk.show_site(not isinstance(found, Judged))
        with self._body.clear():
            if isinstance(found, Judged):
                self._verdict(found, changes, submission, say)
            else:
                self._banner("No verdict", "open", ["The file could not be judged as it is."], submission)
                settling.refusal(desk, found, say)
                if fitting:
                    heading("It fits this plan" if len(fitting) == 1 else "It fits these plans")
                    self._offer(submission.file, [one for one in self.plans if one.folder in fitting])
                settling.settled(desk, submission, say)
            settling.other_settings(desk, say)
        self._body.run_method("focus")
        if isinstance(found, Judged):
            await self._draw(found.leading)

    def _banner(
        self, title: str, look: str, texts: list[str], submission: Submission, changes: Sequence[str] = ()
    ) -> None:
        with box(f"stack verdict {look}").props("role=status"):
            heading(title, "title")
            if changes:
                ui.label("This verdict is of the saved plan. The case now differs:").classes("text-weight-bold")
                with ui.element("ul").classes("list-disc q-pl-md q-mb-sm"):
                    for text in changes:
                        parts.Text("li", sentence(text))
            for text in texts:
                ui.label(parts.plain(text))
        plan = next(one.description for one in self.plans if one.folder == submission.plan)
        ui.label(f"{self.desk.name_of(submission.file)}, held against the plan in the folder {plan}.").classes("muted")
        if len(self.plans) > 1:
            chip("Choose another plan", partial(self._arrived, [submission.file])).classes("self-start")

    def _verdict(self, judged: Judged, changes: list[str], submission: Submission, say: settling.Say) -> None:
        found = blocks(judged.found)
        texts = {block[0]: list(map(without_hints, block[1])) for block in found if not isinstance(block, Grid)}
        said = texts.pop("Verdict") or ["Nothing is tested against a limit."]
        banner = _OUTDATED if changes and judged.outcome == "pass" else _BANNERS.get(judged.outcome, (judged.made, ""))
        self._banner(*banner, said, submission, changes)
        self._faults(judged.faults[:_MOST_FAULTS], say)
        if others := judged.faults[_MOST_FAULTS:]:
            with parts.folded(f"More without an estimate ({len(others)})"):
                self._faults(others, say)
        del texts["Warnings"]
        parts.warnings(judged.warnings)
        settling.settled(self.desk, submission, say)
        with box("line"):
            for file in sorted(judged.files, key=lambda file: file.suffix != ".html"):
                button = ui.button(
                    _DOWNLOADS.get(file.suffix, file.name),
                    icon="download",
                    on_click=partial(self._download, judged, file),
                )
                button.props(f"{'unelevated' if file.suffix == '.html' else 'flat'} no-caps padding='4px 12px'")
        for grid in (block for block in found if isinstance(block, Grid)):
            _table(grid)
        if legend := " ".join(texts.pop("", ())):
            ui.label(legend).classes("muted")
        if len(each := judged.each) > 1 and judged.leading.plan and judged.leading.plan.get("site.mapped"):
            shown = next(name for name, one in each.items() if one is judged.leading)
            which = ui.select(
                list(each), label="On the map", value=shown, on_change=lambda event: self._draw(each[event.value])
            )
            which.props("dense outlined options-dense")
        assumed = texts.pop("Assumed")
        parts.paragraphs(texts.items())
        if header_and_rows := judged.readings:
            header, rows = header_and_rows
            with parts.folded(f"Each result as it was read ({len(rows):,})"):
                parts.table(header, rows[:_MOST_READINGS])
                if len(rows) > _MOST_READINGS:
                    ui.label("The others are in the JSON.").classes("muted")
        if assumed:
            with parts.folded(f"What was assumed ({len(assumed)})"):
                for text in assumed:
                    ui.label(parts.plain(text)).classes("muted")

    def _faults(self, faults: list[tuple[str, InputError]], say: settling.Say) -> None:
        for who, fault in faults:
            heading(f"No estimate of {who}")
            settling.refusal(self.desk, fault, say)

    def _download(self, judged: Judged, file: Path) -> None:
        """From memory, since another estimate may have replaced the file meanwhile."""
        self.desk.download(judged.files[file], f"{file.parent.name}-{file.name}")

    async def _draw(self, estimation: Estimation) -> None:
        view, shown = self.desk.map, self._submission
        with suppress(Cancelled):
            try:
                layers, projection = await self.desk.run(
                    "Drawing the map", result_layers, estimation, replaces="estimate"
                )
            except InputError as error:
                return self.desk.tell(f"The results cannot be shown on the map. {self.desk.in_words(error)}")
            if shown is self._submission:
                view.hide(*self._layers)
                self._layers = [layer.name for layer in layers]
                view.place(projection)
                for layer in layers:
                    layer.show(view, projection)
                view.fit(STRATA)
        return None
