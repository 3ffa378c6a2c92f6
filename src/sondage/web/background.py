"""What lies under the map: nothing, the user's own GeoTIFF, or a tile service that the user has switched on."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from nicegui import ui

from sondage.consultation.shelf import files_in
from sondage.errors import InputError, SondageError
from sondage.files.rasters import is_raster
from sondage.frames.crs import Projection
from sondage.web.advice import parts
from sondage.web.advice.parts import box
from sondage.web.desk import Desk
from sondage.web.widgets import chip, heading
from sondage.web.work import Cancelled

if TYPE_CHECKING:
    from sondage.web.advice.surfaces import Picture

_LAYER, _MOST_OFFERED = "Background", 8
_TOLD = (
    "Your browser asks the service for the pieces of map in view. That reveals to it, and to whoever runs it, where "
    "the site lies and your internet address. It holds for every site that you open until you switch it off or stop "
    "Sondage."
)


@dataclass(frozen=True)
class Tiles:
    template: str
    attribution: str

    @classmethod
    def of(cls, template: str, attribution: str) -> Tiles:
        """
        >>> Tiles.of(" https://tiles.example/{z}/{x}/{-y}.png", "Us").template
        'https://tiles.example/{z}/{x}/{-y}.png'
        """
        template, attribution = template.strip(), attribution.strip()
        places = set(re.findall(r"\{([^{}]*)\}", template.replace("{-y}", "{y}")))
        is_address = False
        with suppress(ValueError):
            is_address = urlsplit(template).scheme in ("http", "https") and bool(urlsplit(template).hostname)
        if not is_address or places - {"s", "r"} != {"z", "x", "y"}:
            raise InputError("this is no address of tiles", "Write it like https://tiles.example/{z}/{x}/{y}.png")
        if not attribution:
            raise InputError("the service must be credited on the map", "Give the attribution that it asks for.")
        return cls(template, attribution)


_OSM = Tiles(
    "https://tile.openstreetmap.org/{z}/{x}/{y}.png", "© OpenStreetMap contributors (openstreetmap.org/copyright)"
)
_OSM_POLICY = "https://operations.osmfoundation.org/policies/tiles/"
#: By the folder that is served. It is not saved, so that no file can switch a service on.
_chosen: dict[Path, Tiles | Path] = {}


def control(desk: Desk) -> None:
    """The button on the map."""
    parts.add_style(desk)
    background = _Background(desk)
    button = ui.button("Background", icon="layers", on_click=background.ask)
    button.props("flat dense no-caps padding='2px 10px'").classes("background-button")
    desk.on_change(background.case_changed)
    ui.timer(1, background.follow_tiles)


class _Background:
    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self._dossier: object = None
        self._shown: tuple[Tiles | Path | None, Projection | None] = (None, None)

    async def follow(self) -> None:
        """Another site needs another part of the picture, and tiles do not fit a local grid."""
        if self._shown != (wanted := (_chosen.get(self.desk.folder), self.desk.projection)):
            self._shown = wanted
            try:
                await self._show(*wanted)
            except Cancelled:
                self._shown = (None, None)
            except SondageError as error:
                self.desk.map.hide(_LAYER)
                self.desk.tell(f"No background. {self.desk.in_words(error)}")

    async def case_changed(self) -> None:
        """A case that has just been opened starts with an empty map."""
        if self._dossier is not self.desk.dossier:
            self._dossier, self._shown = self.desk.dossier, (None, None)
        await self.follow()

    async def follow_tiles(self) -> None:
        """A service that is switched off on one page is off on all."""
        if isinstance(self._shown[0], Tiles):
            await self.follow()

    async def _show(self, chosen: Tiles | Path | None, site: Projection | None) -> None:
        view = self.desk.map
        if isinstance(chosen, Path):
            picture = await self.desk.run("Reading the background", _picture, chosen, site, replaces=_LAYER)
            view.show_image(_LAYER, picture.png, picture.bounds, level=1, keep=True)
            if site is None:
                view.fit(_LAYER)
        elif chosen is None:
            view.hide(_LAYER)
        elif site and not site.has_earth:
            raise InputError("the site's map has no known place on earth, so no tiles fit it")
        else:
            view.show_tiles(_LAYER, chosen.template, chosen.attribution)

    def ask(self) -> None:
        desk = self.desk

        async def choose(chosen: Tiles | Path | None) -> None:
            faults.clear()
            try:
                await self._show(chosen, site := desk.projection)
            except SondageError as error:
                with faults:
                    desk.fault(error)
                return
            self._shown = (chosen, site)
            _chosen.pop(desk.folder, None)
            _chosen.update({desk.folder: chosen} if chosen else {})
            window.close()

        async def own_service() -> None:
            try:
                await choose(Tiles.of(template.value, attribution.value))
            except InputError as error:
                with faults.clear():
                    desk.fault(error)

        with parts.dialog("Background") as window:
            faults = box()
            heading("Your own picture").classes("q-mt-none")
            desk.upload("Drop a GeoTIFF here. It stays on this computer.", lambda files: choose(files[0]), False)
            with box("line"):
                for file in list(filter(is_raster, files_in(desk.folder)))[:_MOST_OFFERED]:
                    chip(f"Use {desk.name_of(file)}", partial(choose, file))
            heading("A tile service")
            ui.label(_TOLD).classes("warning")
            with box("line"):
                ui.button("Switch on OpenStreetMap", on_click=lambda: choose(_OSM)).props("outline no-caps")
                policy = parts.Text("a", "Its usage policy", "muted").props("target=_blank rel=noreferrer")
                policy.props["href"] = _OSM_POLICY
            with parts.folded("Another service"):
                template = ui.input("Address of the tiles", placeholder="https://tiles.example/{z}/{x}/{y}.png")
                attribution = ui.input("Attribution")
                for field in (template, attribution):
                    field.props("dense outlined")
                ui.label("Check that its terms allow your use.").classes("muted")
                ui.button("Switch on this service", on_click=own_service).props("outline no-caps").classes("self-start")
            if desk.folder in _chosen:
                off = ui.button("Switch the background off", on_click=lambda: choose(None))
                off.props("unelevated no-caps").classes("self-start q-mt-sm")


def _picture(file: Path, site: Projection | None) -> Picture:
    from sondage.web.background_picture import picture_of

    return picture_of(file, site)
