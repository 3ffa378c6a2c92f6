"""Each doubt about a laboratory's file comes with the choices that settle it."""

import shutil

import pandas as pd
import pytest
from helpers import case_of

from sondage.consultation.judging import Submission, judge, label_of, meanings, recall
from sondage.errors import InputError
from sondage.files.json import to_json
from sondage.survey.loading import load_rule_base
from sondage.survey.planning.plan import make_plan


@pytest.fixture
def folder(tmp_path):
    case = case_of("""
        frame: {kind: field, area: 2 ha}
        aim: {purpose: compliance, quantity: mean, variable: zinc, unit: mg/kg, threshold: 140}
        design: {type: simple-random, compositing: none, points: 4}""")
    (tmp_path / "plan").mkdir()
    (tmp_path / "plan/plan.json").write_text(to_json(make_plan(case).facts))
    return tmp_path


def submit(folder, text):
    (folder / "lab.csv").write_text(text.replace("|", "\n"))
    return Submission.of(folder / "lab.csv", folder / "plan")


def settle(folder, submission, fact, value):
    with pytest.raises(InputError) as refused:
        judge(submission, folder)
    choice, knowledge = next(one for one in refused.value.choices if one.fact == fact), load_rule_base().knowledge
    assert value in meanings(knowledge, choice) or not choice.values
    assert choice.key in label_of(knowledge, choice.fact, choice.key)
    return submission.saying(choice.fact, choice.key, value)


@pytest.mark.parametrize(
    ("text", "fact", "value"),
    [
        ("sample,first,second|P01,1,10|P02,1,20|P03,1,30|P04,2,40", "results.names", "second"),
        ("sample,zinc|P01,10|P02,20|P03,30|P04,40|x.1: a,900", "results.kinds", "other"),
        ("sample,zinc|P01,10|P02,20|P03,30|P04,40 QZ", "results.marks", "measured"),
        ("sample,zinc|P01,-10|P02,40|P03,30|P04,40", "results.negative", "measured"),
        (
            "sample,date,zinc|P01,2020-01-01,10|P02,2020-01-01,20|P03,2020-01-01,30|P04,2020-01-01,40|P01,2024-05-05,99",
            "results.where",
            "2020-01-01",
        ),
    ],
)
def test_a_choice_settles_the_doubt(folder, text, fact, value):
    submission = settle(folder, submit(folder, text), fact, value)
    assert judge(submission, folder).found.result.mean.estimate == pytest.approx(25)
    assert recall([folder / "plan"], folder) == submission


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("sample,zinc (mg/l)|P01,10|P02,20|P03,30|P04,40", "mg/l"),
        ("sample,zinc|P01,10|P02,20|P03,30|P04,>40", "only a lower bound"),
        ("sample,zinc|P01,10|P02,20|P03,30|P04,40|* wet weight", "wet weight"),
        ("sample,zinc|P01,10|P02,20|P03,30|P04,40|P05,900", "no sample 'P05'"),
        ("sample,zinc,plan|P01,10,S00000000|P02,20,|P03,30,|P04,40,", "not of this plan"),
        ("sample,zinc,status|P01,10,outside|P02,20,lsot|P03,30,|P04,40,", "unknown status"),
        ("sample,zinc|P01,10|P02,20|P03,30|P04,40|P01,200|P02,200|P03,200|P04,200", "several results"),
        ("sample,lead|P01,10|P02,20|P03,30|P04,40", "no column 'zinc'"),
    ],
)
def test_no_choice_leads_round_what_speaks_against_a_verdict(folder, text, cause):
    with pytest.raises(InputError, match=cause) as refused:
        judge(submit(folder, text), folder)
    assert {one.fact for one in refused.value.choices} <= {"results.id"}


def test_a_sheet_is_chosen(folder):
    with pd.ExcelWriter(folder / "lab.xlsx") as book:
        for name, level in (("spring", 10), ("autumn", 50)):
            table = pd.DataFrame({"sample": ["P01", "P02", "P03", "P04"], "zinc": [level + at for at in range(4)]})
            table.to_excel(book, sheet_name=name, index=False)
    submission = settle(folder, Submission.of(folder / "lab.xlsx", folder / "plan"), "results.sheet", "autumn")
    assert judge(submission, folder).found.result.mean.estimate == pytest.approx(51.5)


def test_what_was_said_of_a_file_does_not_pass_to_its_successor(folder):
    first = submit(folder, "sample,zinc|P01,10|P02,20|P03,30|P04,40").saying("results.unit", "", "ug/kg")
    assert judge(first, folder).found.result.mean.estimate == pytest.approx(0.025)
    submit(folder, "sample,zinc|P01,210|P02,220|P03,230|P04,240")
    assert not first.is_current
    assert judge(recall([folder / "plan"], folder), folder).outcome == "fail"
    shutil.move(folder / "lab.csv", folder / "gone.csv")
    assert recall([folder / "plan"], folder) is None


def test_results_are_not_held_against_a_plan_that_took_the_place_of_theirs(folder):
    judge(submission := submit(folder, "sample,zinc|P01,10|P02,20|P03,30|P04,40"), folder)
    plan = folder / "plan/plan.json"
    plan.write_text(plan.read_text().replace('"seed": 1', '"seed": 2'))
    assert recall([folder / "plan"], folder) is None
    with pytest.raises(InputError, match="has been replaced"):
        judge(submission, folder)
