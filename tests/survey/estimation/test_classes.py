"""The volume of a quality class, against sums by hand."""

import shutil
from functools import cache

import numpy as np
import pandas as pd
import pytest
from helpers import CASES, case_of
from pytest import approx
from scipy.stats import beta

import sondage
from sondage.errors import InputError
from sondage.report.field.results_sheet import results_sheet_of

DEPTHS = [10, 20, 30, 40, 50, 60, 70, 80]
ZINC = "zinc (mg/kg)"


def volume(changes=(), packs=(), depths=DEPTHS, **columns):
    """Each sample stands for 1 m2 and has its thickness in cm, so the total is the sum of those that count."""
    table = pd.DataFrame({"sample": list("ABCDEFGH"), "weight": 1, "thickness (cm)": depths, **columns})
    return sondage.estimate(table, "thickness", quantity="total", changes=changes, packs=packs)


@cache
def polder(**facts):
    return sondage.plan(sondage.load_case(CASES / "polder-class.yaml").with_facts(facts))


def filled(plan):
    sheet, rng = results_sheet_of(plan), np.random.default_rng(3)
    return sheet.assign(value=rng.integers(1, 60, len(sheet)), in_class=rng.choice(["yes", "no"], len(sheet)))


@pytest.mark.parametrize(
    ("changes", "columns"),
    [
        ([], {"in_class": ["no", "Yes", "nee", "ja", "no", "no", "yes", "no"]}),
        (["aim.in_class=2 and up"], {"class": [1, 2, 0, 4, 1, 1, "klasse 3", 1]}),
        (["aim.in_class=[2+, 10]", "aim.outside_class=99"], {"class": [1, 2, 99, 10, 1, 1, "03", 1]}),
        (
            ["aim.in_class=[B, never]", "aim.outside_class=[free, A]"],
            {"Klasse": ["A", "b", "A", "never", "free", "A", "B", "A"]},
        ),
        (["aim.in_class=2+", "results.class_column=grade"], {"grade": [1, 2, 1, 2, 1, 1, 4, 1]}),
        (["aim.class_limits.zinc=0.14 g/kg"], {ZINC: [140, 141, "<20", 900, 5, 5, 300, "<140"]}),
        (
            ["aim.class_limits={zinc: 140 mg/kg, lead: 50 mg/kg}"],
            {ZINC: [1, 141, 1, "", 1, 1, "<200", 1], "Pb (ug/kg)": [1, "", 1, 51000, 1, 1, 60000, 49000]},
        ),
        (["aim.in_class=2+"], {"class": [1, 2, 1, 2, 1, "", "", 1], "in_class": [""] * 5 + ["no", "yes", "no"]}),
    ],
)
def test_only_the_thickness_in_the_class_counts(changes, columns):
    found = volume(changes, **columns)
    assert found.total.estimate == approx(20 + 40 + 70)
    assert found.total.se == approx(8 * np.std([0, 20, 0, 40, 0, 0, 70, 0], ddof=1) / 8**0.5)
    assert found.all_sediment.total.estimate == approx(sum(DEPTHS))
    assert found.in_class.inside == ["B", "D", "G"] and not found.in_class.in_doubt


@pytest.mark.parametrize("doubtful", ["<200", ""])
def test_a_result_that_may_be_over_the_limit_is_not_taken_for_clean(doubtful):
    found = volume(["aim.class_limits.zinc=140 mg/kg"], **{ZINC: [1, 141, doubtful, 900, 5, 5, 300, 5]})
    clean, dirty = (volume(in_class=["no", "yes", said, "yes", "no", "no", "yes", "no"]) for said in ("no", "yes"))
    assert found.in_class.in_doubt == ["C"] and found.total.undetected_range == approx([130, 160])
    assert found.total.estimate == approx(130 + 30 * 130 / 330)
    assert found.total.interval == approx([clean.total.interval[0], dirty.total.interval[1]])


def test_where_there_is_no_sediment_no_class_is_needed():
    found = volume(["aim.class_limits.zinc=140 mg/kg"], depths=[0] * 5 + [60, 70, 80], **{ZINC: [""] * 5 + [5, 300, 5]})
    assert found.total.estimate == approx(70) and not found.in_class.in_doubt


def test_a_sum_that_lacks_a_member_can_only_show_that_it_is_over():
    members = {f"PCB {number} (mg/kg)": [1] * 8 for number in (28, 52, 101, 118, 138)}
    members |= {"PCB 153 (mg/kg)": ["", "", 1, 1, 1, 1, 1, 1], "PCB 180 (mg/kg)": [1, 9, 1, 9, 1, 1, 1, 1]}
    found = volume(["aim.class_limits.PCB=10 mg/kg"], **members).in_class
    assert (found.inside, found.in_doubt) == (["B", "D"], ["A"])


@pytest.mark.parametrize(
    ("wanted", "inside", "in_doubt"), [("A and up", "BDEG", "A"), ("[B, above B]", "DE", "A"), ("A", "BG", "A")]
)
def test_the_classes_of_a_pack_hold_for_each_sample_in_standard_soil(wanted, inside, in_doubt):
    """In standard soil zinc is background to 140, A to 563 and B to 2000; at 5% clay and 3% organic matter it doubles.

    Of two substances one may be over its background value, up to twice that and the residential value of 200: F.
    """
    columns = {
        ZINC: [100, 300, 100, 600, 2500, 150, 130, "<20"],
        "lead (mg/kg)": ["", *[10] * 7],
        "clay (%)": [25] * 6 + [5, 25],
        "organic matter (%)": [10] * 6 + [3, 10],
    }
    found = volume([f"aim.in_class={wanted}", "quality.material=sediment"], ["nl-soil-2015"], **columns).in_class
    assert ("".join(found.inside), "".join(found.in_doubt)) == (inside, in_doubt)


def test_under_a_pack_too_a_detection_limit_above_the_limit_leaves_the_class_in_doubt():
    """Cadmium in standard soil is of class B from 4 mg/kg. The pack's 0.7 times the limit would settle A and B."""
    columns = {"cadmium (mg/kg)": ["<10", "<5", "<3", "<0.2", 5, 1, 1, 1], "clay (%)": 25, "organic matter (%)": 10}
    found = volume(["aim.in_class=B and up", "quality.material=sediment"], ["nl-soil-2015"], **columns).in_class
    assert (found.inside, found.in_doubt) == (["E"], ["A", "B"])


def test_a_wanted_class_that_no_sample_has_is_named():
    found = volume(["aim.in_class=[B, NT]", "aim.outside_class=A"], **{"class": ["A", "B"] * 4})
    assert "No sample has the class 'nt'" in " ".join(found.warnings)


@pytest.mark.parametrize(
    ("column", "message"),
    [
        ({"plan": "S0123ABCD"}, "sheet of S0123ABCD"),
        ({"x": 5.0, "y": 5.0}, "m from its point"),
        ({}, "no sample 'P999'"),
    ],
)
def test_a_table_of_classes_of_another_plan_is_refused(tmp_path, column, message):
    plan = polder(**{"frame.domains_by": "polder"})
    sheet = filled(plan)
    pd.DataFrame({"sample": [*sheet["sample"], "P999"], "in_class": "yes", **column}).to_csv(
        tmp_path / "lab.csv", index=False
    )
    with pytest.raises(InputError, match=message):
        sondage.estimate(sheet.assign(in_class=""), plan=plan, changes=[f"results.class_file={tmp_path / 'lab.csv'}"])


def test_yes_or_no_answers_the_plans_own_class_and_no_other():
    plan = polder(**{"frame.domains_by": "polder"})
    assert "aim.in_class is not applied" in " ".join(sondage.estimate(filled(plan), plan=plan).warnings)
    with pytest.raises(InputError, match="aim.class_limits is not applied"):
        sondage.estimate(filled(plan), plan=plan, changes=["aim.class_limits.zinc=1 mg/kg"])


@pytest.mark.parametrize("spread", ["variance_components: [100, 100, 25]", "cv: 50%"])
@pytest.mark.parametrize("error", ["sd: 6", "cv: 20%"])
def test_the_share_of_the_class_enters_the_variance_and_only_its_cores_are_read_with_error(spread, error):
    """A core has the variance p s² + p (1 - p) m², and its reading adds p times 6²."""
    text = f"""{{frame: {{kind: network, area: 3 ha}}, aim: {{quantity: total, unit: cm}}, design.points: 30,
    prior: {{mean: 30, {spread}, quality.fraction: 30%}}, laboratory.{error}, design.type: three-stage}}"""
    plan = sondage.plan(case_of(text))
    assert sum(plan["design.strata"]["all"]["variance_components"]) == approx(0.3 * 225 + 0.21 * 900)
    assert plan["predicted.measurement_sd"] == approx(300 * (0.3 * 36 / 30) ** 0.5)
    assert plan["predicted.laboratory_variance"] == approx(36)


def test_with_no_sample_in_the_class_the_interval_is_that_of_a_count():
    found = volume(depths=[50] * 8, in_class=["no"] * 8)
    assert found.total.interval == approx([0, 400 * beta.ppf(0.975, 1, 8)])


@pytest.mark.parametrize(
    ("changes", "columns", "message"),
    [
        (["aim.in_class=2+"], {}, "nothing tells the class"),
        ([], {"in_class": ["yes", "", "", "", "", "", "yes", ""]}, "an empty cell is not taken for no"),
        ([], {"in_class": ["maybe"] * 8}, "column in_class: 'maybe' is neither"),
        (["aim.in_class=2+"], {"class": ["2/3"] * 8}, "whether these are in the class: '2/3'"),
        (["aim.in_class=2+"], {"class": [2] * 7 + [99]}, "whether these are in the class: '99'"),
        (["aim.in_class=[B, above B]"], {"class": ["A", "B", "NT", "B"] * 2}, "in the class: 'A', 'NT'"),
        (["aim.in_class=B", "aim.outside_class=A"], {"class": ["A", "B", "B*", "volgt"] * 2}, "'B.', 'volgt'"),
        (["aim.in_class=2+", "aim.outside_class=3"], {"class": [2] * 8}, "in aim.in_class and in aim.outside_class"),
        (["aim.in_class=3+"], {"in_class": ["yes"] * 8}, "aim.in_class is not applied"),
        (["aim.in_class=2+", "aim.class_limits.zinc=9 mg/kg"], {"class": [2] * 8}, "aim.class_limits is not applied"),
        (["aim.in_class=2+", "aim.class_limits.zinc=9 mg/kg"], {ZINC: [2] * 8}, "aim.in_class is not applied"),
        (["aim.in_class=A and up"], {"class": ["A"] * 8}, "not known which classes lie above"),
        (["aim.in_class=dirty"], {"class": ["vuil"] * 8}, "whether these are in the class: 'vuil'"),
        (["aim.in_class=2+"], {"class": [2] * 8, "in_class": ["no"] + ["yes"] * 7}, "disagree on the class of A"),
        (["aim.class_limits.lead=50"], {ZINC: [1] * 8}, "the class goes by lead"),
        (["aim.class_limits.zinc=140 mg/kg"], {"zinc": [1] * 8}, "does not state its unit"),
        (["aim.class_limits.zinc=140"], {"zinc (ug/kg)": [1] * 8}, "has no unit, and the results are in"),
        (["aim.class_limits.zinc=high"], {ZINC: [1] * 8}, "aim.class_limits.zinc"),
    ],
)
def test_no_volume_without_a_clear_class(changes, columns, message):
    with pytest.raises(InputError, match=message):
        volume(changes, **columns)


def test_a_plan_weighs_the_class_by_stratum_and_domain():
    plan = polder(**{"frame.domains_by": "polder"})
    sheet = filled(plan)
    own = sheet["value"] * (sheet["in_class"] == "yes") * sheet["sample"].map(plan.points.set_index("id")["weight"])
    found = sondage.estimate(sheet, plan=plan)
    assert found.total.estimate == approx(own.sum() / 100)
    assert found.domains.east.total.estimate == approx(own[sheet["stratum"] == "east"].sum() / 100)
    whole = sondage.estimate(sheet, plan=plan, changes=["results.class_by=as-entered"])
    assert found.domains.east.all_sediment.total == whole.domains.east.total


def test_the_laboratory_may_have_its_own_table_with_a_row_for_each_result(tmp_path):
    plan = polder(**{"frame.domains_by": "polder"})
    sheet = filled(plan)
    results = {"sample": sheet["sample"], "parameter": "Zn", "result": np.where(sheet["in_class"] == "yes", 500, 9)}
    pd.DataFrame(results | {"unit": "mg/kg"}).iloc[::-1].to_csv(tmp_path / "lab.csv", index=False)
    changes = [f"results.class_file={tmp_path / 'lab.csv'}", "aim.class_limits.zinc=140 mg/kg"]
    found = sondage.estimate(sheet.assign(in_class=""), plan=plan, changes=changes)
    assert found.total == sondage.estimate(sheet, plan=plan).total


def test_each_layer_has_its_own_class():
    table = pd.DataFrame(
        {"sample": list("AABB"), "weight": 1, "layer": ["top", "deep"] * 2, "dikte (cm)": [1, 2, 4, 8]}
    )
    found = sondage.estimate(table.assign(in_class=["yes", "no", "no", "yes"]), "dikte", quantity="total").layers
    assert (found.top.total.estimate, found.deep.total.estimate) == (1, 8)


def test_a_class_that_is_not_applied_is_not_passed_over_in_silence():
    table = pd.DataFrame({"weight": 1, "sludge": [1, 2, 4], "in_class": ["yes", "no", "yes"]})
    assert "are in the class plays no part" in " ".join(sondage.estimate(table, "sludge").warnings)
    assert "in_class" not in " ".join(sondage.estimate(table.drop(columns="in_class"), "sludge").warnings)


@pytest.mark.parametrize(
    ("facts", "message"),
    [
        ({"variables": ["zinc", "lead"]}, "planned for one variable"),
        ({"aim.layers": ["0-20 cm"]}, "not to a fixed depth or by layer"),
        ({"laboratory.methods": {"a": {"cv": 0.1, "price": 9}}}, "not compared for the volume of a class"),
    ],
)
def test_what_a_plan_for_a_class_cannot_do_is_refused(facts, message):
    with pytest.raises(InputError, match=message):
        sondage.plan(sondage.load_case(CASES / "polder-class.yaml").with_facts(facts))


def test_a_rule_may_tell_the_class(tmp_path):
    rule = "{id: r, for: sample, if: {sample.columns.smell: %s}, then: {sample.in_class: %s}, because: So., source: Us}"
    (tmp_path / "r.yaml").write_text(f"[{rule % ('oil', 'true')}, {rule.replace('id: r', 'id: s') % ('mud', 'false')}]")
    table = pd.DataFrame({"weight": 1, "thickness (cm)": [1, 2, 4], "smell": ["oil", "mud", "oil"]})
    assert sondage.estimate(table, "thickness", rules=[tmp_path / "r.yaml"]).total.estimate == approx(5)


def test_the_known_fault_at_the_command_line(shared, command, tmp_path):
    shutil.copytree(shared / "faults/class-volume", tmp_path, dirs_exist_ok=True)
    assert command("plan", "vol.yaml").status == 0
    assert "in_class" in pd.read_csv("vol/results.csv")
    assert "Say which of them count" in command("estimate", "vol-res.csv", "--plan", "vol").text
    assert "nothing tells" in str(
        pytest.raises(InputError, sondage.estimate, pd.read_csv("vol-res.csv").drop(columns="class"), plan="vol").value
    )
    found = sondage.estimate("vol-res.csv", plan="vol", changes=["aim.in_class=2 and up"])
    assert found.total.estimate == approx(92_461, abs=1)
