"""The procedures of the design-based path, with the facts that each reads and gives."""

from sondage.inference.procedure import Procedure
from sondage.survey.lazy import lazily

_LIMITS = (
    "constraints.budget", "constraints.time", "constraints.sd", "constraints.relative_sd", "constraints.domain_sd",
    "constraints.points",
)  # fmt: skip
_OPTIONS = (
    "design.least_draws", "design.wanted_freedom", "design.most_cores", "design.replacement", "design.selection",
    "design.pattern", "design.block_size", "design.secondary_size", "design.transect_spacing",
    "design.transect_azimuth", "design.search", "design.points_across",
)  # fmt: skip
_TEST = (
    "aim.purpose", "aim.quantity", "aim.test", "aim.threshold", "aim.allowed_fraction", "aim.percentile",
    "aim.significance", "aim.direction", "prior.vouched",
)  # fmt: skip
_EXPECTED = ("prior.mean", "prior.fraction")
_FORESEEN = ("work.belief", "work.choice", "design.test_error", "analysis.mean")
_SIZING = (*_OPTIONS, *_TEST, "constraints.estimable_variance", "frame.distance", "prior.structured",
           "pricing.samples_priced", "stratum.least_points", "design.prediction_may_test", "design.estimator",
           "work.trend", "work.as_rival")  # fmt: skip
_PRICED = ("pricing.priced", "pricing.timed", "pricing.cores_priced", "pricing.samples_priced", "pricing.travel_timed")

PROCEDURES = (
    Procedure(
        "settle-layers", lazily("planning.layers", "settle"), hears=("aim.layers",),
        gives=("aim.layers", "design.layer_count"), amends=("aim.layers",),
    ),
    Procedure(
        "settle-costs",
        lazily("planning.pricing", "settle"),
        needs=("work.frame",),
        uses=("costs.*", "design.layer_count", "laboratory.field_time", "together.field_time"),
        gives=("work.costs", "costs.currency", *_PRICED),
        advises=_PRICED,
    ),
    Procedure(
        "rough-size",
        lazily("planning.rough", "size"),
        needs=("work.frame", "work.belief", "work.costs"),
        uses=(*_LIMITS, "frame.distance"),
        hears=("design.points",),
        gives=("design.rough_points", "constraints.points", "design.points_pair_up", "design.points_reach_two",
               "pricing.travel_share", "design.neighbour_correlation"),
        advises=("design.rough_points", "constraints.points", "design.points_pair_up", "design.points_reach_two",
                 "pricing.travel_share", "design.neighbour_correlation"),
        amends=("constraints.points",),
    ),
    Procedure(
        "count-least-points", lazily("planning.least_points", "count"), needs=("work.frame", "stratum.least_points"),
        gives=("constraints.least_points",),
    ),
    Procedure(
        "count-by-stratum", lazily("planning.least_points", "by_stratum"), needs=("design.strata", "stratum.name"),
        gives=("stratum.points", "stratum.true_relative_variance"),
    ),
    Procedure(
        "choose-design",
        lazily("planning.choice", "choose"),
        needs=("work.frame", "work.belief", "work.costs", "constraints.minimise"),
        uses=(*_LIMITS, *_SIZING, "constraints.equal_domains", "constraints.power", "design.type", "design.compositing",
              "design.prefers_regression",
              "design.composites", "laboratory.determinations", "pricing.priced", "pricing.timed", "work.company",
              "work.methods"),
        hears=(*_EXPECTED, "design.test_error", "aim.variable"),
        candidates=("design.type", "design.compositing", "design.estimator"),
        gives=("work.choice", "design.type", "design.compositing", "design.composites", "laboratory.determinations",
               "alternatives", "together.demand", "design.loss_by_width", "design.loss_in", "design.estimator",
               "design.regression", "covariates.saving"),
        amends=("design.composites",),
    ),
    Procedure(
        "draw-points",
        lazily("planning.draw", "draw"),
        needs=("work.frame", "work.choice", "seed"),
        uses=("design.reserves", "work.company"),
        hears=("aim.variable",),
        gives=("work.sample",),
    ),
    Procedure(
        "predict",
        lazily("planning.prediction", "predict"),
        needs=("work.frame", "work.belief", "work.choice", "frame.kind"),
        uses=("work.sample", "pricing.priced", "pricing.timed"),
        gives=("design.points", "design.costed_points", "design.reserve_points", "design.samples", "design.strata",
               "design.unbiased_variance", "design.degrees_of_freedom", "design.optimality", "predicted.sampling_sd",
               "predicted.measurement_sd", "predicted.sd", "predicted.unit", "predicted.scale", "predicted.relative_sd",
               "predicted.laboratory_share", "predicted.laboratory_variance", "predicted.gain",
               "predicted.hours", "predicted.elapsed", "predicted.travel", "predicted.cost.*",
               "design.reserve_stages"),
        amends=("design.points",),
    ),
    Procedure("plan-route", lazily("planning.route", "measure"), needs=("work.sample",), gives=("predicted.route",)),
    Procedure(
        "count-fewest", lazily("planning.power", "count_fewest"), needs=("aim.significance", "aim.direction"),
        uses=_TEST, gives=("design.points_to_pass",),
    ),
    Procedure(
        "predict-intervals",
        lazily("planning.power", "predict_intervals"),
        needs=("design.strata", "aim.quantity"),
        uses=(*_TEST, *_FORESEEN, "prior.source", "analysis.sd_doubt", "predicted.sd", "predicted.sampling_sd",
              "predicted.measurement_sd"),
        hears=_EXPECTED,
        gives=("predicted.half_width", "predicted.relative_half_width", "predicted.margins", "predicted.sd_range",
               "predicted.domains", "predicted.domain_freedom"),
    ),
    Procedure(
        "predict-test",
        lazily("planning.power", "predict_test"),
        needs=("predicted.sd", "aim.quantity", "aim.significance", "aim.direction"),
        uses=(*_TEST, *_FORESEEN, "design.strata"),
        hears=_EXPECTED,
        gives=("predicted.critical_value", "predicted.power", "predicted.power_curve", "predicted.most_exceedances"),
    ),
    Procedure(
        "find-what-would-do",
        lazily("planning.decision", "find_enough"),
        needs=("work.frame", "work.belief", "work.costs", "work.choice"),
        uses=(*_SIZING, "laboratory.determinations"),
        hears=(*_EXPECTED, "design.test_error"),
        gives=("predicted.enough.*",),
    ),
    Procedure(
        "assess-plan",
        lazily("planning.sensitivity", "assess"),
        needs=("work.frame", "work.belief", "work.choice", "frame.kind"),
        uses=("pricing.priced", "together.demand"),
        gives=("budget_curve", "sensitivity", "contours"),
    ),
)  # fmt: skip
