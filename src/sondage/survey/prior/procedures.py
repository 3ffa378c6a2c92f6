"""The procedures for what is expected, with the facts that each reads and gives."""

from sondage.inference.procedure import Procedure
from sondage.survey.lazy import lazily

_PRIOR = (
    "prior.variogram", "prior.relative_power", "prior.across_variogram", "prior.levels_off", "prior.quality",
    "prior.mean", "prior.sd", "prior.cv", "prior.fraction", "prior.correlation_distance", "prior.variance_components",
    "prior.by_stratum",
)  # fmt: skip

_LEARNING = ("work.samples", "work.weights", "analysis.clustered", "prior.covariate_correlation", "covariates.read")
_OF_COVARIATES = ("work.covariates", "work.frame", "work.belief", "covariates.basis")

PROCEDURES = (
    Procedure(
        "settle-prior",
        lazily("prior.target", "settle"),
        needs=("work.frame", "prior.source", "aim.quantity"),
        uses=(*_PRIOR, "laboratory.variance", "laboratory.sd", "laboratory.cv", "laboratory.method", "aim.unit",
              "laboratory.subsampling_cv", "aim.percentile", "frame.distance", "work.variograms", "work.samples",
              "analysis.laboratory_variance", "work.weights", "analysis.clustered", "laboratory.methods"),
        gives=("work.belief", "prior.description", "prior.structured", "prior.measured_in", "prior.scale"),
        advises=("prior.structured", "prior.measured_in"),
    ),
    Procedure(
        "weigh-covariates", lazily("prior.covariates", "weigh"), needs=_OF_COVARIATES, uses=_LEARNING,
        gives=("covariate.name", "covariate.varies", "covariate.gain", "covariate.by_chance", "covariate.terms",
               "covariates.validated", "covariates.chance"),
    ),
    Procedure(
        "settle-trend", lazily("prior.covariates", "settle"), needs=(*_OF_COVARIATES, "covariate.name"),
        uses=(*_LEARNING, "covariate.dropped", "covariates.rest_is_measured", "covariates.validated"),
        gives=("work.trend", "covariates.used", "covariates.in_use", "covariates.dropped", "covariates.explained",
               "covariates.rising", "covariates.explained_of_result", "covariates.level_cv", "covariates.capped",
               "covariates.least_varied", "covariates.spoken_for"),
    ),
    Procedure(
        "list-variables", lazily("readings.variables", "list_variables"), uses=("aim.variable",),
        hears=("prior.data.column",), gives=("variable.name", "variable.substance", "variable.volatile"),
        advises=("variable.volatile",),
    ),
    Procedure(
        "look-up-method", lazily("prior.methods", "look_up"), uses=("work.methods",),
        hears=("laboratory.method", "laboratory.methods", "aim.variable", "laboratory.determinations",
               "laboratory.in_field"),
        gives=("laboratory.method", "laboratory.price", "laboratory.repeat_price", "laboratory.field_time",
               "laboratory.method_in_field", "laboratory.method_cv"),
    ),
)  # fmt: skip
