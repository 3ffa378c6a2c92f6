"""Results that belie what a model-based plan took for granted."""

import json

import numpy as np
import pandas as pd
import pytest
from grounds import CELLS, PRICES, case_text, compounds, earlier_samples, fields, places, planned, weights
from scipy.stats import kstest

import sondage
from sondage.geostat.agreement import Scatter, Shift
from sondage.geostat.kriging import KrigingModel
from sondage.geostat.observations import Observations
from sondage.geostat.variogram import Structure, Variogram

NEW = "{design.type: coverage, design.points: 15}"


def sheet(plan, values):
    return pd.DataFrame({"sample": plan.points["sample"], "value": values})


def test_the_statistics_have_their_stated_distributions():
    rng, variogram = np.random.default_rng(0), Variogram(10.0, (Structure("exponential", 90.0, 150.0),))
    xy, old = rng.uniform(0, 600, (30, 2)), np.arange(30) < 22
    chances, scores = [], []
    for values in fields(xy, rng, 400):
        whole, some = (KrigingModel.of(Observations.merged(xy[rows], values[rows]), variogram) for rows in (..., old))
        chances.append(Scatter.of(whole).beyond(Scatter.of(some)).chance)
        scores.append(Shift.of(whole, ~old).score)
    assert kstest(chances, "uniform").pvalue > 0.01
    assert abs(np.mean(scores)) < 0.15 and 0.85 < np.std(scores) < 1.05


def test_a_spread_that_was_guessed_too_small_is_set_by_the_results(tmp_path):
    """Without a spatial pattern the error is that of a simple random sample."""
    earlier_samples(tmp_path)
    plan = planned(tmp_path, NEW, "{prior.reuse: no, prior.variogram: {nugget: 4}}")
    values = np.random.default_rng(1).normal(100, 20, 15)
    found = sondage.estimate(sheet(plan, values), plan=plan, threshold=values.mean() + 3)
    assert found.mean.se == pytest.approx(values.std(ddof=1) / np.sqrt(15), rel=0.01)
    assert found.mean.df == 14 and not found.verdict.passed
    calm = sondage.estimate(sheet(plan, values / 100), plan=plan).mean
    assert calm.se == pytest.approx(2 / np.sqrt(15), rel=0.01) and calm.df is None


def test_results_that_contradict_the_earlier_samples_get_no_verdict_until_those_are_left_out(tmp_path):
    earlier_samples(tmp_path, 80)
    plan = planned(tmp_path, NEW, "prior.reuse: yes")
    values = 140 + fields(places(plan), np.random.default_rng(1))[0]
    mixed = sondage.estimate(sheet(plan, values), plan=plan, threshold=130)
    assert mixed.verdict.rule == "contradicted-samples-are-no-proof" and mixed.mean.interval[1] > 140
    alone = sondage.estimate(sheet(plan, values), plan=plan, threshold=130, changes=["prior.reuse=false"])
    assert alone.mean.estimate == pytest.approx((values @ weights(places(plan), CELLS)).mean(), rel=0.002)
    assert alone.verdict.outcome == "fail" and alone.kriging.earlier_samples == 0
    idle = sondage.estimate(sheet(plan, values), plan=plan, changes=["prior.sd=50"])
    assert any("Without effect" in text for text in idle.warnings)


@pytest.mark.parametrize(("unit", "factor"), [("g/kg", 0.001), ("ug/kg", 1000)])
def test_results_on_another_scale_than_the_earlier_samples_are_refused(tmp_path, unit, factor):
    earlier_samples(tmp_path)
    plan = planned(tmp_path, NEW, "{prior.reuse: yes, aim.unit: null}")
    values = 100 + fields(places(plan), np.random.default_rng(1))[0]
    table = sheet(plan, values * factor).assign(unit=unit)
    with pytest.raises(sondage.InputError, match="may be in another unit") as refused:
        sondage.estimate(table, plan=plan)
    (choice,) = refused.value.choices
    alone = sondage.estimate(table, plan=plan, changes=[f"{choice.fact}={choice.values[0]}"])
    assert alone.mean.estimate == pytest.approx(values.mean() * factor, rel=0.05)
    stated = sondage.estimate(table, plan=plan, changes=["aim.unit=mg/kg"])
    assert stated.mean.estimate == pytest.approx(sondage.estimate(sheet(plan, values), plan=plan).mean.estimate)


def test_undetected_earlier_samples_count_against_a_pass(tmp_path, command):
    table = earlier_samples(tmp_path, 60)
    hidden = table["zinc"] < 108
    table.assign(zinc=table["zinc"].astype(str).mask(hidden, "<108")).to_csv("old.csv", index=False)
    (tmp_path / "case.yaml").write_text(case_text(NEW, "{prior.reuse: yes, aim.threshold: 95, seed: 1}"))
    assert command("plan", "case.yaml", "--out", "plan").status == 0
    results = pd.read_csv("plan/results.csv")
    xy, new = results[["x", "y"]].to_numpy(), np.linspace(95, 105, 15)
    results.assign(value=new).to_csv("filled.csv", index=False)
    shares = weights(np.vstack([table[["x", "y"]], xy]), CELLS).mean(axis=1)
    found = sondage.estimate("filled.csv", plan="plan")
    ends = [np.r_[table["zinc"].mask(hidden, end), new] @ shares for end in (0, 108)]
    assert found.mean.undetected_range == pytest.approx(ends, rel=0.02)
    assert found.verdict.rule == "doubt-is-no-pass"
    median = sondage.estimate("filled.csv", plan="plan", percentile=50)
    assert not median.verdict.passed and median.verdict.samples_needed is None
    assert median.percentile.interval[1] >= table["zinc"].median()

    stored = json.loads((tmp_path / "plan/plan.json").read_text())
    del stored["design"]["model"]["existing"]["low"], stored["design"]["model"]["existing"]["high"]
    (tmp_path / "plan/plan.json").write_text(json.dumps(stored))
    assert sondage.estimate("filled.csv", plan="plan").verdict.rule.endswith("-are-no-proof")


def test_slips_in_the_guide_and_lost_samples_do_not_reach_the_mean(tmp_path):
    earlier_samples(tmp_path, 80)
    plan = planned(
        tmp_path, PRICES, "{analysis.prices: {lead: 10}, constraints.relative_variance: 0.05, prior.reuse: no}"
    )
    ground = compounds(*fields(places(plan), np.random.default_rng(4), 2))
    alone = plan.points["sample"].isin(plan["design.guide"]["guide_only"]).to_numpy()
    first = alone & (alone.cumsum() == 1)

    def estimate(lead, status="ok"):
        table = sheet(plan, np.where(alone, np.nan, ground["zinc"])).assign(lead=lead, status=status)
        return sondage.estimate(table, plan=plan)

    lead = ground["lead"]
    assert "guide" in estimate(lead).kriging
    unguided = (ground["zinc"][~alone] @ weights(places(plan)[~alone], CELLS)).mean()
    for slipped in (lead * 1000**first, lead * 2**first, lead / 1000**alone, lead + 15 * alone):
        found = estimate(slipped)
        assert "guide" not in found.kriging and found.mean.estimate == pytest.approx(unguided, rel=0.002)
    lost = np.where(first, "lost", "ok")
    assert estimate(lead + 5 * first, lost).mean == estimate(np.where(first, np.nan, lead), lost).mean
