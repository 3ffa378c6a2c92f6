"""The procedures of the model-based path."""

from __future__ import annotations

from sondage.inference.procedure import Procedure
from sondage.survey.lazy import lazily

_GROUND = ("work.frame", "work.ground", "work.costs", "mapping.method")
_LIMITS = (
    "constraints.budget", "constraints.time", "constraints.points", "constraints.kriging_sd", "constraints.sd",
    "constraints.relative_variance", "constraints.relative_sd", "aim.hot_spot.*", "design.pattern", "design.azimuth",
)  # fmt: skip

PROCEDURES = (
    Procedure(
        "settle-ground",
        lazily("mapping.parts", "settle"),
        needs=("work.frame",),
        uses=("stratum.local", "stratum.least_points", "stratum.relative_variance", "stratum.kriging_sd",
              "stratum.sd", "stratum.relative_sd",
              "work.samples", "work.variograms", "analysis.subareas", "analysis.mean",
              "analysis.laboratory_variance", "frame.kind", "prior.variogram", "prior.relative_power",
              "prior.levels_off", "prior.by_stratum", "prior.mean", "prior.sd", "prior.cv",
              "prior.correlation_distance", "laboratory.variance", "laboratory.sd", "laboratory.cv",
              "laboratory.method", "laboratory.methods", "aim.question", "aim.quantity", "aim.unit", "aim.mean",
              "together.variables", "prior.reuse", "mapping.distrusted", "work.admission", "work.learned_model"),
        hears=("laboratory.determinations",),
        gives=("work.ground", "design.model", "mapping.variogram_known", "mapping.correlation_known",
               "mapping.borrowed", "mapping.kriged_throughout", "mapping.variable_sd", "mapping.level_known",
               "predicted.unit", "predicted.scale"),
        advises=("mapping.borrowed", "mapping.kriged_throughout"),
    ),
    Procedure(
        "relate-guides",
        lazily("mapping.guides", "relate"),
        needs=("work.ground", "work.samples", "analysis.column", "analysis.prices", "costs.analysis"),
        uses=("together.variables",),
        gives=("work.guides",),
    ),
    Procedure(
        "relate-drifts",
        lazily("mapping.drifts", "relate"),
        needs=("work.ground", "work.covariates"),
        uses=("work.learned_model", "work.samples", "work.studied", "work.variograms", "analysis.drift"),
        hears=("prior.covariate_correlation",),
        gives=("work.drifts", "mapping.drift_source"),
    ),
    Procedure(
        "size-mapping",
        lazily("mapping.choice", "rough_size"),
        needs=_GROUND,
        uses=(*_LIMITS, "seed"),
        hears=("design.points", "laboratory.determinations"),
        gives=("design.rough_points", "constraints.points"),
        advises=("design.rough_points", "constraints.points"),
        amends=("constraints.points",),
    ),
    Procedure(
        "place-points",
        lazily("mapping.choice", "choose"),
        needs=(*_GROUND, "seed", "design.rough_points"),
        uses=(*_LIMITS, "design.criterion", "design.close_pairs", "design.pair_distance", "design.nested_distances",
              "aim.question", "lake.current_direction", "pricing.priced", "pricing.timed", "work.company",
              "work.guides", "mapping.refined", "analysis.class_limits", "aim.threshold", "together.variables",
              "mapping.borrowed", "work.covariates", "work.drifts", "analysis.drift"),
        hears=("design.points", "design.type", "constraints.minimise", "laboratory.determinations", "aim.variable",
               "design.doubt_points"),
        candidates=("design.type",),
        gives=("work.sample", "design.type", "design.points", "design.samples", "design.strata", "alternatives",
               "mapping.trade_off", "predicted.kriging_sd", "predicted.mean_kriging_variance",
               "predicted.relative_variance", "predicted.hit_probability", "predicted.largest_distance",
               "predicted.sd", "predicted.domains", "predicted.hours", "predicted.elapsed", "predicted.travel",
               "predicted.cost.*", "together.demand", "work.layouts", "design.guide", "design.doubt_points",
               "predicted.wrong_class", "design.drift"),
        amends=("design.points", "design.doubt_points"),
    ),
    Procedure(
        "size-first-phase",
        lazily("mapping.choice", "first_phase"),
        needs=_GROUND,
        uses=("lake.current_direction", "pricing.priced"),
        hears=("laboratory.determinations",),
        gives=("mapping.first_phase",),
    ),
)  # fmt: skip
