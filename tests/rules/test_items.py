"""Rules for each stratum, variable and sample."""

import itertools
import json

import pandas as pd
import pytest
from helpers import case_of, house

import sondage
from sondage.errors import InputError, SondageError
from sondage.inference.explain import how
from sondage.survey.analysis.task import analyse

AREAS = {"a": 90, "b": 6, "c": 4}
REGION = (
    f"frame: {{kind: region, strata: {json.dumps({name: {'area': f'{ha} ha'} for name, ha in AREAS.items()})}}}\n"
    "aim.purpose: reconnaissance\nprior.sd: 10\ndesign.type: stratified-random\ndesign.compositing: none\n"
)
SMALL = "small: for: stratum, if: {stratum.area: {below: 10 ha}}, then: {stratum.least_points: 5}"
LAKE = "{frame: {file: maps/lake.geojson, kind: lake}, aim.purpose: mapping, lake.wind: west, %s}"


def points_of(plan):
    return {name: row["points"] for name, row in plan["design.strata"].items()}


def step(facts, rule):
    return next((one for one in facts["reasoning"] if one["rule"] == rule), None)


def test_least_points_give_the_cheapest_plan_that_has_them(ruled):
    plan = sondage.plan(ruled(REGION + "constraints.sd: 2", SMALL))
    fitting = [
        sizes
        for sizes in itertools.product(range(2, 40), range(5, 12), range(5, 12))
        if sum(share**2 / 100 / size for share, size in zip(AREAS.values(), sizes, strict=True)) <= 4
    ]
    assert tuple(points_of(plan).values()) == min(fitting, key=sum)
    assert step(plan.facts, "small")["items"] == ["b", "c"]
    assert "small" in repr(how(plan.case.rule_base, plan.outcome, "stratum.least_points.b"))


def test_a_rule_for_strata_does_what_the_case_would_and_the_case_outranks_it(ruled):
    given = "constraints.by_stratum: {b: {least_points: 5}, c: {least_points: 5}}"
    assert sondage.plan(ruled(REGION, SMALL))["design"] == sondage.plan(case_of(REGION + given))["design"]
    plan = sondage.plan(ruled(REGION + "design.points: 20\nconstraints.by_stratum.c.least_points: 3", SMALL))
    assert points_of(plan) == {"a": 12, "b": 5, "c": 3}


def test_too_few_points_for_the_strata_are_refused(ruled):
    with pytest.raises(SondageError, match="12"):
        sondage.plan(ruled(REGION + "design.points: 9", SMALL))


def test_a_formula_takes_each_items_own_facts(ruled):
    rule = "r: for: stratum, then: {stratum.least_points: {formula: ceil(2 * sqrt(stratum.area / ha))}}"
    assert points_of(sondage.plan(ruled(REGION + "constraints.sd: 9", rule))) == {"a": 19, "b": 5, "c": 4}


def test_an_unknown_stratum_is_refused():
    with pytest.raises(InputError, match="'d'"):
        sondage.plan(case_of(REGION + "constraints.by_stratum.d.least_points: 3"))


def test_a_general_fact_cannot_differ_by_item(ruled):
    rule = "r: for: stratum, then: {constraints.sd: {formula: stratum.area / ha}}"
    with pytest.raises(InputError, match="cannot follow from each stratum"):
        sondage.plan(ruled(REGION, rule))


def test_strata_show_the_attributes_of_their_map(ruled):
    case = "{frame: {file: maps/region.geojson, strata_by: soil}, aim.purpose: reconnaissance, design.points: 30}"
    rule = "r: for: stratum, if: {stratum.attributes.soil: peat}, then: {stratum.least_points: 20}"
    plan = sondage.plan(ruled(case, rule))
    assert (plan.points.query("role == 'main'")["stratum"] == "peat").sum() == 20


def test_a_new_kind_of_subarea_gets_its_own_precision():
    plan = sondage.plan(case_of(LAKE % "lake.reed_beds: [north]", packs=["example"]))
    worst = {plan[f"lake.subareas.{name}"].get("influence"): row for name, row in plan["design.strata"].items()}
    assert max(worst["reed bed"]["line_variance"]) <= 0.03 < max(worst[None]["line_variance"])


@pytest.mark.parametrize(
    ("depth", "fires"),
    [("8 m", True), ("{east: 8 m, west: 2 m}", True), ("{east: 4 m, west: 2 m}", False), ("3 m", False)],
)
def test_a_test_of_the_depth_holds_if_it_does_for_any_part(ruled, depth, fires):
    plan = sondage.plan(ruled(LAKE % f"lake.depth: {depth}", "r: if: {lake.depth: {above: 5 m}}, warn: Deep."))
    assert ("r" in plan["warnings.rule"]) == fires


@pytest.mark.parametrize(("limit", "fires"), [("1 m", True), ("90 m", False)])
def test_or_anywhere_in_its_map(ruled, limit, fires):
    case = LAKE % "lake.depth: {file: maps/lake-bed.geojson, attribute: depth}"
    plan = sondage.plan(ruled(case, f"r: if: {{lake.depth: {{above: {limit}}}}}, warn: Deep."))
    assert ("r" in plan["warnings.rule"]) == fires


def test_a_rule_for_variables_leaves_the_others_alone(ruled):
    rule = "r: for: variable, if: {variable.name: {mentions: lead}}, then: {aim.threshold: 85}"
    limits = [
        sondage.plan(ruled(f"{REGION}aim.variable: {name}", rule)).get("aim.threshold") for name in ("Lead", "zinc")
    ]
    assert limits == [85, None]


def test_a_rule_can_keep_earlier_samples_out(ruled):
    case = "prior.data: {file: maps/data-region.csv, column: zinc}"
    zinc = pd.read_csv(case_of(case).answers.facts["prior.data.file"])["zinc"].dropna()
    rule = f"r: for: sample, if: {{sample.value: {{above: {zinc.median()}}}}}, then: {{sample.left_out: true}}"
    found = analyse(ruled(case + "\nanalysis.full: no", rule)).outcome.facts
    assert found["analysis.mean"] == pytest.approx(zinc[zinc <= zinc.median()].mean())


def test_the_trace_of_thousands_of_samples_stays_short(tmp_path):
    pack = house(tmp_path / "house", "r: for: sample, if: {sample.value: {at_least: 10}}, warn: 'High: {sample.id}.'")
    result = sondage.estimate(pd.DataFrame({"weight": 1, "zinc": range(2000)}), "zinc", packs=[pack])
    assert step(result, "r")["count"] == 1990
    assert len(json.dumps(result["reasoning"])) < 10_000
    assert max(map(len, result["warnings"])) < 400
