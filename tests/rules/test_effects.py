"""A rule does what it says, or it is refused."""

import re

import pytest
from helpers import CASES, house

import sondage
from sondage.errors import InputError, SondageError
from sondage.inference.check import check_rules
from sondage.report.field.page import field_sheet
from sondage.resources import shipped
from sondage.survey.loading import folders_of, named_packs
from sondage.survey.registry import PROCEDURES

FIELD = """
frame.file: maps/field.geojson
aim: {purpose: compliance, quantity: mean, variable: lead, unit: mg/kg, threshold: 85}
prior.cv: 40%
"""
REGION = "{frame: {kind: region, area: 4 ha}, aim: {purpose: reconnaissance}, prior: {cv: 40%, mean: 60}}"
IDLE = {
    "if: {lake.subareas.*.influence: harbour}, warn: x": r"'\*' .* never holds.*for: stratum",
    "if: {lake.subareas.I.influense: harbour}, warn: x": "Did you mean 'influence'",
    "for: stratum, if: {stratum.influence: harbor}, warn: x": "Did you mean 'harbour'",
    "for: stratum, if: {stratum.classes.dept: deep}, warn: x": "Did you mean 'depth'",
    "if: {stratum.area: {above: 1 ha}}, warn: x": "for: stratum",
    "for: stratum, if: {sample.value: {above: 1}}, warn: x": "for: sample",
    "then: {predicted.sd: 1}": "predicted.sd",
    "then: {design.samples: 5}": "design.samples",
    "for: stratum, then: {stratum.points: 5}": "stratum.least_points",
    "for: sample, then: {sample.status: lost}": "sample.left_out",
    "then: {estimate.shown: met}": "verdict.outcome",
    "if: {design.points: {below: 20}}, then: {design.points: 20}": "settled already",
    "then: {design.points: {formula: 2 * design.points}}": "settled already",
    "if: {site.area: {given: true}}, warn: x": "never given",
    "suggest: {frame.soil: peat}": "nothing chooses",
    "exclude: {frame.soil: peat}": "nothing to exclude",
    "then: {design.points: 5}, examples: [{given: {}, concludes: {design.points: 6}}]": "design.points 5, and not 6",
}


def findings(pack):
    return [
        str(one) for one in check_rules(shipped("rules"), *folders_of(named_packs(packs=[pack])), PROCEDURES).findings
    ]


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    rules = (f"r{number}: {rule}, priority: {-number}" for number, rule in enumerate(IDLE))
    return findings(house(tmp_path_factory.mktemp("idle") / "house", "\n".join(rules)))


@pytest.mark.parametrize(("line", "rule"), list(enumerate(IDLE, 1)))
def test_the_check_refuses_a_rule_without_its_effect(found, line, rule):
    assert re.search(IDLE[rule], " ".join(one for one in found if f"rules.yaml:{line}:" in one))


def test_the_check_finds_a_row_that_is_never_taken(tmp_path):
    table = "tables: {t: {by: site.area, rows: [{at_most: 5 ha, value: 1}, {at_most: 1 ha, value: 2}], source: Us}}"
    (finding,) = findings(house(tmp_path / "house", "", table))
    assert "row 2 of the table 't' can never be the first" in finding


def test_the_check_finds_a_misspelt_replacement(tmp_path):
    (finding,) = findings(house(tmp_path / "house", "", "thresholds: {protocol_core: {value: 25, source: Us}}"))
    assert "Did you mean 'protocol_cores'" in finding


def test_the_example_pack_is_sound():
    assert findings("example") == []


def test_points_json_and_report_agree_on_a_rules_numbers(tmp_path, command):
    rule = "r: if: {site.area: {above: 1 ha}}, then: {design.points: 30, design.composites: 5}"
    (tmp_path / "c.yaml").write_text(FIELD.replace("maps/", f"{CASES}/maps/"))
    told = command("plan", "c.yaml", "--rules", house(tmp_path / "house", rule) / "rules", "--out", "out")
    assert "30 cores" in told.text
    plan = sondage.plan(sondage.load_case("c.yaml", packs=["house"]))
    main = plan.points.query("role == 'main'")
    assert (len(main), main["sample"].nunique()) == (plan["design.points"], plan["design.samples"]) == (30, 5)
    assert "30 cores" in (tmp_path / "out/report.html").read_text()
    assert (tmp_path / "out/points.csv").read_text().count(",main,") == 30


def test_composites_from_a_rule_are_made(ruled):
    rule = "r: if: {site.area: {above: 1 ha}}, then: {constraints.points: 30, design.composites: 5}"
    plan = sondage.plan(ruled(REGION, rule))
    assert (plan["design.points"], plan["design.samples"]) == (30, 5)


def test_a_rules_precision_sizes_the_plan(ruled):
    plan = sondage.plan(ruled(REGION, "r: if: {aim.purpose: reconnaissance}, then: {constraints.relative_sd: 5%}"))
    assert plan["design.points"] == (40 / 5) ** 2


def test_cores_that_do_not_divide_over_the_samples_get_the_nearest_counts(ruled):
    with pytest.raises(SondageError, match="18 or 21"):
        sondage.plan(ruled(FIELD, "r: then: {design.points: 20, design.composites: 3}"))


def test_a_rule_that_rests_on_the_plan_that_it_changes_is_refused(ruled):
    with pytest.raises(InputError, match="in a loop"):
        ruled(REGION, "r: if: {design.samples: {above: 0}}, then: {constraints.relative_sd: 5%}")


def test_a_rule_that_undoes_its_own_condition_is_refused(ruled):
    with pytest.raises(InputError, match="undoes itself"):
        sondage.plan(ruled(FIELD, "r: if: {design.approach: design-based}, then: {design.type: grid}"))


def test_a_result_is_refused_also_without_the_check(ruled):
    with pytest.raises(InputError, match=r"predicted\.sd"):
        sondage.plan(ruled(REGION, "r: then: {predicted.sd: 1}"))


def test_an_instruction_reaches_the_crew_as_text(ruled):
    rules = "gloves: instruct: 'Wear <b>gloves</b> for {aim.variable}.'\nkeep-to-the-point: instruct: Keep to it."
    sheet = field_sheet(sondage.plan(ruled(FIELD, rules)))
    assert "Wear &lt;b&gt;gloves&lt;/b&gt; for lead." in sheet
    assert "Never shift a point" not in sheet
