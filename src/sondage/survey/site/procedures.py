"""The procedures that make the frame, with the facts that each reads and gives."""

from sondage.inference.procedure import Procedure
from sondage.survey.lazy import lazily

_SITE = ("work.frame", "site.*")
_STRATA = ("frame.strata_by", "frame.domains_by", "frame.auxiliary", "frame.interleaved", "frame.strata")
_FEATURES = ("lake.inlets", "lake.outlets", "lake.harbours", "lake.shipping_routes", "lake.dredging", "lake.sources")

PROCEDURES = (
    Procedure(
        "read-map",
        lazily("site.outline", "read"),
        needs=("frame.file",),
        uses=("frame.layer", "frame.crs", "frame.where"),
        hears=("frame.kind", "work.features"),
        gives=("work.map", "map.*"),
    ),
    Procedure(
        "frame-from-polygons",
        lazily("site.frame", "from_polygons"),
        needs=("work.map",),
        uses=(*_STRATA, "frame.units_by", "frame.area"),
        gives=_SITE,
    ),
    Procedure(
        "frame-from-lines",
        lazily("site.frame", "from_lines"),
        needs=("work.map",),
        uses=(*_STRATA, "frame.width", "frame.snap", "frame.unit_length"),
        asks=("frame.width",),
        gives=_SITE,
    ),
    Procedure(
        "frame-from-numbers",
        lazily("site.frame", "from_numbers"),
        needs=("frame.kind",),
        uses=(*_STRATA, "frame.area", "frame.width", "frame.unit_length"),
        asks=("frame.area",),
        gives=_SITE,
    ),
    Procedure(
        "divide-lake",
        lazily("site.lakes", "divide"),
        needs=("work.map",),
        uses=("lake.wind", "lake.sheltered_fetch", "lake.depth", "lake.sediment", "lake.current", *_FEATURES),
        asks=("lake.wind", "lake.depth", "lake.sediment", *_FEATURES),
        hears=("lake.current_direction",),
        gives=("work.subareas", "work.frame", "site.*", "lake.subareas", "lake.current_direction"),
    ),
)  # fmt: skip
