import re
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sondage.inference.check import check_rules, untested_rules
from sondage.inference.conditions import AllOf, Atom, Not, holds
from sondage.inference.logic import Logic
from sondage.inference.operands import Reference

FAULTS = {
    "if: {site.knid: lake}, warn: x": "Did you mean 'site.kind'",
    "if: {site.kind: laek}, warn: x": "Did you mean 'lake'",
    "if: {site.area: {above: 3 km}}, warn: x": "an area is needed",
    "if: {site.depth: {above: large}}, warn: x": "in m, but large is in m2",
    "if: {site.area: {above: lagre}}, warn: x": "Did you mean 'large'",
    "if: {site.area: {abvoe: 1}}, warn: x": "Did you mean 'above'",
    "if: {site.kind: {above: 1}}, warn: x": "does not apply",
    "if: {site.area: {above: 5, below: 3}}, warn: x": "can never fire",
    "if: {design.points: {above: 3, below: 4}}, warn: x": "can never fire",
    "if: {site.kind: {not: [field, lake, open-sea]}}, warn: x": "can never fire",
    "if: {site.wet: true}, warn: x, examples: [{given: {site.wet: no}, fires: true}]": "does not fire on this example",
    "then: {site.wet: {fact: site.depth}}": "of type boolean",
    "then: {sugest: grid}": "Did you mean 'suggest'",
    "then: {run: nothing}": "unknown procedure",
    "then: {}": "does nothing",
    'warn: "{site.aera}"': "Did you mean 'site.area'",
    "warn: x, priorty: 1": "Did you mean 'priority'",
    "warn: x, source: smith-1991": "Did you mean 'smith-1990'",
}


@pytest.fixture
def findings(rule_folder, knowledge_folder):
    return lambda user, builtin="": (
        check_rules(rule_folder(builtin), [[rule_folder(user)]], [knowledge_folder], {}).findings
    )


def test_every_fault_is_found_in_one_pass(findings):
    found = findings("\n".join(f"r{index}: {text}" for index, text in enumerate(FAULTS)))
    assert [finding.place for finding in found] == list(range(1, len(FAULTS) + 1))
    for finding, words in zip(found, FAULTS.values(), strict=True):
        assert words in str(finding)


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        (
            "if: {site.wet: true}, then: {design.mixed: true}",
            "if: {design.mixed: true}, then: {site.wet: true}",
            "loop",
        ),
        ("if: {site.wet: true}, then: {seed: 1}", "if: {site.kind: lake}, then: {seed: 2}", "'b' contradicts 'a'"),
        ("then: {seed: 1}, priority: 1", "if: {site.wet: true}, then: {seed: 2}", "settled by 'a'"),
        ("then: {found.grade: good}", "if: {found.grade: poor}, warn: x", "no rule gives found.grade"),
    ],
)
def test_faults_between_rules(findings, first, second, message):
    (finding,) = findings(f"a: {first}\nb: {second}")
    assert re.search(f"rules.yaml:2: .*{message}", str(finding))


def test_an_id_is_used_once_in_a_folder(findings):
    (finding,) = findings("a: warn: x\na: warn: y", builtin="a: warn: z")
    assert "used twice" in finding.cause and finding.place == 2


def test_sound_rules_give_no_findings(findings):
    user = """
        small: if: {site.area: {at_most: large}}, then: {design.points: 1}
        large: if: {site.area: {above: 25 ha}}, then: {design.points: 2}
        wet: if: {site.wet: true, title: {mentions: zinc}}, then: {design.points: 3}, priority: 1
        rest: assume: {design.points: 4}
        always: then: {design.type: grid}
    """
    assert not findings(user, builtin="outranked: then: {design.type: simple}")


def test_untested_rules(rules):
    base = rules("a: warn: x\nb: warn: x, examples: [{given: {}, fires: true}]\nc: warn: x")
    assert [rule.id for rule in untested_rules(base, ["a"])] == ["c"]


ATOMS = st.builds(
    Atom,
    st.just(Reference("design.points")),
    st.sampled_from(["is", "is_not", "above", "below", "at_least", "at_most", "known"]),
    st.tuples(st.integers(0, 5)),
    scope=st.sampled_from(["known", "given"]),
)


@given(st.lists(ATOMS | st.builds(Not, ATOMS), min_size=1, max_size=4))
def test_what_can_hold_agrees_with_brute_force(knowledge, parts):
    condition = AllOf(tuple(parts))
    worlds = product([{}, *({"design.points": count} for count in range(1, 8))], (False, True))
    truth = any(holds(condition, facts, {"given": facts if stated else {}}) for facts, stated in worlds)
    assert Logic(knowledge, {}).can_hold(condition) == truth
