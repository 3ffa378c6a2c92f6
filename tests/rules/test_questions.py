"""Who is asked what."""

import pytest
from helpers import case_of

from sondage.inference.questions import questions_on_the_way

MONEY = "constraints: {budget: 5000}\ncosts: {analysis: 40, fieldwork_per_hour: 90, time_per_point: 5 min}\n"
FIELD = "frame: {file: maps/field.geojson, land_use: grass, soil: sand}\n"
NETWORK = "frame: {file: maps/polder.geojson, width: width, strata_by: polder}\n"
REGION = "frame: {file: maps/region.geojson}\n"
CACHE = {}


def asked(text):
    case = case_of(text)
    return questions_on_the_way(case.rule_base, case.answers, CACHE)


@pytest.mark.parametrize(("frame", "most"), [(FIELD, 13), (NETWORK, 16)], ids=["field", "network"])
@pytest.mark.parametrize(
    "aim",
    [
        "purpose: reconnaissance, variable: zinc, quantity: mean",
        "purpose: reconnaissance, variable: thickness, quantity: total, unit: cm",
        "purpose: reconnaissance, variable: zinc, quantity: fraction, threshold: 100",
        "purpose: reconnaissance, variable: Pw",
        "purpose: compliance, variable: zinc, threshold: 100",
        "purpose: compliance, variable: P-Al, threshold: 30",
    ],
)
def test_a_map_and_a_budget_take_few_questions(frame, most, aim):
    questions = asked(f"{frame}{MONEY}aim: {{{aim}}}\nprior: {{cv: 50%}}")
    assert questions[0] == "frame.file"
    assert len(questions) <= most
    assert ("aim.layers" in questions) == ("zinc" in aim or (frame == NETWORK and "thickness" not in aim))
    assert not {"frame.kind", "frame.area", "constraints.sd"} & set(questions)


@pytest.mark.parametrize(
    ("text", "wanted", "unwanted"),
    [
        (REGION, "frame.kind frame.strata_by prior.data.file prior.cv", "frame.soil aim.unit costs.analysis"),
        (REGION + "aim: {quantity: fraction}", "aim.threshold constraints.sd", "prior.cv prior.data.file"),
        (REGION + MONEY + "aim: {purpose: mapping}", "prior.data.file", "aim.quantity constraints.kriging_sd"),
        (FIELD + "aim: {variable: P-Al}", "frame.land_use frame.soil prior.mean", "prior.cv frame.strata_by"),
        (FIELD + "prior: {cv: 50%}", "constraints.relative_sd", "constraints.sd prior.mean"),
        (FIELD + "constraints: {budget: 500}\ncosts: {price_list: fields-1997}", "prior.cv", "costs.analysis"),
        (NETWORK + MONEY + "prior: {cv: 50%}", "prior.correlation_distance costs.time_per_primary_unit", "frame.soil"),
    ],
)
def test_only_what_matters_is_asked(text, wanted, unwanted):
    questions = set(asked(text))
    assert set(wanted.split()) <= questions
    assert not set(unwanted.split()) & questions


def test_the_depths_are_not_asked_of_a_pipe_nor_for_a_volume():
    case = case_of(REGION + "aim: {variable: zinc}")
    assert "aim.layers" not in questions_on_the_way(case.rule_base.for_a_pipe(), case.answers, CACHE)
    assert "aim.layers" not in asked(REGION + "aim: {variable: peat, quantity: total, unit: cm}")
    assert "aim.layers" in asked(REGION + "aim: {variable: carbon, quantity: total, unit: t/ha}")


def test_a_case_that_gives_no_plan_is_still_asked_its_questions():
    assert "constraints.budget" in asked("{frame: {kind: field, area: 3 ha}, prior.sd: 3, design.type: cluster}")
