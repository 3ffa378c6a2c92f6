import numpy as np
import pytest
from surveys import planned, sheet

import sondage
from sondage import InputError, Variogram
from sondage.geostat import kriging
from sondage.geostat.lognormal import mean_of_cells
from sondage.geostat.observations import Observations
from sondage.report.estimate.page import write_estimate
from sondage.survey.estimating import estimation_of

MODEL = Variogram.from_dict(
    {"nugget": 0.05, "structures": [{"model": "exponential", "partial_sill": 0.3, "range": 30}]}
)
MODEL_BASED = "{design.approach: model-based, design.points: 20, constraints.sd: null}"


def test_the_mean_of_an_area_is_block_krigings():
    rng = np.random.default_rng(1)
    model = kriging.KrigingModel.of(Observations.merged(rng.uniform(0, 100, (15, 2)), rng.normal(size=15)), MODEL)
    cells = rng.uniform(0, 100, (300, 2))
    assert mean_of_cells(model, cells, logarithms=False) == pytest.approx(kriging.area_mean(model, cells))


def test_the_mean_from_logarithms_is_unbiased_and_has_about_its_stated_error():
    rng = np.random.default_rng(2)
    xy = rng.uniform(0, 100, (30 + 150, 2))
    covariance = MODEL.sill - MODEL(np.hypot(*(xy[:, None] - xy).T))
    errors, variances = [], []
    for logs in rng.multivariate_normal(np.zeros(len(xy)), covariance, 300):
        model = kriging.KrigingModel.of(Observations.merged(xy[:30], logs[:30]), MODEL)
        mean, variance = mean_of_cells(model, xy[30:], logarithms=True)
        errors.append(mean - np.exp(logs[30:]).mean())
        variances.append(variance)
    assert abs(np.mean(errors)) < 0.15 * np.std(errors)
    assert np.std(errors) == pytest.approx(np.sqrt(np.mean(variances)), rel=0.15)


def test_a_model_based_plan_is_kriged_and_mapped(tmp_path):
    plan = planned("coverage", "none", MODEL_BASED)
    table = sheet(plan)
    found = estimation_of(table, "value", plan, {"threshold": 60})
    xy, cells = plan.points[["x", "y"]].to_numpy(), found.map.cells
    variogram = Variogram.from_dict(plan["prior.variogram"])
    expected, _ = sondage.krige(xy, table["value"], cells[["x", "y"]], variogram, error_variance=4)
    assert cells["prediction"].to_numpy() == pytest.approx(expected, abs=0.01)
    assert found.result.mean.estimate == pytest.approx(expected.mean(), abs=0.05)
    assert found.result.mean.se == pytest.approx(plan["predicted.sd"], rel=0.02)
    assert write_estimate(found, tmp_path) == ["estimate-map.csv", "estimate-map.tif", "estimate.html", "estimate.json"]


def test_a_point_that_was_moved_counts_where_it_was_taken_but_rounding_moves_none():
    plan = planned("coverage", "none", MODEL_BASED)
    table = sheet(plan).join(plan.points.set_index("id")[["x", "y", "lon", "lat"]].round(3))
    table.loc["P02", "x"] += 12
    table.loc["P03", "lat"] = round(plan.points["lat"][2] + 0.0002, 6)
    found = estimation_of(table, "value", plan, {})
    assert found.map.samples[1, 0] == pytest.approx(table.loc["P02", "x"])
    assert "as the table says: P02, P03." in found.result.assumptions[0]
    table.loc["P02", "x"] = 5.4
    with pytest.raises(InputError, match="P02 lie far outside"):
        sondage.estimate(table, "value", plan)
