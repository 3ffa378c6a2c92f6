"""The site as far as the answers tell it, to be shown before there is a plan."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field

import shapely

from sondage.consultation.dossier import Dossier
from sondage.errors import SondageError
from sondage.files.inputs import side_files_of, stamp
from sondage.files.maps.features import MapLayer
from sondage.frames.region import Region
from sondage.inference.case import Case
from sondage.inference.engine import infer
from sondage.inference.knowledge import Knowledge
from sondage.survey.site.lakes import map_of, places_on_shore


@dataclass(frozen=True)
class Sketch:
    """In working metres. `places` has those of a lake, such as its inlets, by their fact."""

    layer: MapLayer | None = None
    left_out: shapely.Geometry | None = None
    places: Mapping[str, list[shapely.Geometry]] = field(default_factory=dict)
    error: SondageError | None = None  #: why the map cannot be read

    @property
    def remarks(self) -> list[tuple[str, str | None]]:
        """How the map was read, as `findings` tells things. A missing system is best mended before going on."""
        if self.layer is None:
            return []
        projection = self.layer.projection
        return [(note, "frame.crs" if note in projection.notes else None) for note in self.layer.notes]


def influences(knowledge: Knowledge) -> dict[str, tuple[str, Mapping]]:
    """For each fact that marks places on a lake: the name of one such place, and what is known of its kind."""
    return {entry["fact"]: (kind, entry) for kind, entry in knowledge.libraries["lake_influences"].items()}


def signature(case: Case) -> Hashable:
    """The same as long as the sketch is."""
    facts = [
        (name, repr(value))
        for name, value in case.facts.items()
        if name.startswith("frame.") or name in influences(case.knowledge)
    ]
    return case.path, *facts, *(stamp(part) for file in case.written for part in (file, *side_files_of(file)))


def sketch_of(dossier: Dossier) -> Sketch:
    """What cannot be read beside the map itself is left off; the rules will say what is wrong with it."""
    case = dossier.answers
    try:
        layer = infer(dossier.rule_base, case, cache=dossier.cache, goals=["work.map"]).facts.get("work.map")
    except SondageError as error:
        return Sketch(error=error if "frame.file" in case.facts else None)
    if layer is None:
        return Sketch()
    left_out, places = None, {}
    if case.facts.keys() & {"frame.exclude", "frame.margin"}:
        with suppress(SondageError):
            facts = infer(dossier.rule_base, case, cache=dossier.cache, goals=["work.trimmed"]).facts
            if trimmed := facts.get("work.trimmed"):
                left_out = shapely.union_all([trimmed.margin, trimmed.excluded])
    for fact, (_, entry) in influences(case.knowledge).items():
        with suppress(SondageError):
            if isinstance(given := case.facts.get(fact), Mapping):
                places[fact] = list(map_of(given, layer.projection).geometries)
            elif isinstance(given, list) and layer.kind == "polygons":
                points = places_on_shore(given, Region(shapely.union_all(layer.geometries)), layer.projection)
                places[fact] = [shapely.LineString(points)] if entry.get("route") and points[1:] else points
    return Sketch(layer, left_out, places)
