"""The procedures that make the frame, with the facts that each reads and gives."""

from sondage.inference.procedure import Procedure
from sondage.survey.lazy import lazily

_SITE = (
    "work.frame", "site.area", "site.mapped", "site.strata", "site.domains", "site.equal_strata", "site.crs",
    "site.georeferenced", "site.projection", "site.topology",
)  # fmt: skip
_JUDGED = ("site.equal_strata",)
_LIMITS = tuple(f"stratum.{key}" for key in ("least_points", "relative_variance", "kriging_sd", "sd", "relative_sd"))
_LAKE = ("library:lake_classifiers", "library:lake_influences")
_MAPPED = {"depth": "lake.depth_range", "sediment": "lake.sediment_types", "current": "lake.current_range"}
_STRATA = ("frame.strata_by", "frame.domains_by", "frame.auxiliary", "frame.interleaved", "frame.strata")
#: The order in which they are asked.
_FEATURES = ("lake.inlets", "lake.outlets", "lake.harbours", "lake.shipping_routes", "lake.dredging", "lake.sources")

PROCEDURES = (
    Procedure(
        "read-map",
        lazily("site.outline", "read"),
        needs=("frame.file",),
        uses=("frame.layer", "frame.crs", "frame.where", "frame.drawing_unit"),
        hears=("frame.kind", "work.features", "frame.width", "frame.strata_by", "frame.domains_by"),
        gives=("work.map", "map.geometry", "map.features", "map.area", "map.groupings"),
    ),
    Procedure(
        "leave-out",
        lazily("site.exclusions", "leave_out"),
        needs=("work.map",),
        uses=("frame.margin", "frame.exclude", "frame.file", "frame.drawing_unit"),
        hears=("work.features",),
        gives=("work.trimmed", "site.whole_area", "site.margin_area", "site.excluded_area", "site.remaining_share"),
    ),
    Procedure(
        "frame-from-polygons",
        lazily("site.frame", "from_polygons"),
        needs=("work.map",),
        uses=(*_STRATA, "frame.units_by", "frame.area", "work.trimmed"),
        gives=_SITE,
        advises=_JUDGED,
    ),
    Procedure(
        "frame-from-lines",
        lazily("site.frame", "from_lines"),
        needs=("work.map",),
        uses=(*_STRATA, "frame.width", "frame.snap", "frame.unit_length"),
        asks=("frame.width",),
        gives=_SITE,
        advises=_JUDGED,
    ),
    Procedure(
        "frame-from-numbers",
        lazily("site.frame", "from_numbers"),
        needs=("frame.kind",),
        uses=(*_STRATA, "frame.area", "frame.width", "frame.unit_length"),
        asks=("frame.area",),
        gives=_SITE,
        advises=_JUDGED,
    ),
    Procedure(
        "divide-lake",
        lazily("site.lakes", "divide"),
        needs=("work.map",),
        uses=("lake.wind", "lake.sheltered_fetch", "work.trimmed"),
        asks=("lake.wind", "lake.depth", "lake.sediment", *_FEATURES, *_LAKE),
        hears=("lake.current_direction", "lake.accept_groups"),
        gives=("work.subareas", *_SITE, "lake.current_direction", "lake.groups", "lake.groups_named"),
        advises=_JUDGED,
    ),
    Procedure("note-lake", lazily("site.lakes", "note"), hears=_LAKE, gives=("lake.described",)),
    *(
        Procedure(f"read-lake-{name}", lazily("site.lakes", "mapped_values"), needs=("work.map", f"lake.{name}.file"),
                  gives=(values,))
        for name, values in _MAPPED.items()
    ),
    Procedure(
        "read-widths", lazily("site.frame", "width_range"), needs=("work.map", "frame.width"),
        gives=("map.width_range",),
    ),
    Procedure(
        "read-covariates",
        lazily("site.covariates.reading", "read"),
        needs=("work.frame", "frame.covariates"),
        hears=("work.features", "prior.data.file"),
        gives=("work.covariates", *(f"covariates.{key}" for key in ("names", "count", "read", "cell", "digest"))),
    ),
    Procedure(
        "list-strata",
        lazily("site.strata", "list_strata"),
        needs=("work.frame",),
        uses=("work.map", "work.subareas"),
        gives=tuple(f"stratum.{name}" for name in ("name", "area", "share", "domain", "attributes", "classes",
                                                   "sediment", "sheltered", "influence", "mean_fetch")),
    ),
    Procedure(
        "limit-strata",
        lazily("site.strata", "limit_strata"),
        needs=("work.frame", "constraints.by_stratum"),
        gives=_LIMITS,
        advises=_LIMITS,
    ),
    Procedure(
        "describe-subareas",
        lazily("site.lakes", "describe"),
        needs=("work.subareas",),
        uses=("stratum.deep", "stratum.disturbed"),
        gives=("lake.subareas",),
    ),
)  # fmt: skip
