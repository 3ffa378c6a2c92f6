"""Plans for means and shares with covariates."""

import pytest
import yaml
from helpers import case_of
from pandas.testing import assert_frame_equal

import sondage
from sondage.consultation.enquiry import why_not
from sondage.report.plan import covariates
from sondage.report.plan.page import plan_report

GUESS = "prior.covariate_correlation"
BASE = {
    "seed": 1,
    "frame.file": "maps/region.geojson",
    "frame.covariates": {"height": {"file": "maps/region-covariates.tif", "band": "elevation"}},
    "aim.purpose": "reconnaissance",
    "aim.quantity": "mean",
    "prior.sd": 12,
    GUESS: 0.8,
    "design.points": 40,
}
LEARNED = {"prior.data": {"file": "maps/region-carbon.csv", "column": "carbon"}, "prior.sd": None, GUESS: None}
PRICED = {"design.points": None, "design.compositing": "none", "costs.analysis": 50}


def planned(*changes):
    facts = BASE.copy()
    for change in changes:
        facts |= change
    return sondage.plan(case_of(yaml.safe_dump({key: value for key, value in facts.items() if value is not None})))


def test_a_guess_may_name_a_covariate_that_is_left_out():
    one_class = {"file": "maps/region.geojson", "column": "soil"}
    clay = {"frame.where": {"soil": "clay"}, GUESS: {"height": 0.8, "soil": 0.5}}
    plan = planned(clay, {"frame.covariates": BASE["frame.covariates"] | {"soil": one_class}})
    assert "left_out" in plan["covariates.read.soil"]
    assert plan["covariates.used"] == ["height"]


def band(name):
    return {"frame.covariates": {name: {"file": "maps/region-covariates.tif", "band": name}}}


@pytest.mark.parametrize("changes", [{GUESS: 0.1}, {GUESS: None}, LEARNED | band("radar")])
def test_useless_covariate_leaves_the_plan_as_it_was(changes):
    plan, without = planned(changes), planned(changes, {"frame.covariates": None})
    assert_frame_equal(plan.points, without.points)
    assert plan["predicted.sd"] == without["predicted.sd"]
    assert covariates.summary(plan)[0].startswith("Not used: ")


def test_saving_is_the_difference_with_the_plan_without():
    limit = {"constraints.sd": 1.2}
    plan, without = planned(PRICED, limit), planned(PRICED, limit, {"frame.covariates": None})
    assert without["design.samples"] == 100
    assert plan["design.samples"] == pytest.approx(100 * (1 - 0.8**2) + 1, abs=1.5)
    assert 0 < plan["covariates.saving.samples"] < 100 - plan["design.samples"]  # compact strata gain on the trend
    variogram = {"nugget": 100, "structures": [{"model": "spherical", "partial_sill": 44, "range": 2000}]}
    limit |= {"prior.sd": None, "prior.variogram": variogram}
    plan, without = planned(PRICED, limit), planned(PRICED, limit, {"frame.covariates": None})
    assert plan["covariates.saving.samples"] == without["design.samples"] - plan["design.samples"] > 0
    assert plan["covariates.saving.cost"] == without["predicted.cost.total"] - plan["predicted.cost.total"]


def test_saving_at_a_fixed_size_is_at_the_same_precision():
    plan = planned({"design.type": "covariate-strata"})
    assert plan["predicted.sd"] < plan["covariates.saving.sd"] < 12 / 40**0.5
    assert 0 < plan["covariates.saving.samples"] < 40 * (plan["covariates.saving.sd"] / plan["predicted.sd"]) ** 2 - 40
    page = plan_report(plan)
    assert f"They save {plan['covariates.saving.samples']} samples" in page
    assert "zone 1" in page


def test_weak_guess_keeps_the_points_spread_over_the_land():
    plan = planned({GUESS: 0.5})
    assert (plan["design.type"], plan["design.regression"]) == ("compact-strata", ["height"])
    assert plan["predicted.sd"] == pytest.approx(12 * (0.75 / 40) ** 0.5, rel=0.015)
    assert_frame_equal(plan.points, planned({"frame.covariates": None}).points)
    answer = why_not(plan.case.rule_base, plan.outcome, "plain")
    assert answer.grounds[-1].text == "Under the same limits"


def test_strong_guess_places_points_only_for_skewed_values():
    assert planned({"prior.mean": 40})["design.type"] == "compact-strata"
    skewed = planned({"prior.mean": 8})
    first, *_, last = skewed["design.strata.all.bands"]
    assert first["points"] / first["share"] < last["points"] / last["share"]


def test_share_gains_less_and_keeps_equal_weights():
    plan = planned({"aim.quantity": "fraction", "aim.threshold": 30})
    assert plan["predicted.sd"] == pytest.approx((0.25 * (1 - 0.64 * 2 / 3.1416) / 40) ** 0.5, rel=0.02)
    assert plan.sample.main["weight"].to_numpy() == pytest.approx(plan["site.area"] / 40)


def test_each_substance_has_its_own_covariates():
    each = {"zinc": {GUESS: {"elevation": 0.8}}, "lead": {GUESS: {"greenness": 0.5}}, "tin": {}}
    plan = planned({"frame.covariates": "maps/region-covariates.tif", GUESS: None, "variables": each, "prior.mean": 90})
    found = {name: one.get("design.regression") for name, one in plan.each.items()}
    assert found == {"zinc": ["elevation"], "lead": ["greenness"], "tin": None}
    assert plan["variables.tin.predicted.sd"] == pytest.approx(12 / 40**0.5)


def test_substances_share_the_strata():
    each = {"zinc": {GUESS: {"elevation": 0.8}}, "lead": {GUESS: {"greenness": 0.8}}}
    chosen = {"design.type": "covariate-strata", "frame.domains_by": "district"}
    plan = planned({"frame.covariates": "maps/region-covariates.tif", GUESS: None, "variables": each}, chosen)
    for name in each:
        assert 0.6 < plan[f"variables.{name}.predicted.sd"] / (12 / 40**0.5) < 0.8
    assert len(plan["variables.zinc.predicted.domains"]) == 2


def test_no_verdict_rests_on_a_guessed_gain():
    test = {"aim.purpose": "compliance", "aim.threshold": 40, "frame.kind": "field", "laboratory.sd": 1}
    variogram = {"nugget": 100, "structures": [{"model": "spherical", "partial_sill": 44, "range": 200}]}
    known = {"prior.sd": None, "prior.variogram": variogram, "prior.mean": 30}
    assert planned(test, known)["design.type"] == "compact-strata"
    assert planned(test, known, {"design.type": "covariate-strata"})["design.unbiased_variance"]


def test_water_courses_are_planned_without():
    plan = planned({"frame.file": "maps/polder.geojson", "frame.width": "4 m"})
    assert covariates.summary(plan)[0].startswith("The covariates are not used")


@pytest.mark.parametrize(
    ("changes", "told"),
    [
        ({GUESS: {"hight": 0.5}}, "has no 'hight'"),
        ({GUESS: None, "design.type": "covariate-strata"}, "none is known to predict"),
        ({"design.estimator": "regression", "design.points": 12}, "20 points"),
        ({"design.estimator": "regression", "design.composites": 2, "design.compositing": "across-strata"}, "single"),
    ],
)
def test_what_cannot_be_is_refused(changes, told):
    with pytest.raises((sondage.InputError, sondage.InfeasibleError), match=told):
        planned(changes)
