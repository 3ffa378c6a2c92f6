"""Any combination of answers ends in sound advice, or in a statement of what is missing."""

import random

from helpers import CASES
from hypothesis import given, settings
from hypothesis import strategies as st

from sondage.errors import SondageError
from sondage.inference.case import case_from_mapping
from sondage.inference.engine import infer
from sondage.inference.questions import next_question
from sondage.survey.case import Case
from sondage.survey.loading import load_rule_base
from sondage.survey.planning.plan import make_plan

VARIOGRAM = "{nugget: 50, structures: [{model: spherical, partial_sill: 150, range: 120 m}]}"
PRICES = {"costs.analysis": "60", "costs.fieldwork_per_hour": "90", "costs.time_per_point": "10 min"}
#: Each topic with its possible answers. One is taken from every topic.
TOPICS = [
    [
        {"frame.kind": "field", "frame.area": "3 ha"},
        {"frame.kind": "field", "frame.strata": "{a: {area: 1 ha}, b: {area: 3 ha}}"},
        {"frame.kind": "region", "frame.strata": "{a: {area: 50 ha}, b: {area: 50 ha}}"},
        {"frame.kind": "region", "frame.strata": "{a: {area: 20 ha, domain: a}, b: {area: 90 ha, domain: b}}"},
        {"frame.kind": "network", "frame.strata": "{a: {area: 9 ha, unit_length: 1 km, width: 5 m}}"},
        {"frame.kind": "lake", "frame.area": "200 ha"},
        {"frame.file": "maps/field.geojson"},
        {"frame.file": "maps/region.geojson", "frame.strata_by": "soil"},
        {"frame.file": "maps/polder.geojson", "frame.width": "width", "frame.strata_by": "polder"},
    ],
    [
        {},
        {"aim.purpose": "mapping"},
        {"aim.purpose": "compliance", "aim.threshold": "30"},
        {"aim.quantity": "total", "aim.unit": "cm"},
        {"aim.quantity": "fraction", "aim.threshold": "30"},
        {"aim.quantity": "percentile"},
        {"aim.quantity": "distribution"},
    ],
    [{}, {"aim.variable": "P-Al"}, {"aim.variable": "contaminated sediment"}],
    [{}, {"prior.cv": "50%"}, {"prior.sd": "15", "prior.mean": "40"}, {"prior.variogram": VARIOGRAM}],
    [
        {},
        {"design.points": "21"},
        {"constraints.budget": "2000", **PRICES},
        {"constraints.budget": "2000", "costs.time_per_primary_unit": "1 h", "costs.travel_speed": "2 km/h", **PRICES},
        {"constraints.time": "8 h", **PRICES},
        {"constraints.relative_sd": "10%", **PRICES},
    ],
    [{}, {"constraints.estimable_variance": "yes"}, {"constraints.estimable_variance": "no"}],
    [
        *[{}] * 6,
        {"aim.later_map": "yes"},
        {"frame.accessible": "no"},
        {"constraints.random_possible": "no"},
        {"laboratory.in_field": "yes"},
        {"laboratory.cv": "5%"},
        {"design.type": "systematic"},
        {"design.type": "two-stage"},
    ],
]
DECISIONS = ["design.approach", "design.least_draws", "constraints.minimise", "prior.source"]
CACHE = {}


def case_with(answers):
    case = case_from_mapping({"seed": 1}, load_rule_base().knowledge, CASES)
    for fact, text in answers:
        case = case.with_answer(fact, text)
    return case


def decisions(answers):
    case = case_with(answers)
    try:
        question = next_question(load_rule_base(), case, CACHE)
        return question, infer(load_rule_base(), case, cache=CACHE, goals=DECISIONS).to_dict()
    except SondageError as error:
        return str(error)


@settings(max_examples=20)
@given(st.tuples(*map(st.sampled_from, TOPICS)), st.data())
def test_the_order_of_the_answers_does_not_matter(topics, data):
    answers = [answer for topic in topics for answer in topic.items()]
    assert decisions(data.draw(st.permutations(answers))) == decisions(answers)


def check(plan):
    compositing = plan["design.compositing"]
    if plan.get("aim.quantity") in ("fraction", "percentile", "distribution"):
        assert compositing == "none"
    if plan["aim.question"] == "where" or plan.get("aim.later_map") or plan["design.approach"] == "model-based":
        assert compositing == "none"
    if compositing == "across-strata":
        assert plan["site.equal_strata"]
    if plan.get("constraints.estimable_variance"):
        assert plan.get("design.unbiased_variance")
    if budget := plan.get("constraints.budget"):
        assert plan["predicted.cost.total"] <= budget
    for fact in ("design.type", "design.compositing"):  # no conclusion goes against an exclusion
        assert fact in plan.outcome.given or plan[fact] not in plan.outcome.excluded.get(fact, {})


def test_every_plan_keeps_the_rules_of_sampling():
    lottery, planned = random.Random(1), 0
    for _ in range(30):
        answers = [answer for topic in TOPICS for answer in lottery.choice(topic).items()]
        try:
            plan = make_plan(Case(case_with(answers), load_rule_base()), CACHE)
        except SondageError as error:
            assert "reach no design" not in str(error), answers
            continue
        print(answers)
        check(plan)
        planned += 1
    assert planned >= 18
