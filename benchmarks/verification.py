"""Simulate every design type and compositing scheme, and print the table of docs/methods/verification.md.

python benchmarks/verification.py [--surveys 6000] [WORD ...]

With words, only the rows that contain one of them are run.
"""

import argparse
import time
import zlib

from sondage.inference.case import case_from_mapping
from sondage.report.plan.verify_wording import with_error
from sondage.resources import shipped
from sondage.survey.case import Case
from sondage.survey.loading import load_rule_base
from sondage.survey.planning.plan import plan
from sondage.survey.verification.scenarios import SCENARIOS
from sondage.survey.verification.verify import verify


def variogram(nugget, model, **structure):
    return {"nugget": nugget, "structures": [{"model": model, **structure}]}


FIELD = {
    "frame.file": "maps/field.geojson",
    "prior.variogram": variogram(40, "spherical", partial_sill=160, range=70),
    "laboratory.variance": 4,
    "constraints.sd": 2.0,
}
REGION = {
    "frame.file": "maps/region.geojson",
    "frame.strata_by": "soil",
    "prior.variogram": variogram(300, "exponential", partial_sill=900, range=400),
    "laboratory.variance": 36,
    "constraints.sd": 4.0,
}
WATER = {
    "frame.file": "maps/polder.geojson",
    "frame.width": "width",
    "prior.variogram": variogram(100, "exponential", partial_sill=400, range=600),
    "laboratory.variance": 25,
    "constraints.sd": 3.5,
}
#: Dear primary units and analyses make the plan take several points in each unit and in each composite.
PRICES = {
    "costs.fieldwork_per_hour": 100,
    "costs.analysis": 30,
    "costs.time_per_point": "2 min",
    "costs.time_per_secondary_unit": "15 min",
    "costs.time_per_primary_unit": "3 h",
}
TWICE = {"constraints.estimable_variance": True}
DISTINCT = {"design.replacement": False}
SHARE = {"aim.quantity": "fraction", "aim.threshold": 50, "prior.fraction": 0.3, "constraints.sd": 0.06}

#: The ground, the design, its compositing schemes, and what is special.
ROWS = [
    ("field", "simple-random", ["none", "across-strata"], "", {}),
    ("region", "stratified-random", ["none", "within-strata"], "", {}),
    ("field", "compact-strata", ["none"], "", {}),
    ("field", "compact-strata", ["across-strata"], "", {"design.composites": 1, "constraints.sd": 2.6}),
    ("field", "compact-strata", ["none", "across-strata"], "repeated", TWICE),
    ("region", "compact-strata", ["within-strata"], "", {}),
    ("field", "systematic", ["none", "across-strata"], "", {}),
    ("field", "systematic", ["none"], "triangular, repeated", {"design.pattern": "triangular", **TWICE}),
    ("field", "cluster", ["none", "primary-unit"], "", {}),
    ("field", "balanced", ["none", "across-strata"], "", {}),
    ("field", "two-stage", ["none", "primary-unit"], "", {}),
    ("field", "two-stage", ["none", "primary-unit"], "no replacement", {**DISTINCT, "constraints.sd": 2.5}),
    ("field", "three-stage", ["none", "secondary-unit", "primary-unit"], "", {}),
    ("field", "compact-strata", ["none"], "linear", {"prior.variogram": variogram(0, "linear", slope=3)}),
    ("field", "systematic", ["none"], "linear", {"prior.variogram": variogram(0, "linear", slope=3)}),
    (
        "field",
        "cluster",
        ["none"],
        "anisotropic",
        {"prior.variogram": variogram(20, "gaussian", partial_sill=180, range=60, azimuth=30, ratio=0.3)},
    ),
    ("field", "compact-strata", ["none"], "fraction", {**SHARE, **TWICE}),
    ("field", "two-stage", ["none"], "fraction", SHARE),
    ("water", "simple-random", ["none"], "", {}),
    ("water", "simple-random", ["across-strata"], "", {"design.composites": 4}),
    ("water", "balanced", ["none"], "", {}),
    ("water", "balanced", ["across-strata"], "", {"design.composites": 4}),
    ("water", "two-stage", ["none", "primary-unit"], "", {}),
    ("water", "three-stage", ["none", "secondary-unit", "primary-unit"], "", {}),
    ("water", "three-stage", ["primary-unit"], "straight", {"frame.distance": "straight"}),
    ("water", "three-stage", ["primary-unit"], "independent", {"frame.distance": "independent"}),
    (
        "water",
        "three-stage",
        ["secondary-unit"],
        "variogram across",
        {"prior.across_variogram": variogram(0, "spherical", partial_sill=300, range=4)},
    ),
    ("water", "three-stage", ["primary-unit"], "quality class", {"prior.mean": 40, "prior.quality": {"fraction": 0.6}}),
    ("water", "three-stage", ["none"], "no replacement", {**DISTINCT, "constraints.sd": 5.0}),
    ("water", "three-stage", ["none"], "equal chances", {"design.selection": "equal"}),
    ("water", "three-stage", ["none"], "equal chances, few", {"design.selection": "equal", "constraints.sd": 9.0}),
]


def row(ground, kind, compositing, special, changes, surveys):
    facts = {
        "seed": zlib.crc32(f"{ground} {kind} {compositing} {special}".encode()),
        "aim.purpose": "reconnaissance",
        "aim.quantity": "mean",
        "aim.test": "student",
        "design.type": kind,
        "design.compositing": compositing,
        "constraints.estimable_variance": False,
        **{"field": FIELD, "region": REGION, "water": WATER}[ground],
        **PRICES,
        **changes,
    }
    rule_base = load_rule_base()
    made = plan(Case(case_from_mapping(facts, rule_base.knowledge, shipped("cases")), rule_base))
    result = verify(made, surveys, [one for one in SCENARIOS if one.name in ("as-planned", "trend")])
    planned, trend = result.scenarios.values()
    strata = made["design.strata"].values()
    return [
        ground,
        f"{kind}, {special}" if special else kind,
        compositing,
        " + ".join("×".join(map(str, stratum["stage_sizes"])) for stratum in strata),
        "/".join(sorted({stratum["estimator"]["variance"] for stratum in strata})),
        with_error(trend.bias, 1 / trend.sd.estimate),
        with_error(planned.ratio) + " !" * (not result.agrees),
        f"{planned.reported_se / planned.sd.estimate:.2f}",
        f"{100 * planned.coverage.estimate:.1f}",
        f"{100 * planned.wrong_pass.estimate:.1f}",
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--surveys", type=int, default=6000)
    parser.add_argument("words", nargs="*")
    options = parser.parse_args()
    print(
        "| Ground | Design | Compositing | Sizes | Variance from | Bias/SD | SD/predicted | SE/SD | Cover % | Pass % |"
    )
    print("|---" * 10 + "|")
    for ground, kind, schemes, special, changes in ROWS:
        for compositing in schemes:
            if not options.words or any(word in f"{ground} {kind} {compositing} {special}" for word in options.words):
                print(
                    "|", " | ".join(row(ground, kind, compositing, special, changes, options.surveys)), "|", flush=True
                )
    print(f"\n{time.process_time():.0f} s of CPU")


if __name__ == "__main__":
    main()
