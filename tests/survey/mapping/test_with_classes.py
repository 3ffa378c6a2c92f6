"""Maps on ground with a rare class, a gap in a covariate, or few earlier samples. The truth is simulated."""

import numpy as np
import pandas as pd
import pytest
import shapely
from helpers import case_of
from mapped import SOUTH, WEST, write_outline, write_raster
from scipy.ndimage import gaussian_filter

import sondage
from sondage.frames.covariates import Covariates, Grid
from sondage.geostat.kriging import KrigingModel
from sondage.geostat.observations import Observations
from sondage.geostat.unknown_ground import unknown_classes
from sondage.geostat.variogram import Variogram
from sondage.report.estimate.page import write_estimate
from sondage.report.plan import mapping_wording
from sondage.survey.analysis.task import analyse
from sondage.survey.estimating import estimation_of
from sondage.survey.planning.plan import make_plan

TEST = "aim.purpose: compliance, aim.quantity: mean, aim.threshold: 113"
EARLIER = "prior.data.file: old.csv, prior.data.column: zinc"


def at(grid, table):
    column, row = np.minimum(((np.asarray(table)[:, :2] - (WEST, SOUTH)) // 5).astype(int), (79, 59)).T
    return grid[59 - row, column]


def places(rng, count):
    return pd.DataFrame(rng.uniform((WEST, SOUTH), (WEST + 400, SOUTH + 300), (count, 2)).round(1), columns=["x", "y"])


class Ground:
    """Class 3 is a strip of 3.75%, which no earlier sample hit. It lifts the mean from 105 to 116."""

    def __init__(self, folder):
        self.folder, rng = folder, np.random.default_rng(0)
        self.soil = np.tile(1 + np.arange(80) // 10 % 2, (60, 1)).astype("int16")
        self.soil[:, :3] = 3
        self.zinc = np.array([0, 100, 110, 400])[self.soil] + 3 * rng.normal(size=self.soil.shape)
        write_outline(folder / "area.geojson")
        write_raster(folder / "soil.tif", self.soil, 5)
        old = places(rng, 115)
        old = old[at(self.soil, old) != 3]
        old.assign(zinc=at(self.zinc, old)).to_csv(folder / "old.csv", index=False)

    def case(self, facts):
        return case_of(f"{{frame.file: area.geojson, frame.covariates: {{soil: soil.tif}}, {facts}}}", self.folder)

    def results(self, plan):
        xy = plan.points[["x", "y"]]
        return plan.points[["sample"]].assign(value=at(self.zinc, xy)), np.flatnonzero(at(self.soil, xy) == 3)


@pytest.fixture(scope="module")
def ground(tmp_path_factory):
    return Ground(tmp_path_factory.mktemp("classes"))


def lost(results, rows):
    gone = np.isin(np.arange(len(results)), rows)
    return results.assign(value=results["value"].mask(gone), status=np.where(gone, "lost", ""))


def test_analyse_names_and_hatches_a_class_without_samples(ground):
    analysis = analyse(ground.case(f"{EARLIER}, aim.threshold: 200"))
    maps = analysis.get("work.maps")
    assert "soil class 3 (3.8% of the area, no samples)" in analysis.get("analysis.unknown_ground")
    assert np.mean(np.isnan(maps.chances([200])[:, 0]) == (maps.xy[:, 0] < maps.xy[:, 0].min() + 14)) > 0.98


def test_a_plan_samples_the_class_and_without_those_results_nothing_passes_that_it_could_overturn(ground):
    plan = make_plan(ground.case(f"{TEST}, {EARLIER}, design.type: coverage, design.points: 10"))
    gain = 1 - plan.get("predicted.sd") / plan.get("design.drift")["without"]["sd"]
    assert f"the error of the mean of the measured variable {gain:.0%} smaller" in mapping_wording.advice(plan)
    results, rare = ground.results(plan)
    assert len(rare) == 4 and len(results) == 10
    found = sondage.estimate(lost(results, rare), "value", plan)
    assert found["mean"]["interval"][1] < 113 < ground.zinc.mean()
    assert found["verdict"]["rule"] == "unknown-ground-is-no-proof" and "soil class 3" in found["verdict"]["text"]
    assert found["unknown_ground"]["share"] == pytest.approx(0.0375, abs=0.002)
    assert sondage.estimate(lost(results, rare), "value", plan, threshold=300)["verdict"]["passed"]


def test_a_rare_class_can_lose_one_point_and_is_marked_if_it_loses_two(ground, tmp_path):
    plan = make_plan(ground.case("aim.purpose: mapping, aim.threshold: 200, design.points: 40"))
    results, rare = ground.results(plan)
    one = estimation_of(lost(results, rare[3:]), "value", plan, {})
    assert len(rare) >= 4 and one.map.cells["within_reach"].all()
    assert one.map.cells["probability_above"].mean() == pytest.approx(0.0375, abs=0.01)
    two = estimation_of(lost(results, rare[2:]), "value", plan, {})
    assert "only 2 samples, clearly unlike" in two.result["unknown_ground"]["classes"]
    write_estimate(two, tmp_path)
    cells = pd.read_csv(tmp_path / "estimate-map.csv")
    assert (cells["probability_above"].isna() == (at(ground.soil, cells) == 3)).all()


def test_a_grid_that_misses_a_class_says_so_and_a_precision_needs_points_there(ground):
    grid = make_plan(ground.case("aim.purpose: mapping, design.type: grid, design.points: 12"))
    assert "No point lies in soil class 1, soil class 3" in str(grid.outcome.warnings)
    plan = make_plan(ground.case(f"aim.purpose: mapping, {EARLIER}, constraints.kriging_sd: 50, design.type: coverage"))
    assert len(ground.results(plan)[1]) == 4


def test_an_ordinary_sample_is_called_unlike_as_seldom_as_stated_and_other_subareas_can_speak():
    grid, rng = Grid(0, 0, 1, 1, 40, 1), np.random.default_rng(1)
    xy = grid.centres(np.arange(40))
    soil = Covariates(grid, ("soil",), 1.0 * (xy[:, :1] < 1), np.zeros((40, 1), bool), {"soil": ("a", "b")})

    def unknown(values, chance):
        each = {"west": slice(20), "east": slice(20, 40)}
        models = {k: KrigingModel.of(Observations.merged(xy[v], values[v]), Variogram(7.0)) for k, v in each.items()}
        return [len(one) for one in unknown_classes(models, soil, chance).values()]

    assert np.mean([unknown(rng.normal(size=40), 0.1) for _ in range(400)], axis=0) == pytest.approx(0.1, abs=0.035)
    assert unknown(rng.normal(size=40) + 9 * (xy[:, 0] < 1), 0.01) == [1, 1]


def sloping(folder, count, gap=0, seed=0):
    """The height explains 94% of the variance, and the rest has an SD of 4."""
    rng = np.random.default_rng(seed)
    height = gaussian_filter(rng.normal(size=(60, 80)), 5)
    zinc = 100 + 16 * height / height.std() + 4 * rng.normal(size=height.shape)
    height[:, :gap] = np.nan
    write_outline(folder / "area.geojson", shapely.box(WEST, SOUTH, WEST + 400, SOUTH + 300))
    write_raster(folder / "height.tif", height, 5)
    old = places(rng, count)
    old.assign(zinc=at(zinc, old)).to_csv(folder / "old.csv", index=False)
    return f"frame.file: area.geojson, frame.covariates: {{height: height.tif}}, {EARLIER}"


def test_a_gap_in_a_covariate_leaves_the_error_elsewhere_as_it_is(tmp_path):
    maps = analyse(case_of(f"{{{sloping(tmp_path, 130, 16)}}}", tmp_path)).get("work.maps")
    east = maps.xy[:, 0] - maps.xy[:, 0].min()
    assert np.median(maps.sd[east > 90]) == pytest.approx(4, rel=0.2)
    assert maps.sd[east < 70].min() > 14


def test_forty_earlier_samples_teach_a_plan_and_analyse_says_what_it_needs(tmp_path):
    facts = sloping(tmp_path, 40)
    plan = make_plan(case_of(f"{{{facts}, aim.purpose: mapping, design.points: 20, design.type: coverage}}", tmp_path))
    assert "The map counts on height" in mapping_wording.advice(plan)
    assert plan.get("predicted.mean_kriging_variance") ** 0.5 == pytest.approx(4.5, rel=0.3)
    assert "by itself from 100 samples" in str(analyse(case_of(f"{{{facts}}}", tmp_path)).outcome.warnings)
    assert analyse(case_of(f"{{{facts}, prior.data.method: kriging}}", tmp_path)).get("analysis.drift_used")


def test_many_whole_numbers_come_with_a_hint_of_classes(tmp_path):
    facts = sloping(tmp_path, 40)
    write_raster(tmp_path / "height.tif", np.tile(np.arange(80) % 15, (60, 1)).astype("int16"), 5)
    assert "codes of classes" in str(analyse(case_of(f"{{{facts}}}", tmp_path)).outcome.warnings)
