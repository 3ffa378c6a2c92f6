"""Covariates and grounds that mislead a line, held against repeated surveys of the true values."""

import numpy as np
import pandas as pd
import pytest
from mapped import write_raster
from sloping import REGRESSION, WET, ZINC, at, main_points, planned, sheet, write_ground

import sondage
from sondage.report.plan import covariates
from sondage.report.plan_folder import write_plan
from sondage.survey.verification.surveys import Trial
from sondage.survey.verification.verify import protocol_of

RNG = np.random.default_rng(3)
#: Eight cells in 1,200, each with its own value.
SPIKED = WET.astype(float)
SPIKED.ravel()[RNG.choice(1200, 8, replace=False)] = RNG.uniform(150, 250, 8)
RARE = (RNG.random((30, 40)) < 0.04).astype("uint8")
NORTH = np.linspace(30, 1, 30)[:, None] + np.zeros(40)
LEARNED = "{prior.mean: null, prior.cv: null, prior.covariate_correlation: null}"
STRATA = "{design.type: covariate-strata, design.estimator: plain}"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = write_ground(tmp_path_factory.mktemp("ground"))
    for name, values in {"spiked": SPIKED, "rare": RARE, "north": NORTH, "copy": 2 * WET + 1}.items():
        write_raster(folder / f"{name}.tif", values)
    return folder


def earlier(folder, name, keep):
    table = pd.read_csv(folder / "grid.csv")
    table[keep.ravel()].sample(80, random_state=0).to_csv(folder / name, index=False)
    return f"prior.data: {{file: {name}, column: zinc}}"


def surveyed(plan, grounds, count=150):
    """For each ground: the errors, and the shares of intervals that hold the truth and of wrong passes."""
    choice, protocol, rng = plan.get("work.choice"), protocol_of(plan), np.random.default_rng(0)
    trial, rows = Trial(choice.designs[0], choice.priors[0], choice.problem.models[0], *choice.solution.sizes, 1.0), []
    for _ in range(count):
        survey = protocol.survey([visit := trial.visit(rng)])
        for ground in grounds:
            found, truth = survey.mean(at(ground, pd.DataFrame(visit.xy, columns=["x", "y"]))), ground.mean()
            lower, upper = found.limits(0.025)
            rows.append((found.value - truth, lower <= truth <= upper, found.shows("below", truth, 0.05)))
    rows = np.reshape(rows, (count, len(grounds), 3))
    return [(own[:, 0], *own[:, 1:].mean(axis=0)) for own in rows.swapaxes(0, 1)]


@pytest.mark.parametrize("design", [REGRESSION, STRATA])
def test_spikes_neither_bias_the_mean_nor_hide_a_hot_spot(folder, design):
    plan = planned(
        folder, design, "frame.covariates: {wet: spiked.tif}", LEARNED, earlier(folder, "e.csv", SPIKED < 99)
    )
    (errors, covered, _), (_, _, passed) = surveyed(plan, [ZINC, ZINC + 10 * (SPIKED - WET)])
    assert abs(errors.mean()) < 0.25 * errors.std()
    assert plan["predicted.sd"] == pytest.approx(errors.std(), rel=0.25)
    assert covered > 0.93
    assert passed < 0.07


def test_the_interval_leaves_room_for_spikes_and_says_so(folder, tmp_path):
    plan = planned(folder, REGRESSION, "frame.covariates: {wet: spiked.tif}")
    write_plan(plan, tmp_path / "plan")
    points = main_points(plan)
    table, spike = sheet(points), (at(SPIKED, points) > 99).nonzero()[0]
    table.loc[spike, ["value", "status"]] = "", "lost"
    result = sondage.estimate(table, plan=tmp_path / "plan")
    assert result.unseen.above == pytest.approx(10 * np.maximum(SPIKED - WET.max(), 0).mean(), rel=0.25)
    assert result.mean.interval[1] > result.mean.estimate + result.unseen.above
    assert any("far beyond those at the samples" in text for text in result.warnings)


def test_a_rare_rich_class_does_not_bias_the_regression(folder):
    plan = planned(folder, REGRESSION, "frame.covariates: {wet: wet.tif, soil: rare.tif}")
    ((errors, _, _),) = surveyed(plan, [ZINC + 300.0 * RARE], 400)
    assert abs(errors.mean()) < 0.15 * errors.std()
    alone = planned(folder, REGRESSION, "frame.covariates: {soil: rare.tif}")
    assert alone["predicted.sd"] == pytest.approx(29 / 40**0.5, rel=0.02)


def test_compact_strata_are_credited_with_a_smooth_trend(folder):
    plan = planned(folder, "frame.covariates: {north: north.tif}")
    within = NORTH[:6].var() / NORTH.var()  # 20 strata in five rows
    assert plan["covariates.saving.sd"] == pytest.approx(29 * ((0.19 + 0.81 * within) / 40) ** 0.5, rel=0.1)
    assert plan["covariates.saving.samples"] < 15


def test_earlier_samples_speak_only_for_their_part(folder):
    whole = planned(folder, LEARNED, earlier(folder, "all.csv", WET > 0))
    west = planned(folder, LEARNED, earlier(folder, "west.csv", np.arange(40) + 0 * WET < 13))
    assert whole["covariates.spoken_for"] == 1
    assert 1 / 3 < west["covariates.spoken_for"] < 0.5
    assert west["covariates.explained"] < 0.5 * whole["covariates.explained"]


def test_impossible_guesses_are_refused_and_rough_ones_are_not(folder):
    twins = "frame.covariates: {wet: wet.tif, copy: copy.tif}"
    with pytest.raises(sondage.InputError, match="no variable can have these correlations"):
        planned(folder, twins, "prior.covariate_correlation: {wet: 0.7, copy: -0.7}")
    plan = planned(folder, twins, "prior.covariate_correlation: {wet: 0.7, copy: 0.6}")
    assert 0.36 < plan["covariates.explained"] < 0.49


def test_the_saving_is_told_beside_each_substance(folder):
    each = "variables: {zinc: {prior: {covariate_correlation: 0.9}}, lead: {prior: {covariate_correlation: 0.4}}}"
    said = covariates.summary(planned(folder, each, "{aim.variable: null, prior.covariate_correlation: null}"))[0]
    assert "same precision for every substance" in said
    assert said.index("for zinc (now") < said.index("for lead (now")


#: 4% of the area, in the west.
FILL = np.zeros((30, 40))
FILL[:6, :8] = np.linspace(2, 3, 48).reshape(6, 8)
TESTED = "{aim.purpose: compliance, aim.threshold: 135}"


def without(plan, lost):
    points = main_points(plan)
    table = sheet(points)
    table.loc[np.asarray(lost(points)), ["value", "status"]] = "", "lost"
    return table


@pytest.mark.parametrize(
    "aim",
    [
        "{aim.quantity: mean}",
        "{aim.quantity: total, aim.unit: cm, aim.threshold: 162000}",
        "{aim.quantity: fraction, aim.threshold: 400, aim.allowed_fraction: 10%, prior.fraction: 2%}",
    ],
)
def test_a_lost_zone_withholds_a_pass(folder, aim):
    plan = planned(folder, STRATA, TESTED, aim)
    whole = sondage.estimate(sheet(main_points(plan)), plan=plan)
    assert whole.verdict.passed
    assert "unknown_ground" not in whole
    result = sondage.estimate(without(plan, lambda points: points["cell"] == points["cell"].max()), plan=plan)
    points = main_points(plan)
    lost = points["weight"][points["cell"] == points["cell"].max()].sum()
    assert result["unknown_ground"]["share"] == pytest.approx(lost / 120_000)
    assert "zone" in result.verdict.text
    assert result.verdict.rule == "unknown-ground-is-no-proof"


@pytest.mark.parametrize("design", ["simple-random", "stratified-random", "compact-strata"])
@pytest.mark.parametrize(("values", "name"), [(FILL, "fill above 0"), ((FILL > 0).astype("uint8"), "fill class 1")])
def test_marked_ground_without_a_result_withholds_a_pass_that_it_could_overturn(folder, design, values, name):
    write_raster(folder / f"{values.dtype}.tif", values)
    halves = "frame.strata_by: half" if design != "simple-random" else "{}"
    plan = planned(folder, TESTED, f"design.type: {design}", f"frame.covariates: {{fill: {values.dtype}.tif}}", halves)
    table = without(plan, lambda points: at(FILL, points) > 0)
    result = sondage.estimate(table, plan=plan)
    assert result["unknown_ground"]["share"] == pytest.approx(0.04)
    assert not result.verdict.passed
    assert f"{name} (4% of the area, no results)" in result.verdict.text
    if design != "simple-random":
        assert result["strata"]["west"]["unknown_ground"]["share"] == pytest.approx(0.08)
        assert "unknown_ground" not in result["strata"]["east"]
    clean = sondage.estimate(table.assign(value=pd.to_numeric(table["value"]) / 5), plan=plan)
    assert clean.verdict.passed
    assert any(name in text for text in clean.warnings)


def test_every_core_of_a_composite_speaks_for_its_ground(folder):
    write_raster(folder / "fill.tif", FILL)
    mixed = "{design.type: covariate-strata, design.compositing: across-strata, design.points: 120}"
    plan = planned(folder, TESTED, "frame.covariates: {fill: fill.tif}", mixed)
    points = main_points(plan)
    assert at(FILL, points).any()
    table = sheet(points).groupby(points["sample"].to_numpy())["value"].mean().rename_axis("sample").reset_index()
    assert "unknown_ground" not in sondage.estimate(table, plan=plan)


def test_a_small_patch_gets_points_of_its_own(folder):
    write_raster(folder / "fill.tif", FILL)
    plan = planned(folder, "frame.covariates: {fill: fill.tif}")
    assert plan["design.type"] == "covariate-strata"
    assert (at(FILL, main_points(plan)) > 0).sum() >= 2
