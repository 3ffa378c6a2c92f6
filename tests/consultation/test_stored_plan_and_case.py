"""A verdict is of one stored plan and all of it, and says so where it is not."""

import json

import pandas as pd
import pytest
import shapely

import sondage
from sondage.consultation.dossier import Dossier
from sondage.consultation.judging import Submission, judge, plans_fitting
from sondage.consultation.plan_store import store
from sondage.consultation.plan_terms import changes_since, told_apart
from sondage.errors import InputError
from sondage.survey.estimation.stored import open_plan
from sondage.survey.loading import load_rule_base
from sondage.web.results.layers import result_layers

CASE = """
format: 1
seed: {seed}
frame: {{file: corners.csv, crs: local, exclude: {{file: shed.csv}}}}
aim: {{purpose: compliance, quantity: mean, unit: mg/kg, layers: [0-50 cm, 50-100 cm]}}
variables: {{zinc: {{aim: {{threshold: {limit}}}}}, PAH: {{aim: {{threshold: 40}}}}}}
design: {{type: simple-random, compositing: within-strata, composites: 5, points: 40}}
"""


def case_in(folder, seed=1, limit=100, west=0, east=100):
    (folder / "corners.csv").write_text(f"x,y\n{west},0\n{east},0\n{east},80\n{west},80\n")
    (folder / "shed.csv").write_text(f'WKT\n"{shapely.box(30, 30, 50, 50)}"\n')
    (folder / "yard.yaml").write_text(CASE.format(seed=seed, limit=limit))
    return Dossier(folder / "yard.yaml", load_rule_base())


@pytest.fixture(scope="module")
def plans(tmp_path_factory):
    folder = tmp_path_factory.mktemp("yard")
    return [store(case_in(folder, *terms).plan(), folder / "yard.yaml") for terms in ((1, 100), (2, 50))]


def sheet(plan, zinc=70):
    table = pd.read_csv(plan / "results.csv")
    return table.assign(**{"zinc (mg/kg)": zinc + table.index % 3, "PAH (mg/kg)": 2 + table.index % 3 / 10})


def submit(table, plan):
    table.to_csv(plan.parent / "lab.csv", index=False)
    return Submission.of(plan.parent / "lab.csv", plan)


def judged(submission):
    return judge(submission, submission.plan.parent)


def test_the_sheet_of_another_plan_leads_to_that_plan(plans):
    wrong = submit(sheet(plans[0], 20), plans[1])
    with pytest.raises(InputError, match="not of this plan") as refused:
        judged(wrong)
    assert not refused.value.choices
    assert plans_fitting(refused.value, plans) == plans[:1]
    forced = sondage.estimate(wrong.file, plan=plans[1], changes=["results.columns.plan=ignore"])
    assert sum("may be of another plan" in text for text in forced.warnings) == 1


@pytest.mark.parametrize("long", [False, True])
def test_a_column_is_given_to_its_substance_and_the_others_still_count(plans, long):
    table = sheet(plans[0], 300).rename(columns={"PAH (mg/kg)": "Tar (mg/kg)"})
    if long:
        table = table.melt(["sample", "layer"], ["zinc (mg/kg)", "Tar (mg/kg)"], "substance", "result")
    ((who, fault),) = (first := judged(submission := submit(table, plans[0]))).faults
    (choice,) = fault.choices
    assert (who, list(choice.values)) == ("PAH in 0-50 cm, 50-100 cm", ["Tar (mg/kg)"])
    assert not any("No estimate" in text or "Hint" in text for text in first.warnings)
    found = judged(submission.saying(choice.fact, choice.key, choice.values[0]))
    assert (found.outcome, found.faults, len(found.each)) == ("fail", [], 4)
    assert found.each["PAH, 0-50 cm"].result.mean.estimate == pytest.approx(2.1)
    assert found.each["PAH, 0-50 cm"].result.verdict.limit == 40


@pytest.mark.parametrize(("fact", "value"), [("results.column", "PAH"), ("results.layer", "0-50 cm")])
def test_a_part_of_the_plan_does_not_pass_the_site(plans, fact, value):
    found = judged(submit(sheet(plans[0]), plans[0]).saying(fact, "", value))
    assert found.outcome == "part"
    assert "no pass of the site" in found.found.result.verdict.text


def test_the_estimate_names_its_file_and_leaves_no_layer_out(plans):
    found = judged(submit(sheet(plans[0]), plans[0]))
    assert found.outcome == "pass"
    assert json.loads(found.files[plans[0] / "estimate.json"])["file"] == "lab.csv"
    assert b"lab.csv" in found.files[plans[0] / "estimate.html"]
    assert "Kept apart" not in " ".join(found.found.result.read)


def test_a_missing_layer_is_told_as_that_alone(plans):
    table = sheet(plans[0]).query("layer == '0-50 cm'").rename(columns={"PAH (mg/kg)": "naphthalene (mg/kg)"})
    ((who, fault),) = judged(submit(table, plans[0])).faults
    assert (who, fault.cause) == ("zinc, PAH in 50-100 cm", "the table has no results of the layer 50-100 cm")


def test_what_differs_from_the_case_and_between_plans(plans, tmp_path):
    def since(**terms):
        return changes_since(open_plan(plans[0]), case_in(tmp_path, **terms))

    assert since(seed=5) == []
    assert since(limit=50) == ["limit for zinc: 100 mg/kg in the plan; 50 mg/kg now."]
    assert since(east=200) == ["area: 7,600 m2 in the plan; 1.56 ha now."]
    assert since(west=10, east=110) == ["area: it has another outline or position now."]
    assert list(told_apart(plans, load_rule_base().knowledge).values()) == [
        "limit for zinc: 100 mg/kg; seed: 1",
        "limit for zinc: 50 mg/kg; seed: 2",
    ]


def test_the_map_has_the_ground_of_the_plan_and_no_pattern_of_mixed_bags(plans):
    layers = {one.name: one for one in result_layers(judged(submit(sheet(plans[0]), plans[0])).leading)[0]}
    assert layers["Area of the plan"].content[0].geometry.area == pytest.approx(7600)
    assert layers["Left out of the plan"].content[0].geometry.hausdorff_distance(shapely.box(30, 30, 50, 50)) < 0.01
    cores = layers["Results: zinc, 0-50 cm (mg/kg)"].content
    assert (len(cores), len({one.style["fillColor"] for one in cores})) == (40, 1)


@pytest.mark.parametrize("alone", [False, True])
def test_the_report_warns_of_a_limit_that_was_lowered_since(plans, tmp_path, alone):
    submission = submit(sheet(plans[0]), plans[0])
    if alone:
        submission = submission.saying("results.column", "", "zinc").saying("results.layer", "", "0-50 cm")
    found = judge(submission, plans[0].parent, changes_since(open_plan(plans[0]), case_in(tmp_path, limit=50)))
    report = next(content for file, content in found.files.items() if file.suffix == ".html").decode()
    assert "has changed since: limit for zinc: 100 mg/kg in the plan; 50 mg/kg now.</li>" in report
    assert found.warnings == judged(submission).warnings


def test_undetected_bags_are_shown_as_reported_and_no_verdict_is_said_once(plans):
    found = judged(submit(sheet(plans[0]).assign(**{"PAH (mg/kg)": "<0.5"}), plans[0]))
    keys = [key for layer in result_layers(found.each["PAH, 0-50 cm"])[0] for key in layer.legend]
    assert "5 bags: <0.5" in [key.label for key in keys]
    table = sheet(plans[0]).assign(status=lambda rows: rows["sample"].isin(rows["sample"].unique()[:2]))
    table.loc[table["status"], ["zinc (mg/kg)", "PAH (mg/kg)"]] = None
    found = judged(submit(table.assign(status=table["status"].map({True: "lost", False: ""})), plans[0]))
    report = found.files[plans[0] / "estimate.html"].decode()
    assert "No verdict on zinc, PAH: the" in report
