"""The numeric procedures that rules call by name, with the facts that each reads and gives."""

from __future__ import annotations

from sondage.inference.procedure import Procedure
from sondage.survey.analysis import procedures as analysis
from sondage.survey.lazy import lazily
from sondage.survey.mapping import procedures as mapping

_SITE = ("work.frame", "site.*")
_STRATA = ("frame.strata_by", "frame.domains_by", "frame.auxiliary", "frame.interleaved", "frame.strata")
_PRIOR = (
    "prior.variogram", "prior.relative_power", "prior.across_variogram", "prior.levels_off", "prior.quality",
    "prior.mean", "prior.sd", "prior.cv", "prior.fraction", "prior.correlation_distance", "prior.variance_components",
    "prior.by_stratum",
)  # fmt: skip
_LIMITS = (
    "constraints.budget", "constraints.time", "constraints.sd", "constraints.relative_sd", "constraints.domain_sd",
    "constraints.points",
)  # fmt: skip
_OPTIONS = (
    "design.least_draws", "design.wanted_freedom", "design.most_cores", "design.replacement", "design.selection",
    "design.pattern", "design.block_size", "design.secondary_size", "design.transect_spacing",
    "design.transect_azimuth", "design.search",
)  # fmt: skip

_ALL = (
    Procedure(
        "read-map",
        lazily("maps", "read"),
        needs=("frame.file",),
        uses=("frame.layer", "frame.crs", "frame.where"),
        hears=("frame.kind", "work.features"),
        gives=("work.map", "map.*"),
    ),
    Procedure(
        "frame-from-polygons",
        lazily("frame", "from_polygons"),
        needs=("work.map",),
        uses=(*_STRATA, "frame.units_by", "frame.area"),
        gives=_SITE,
    ),
    Procedure(
        "frame-from-lines",
        lazily("frame", "from_lines"),
        needs=("work.map",),
        uses=(*_STRATA, "frame.width", "frame.snap", "frame.unit_length"),
        asks=("frame.width",),
        gives=_SITE,
    ),
    Procedure(
        "frame-from-numbers",
        lazily("frame", "from_numbers"),
        needs=("frame.kind",),
        uses=(*_STRATA, "frame.area", "frame.width", "frame.unit_length"),
        asks=("frame.area",),
        gives=_SITE,
    ),
    Procedure(
        "compare-names",
        lazily("names", "compare"),
        hears=("aim.variable", "prior.data.column"),
        gives=("prior.data_named_otherwise",),
    ),
    Procedure(
        "settle-prior",
        lazily("prior", "settle"),
        needs=("work.frame", "prior.source", "aim.quantity"),
        uses=(*_PRIOR, "laboratory.variance", "laboratory.sd", "laboratory.cv", "laboratory.method", "aim.unit",
              "aim.percentile", "frame.distance", "work.variograms", "work.samples",
              "analysis.laboratory_variance"),
        gives=("work.belief", "prior.description", "prior.structured", "prior.measured_in", "prior.scale"),
    ),
    Procedure(
        "settle-costs",
        lazily("pricing", "settle"),
        needs=("work.frame",),
        uses=("costs.*",),
        gives=("work.costs", "costs.currency", "pricing.priced", "pricing.timed", "pricing.cores_priced",
               "pricing.samples_priced", "pricing.travel_timed"),
    ),
    Procedure(
        "rough-size",
        lazily("rough", "size"),
        needs=("work.frame", "work.belief", "work.costs"),
        uses=(*_LIMITS, "frame.distance"),
        hears=("design.points",),
        gives=("design.rough_points", "constraints.points", "design.points_pair_up", "design.points_reach_two",
               "pricing.travel_share", "design.neighbour_correlation"),
    ),
    Procedure(
        "choose-design",
        lazily("choice", "choose"),
        needs=("work.frame", "work.belief", "work.costs", "constraints.minimise"),
        uses=(*_LIMITS, *_OPTIONS, "constraints.equal_domains", "constraints.estimable_variance", "frame.distance",
              "design.type", "design.compositing", "design.composites", "laboratory.determinations",
              "pricing.priced", "pricing.timed", "pricing.samples_priced", "prior.structured"),
        candidates=("design.type", "design.compositing"),
        gives=("work.choice", "design.type", "design.compositing", "design.composites", "laboratory.determinations",
               "alternatives"),
    ),
    Procedure(
        "draw-points",
        lazily("sample", "draw"),
        needs=("work.frame", "work.choice", "seed"),
        uses=("design.reserves",),
        gives=("work.sample",),
    ),
    Procedure(
        "predict",
        lazily("prediction", "predict"),
        needs=("work.frame", "work.belief", "work.choice", "frame.kind"),
        uses=("work.sample", "pricing.priced", "pricing.timed"),
        gives=("design.points", "design.costed_points", "design.reserve_points", "design.samples", "design.strata",
               "design.unbiased_variance", "design.degrees_of_freedom", "design.optimality", "predicted.sampling_sd",
               "predicted.measurement_sd", "predicted.sd", "predicted.unit", "predicted.scale", "predicted.relative_sd",
               "predicted.laboratory_share", "predicted.laboratory_variance", "predicted.domains", "predicted.gain",
               "predicted.hours", "predicted.elapsed", "predicted.travel", "predicted.cost.*"),
    ),
    Procedure("plan-route", lazily("route", "measure"), needs=("work.sample",), gives=("predicted.route",)),
    Procedure(
        "predict-test",
        lazily("compliance", "predict_test"),
        needs=("predicted.sd", "aim.quantity", "aim.significance", "aim.direction"),
        uses=("aim.threshold", "aim.allowed_fraction", "work.belief", "design.degrees_of_freedom",
              "design.test_error"),
        hears=("prior.mean", "prior.fraction"),
        gives=("predicted.critical_value", "predicted.power", "predicted.power_curve"),
    ),
    Procedure(
        "assess-plan",
        lazily("assessment", "assess"),
        needs=("work.frame", "work.belief", "work.choice", "frame.kind"),
        uses=("pricing.priced",),
        gives=("budget_curve", "sensitivity", "contours"),
    ),
)  # fmt: skip

PROCEDURES = {procedure.name: procedure for procedure in (*_ALL, *analysis.PROCEDURES, *mapping.PROCEDURES)}
