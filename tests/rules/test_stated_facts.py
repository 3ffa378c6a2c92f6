"""What a user's rule concludes has the effect of the same fact in the case, for each fact that a case may give."""

import re
import shutil

import pytest
import yaml
from helpers import CASES

from sondage.errors import SondageError
from sondage.inference.case import case_from_mapping
from sondage.inference.questions import questions_on_the_way
from sondage.survey.analysis.task import analyse
from sondage.survey.batch.parcels import read_register
from sondage.survey.case import Case
from sondage.survey.loading import load_rule_base
from sondage.survey.planning.plan import make_plan
from sondage.survey.replay import estimation_for

VARIOGRAM = "{nugget: 50, structures: [{model: spherical, partial_sill: 150, range: 120 m}]}"
PRICES = "costs.analysis: 60, costs.fieldwork_per_hour: 90, costs.time_per_point: 10 min"
WATER = "frame.file: maps/polder.geojson, frame.width: 4 m, prior.variance_components: [90, 30, 10]"
LAKE = "frame.file: maps/lake.geojson, frame.kind: lake, aim.purpose: mapping, lake.wind: west"
FOUR = "frame.area: 3 ha, aim.purpose: compliance, aim.threshold: 30, design.points: 4, design.compositing: none"
VOLUME = (
    "frame.kind: network, frame.area: 3 ha, aim.quantity: total, aim.unit: cm, prior.variance_components: [9, 3, 1], "
    "design.points: 4"
)
DATA = "prior.data.file: maps/data-region.csv"
#: For each setting, the facts that are tried in it. The fact itself is first taken out of the setting.
TRIALS = {
    "frame.area: 3 ha, prior.cv: 30%, constraints.relative_sd: 10%": """
        variables: {zinc: {}, lead: {prior.cv: 60%}}; laboratory.also_measured: [clay]""",
    "frame.area: 40 ha, aim.purpose: reconnaissance, prior.cv: 40%, prior.mean: 60": f"""
        title: Ours; seed: 7; aim.purpose: compliance; aim.question: where; aim.quantity: fraction; aim.mean: model
        aim.variable: pH; aim.unit: mg/kg; aim.later_map: yes; aim.hot_spot.length: 90 m
        constraints.sd: 6; constraints.relative_sd: 10%; constraints.estimable_variance: no
        constraints.random_possible: no; constraints.relative_variance: 0.2; constraints.kriging_sd: 20
        constraints.by_stratum: {{all: {{least_points: 70}}}}
        frame.kind: field; frame.area: 3 ha; frame.strata: {{a: {{area: 10 ha}}, b: {{area: 30 ha}}}}
        frame.accessible: no
        frame.file: maps/field.geojson
        design.approach: model-based; design.type: systematic; design.compositing: across-strata; design.composites: 5
        design.points: 30; design.least_draws: 5
        prior.cv: 20%; prior.sd: 9; prior.mean: 30; prior.variogram: {VARIOGRAM}; prior.correlation_distance: 90 m
        prior.variance_components: [90, 30, 10]; prior.by_stratum: {{all: {{sd: 4}}}}; prior.reuse: yes
        laboratory.method: phosphate-1997; laboratory.in_field: yes; laboratory.variance: 9; laboratory.sd: 3
        laboratory.cv: 5%; aim.test: student
        laboratory.determinations: 2; lake.wind: west; lake.depth: 3 m; lake.sediment: loam
        aim.layers: [0-20 cm, 20-60 cm]; design.core_depth: 30 cm; design.tool: a spade
        each.facts: {{frame.soil: soil}}""",
    f"frame.area: 40 ha, aim.purpose: reconnaissance, prior.variogram: {VARIOGRAM}, prior.mean: 60, {PRICES}, "
    "constraints.budget: 900, laboratory.sd: 6": """
        constraints.budget: 700; constraints.time: 2 h; constraints.minimise: time; design.most_cores: 3
        design.wanted_freedom: 1; design.search: annealing; prior.relative_power: 0.5
        laboratory.subsampling_cv: 20%
        costs.price_list: fields-1997; costs.currency: EUR; costs.analysis: 20; costs.fieldwork_per_hour: 50
        costs.time_per_point: 5 min; costs.equipment_per_hour: 20; costs.extra_determination: 1; costs.fixed: 100
        costs.setup_time: 1 h; costs.travel_speed: 3 km/h; costs.teams: 2; costs.by_stratum: {all: {analysis: 10}}""",
    "frame.area: 3 ha, aim.purpose: compliance, aim.variable: phosphate, aim.threshold: 30, frame.land_use: grass": """
        aim.threshold: 50; aim.direction: above; aim.significance: 1%; frame.land_use: maize; frame.soil: peat
        design.test_error: samples; laboratory.extraction: Pw""",
    "frame.area: 40 ha, aim.purpose: compliance, aim.quantity: fraction, aim.threshold: 30, "
    "aim.allowed_fraction: 20%": """
        aim.allowed_fraction: 10%; prior.fraction: 5%""",
    "frame.area: 40 ha, aim.quantity: percentile": "aim.percentile: 90",
    "frame.area: 40 ha, aim.purpose: compliance, aim.threshold: 30, prior.mean: 20, prior.sd: 9": (
        "constraints.power: 0.9"
    ),
    "frame.strata: {a: {area: 20 ha, domain: a}, b: {area: 90 ha, domain: b}}, prior.sd: 9, "
    "costs.travel_speed: 3 km/h": """
        constraints.domain_sd: 3; constraints.equal_domains: no; frame.interleaved: yes""",
    "frame.file: maps/region.geojson, prior.sd: 9, design.points: 12, design.type: stratified-random": """
        frame.strata_by: soil; frame.domains_by: soil; frame.where: {soil: clay}; frame.layer: other
        frame.crs: 'EPSG:4326'; frame.drawing_unit: ft; frame.margin: 20 m
        frame.exclude: {file: maps/region.geojson, where: {soil: clay}}
        design.reserves: 1; design.sampling_method: top-layer""",
    "frame.file: maps/region.geojson, prior.sd: 9, design.points: 24, prior.covariate_correlation: 0.5, "
    "frame.covariates: {h: {file: maps/region-covariates.tif, band: elevation}}": """
        frame.covariates: {g: {file: maps/region-covariates.tif, band: greenness}}
        prior.covariate_correlation: 0.4; design.estimator: plain""",
    f"frame.file: maps/field.geojson, prior.variogram: {VARIOGRAM}, design.points: 12, design.type: three-stage": """
        design.block_size: 40 m; design.secondary_size: 5 m; frame.units_by: name; design.replacement: no""",
    f"frame.file: maps/field.geojson, prior.variogram: {VARIOGRAM}, design.points: 12, design.type: cluster": """
        design.transect_spacing: 25 m; design.transect_azimuth: 30""",
    f"{WATER}, design.points: 12, design.type: three-stage, {PRICES}": """
        frame.width: width; frame.distance: straight; frame.snap: 5 m; frame.unit_length: 300 m; frame.auxiliary: width
        design.selection: equal; costs.time_per_primary_unit: 1 h; costs.count_primary_units: distinct
        costs.time_per_secondary_unit: 10 min; costs.speed_within_primary_unit: 2 km/h
        costs.time_between_points: 3 min""",
    "frame.kind: network, frame.strata: {a: {area: 9 ha, unit_length: 1 km, width: 5 m}}, "
    "prior.mean: 20, design.points: 12, "
    "prior.variogram: {nugget: 40, structures: [{model: linear, slope: 0.01}]}, prior.levels_off: 9 km": f"""
        prior.levels_off: 3 km; prior.across_variogram: {VARIOGRAM}; prior.quality: {{fraction: 0.4}}""",
    "frame.area: 4 ha, aim.purpose: hot-spot, aim.hot_spot.length: 50 m": """
        aim.hot_spot.width: 20 m; aim.hot_spot.azimuth: 10; aim.hot_spot.probability: 80%; design.pattern: square
        design.azimuth: 20""",
    f"frame.area: 4 ha, aim.purpose: mapping, design.points: 10, design.type: coverage, "
    f"prior.variogram: {VARIOGRAM}": """
        design.criterion: maximum; design.close_pairs: 0.2; design.pair_distance: 3 m""",
    "frame.area: 4 ha, aim.purpose: variogram, design.points: 20": "design.nested_distances: [30 m, 5 m]",
    LAKE: """
        lake.wind_strength: strong; lake.sheltered_fetch: 300 m; lake.current: {east: 0.3 m/s, west: 0 m/s}
        lake.current_direction: north; lake.inlets: [east]; lake.outlets: [west]; lake.harbours: [north]
        lake.shipping_routes: [east, west]; lake.dredging: [south]; lake.sources: [north-east]
        prior.compound_class: pahs""",
    f"{DATA}, analysis.full: no, prior.data.column: cadmium": """
        prior.data.file: maps/lake-samples.csv; prior.data.column: x; prior.data.sheet: other; prior.data.x: y
        prior.data.y: x; prior.data.crs: 'EPSG:4326'; prior.data.compounds: [x]; prior.data.keep: [outside]
        prior.data.omit: [row 5]; prior.data.transform: log; prior.data.method: autocorrelation
        prior.data.model: nugget
        prior.data.weights: pairs; prior.data.cutoff: 300 m; prior.data.robust: yes; prior.data.relative: yes
        prior.data.direction: north; prior.data.source: {x: 0, y: 0}; prior.data.lag: 90 m""",
    f"{DATA}, prior.data.column: zinc": "analysis.full: no",
    f"{DATA}, prior.data.column: cadmium, analysis.full: no, frame.file: maps/region.geojson, "
    "frame.where: {soil: clay}": "prior.data.surroundings: 500 m",
    "prior.data.file: maps/lake-source.csv, prior.data.column: zinc, analysis.full: no, frame.file: maps/lake.geojson, "
    "frame.kind: lake": "lake.accept_groups: yes",
    f"{DATA}, prior.data.column: cadmium, aim.threshold: 40, analysis.block: 200 m": """
        analysis.class_limits: [20, 40]; analysis.probability: indicator; analysis.trend: linear
        analysis.known_mean: 30; analysis.drift: [height]; analysis.reml: yes; analysis.anisotropy: yes
        analysis.block: 300 m; analysis.neighbours: 12; analysis.covariable: x; analysis.prices: {cadmium: 9}""",
    "frame.file: maps/lake.geojson, prior.data.file: maps/lake-samples.csv, prior.data.column: cadmium, "
    "aim.purpose: mapping, aim.threshold: 4, "
    f"design.points: 6, design.type: coverage, prior.variogram: {VARIOGRAM}": "design.doubt_points: 2",
    "prior.data.file: doubtful.csv, analysis.full: no, prior.data.column: zinc": """
        prior.data.sample_file: listing.csv; prior.data.layer: 0-30; prior.data.where: {x: [0, 80, 90]}
        prior.data.columns: {flag: ignore}; prior.data.marks: {K: measured}; prior.data.kinds: {P02: blank}""",
    "prior.data.file: signs.csv, analysis.full: no, prior.data.column: zinc": "prior.data.negative: measured",
    "prior.data.file: wet.csv, analysis.full: no, prior.data.column: zinc": "prior.data.captions: harmless",
    f"{FOUR}, results.file: wet.csv, results.column: zinc": "results.captions: harmless",
    "prior.data.file: limits.csv, analysis.full: no, prior.data.column: zinc": """
        prior.data.id: x; prior.data.unit: g/kg; prior.data.limit: 3""",
    f"{FOUR}, results.file: doubtful.csv, results.column: zinc": """
        results.sample_file: listing.csv; results.layer: 0-30; results.where: {x: [0, 80, 90]}
        results.columns: {flag: ignore}
        results.marks: {K: measured}; results.kinds: {P02: blank}; results.equal: yes""",
    f"{FOUR}, results.file: results.csv, results.column: lead": "results.names: {lead: zinc}",
    f"{FOUR}, results.file: signs.csv, results.column: zinc": "results.negative: measured",
    f"{FOUR}, results.file: limits.csv, results.column: zinc": "results.limit: 3",
    f"{FOUR}, results.file: twice.csv": "results.unit: g/kg; results.duplicates: averaged; results.id: value",
    f"{FOUR}, results.file: results.csv": """
        results.file: other.csv; results.column: zinc; results.sheet: other; results.confidence: 90%; results.tested: no
        results.undetected_in_test: as-counted""",
    f"{FOUR}, results.file: results.csv, results.confidence: 90%": """
        results.undetected: kaplan-meier; results.judged_by: estimate""",
    f"{FOUR}, results.file: results.csv, results.limit: 3": "results.all: yes",
    "frame.area: 3 ha, prior.cv: 30%, prior.mean: 60, constraints.relative_sd: 10%": """
        laboratory.methods: {dear: {sd: 1, price: 90}, cheap: {cv: 10%, price: 9}}""",
    f"{WATER.replace('4 m', 'width')}, design.points: 8, design.type: three-stage": "design.points_across: by-width",
    f"{VOLUME}, results.file: classes.csv": "aim.in_class: 2 and up; aim.class_limits: {zinc: 2 mg/kg}",
    f"{VOLUME}, results.file: classes.csv, aim.in_class: 2 and up": """
        aim.outside_class: [3]
        results.class_by: as-entered; results.class_column: grade; results.class_file: graded.csv""",
}
ENTRIES = {
    fact: (setting, value)
    for setting, text in TRIALS.items()
    for entry in text.strip().replace("\n", ";").split(";")
    for fact, _, value in [entry.strip().partition(": ")]
}
#: A rule that concludes one of these may rest on the approach, although the approach heeds them.
LATE = ("design.composites", "design.type", "design.compositing", "constraints.estimable_variance")
OF_THE_RULE = re.compile(r"So \(|without probe")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The rules lie beside the maps, so that a path in a rule and in a case is spelt alike."""
    folder = tmp_path_factory.mktemp("stated")
    shutil.copytree(CASES / "maps", folder / "maps")
    (folder / "results.csv").write_text("sample,value,zinc\nP01,20,1\nP02,<40,2\nP03,22,3\nP04,19,4\n")
    (folder / "classes.csv").write_text(
        "sample,value,class,grade,zinc (mg/kg)\nP01,20,1,2,1\nP02,40,2,2,2\nP03,22,3,1,3\nP04,19,1,1,4\n"
    )
    (folder / "graded.csv").write_text("sample,class\nP01,3\nP02,1\nP03,1\nP04,1\n")
    (folder / "other.csv").write_text("sample,value\nP01,50\nP02,40\nP03,62\nP04,59\n")
    (folder / "twice.csv").write_text("sample,value\nP01,50\nP02,40\nP03,62\nP04,59\nP04 dup,70\n")
    (folder / "listing.csv").write_text("sample,sample type\nP02,blank\n")
    for name, cell in (("doubtful", "7,K"), ("signs", "-7,"), ("limits", "n.d.,"), ("wet", "7,")):
        rows = f"P01,0,0,20,\nP02,5,90,{cell}\nP03,80,10,22,\nP04,90,70,19,\n"
        (folder / f"{name}.csv").write_text(f"sample,x,y,zinc,flag\n{rows}" + "* wet weight" * (name == "wet"))
    rules = [(fact, f"{{probe: {fact}}}") for fact in ENTRIES]
    rules += [(fact, f"{{probe: late {fact}, design.approach: design-based}}") for fact in LATE]
    (folder / "rules.yaml").write_text(
        "".join(
            f"- {{id: r{number}, if: {condition}, then: {{{fact}: {ENTRIES[fact][1]}}}, because: So., source: Us}}\n"
            for number, (fact, condition) in enumerate(rules)
        )
    )
    (folder / "knowledge.yaml").write_text("facts: {probe: text}")
    return folder


@pytest.fixture(scope="module")
def outcome(folder):
    """All that a user gets, less the trace."""
    rule_base, cache = load_rule_base([folder / "rules.yaml"], [folder / "knowledge.yaml"]), {}

    def outcome(fact, extra):
        setting = yaml.load(f"{{seed: 1, {ENTRIES[fact][0]}}}", yaml.BaseLoader)
        setting.pop(fact, None)
        facts = setting | yaml.load(f"{{{extra}}}", yaml.BaseLoader)
        case = Case(case_from_mapping(facts, rule_base.knowledge, folder), rule_base)
        try:
            if "prior.data.file" in ENTRIES[fact][0] and "design.points" not in setting:
                return untraced(analyse(case).facts)
            plan = make_plan(case, cache)
            found = untraced(plan.facts) | {"points": None if plan.points is None else plan.points.to_csv()}
            return found | ({"estimate": untraced(estimation_for(plan).result)} if plan.get("results.file") else {})
        except SondageError as error:
            return type(error), getattr(error, "cause", None), getattr(error, "would_do", None)

    return outcome


def untraced(facts):
    kept = {key: value for key, value in facts.items() if key not in ("reasoning", "probe", "warnings", "assumptions")}
    told = {
        key: sorted(str(one) for one in facts[key] if not OF_THE_RULE.search(str(one)))
        for key in ("warnings", "assumptions")
    }
    return kept | told | {"variables": {name: untraced(own) for name, own in facts.get("variables", {}).items()}}


def test_every_fact_that_a_case_may_give_is_tried():
    assert set(ENTRIES) == {name for name, spec in load_rule_base().knowledge.facts.items() if spec.givable}


@pytest.mark.parametrize("fact", ENTRIES)
def test_a_rule_does_what_the_case_would(outcome, fact):
    given = outcome(fact, f"{fact}: {ENTRIES[fact][1]}")
    assert outcome(fact, f"probe: {fact}") == given
    assert given != outcome(fact, "seed: 1")


@pytest.mark.parametrize("fact", LATE)
def test_also_where_it_rests_on_a_rule_that_heeds_it(outcome, fact):
    assert outcome(fact, f"probe: late {fact}") == outcome(fact, f"{fact}: {ENTRIES[fact][1]}")


@pytest.mark.parametrize(("fact", "value"), [("design.points", "24"), ("design.composites", "2"), ("prior.cv", "30%")])
def test_the_case_outranks_the_rule(outcome, fact, value):
    assert outcome(fact, f"probe: {fact}, {fact}: {value}") == outcome(fact, f"{fact}: {value}")


@pytest.mark.parametrize("fact", ["design.points", "constraints.relative_sd", "prior.variogram", "design.composites"])
def test_the_consultation_does_not_ask_what_a_rule_settles(tmp_path, fact):
    (tmp_path / "r.yaml").write_text(
        f"{{id: r, if: {{frame.kind: region}}, then: {{{fact}: {ENTRIES[fact][1]}}}, because: So., source: Us}}"
    )
    ruled = load_rule_base([tmp_path])
    facts = {"frame.kind": "region", "frame.area": "40 ha", "aim.purpose": "reconnaissance", "prior.cv": "40%"}
    asked = questions_on_the_way(ruled, case_from_mapping(facts, ruled.knowledge))
    assert fact not in asked
    assert ("constraints.budget" in asked) == (fact in ("prior.variogram", "design.composites"))
    assert ("prior.cv" in asked) == (fact != "prior.variogram")


def test_parcels_may_take_their_map_and_their_facts_from_a_rule(tmp_path):
    then = f"{{frame.file: {CASES / 'maps/parcels.geojson'}, seed: 3, each.facts: {{aim.variable: crop}}}}"
    (tmp_path / "r.yaml").write_text(f"{{id: r, then: {then}, because: So., source: Us}}")
    rule_base = load_rule_base([tmp_path])
    register = read_register(Case(case_from_mapping({"design.points": 4}, rule_base.knowledge), rule_base), "feature")
    plan = register.plan("1")
    assert plan["aim.variable"] == next(iter(register.parcels[0].labels("crop")))
    assert "parcels-planned-as-one" not in plan["warnings.rule"]
