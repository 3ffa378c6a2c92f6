"""A limit is moved along its scale."""

import math

import pytest

from sondage.consultation.dials import adopt, curve_of, dials_of, plan_at
from sondage.consultation.dossier import Dossier
from sondage.errors import InfeasibleError
from sondage.survey.loading import load_case, load_rule_base
from sondage.survey.planning.plan import make_plan

CASE = """
format: 1
seed: 1
frame: {kind: field, area: 2 ha}
aim: {purpose: compliance, quantity: mean, variable: zinc, unit: mg/kg, threshold: 140}
prior: {mean: 100, cv: 40%}
laboratory: {cv: 0}
design: {type: simple-random, compositing: none}
constraints: {sd: 10}
costs: {analysis: 50, currency: EUR}
"""


@pytest.fixture
def dossier(tmp_path):
    (tmp_path / "case.yaml").write_text(CASE)
    return Dossier(tmp_path / "case.yaml", load_rule_base())


def dial(plan, fact):
    return next(one for one in dials_of(plan) if one.fact == f"constraints.{fact}")


def test_the_plan_shown_is_that_of_the_saved_case(dossier):
    sd = dials_of(dossier.plan())[0]
    assert (sd.fact, sd.words(sd.now), 5 in sd.stops) == ("constraints.sd", "10 mg/kg", True)
    plan = plan_at(dossier, sd, 5)
    assert plan["design.points"] == (40 / 5) ** 2
    assert dossier.path.read_text() == CASE
    assert adopt(dossier, sd, 5, plan)
    assert make_plan(load_case(dossier.path)).facts == plan.facts


def test_another_kind_of_limit_takes_the_place_of_the_old(dossier):
    budget = dial(dossier.plan(), "budget")
    assert (budget.now, budget.replaces) == (16 * 50, ("constraints.sd",))
    assert adopt(dossier, budget, 400, plan := plan_at(dossier, budget, 400))
    assert plan["design.points"] == 400 / 50
    power = dial(plan, "power")
    assert adopt(dossier, power, 0.95, plan := plan_at(dossier, power, 0.95))
    assert plan["predicted.power"] >= 0.95
    assert plan.get("constraints.budget") is None


def test_a_limit_that_gives_no_plan_is_not_saved(dossier):
    with pytest.raises(InfeasibleError):
        plan_at(dossier, dial(dossier.plan(), "budget"), 20)
    assert dossier.path.read_text() == CASE


def test_a_change_elsewhere_is_noticed(dossier):
    plan = plan_at(dossier, sd := dial(dossier.plan(), "sd"), 8)
    dossier.path.write_text(CASE.replace("cv: 40%", "cv: 60%"))
    assert not adopt(dossier, sd, 8, plan)


def test_the_curve_follows_the_square_root_law(dossier):
    curve = curve_of(dossier.plan())
    assert len(curve.points) > 3
    for cost, sd in (*curve.points, curve.here):
        assert sd == pytest.approx(40 / math.sqrt(cost / 50))
