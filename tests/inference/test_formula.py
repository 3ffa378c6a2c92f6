import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sondage.errors import InputError
from sondage.inference.explain import how


@pytest.fixture
def value(run):
    def value(formula, facts=None, fact="found.cost"):
        return run("", facts, user=f"r: then: {{{fact}: {{formula: '{formula}'}}}}").facts.get(fact)

    return value


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("ceil(5 + 2 * sqrt(site.area / ha))", 11),
        ("site.area / large", 0.36),
        ("site.depth / cm + few", 260),
        ("site.area / (site.depth * 2 km)", 18),
        ("sqrt(site.area) / m", 300),
        ("site.depth ** 2 / m2", 6.25),
        ("-2 ** 2 + 2 ** -1", -3.5),
        ("max(1, min(few, 7), abs(-3))", 7),
        ("log(exp(2))", 2),
        ("round(2.5) + round(0.125, 2) + floor(-0.5)", 2.13),
        ("ceil(0.1 * 30)", 3),
        ("costs.share / % * 5%", 1),
        ("2 h / (30 min)", 4),
    ],
)
def test_it_gives_what_paper_and_pencil_give(value, formula, expected):
    assert value(formula, {"site.area": "9 ha", "site.depth": "2.5 m", "costs.share": "20%"}) == pytest.approx(expected)


SUMS = st.recursive(
    st.integers(1, 9).map(str),
    lambda inner: st.tuples(inner, st.sampled_from("+-*"), inner).map(" ".join) | inner.map("({})".format),
    max_leaves=8,
)


@given(SUMS)
def test_precedence_is_that_of_arithmetic(run, text):
    assert run(f"r: then: {{found.cost: {{formula: '{text}'}}}}").facts["found.cost"] == eval(text)


def test_the_result_is_in_the_unit_of_its_fact(value):
    assert value("sqrt(site.area) + 50 cm", {"site.area": "1 ha"}, "site.depth") == 100.5


def test_a_comma_needs_no_quotes(run):
    assert run("r: then: {found.cost: {formula: max(few, 3 * 5)}}").facts["found.cost"] == 15


@pytest.mark.parametrize(
    ("fact", "formula", "cause"),
    [
        ("design.points", "ceil(site.area)", "takes a plain number, not an area"),
        ("found.cost", "site.area + 5", "a plain number is added to or taken from an area"),
        ("found.cost", "site.area / m", "found.cost is a plain number, but the formula gives a length"),
        ("site.depth", "5", "site.depth is a length"),
        ("design.points", "few / 3", "whole number"),
        ("found.cost", "site.kind * 2", "takes numbers"),
        ("found.cost", "site.aera / ha", "Did you mean 'site.area'"),
        ("found.cost", "1,5 * few", "one number or two"),
        ("found.cost", "few ^ 2", r"power as \*\*"),
        ("found.cost", "2 few", "not a formula"),
        ("found.cost", "min(few)", "two numbers or more"),
        ("found.cost", "open(1)", "unknown function"),
        ("found.cost", "__import__(1)", "unknown function"),
        ("found.cost", "few.__class__", "unknown fact"),
        ("found.cost", "[1] * 9", "cannot stand"),
        ("found.cost", "7 // 2", "more than arithmetic"),
        ("found.cost", "(1, 2)", "more than arithmetic"),
        ("found.cost", "+".join("1" * 101), "over 100 terms"),
        ("found.cost", "(" * 400 + "1" + ")" * 400, "over 100 terms"),
        ("found.cost", "1" * 1001, "over 1,000 characters"),
        ("found.cost", "9 ** 9 ** 9 ** 9", "has no value"),
    ],
    ids=lambda text: text[:20],
)
def test_what_is_no_sound_arithmetic_is_refused_on_reading(rules, fact, formula, cause):
    with pytest.raises(InputError, match=cause) as caught:
        rules(f"r: then: {{{fact}: {{formula: '{formula}'}}}}")
    assert (caught.value.file.name, caught.value.place) == ("rules.yaml", 1)


@pytest.mark.parametrize("formula", ["1 / costs.share", "log(costs.share)", "sqrt(costs.share - 1)", "exp(9 ** 9)"])
def test_a_formula_without_a_value_stops_the_run(value, formula):
    with pytest.raises(InputError, match="has no value here"):
        value(formula, {"costs.share": 0})


def test_the_result_must_be_as_valid_as_an_answer(value):
    with pytest.raises(InputError, match=r"design.points.*few - 10 = 10 - 10"):
        value("few - 10", fact="design.points")


def test_a_missing_fact_is_named(run):
    outcome = run("", user="r: then: {found.cost: {formula: site.area / ha}}")
    assert "found.cost" not in outcome.facts
    (warning,) = outcome.warnings
    assert warning.text.endswith("Have that checked. [Hint: The rule r cannot work out found.cost without site.area.]")


@pytest.mark.parametrize(("area", "fires"), [(math.pi * 99**2, False), (math.pi * 101**2, True)])
def test_a_condition_may_compare_with_one(run, area, fires):
    rule = "r: if: {site.area: {above: {formula: 3.14159 * site.depth ** 2}}}, then: {site.wet: true}"
    assert ("site.wet" in run(rule, {"site.area": area, "site.depth": 100}).facts) == fires


def test_how_fills_in_the_numbers(rules, run):
    rule = "r: then: {design.points: {formula: ceil(few + 2 * sqrt(site.area / ha))}}"
    told = repr(how(rules(rule), run(rule, {"site.area": "9 ha"}), "design.points"))
    assert "= ceil(10 + 2 * sqrt(9 ha / ha))" in told
