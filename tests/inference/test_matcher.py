import subprocess
import sys

from hypothesis import given
from hypothesis import strategies as st

from sondage.inference.conditions import AllOf, AnyOf, Atom, Not, holds
from sondage.inference.matcher import Matcher
from sondage.inference.operands import Reference
from sondage.inference.rule import Rule


def matcher_of(conditions):
    return Matcher([Rule("r", "", "", AllOf((condition,))) for condition in conditions])


def has(fact, *values):
    return Atom(Reference(fact), "is" if values else "known", values)


def turns(matcher, count, *batches):
    with matcher.agenda() as agenda:
        for facts in batches:
            agenda.declare(facts)
        return [agenda.take_turn(position) for position in range(count)]


def test_the_import_leaves_no_trace():
    code = "import collections, logging, sondage.inference.matcher\n"
    code += "print(hasattr(collections, 'Mapping'), logging.root.handlers)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False []"


def test_every_tied_activation_is_withdrawn():
    conditions = [AllOf((has("a"), Not(has(f"b{index % 2}")))) for index in range(12)]
    assert turns(matcher_of(conditions), 12, {"a": 1}, {"b0": 1}) == [False, True] * 6


def test_several_true_branches_give_one_turn():
    with matcher_of([AnyOf((has("a"), has("b"), Not(has("c"))))]).agenda() as agenda:
        agenda.declare({"a": 1, "b": 1})
        assert [agenda.take_turn(0), agenda.take_turn(0)] == [True, False]


def test_true_is_not_one():
    matcher = matcher_of([has("a", True), has("a", 1)])
    assert (turns(matcher, 2, {"a": 1}), turns(matcher, 2, {"a": True})) == ([False, True], [True, False])


def test_values_need_not_be_hashable():
    assert turns(matcher_of([has("a")]), 1, {"a": [bytearray(), {}]}) == [True]


def test_a_run_inside_a_run_has_its_own_memory():
    matcher = matcher_of([has("a")])
    with matcher.agenda() as outer:
        outer.declare({"a": 1})
        assert turns(matcher, 1) == [False]
        assert outer.take_turn(0)


FACTS = st.sampled_from("abc")
ATOMS = st.builds(has, FACTS) | st.builds(has, FACTS, st.integers(0, 1))
ATOMS |= st.builds(lambda one, other: Atom(Reference(one), "above", other=Reference(other)), FACTS, FACTS)
CONDITIONS = st.recursive(
    ATOMS,
    lambda inner: (
        st.builds(Not, inner) | st.builds(AllOf, st.tuples(inner, inner)) | st.builds(AnyOf, st.tuples(inner, inner))
    ),
    max_leaves=6,
)


@given(
    st.lists(CONDITIONS, min_size=1, max_size=5),
    st.lists(st.dictionaries(FACTS, st.integers(0, 1)), min_size=2, max_size=4),
)
def test_agrees_with_plain_logic_whatever_came_before(conditions, cases):
    matcher = matcher_of(conditions)
    for facts in cases:
        one_by_one = [{name: value} for name, value in facts.items()]
        assert turns(matcher, len(conditions), *one_by_one) == [holds(one, facts) for one in conditions]
