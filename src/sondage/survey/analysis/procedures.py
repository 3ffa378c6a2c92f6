"""The procedures for earlier measurements, with the facts that each reads and gives."""

from sondage.inference.procedure import Procedure
from sondage.survey.lazy import lazily


def _data(*names: str) -> tuple[str, ...]:
    return tuple(f"prior.data.{name}" for name in names)


def _results(*names: str) -> tuple[str, ...]:
    return tuple(f"analysis.{name}" for name in names)


_PLACES = _data("sheet", "crs", "x", "y")
_FITTING = (*_data("model", "weights", "cutoff", "robust", "relative"), "analysis.needs.*", "frame.distance")

PROCEDURES = (
    Procedure(
        "area-of-samples",
        lazily("analysis.placing", "area_of_samples"),
        hears=(*_data("file", "column"), *_PLACES),
        gives=("frame.area",),
    ),
    Procedure(
        "read-data",
        lazily("analysis.reading", "read"),
        needs=("prior.data.file", "work.frame"),
        uses=(*_PLACES, "prior.data.compounds"),
        asks=("prior.data.column",),
        hears=("aim.variable", "aim.unit"),
        gives=("work.rows", *_results("column", "unit", "other_unit", "rows")),
    ),
    Procedure(
        "screen-data",
        lazily("analysis.findings", "screen"),
        needs=("work.rows", "work.frame"),
        uses=("lake.subareas",),
        gives=("work.screened", *_results("found", "layer_checked")),
    ),
    Procedure(
        "admit-samples",
        lazily("analysis.samples", "admit"),
        needs=("work.screened",),
        uses=_data("keep", "omit"),
        candidates=("analysis.grounds",),
        gives=("work.admission", *_results("samples", "left_out", "omitted", "remarks", "kept", "mean", "median", "sd",
                                           "minimum", "maximum", "skewness", "log_skewness", "below_limit")),
    ),
    Procedure(
        "transform-samples",
        lazily("analysis.samples", "transform"),
        needs=("work.admission", "prior.data.transform"),
        hears=("laboratory.variance", "laboratory.sd", "laboratory.cv", "laboratory.method"),
        gives=("work.samples", *_results("laboratory_variance", "duplicates", "duplicate_variance")),
    ),
    Procedure(
        "count-samples",
        lazily("analysis.methods", "count_samples"),
        needs=("work.samples", "work.frame"),
        gives=_results("most_in_a_subarea", "fewest_in_a_subarea"),
    ),
    Procedure(
        "study-subareas",
        lazily("analysis.methods", "study"),
        needs=("work.frame",),
        uses=("work.samples", "work.rows", *_FITTING, *_data("method", "direction", "source", "lag"), "lake.subareas",
              "prior.compound_class", "analysis.calm_if"),
        candidates=_data("method", "model"),
        gives=("work.studied", "work.variograms",
               *_results("subareas", "methods", "fewest_lags", "least_share", "nugget_ratio", "excess_error",
                         "still_rising")),
    ),
    Procedure(
        "find-guides",
        lazily("analysis.guides", "find_guides"),
        needs=("work.admission",),
        uses=("analysis.prices",),
        hears=("costs.time_per_point", "costs.fieldwork_per_hour", "costs.equipment_per_hour"),
        gives=_results("guides", "fullest_guide", "guide_only_samples"),
    ),
    Procedure(
        "make-maps",
        lazily("analysis.kriging", "make_maps"),
        needs=("work.frame", "work.admission", "work.samples", "work.studied", "analysis.probability"),
        uses=(*_FITTING, *_results("class_limits", "neighbours", "trend", "covariable", "known_mean", "block")),
        hears=("aim.threshold",),
        candidates=_data("model"),
        gives=("work.maps", *_results("map", "validation", "variance_ratio", "variance_explained", "means", "area_mean",
                                      "directional", "known_mean_gap")),
    ),
    Procedure(
        "compare-names",
        lazily("analysis.names", "compare"),
        hears=("aim.variable", "prior.data.column"),
        gives=("prior.data_named_otherwise",),
    ),
    Procedure(
        "confirm-subareas",
        lazily("analysis.confirmation", "confirm"),
        needs=("work.subareas", "work.samples"),
        gives=("lake.confirmation", "lake.confirmation_p_value", "lake.dissenters"),
    ),
)  # fmt: skip
