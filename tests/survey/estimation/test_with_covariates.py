"""Estimates from plans with covariates, held against least squares on the rasters themselves."""

import numpy as np
import pandas as pd
import pytest
from sloping import REGRESSION, SOIL, WET, ZINC, at, main_points, planned, sheet, write_ground

import sondage
from sondage.report.plan_folder import write_plan


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_ground(tmp_path_factory.mktemp("ground"))


@pytest.fixture(scope="module")
def plan(folder):
    return planned(folder, REGRESSION)


def on_the_line(points, values=None, mean=None):
    line = np.polyfit(at(WET, points), at(ZINC, points) if values is None else values, 1)
    return np.polyval(line, WET.mean(dtype=float) if mean is None else mean)


def warned(result, words):
    return any(words in text for text in result.warnings)


def test_the_folder_alone_gives_the_regression_estimate_and_says_so(command, tmp_path):
    (source := tmp_path / "source").mkdir()
    write_plan(plan := planned(write_ground(source), REGRESSION), tmp_path / "plan")
    source.rename(tmp_path / "gone")
    sheet(points := main_points(plan)).to_csv(tmp_path / "lab.csv", index=False)
    result = sondage.estimate(tmp_path / "lab.csv", plan=tmp_path / "plan", threshold=100)
    assert result.mean.estimate == pytest.approx(on_the_line(points))
    assert result.regression.plain.estimate == pytest.approx(at(ZINC, points).mean())
    assert result.fraction.estimate == pytest.approx((at(ZINC, points) > 100).mean())
    assert not result.mean.unbiased_variance
    said = "corrected for how the samples differ from the whole area in wet"
    assert said in command("estimate", "lab.csv", "--plan", "plan").text
    assert said in next(tmp_path.rglob("estimate.html")).read_text()
    (tmp_path / "plan" / "covariates.npz").unlink()
    with pytest.raises(sondage.InputError, match=r"covariates\.npz"):
        sondage.estimate(tmp_path / "lab.csv", plan=tmp_path / "plan")


def test_lost_samples_leave_the_line_to_the_others(plan):
    table = sheet(points := main_points(plan))
    table.loc[:4, ["value", "status"]] = "", "lost"
    assert sondage.estimate(table, plan=plan).mean.estimate == pytest.approx(on_the_line(points[5:]))


@pytest.mark.parametrize("own_row", [False, True])
def test_a_reserve_has_its_own_covariate_and_the_ground_that_it_replaces_drops_out(plan, own_row):
    points, spare = main_points(plan), plan.points[plan.points["role"] == "reserve"][:1]
    table = sheet(points)
    if own_row:
        table.loc[0, ["value", "status"]] = "", "outside"
        table = pd.concat([table, sheet(spare)], ignore_index=True)
    else:
        table.loc[0, ["value", "status", "reserve"]] = at(ZINC, spare)[0], "replaced", spare["id"].iloc[0]
    left = (40 * WET.mean(dtype=float) - at(WET, points)[0]) / 39
    expected = on_the_line(pd.concat([spare, points[1:]]), mean=left)
    assert sondage.estimate(table, plan=plan).mean.estimate == pytest.approx(expected)


@pytest.mark.parametrize("named", ["", "R01"])
def test_the_ground_of_a_lost_sample_still_counts_beside_its_reserve(plan, named):
    points, spare = main_points(plan), plan.points[plan.points["role"] == "reserve"][:1]
    table = pd.concat([sheet(points), sheet(spare)], ignore_index=True)
    table.loc[0, ["value", "status", "reserve"]] = "", "lost", named
    result = sondage.estimate(table, plan=plan)
    assert result.mean.estimate == pytest.approx(on_the_line(pd.concat([spare, points[1:]])))
    assert "outside the population" not in " ".join(result.assumptions)


def test_where_the_wettest_ground_is_refused_the_mean_is_of_the_rest(plan):
    table, refused = sheet(points := main_points(plan)), np.quantile(WET, 0.85)
    table.loc[at(WET, points) > refused, ["value", "status"]] = "", "refused"
    mean = sondage.estimate(table, plan=plan).mean
    assert abs(mean.estimate - ZINC[refused >= WET].mean()) < 2 * mean.se
    assert mean.se > 1.2 * sondage.estimate(sheet(points), plan=plan).mean.se


@pytest.mark.parametrize(
    ("status", "count", "words"), [("lost", 35, "results are too few"), ("refused", 12, "no longer describe")]
)
def test_the_plain_mean_is_given_where_the_line_cannot_be_trusted(plan, status, count, words):
    table = sheet(points := main_points(plan))
    table.loc[: count - 1, ["value", "status"]] = "", status
    result = sondage.estimate(table, plan=plan)
    assert result.mean.estimate == pytest.approx(at(ZINC, points[count:]).mean())
    assert warned(result, words)


def test_samples_from_the_dry_side_alone_are_not_extrapolated(plan):
    table = sheet(points := main_points(plan))
    dry = at(WET, points) < np.quantile(at(WET, points), 0.35)
    table.loc[~dry, ["value", "status"]] = "", "lost"
    result, wet = sondage.estimate(table, plan=plan), at(WET, points[dry])
    assert result.mean.estimate == pytest.approx(on_the_line(points[dry], mean=wet.mean() + wet.std()))
    assert result.mean.interval[0] < ZINC.mean() < result.mean.interval[1]
    assert warned(result, "only as far as the samples reach")


def test_undetected_results_give_the_range_of_all_that_they_may_be(plan):
    table, values = sheet(points := main_points(plan)), at(ZINC, points)
    table.loc[values < 80, "value"] = "<80"
    ends = [on_the_line(points, np.where(values < 80, end, values)) for end in (0, 80)]
    assert sondage.estimate(table, plan=plan).mean.undetected_range == pytest.approx(ends)
    result = sondage.estimate(table.assign(value="<500"), plan=plan)
    assert result.mean.undetected_range == pytest.approx([0, 500])
    assert not result.regression.used


def test_a_class_without_samples_gets_no_level_of_its_own(folder):
    plan = planned(folder, REGRESSION, "frame.covariates: {wet: wet.tif, soil: soil.tif}")
    result = sondage.estimate(sheet(points := main_points(plan)), plan=plan)
    assert (at(SOIL, points) != 3).all()
    rarer = 1 if (SOIL == 1).sum() < (SOIL == 2).sum() else 2
    terms = np.column_stack([np.ones(40), at(WET, points), at(SOIL, points) == rarer])
    slopes = np.linalg.lstsq(terms, at(ZINC, points))[0]
    assert result.mean.estimate == pytest.approx(slopes @ [1, WET.mean(dtype=float), (rarer == SOIL).mean()])
    assert warned(result, "Too few results to correct the mean for soil 3")


def test_domains_share_the_slope_and_their_totals_add_up(folder):
    total = "{aim.quantity: total, aim.variable: thickness, aim.unit: cm, frame.domains_by: half}"
    plan = planned(folder, REGRESSION, total, "{design.type: covariate-spread, design.points: 26}")
    result = sondage.estimate(sheet(points := main_points(plan)), plan=plan)
    west, roots = (points["part"] == "west").to_numpy(), np.sqrt(points["weight"].to_numpy())
    terms = np.column_stack([west, ~west, at(WET, points)])
    slopes = np.linalg.lstsq(terms * roots[:, None], at(ZINC, points) * roots)[0]
    assert result.domains.west.mean.estimate == pytest.approx(slopes @ [1, 0, WET[:, :20].mean(dtype=float)])
    assert result.domains.east.mean.estimate == pytest.approx(slopes @ [0, 1, WET[:, 20:].mean(dtype=float)])
    assert result.total.estimate == pytest.approx(sum(one.total.estimate for one in result.domains.values()))
    assert result.mean.variance == ["local", "regression"]


@pytest.mark.parametrize("count", [26, 60])
def test_a_clean_domain_does_not_get_the_slope_of_a_polluted_one(folder, count):
    plan = planned(
        folder, REGRESSION, f"{{design.type: stratified-random, frame.domains_by: half, design.points: {count}}}"
    )
    table, west = sheet(points := main_points(plan)), (points["part"] == "west").to_numpy()
    table.loc[west, "value"] /= 20
    found, own = sondage.estimate(table, plan=plan).domains.west.mean, points[west]
    assert found.estimate == pytest.approx(on_the_line(own, mean=WET[:, :20].mean(dtype=float)) / 20)


def test_a_domain_that_fits_no_line_keeps_its_plain_mean_in_the_whole_too(folder):
    plan = planned(folder, REGRESSION, "{design.type: stratified-random, frame.domains_by: half, design.points: 26}")
    table, west = sheet(points := main_points(plan)), (points["part"] == "west").to_numpy()
    table.loc[west, "value"] = 90 + 0.1 * np.arange(west.sum())
    table.loc[np.flatnonzero(west)[5:], ["value", "status"]] = "", "lost"
    result, east = sondage.estimate(table, plan=plan), on_the_line(points[~west], mean=WET[:, 20:].mean(dtype=float))
    assert result.domains.west.mean.estimate == pytest.approx(90.2)
    assert result.mean.estimate == pytest.approx((90.2 + east) / 2)
    assert [one["strata"] for one in result.regression.slopes] == [["east"]]
    assert warned(result, "The mean of west is not corrected")


def test_strata_from_covariates_weigh_each_result_by_its_area(folder):
    plan = planned(folder, "{design.type: covariate-strata, design.estimator: plain}")
    points = main_points(plan).assign(value=at(ZINC, main_points(plan)))
    result, cells = sondage.estimate(sheet(points), plan=plan), points.groupby("cell")
    shares = cells["weight"].sum() / 120_000
    assert result.mean.estimate == pytest.approx(shares @ cells["value"].mean())
    assert result.mean.se**2 == pytest.approx(shares**2 @ (cells["value"].var() / cells.size()))
    assert result.mean.df == pytest.approx(40 - len(shares))


def test_each_substance_and_layer_has_its_own_line_or_none(folder):
    substances = "variables: {zinc: {prior: {covariate_correlation: 0.9}}, lead: {prior: {covariate_correlation: 0}}}"
    layers = "{aim.variable: null, prior.covariate_correlation: null, aim.layers: [0-20 cm, 20-60 cm]}"
    plan = planned(folder, REGRESSION, substances, layers)
    values = at(ZINC, points := main_points(plan))
    layers = {"0-20 cm": values, "20-60 cm": values[::-1]}
    table = pd.concat(
        pd.DataFrame({"sample": points["id"], "layer": name, "zinc": own, "lead": own}) for name, own in layers.items()
    )
    result = sondage.estimate(table, plan=plan)
    for name, own in layers.items():
        assert result.layers[name].variables.zinc.mean.estimate == pytest.approx(on_the_line(points, own))
        assert result.layers[name].variables.lead.mean.estimate == pytest.approx(own.mean())
