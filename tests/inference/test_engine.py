import json
from itertools import permutations

import numpy as np
import pytest

from sondage.errors import InputError
from sondage.inference.case import read_case
from sondage.inference.engine import infer
from sondage.inference.procedure import Procedure


def test_negation_waits_for_every_writer_in_any_file_order(run):
    lines = [
        "a: if: {design.mixed: {known: false}}, then: {design.type: grid}",
        "b: if: {site.wet: true}, then: {design.mixed: true}",
        "c: if: {site.kind: lake}, then: {site.wet: true}",
        "d: assume: {design.type: simple}",
    ]
    for order in permutations(lines):
        assert run("\n".join(order), {"site.kind": "lake"}).facts["design.type"] == "simple"


def test_rank_is_user_then_priority_then_file_order_and_assumptions_last(run):
    builtin = """
        default: assume: {design.points: 1}, priority: 9
        first: if: {site.wet: true}, then: {design.points: 2}
        second: then: {design.points: 3}
        wet: then: {site.wet: true}
    """
    higher = builtin + "    higher: then: {design.points: 4}, priority: 1"
    assert run(builtin).facts["design.points"] == 2
    assert run(higher).facts["design.points"] == 4
    assert run(higher, user="mine: then: {design.points: 5}, priority: -1").facts["design.points"] == 5
    assert run(builtin, user="wet: then: {site.wet: false}").facts["design.points"] == 3


def test_a_rule_that_reads_what_it_writes_goes_last(run):
    text = "a: if: {design.points: unknown}, then: {design.points: 1}, priority: 5\nb: then: {design.points: 2}"
    assert run(text).facts["design.points"] == 2


def test_the_trace(run):
    text = """
        mix: if: {site.area: {below: large}}, then: {design.mixed: true}, warn: "{site.area} < {large}; {0} {a b}"
        size: assume: {design.points: {threshold: few}, site.width: {fact: site.depth}}, because: "{design.points}."
        idle: assume: {site.area: 1}
    """
    result = run(text, {"site.area": 24000, "design.mixed": False}).to_dict()
    assert result["design"] == {"mixed": False, "points": 10}
    assert result["reasoning"][0]["concluded"] == {"design.points": 10}
    assert result["reasoning"][1:] == [
        {
            "rule": "mix",
            "because": "For mix.",
            "source": "smith-1990",
            "used": {"site.area": 24000},
            "concluded": {},
            "overruled": {"design.mixed": True},
        }
    ]
    assert result["assumptions"] == [{"fact": "design.points", "value": 10, "because": "10.", "rule": "size"}]
    assert result["warnings"][0]["text"] == "2.4 ha < 25 ha; {0} {a b}"


def test_exclusion_beats_suggestion_except_a_users(run):
    def choose(inputs):
        return {"extra": [inputs.candidates("design.type"), inputs.excluded("design.type")]}

    procedures = [Procedure("choose", choose, gives=["extra"], candidates=["design.type"])]
    text = "c: run: choose\ns: suggest: [grid, cluster, simple]\nx: then: {exclude: {design.type: cluster}}"
    assert run(text, procedures=procedures).facts["extra"] == [["grid", "simple"], {"cluster": "For x."}]
    outcome = run(text, user="u: suggest: cluster", procedures=procedures)
    assert outcome.facts["extra"] == [["cluster", "grid", "simple"], {}]


def test_procedures_are_cached_by_their_inputs_and_limited_by_goals(rules, case):
    calls = []

    def load(inputs):
        calls.append("load")
        inputs.warn("Old map.")
        return {"work.map": np.zeros(3), "site.area": np.float64(5), "site.wet": None}

    def price(inputs):
        calls.append("price")
        assert set(inputs) == {"work.map", "costs.budget"}
        return {"found.cost": inputs["costs.budget"] / 2}

    base = rules(
        "p: run: price\nl: run: load",
        procedures=[
            Procedure("load", load, needs=["site.map"], gives=["work.map", "site.area", "site.wet"]),
            Procedure("price", price, needs=["work.map"], uses=["costs.*"], gives=["found.*"]),
        ],
    )
    cache, mapped = {}, case({"site.map": "maps/../a.gpkg"})
    assert not infer(base, case(), cache=cache).firings
    assert "found.cost" not in infer(base, mapped, cache=cache, goals=["site.area"]).facts
    for budget in (10, 20, 10):
        result = json.loads(json.dumps(infer(base, mapped.with_facts({"costs.budget": budget}), cache=cache).to_dict()))
        assert (result["found"]["cost"], result["warnings"][0]["text"]) == (budget / 2, "Old map.")
    assert calls == ["load", "price", "price"]
    assert result["site"] == {"map": "maps/../a.gpkg", "area": 5} and "work" not in result


@pytest.mark.parametrize(
    ("action", "message"),
    [
        ('stop: "{site.depth} is too deep."', "case.yaml:2: 9 m is too deep."),
        ("run: located", "case.yaml:2: Bad."),
        ("run: bare", "case.yaml: Bad."),
    ],
)
def test_errors_name_the_case_and_carry_the_outcome(rules, knowledge, tmp_path, action, message):
    def located(inputs):
        raise inputs.error("site.depth", "Bad")

    def bare(inputs):
        raise InputError("Bad")

    (tmp_path / "case.yaml").write_text("site:\n  depth: 9\n")
    text = f"a: then: {{site.wet: true}}\nb: if: {{site.depth: {{above: 5}}}}, {action}"
    base = rules(text, procedures=[Procedure("located", located), Procedure("bare", bare)])
    with pytest.raises(InputError, match=message) as caught:
        infer(base, read_case(tmp_path / "case.yaml", knowledge))
    assert caught.value.outcome.facts["site.wet"]


def test_a_procedure_hears_only_the_user_and_so_makes_no_loop(run):
    listen = Procedure("p", lambda inputs: {"extra": dict(inputs)}, hears=["site.wet"], gives=["extra"])
    text = "a: run: p\nb: if: {extra: {known: true}}, then: {site.wet: true}"
    assert run(text, procedures=[listen]).facts == {"extra": {}, "site.wet": True}
    assert run(text, {"site.wet": False}, procedures=[listen]).facts["extra"] == {"site.wet": False}
