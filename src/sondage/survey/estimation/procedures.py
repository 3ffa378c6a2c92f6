"""The procedures from a survey's results to its estimates, with the facts that each reads and gives."""

from sondage.inference.procedure import Procedure
from sondage.survey.analysis.procedures import OF_ANY_SAMPLE, WISHES
from sondage.survey.lazy import lazily

#: What an estimate takes of the aim.
AIM = tuple(
    f"aim.{name}"
    for name in (
        "quantity",
        "threshold",
        "percentile",
        "allowed_fraction",
        "direction",
        "significance",
        "test",
        "variable",
        "unit",
    )
)

PROCEDURES = (
    Procedure(
        "list-results",
        lazily("estimation.counting", "list_results"),
        needs=("work.results",),
        gives=(*OF_ANY_SAMPLE, "sample.unexplained", "results.composited", "results.samples", "results.unexplained",
               "sample.duplicate", "results.highest_blank", "results.lacking", "results.stated_unit",
               "results.planned", "results.has_in_class"),
    ),
    Procedure(
        "count-results",
        lazily("estimation.counting", "count"),
        needs=("work.results", "sample.id"),
        uses=("sample.value", "sample.left_out"),
        gives=("work.counted", "results.used", "results.highest", "results.undetected_share", "results.lost_share",
               "results.refused_share", "results.outside_share", "results.left_out_share",
               "results.missing_share", "results.cv", "results.cores"),
    ),
    Procedure(
        "compare-determinations",
        lazily("estimation.duplicates", "compare"),
        needs=("work.results", "work.counted"),
        uses=("laboratory.cv", "laboratory.method_cv"),
        gives=("sample.determinations", "sample.repeat_ratio", "sample.repeat_chance"),
    ),
    Procedure(
        "read-classes",
        lazily("estimation.classes.counting", "read"),
        needs=("work.results", "sample.id"),
        uses=("aim.in_class", "aim.class_limits", "results.class_by", "results.class_column", "results.class_file",
              "aim.outside_class", "prior.quality"),
        gives=("sample.read_in_class", "results.class_read", "results.class_names"),
    ),
    Procedure(
        "count-class",
        lazily("estimation.classes.counting", "count"),
        needs=("work.counted",),
        uses=("sample.in_class",),
        gives=("work.classed", "sample.class_in_doubt", "results.class_doubt_share", "results.draws_in_class"),
    ),
    Procedure(
        "estimate",
        lazily("estimation.figures", "estimate"),
        needs=("work.results", "work.counted"),
        uses=(*AIM, *WISHES, "results.confidence", "results.tested", "results.undetected_in_test",
              "design.test_error", "results.equal", "results.undetected", "results.judged_by", "work.classed"),
        gives=("work.estimates", "estimate.value", "estimate.se", "estimate.limit", "estimate.bound", "estimate.shown",
               "estimate.variance", "estimate.has_total", "estimate.skewness", "estimate.part",
               "estimate.shown_in_parts", "estimate.df", "estimate.contradicted", "estimate.hides_undetected",
               "estimate.test", "estimate.least", "estimate.most", "estimate.by_kaplan_meier",
               "estimate.correction_withheld", "estimate.correction_applied", "estimate.rare_classes",
               "estimate.uncorrected", "estimate.unreached",
               "estimate.unknown_ground", "estimate.hangs_on_unknown"),
    ),
)  # fmt: skip
