import pytest

from sondage.errors import InputError
from sondage.inference.procedure import Procedure
from sondage.inference.questions import next_question

RULES = """
    lakes-are-wet: if: {site.kind: lake}, then: {site.wet: true}
    usual-depth: assume: {site.depth: 1}
    deep: if: {site.wet: true, site.depth: {above: 2}}, then: {design.type: grid}
    clusters-mixed: if: {design.type: cluster}, then: {design.mixed: true}
    grids-unmixed: if: {design.type: grid}, then: {design.mixed: false}
    note: if: {site.area: {above: large}}, warn: Large.
    unasked: if: {any: [{costs.speed: {known: true}}, {costs.budget: {given: true}}]}, then: {design.points: 3}
"""


def asked(base, case, answers):
    facts, cache = [], {}
    while question := next_question(base, case, cache):
        facts.append(question.fact)
        case = case.with_answer(question.fact, answers.get(question.fact, "unknown"))
    return facts


@pytest.mark.parametrize(
    ("given", "answers", "questions"),
    [
        ({}, {"site.kind": "lake"}, ["site.kind", "site.depth"]),
        ({}, {"site.kind": "field", "site.wet": "yes"}, ["site.kind", "site.wet", "site.depth"]),
        ({}, {}, ["site.kind", "site.wet"]),
        ({"site.wet": False}, {}, []),
        ({"site.depth": 1, "site.kind": "field"}, {}, []),
        ({"design.type": "simple", "site.kind": "lake"}, {}, []),
    ],
)
def test_only_what_could_change_the_advice_is_asked(rules, case, given, answers, questions):
    assert asked(rules(RULES), case(given), answers) == questions


def test_a_question_knows_its_reasons_and_default(rules, case):
    question = next_question(rules(RULES), case({"site.kind": "lake"}))
    assert [reason.because for reason in question.chain] == ["For deep.", "For grids-unmixed."]
    assert (question.rule, question.default) == ("deep", 1)


def test_a_warning_asks_only_if_it_says_so(rules, case):
    assert asked(rules("a: if: {site.wet: true}, warn: Wet., ask: true"), case(), {}) == ["site.wet"]


@pytest.mark.parametrize(("kind", "runs"), [("field", ["load"]), ("lake", ["load", "plan"])])
def test_procedures_ask_and_run_only_for_the_sake_of_a_question(rules, case, kind, runs):
    calls = []
    load = Procedure(
        "load", lambda _: calls.append("load") or {"site.area": 5}, needs=["site.map"], gives=["site.area"]
    )
    plan = Procedure(
        "plan", lambda _: calls.append("plan"), needs=["site.area"], asks=["costs.budget"], gives=["found.*"]
    )
    text = (
        "l: run: load\np: run: plan\nlate: if: {site.kind: lake, not: {found.cost: 1}, site.wet: true}, suggest: grid"
    )
    questions = asked(rules(text, procedures=[load, plan]), case({"site.kind": kind}), {"site.map": "a.gpkg"})
    assert (questions[:2], calls) == (["site.map", "costs.budget"], runs)


def test_a_stop_still_guards_the_procedure_after_it(rules, case):
    load = Procedure("load", lambda _: 1 / 0, gives=["site.area"])
    text = "s: if: {site.map: unknown}, stop: No map.\nl: run: load\na: if: {site.area: 1}, suggest: grid"
    with pytest.raises(InputError, match="No map"):
        asked(rules(text, procedures=[load]), case(), {})


def test_a_rule_can_call_for_a_question_and_another_call_it_off(rules, case):
    base = rules("""
        speed: if: {site.kind: [lake, field]}, ask: [costs.speed, site.depth]
        dry: if: {site.kind: field}, skip: site.depth
    """)
    assert asked(base, case(), {"site.kind": "lake"}) == ["site.kind", "costs.speed", "site.depth"]
    assert asked(base, case(), {"site.kind": "field"}) == ["site.kind", "costs.speed"]
