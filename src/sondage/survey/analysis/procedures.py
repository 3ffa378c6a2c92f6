"""The procedures for earlier measurements, with the facts that each reads and gives."""

from sondage.inference.procedure import Procedure
from sondage.survey.lazy import lazily
from sondage.survey.readings.options import SETTINGS


def _data(*names: str) -> tuple[str, ...]:
    return tuple(f"prior.data.{name}" for name in names)


def _results(*names: str) -> tuple[str, ...]:
    return tuple(f"analysis.{name}" for name in names)


def _each(*names: str) -> tuple[str, ...]:
    return tuple(f"sample.{name}" for name in names)


OF_ANY_SAMPLE = _each("id", "kind", "stratum", "status", "result", "lowest", "under_limit", "columns")
_MARKED = _each("bed_changed", "disturbed")
_PLACES = _data(*SETTINGS, "crs", "x", "y")
_FITTING = (*_data("model", "weights", "cutoff", "robust", "relative"), "analysis.needs.*", "frame.distance")
#: What the user may say of the model of a map.
WISHES = (*_results("drift", "reml", "anisotropy"), "prior.data.model")

PROCEDURES = (
    Procedure(
        "area-of-samples",
        lazily("analysis.placing", "area_of_samples"),
        hears=(*_data("file", "column"), *_PLACES, "aim.variable", "aim.unit"),
        uses=("together.variables",),
        gives=("frame.area",),
    ),
    Procedure(
        "read-data",
        lazily("analysis.reading", "read"),
        needs=("prior.data.file", "work.frame"),
        uses=(*_PLACES, "prior.data.compounds", "together.variables"),
        asks=("prior.data.column",),
        hears=("aim.variable", "aim.unit"),
        gives=("work.rows", *_results("column", "unit", "other_unit", "rows", "read")),
        advises=("analysis.other_unit",),
    ),
    Procedure(
        "list-earlier-samples",
        lazily("analysis.listing", "list_samples"),
        needs=("work.rows", "work.frame"),
        uses=("stratum.sediment",),
        gives=("work.placed", *_results("layer_checked", "year", "age"), *OF_ANY_SAMPLE, *_MARKED,
               *_each("top_layer_share", "sediment", "date", "date_unusable", "years_earlier")),
        advises=("analysis.layer_checked", *_MARKED),
    ),
    Procedure(
        "compare-samples",
        lazily("analysis.sample_items", "compare"),
        needs=("sample.value",),
        gives=(*_each("label", "ratio_to_median", "score"), "results.negative_share"),
    ),
    Procedure(
        "screen-data",
        lazily("analysis.findings", "screen"),
        needs=("work.rows", "work.frame", "work.placed"),
        uses=(*_each("value", "shallow_core", "deep_core", "other_sediment", "other_period", "doubtful_date"),
              "sample.years_earlier", *_MARKED),
        gives=("work.screened", "analysis.found", *_each("findings", "otherwise_usual", "high_with_neighbours")),
    ),
    Procedure(
        "admit-samples",
        lazily("analysis.samples", "admit"),
        needs=("work.screened",),
        uses=(*_data("keep", "omit"), "sample.left_out", "sample.may_be_hot_spot", "analysis.slips_set_aside"),
        hears=_data("surroundings"),
        candidates=("analysis.grounds",),
        gives=("work.admission", *_results("samples", "left_out", "omitted", "remarks", "kept", "mean", "median", "sd",
                                           "minimum", "maximum", "skewness", "log_skewness", "below_limit",
                                           "sd_doubt", "floor_share", "set_aside", "around", "outside"), "work.around"),
    ),
    Procedure(
        "compare-scales",
        lazily("analysis.representation", "compare"),
        needs=("work.admission",),
        gives=_results("log_error_ratio", "log_mean_ratio"),
    ),
    Procedure(
        "decluster",
        lazily("analysis.representation", "decluster"),
        needs=("work.admission", "work.frame"),
        gives=("work.weights", *_results("weighted_mean", "clustering_score", "clustering_ratio")),
    ),
    Procedure(
        "transform-samples",
        lazily("analysis.samples", "transform"),
        needs=("work.admission", "prior.data.transform"),
        hears=("laboratory.variance", "laboratory.sd", "laboratory.cv", "laboratory.method", "laboratory.methods"),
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
              "prior.compound_class", "analysis.calm_if", "analysis.distance_factor", "stratum.scoured", "work.around"),
        candidates=_data("method", "model"),
        gives=("work.studied", "work.variograms",
               *_results("subareas", "methods", "fewest_lags", "least_share", "nugget_ratio", "excess_error",
                         "still_rising")),
        advises=("analysis.still_rising",),
    ),
    Procedure(
        "find-guides",
        lazily("analysis.guides", "find_guides"),
        needs=("work.admission",),
        uses=("analysis.prices",),
        hears=("costs.time_per_point", "costs.fieldwork_per_hour", "costs.equipment_per_hour"),
        gives=_results("guides", "fullest_guide", "guide_only_samples"),
        advises=("analysis.fullest_guide",),
    ),
    Procedure(
        "choose-map-model",
        lazily("analysis.map_model", "for_maps"),
        needs=("work.samples", "work.studied"),
        uses=("work.covariates", *WISHES),
        gives=("work.map_model", *_results("model", "refitted", "drift_used")),
    ),
    Procedure(
        "learn-map-model",
        lazily("analysis.map_model", "for_a_plan"),
        needs=("work.samples", "work.studied"),
        uses=("work.covariates", *WISHES),
        gives=("work.learned_model", "mapping.model"),
    ),
    Procedure(
        "make-maps",
        lazily("analysis.mapped", "make_maps"),
        needs=("work.frame", "work.admission", "work.samples", "work.studied"),
        uses=(*_FITTING, *_results("subareas", "probability", "maps_all_subareas", "chances_from_logarithms"),
              *_results("class_limits", "neighbours", "trend", "covariable", "known_mean", "block"), "work.map_model",
              "work.covariates", "analysis.drift"),
        hears=("aim.threshold", "prior.correlation_distance"),
        candidates=_data("model"),
        gives=("work.maps", *_results("map", "validation", "variance_ratio", "variance_explained", "means", "area_mean",
                                      "directional", "known_mean_gap", "map_scaled_by", "beyond_samples",
                                      "unknown_ground")),
    ),
    Procedure(
        "compare-names",
        lazily("analysis.names", "compare"),
        hears=("aim.variable", "prior.data.column"),
        gives=("prior.data_named_otherwise",),
        advises=("prior.data_named_otherwise",),
    ),
    Procedure(
        "confirm-subareas",
        lazily("analysis.confirmation", "confirm"),
        needs=("work.subareas", "work.samples"),
        gives=("lake.confirmation", "lake.confirmation_p_value", "lake.dissenters"),
    ),
    Procedure(
        "find-groups",
        lazily("analysis.groups", "propose"),
        needs=("work.admission", "work.frame"),
        gives=("work.groups", "lake.groups", "lake.groups_named"),
    ),
)  # fmt: skip
