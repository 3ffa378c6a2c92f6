import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import rasterio
from helpers import case_of, run
from mapped import SOUTH, WEST, write_outline, write_raster
from scipy.ndimage import gaussian_filter

import sondage
from sondage import InputError
from sondage.report.analysis.page import write_analysis
from sondage.report.estimate.page import write_estimate
from sondage.report.plan import mapping_wording
from sondage.report.plan_folder import write_plan
from sondage.survey.analysis.task import analyse
from sondage.survey.estimating import estimation_of
from sondage.survey.planning.plan import make_plan
from sondage.survey.verification.scenarios import SCENARIOS
from sondage.survey.verification.verify import verify

MEUSE = Path(__file__).resolve().parents[4] / "shared" / "data" / "meuse"
VARIOGRAM = "prior.variogram: {nugget: 4, structures: [{model: exponential, partial_sill: 36, range: 40 m}]}"
PRICES = "costs.analysis: 50, costs.fieldwork_per_hour: 60, costs.time_per_point: 10 min"


class Field:
    """Zinc follows the height, with a correlation of 0.85, and not the noise. Lead follows neither."""

    def __init__(self, folder):
        self.folder, rng = folder, np.random.default_rng(0)
        smooth = [gaussian_filter(rng.normal(size=(60, 80)), width) for width in (2, 3, 6, 6)]
        self.height, noise, rest, other = (one / one.std() for one in smooth)
        self.zinc = 50 + 5.4 * self.height + 2.8 * rest + 1.8 * rng.normal(size=rest.shape)
        self.lead = 30 + 4 * other + rng.normal(size=rest.shape)
        write_outline(folder / "area.geojson")
        write_raster(folder / "both.tif", np.array([self.height, noise]), 5, ("height", "noise"))
        write_raster(folder / "noise.tif", noise, 5, ("noise",))
        xy = rng.uniform((WEST, SOUTH), (WEST + 400, SOUTH + 300), (110, 2)).round(1)
        table = pd.DataFrame(xy, columns=["x", "y"])
        table.assign(zinc=self.at(table), lead=self.at(table, "lead")).to_csv(folder / "old.csv", index=False)

    def at(self, table, what="zinc"):
        column, row = np.minimum(((table[["x", "y"]].to_numpy() - (WEST, SOUTH)) // 5).astype(int), (79, 59)).T
        return getattr(self, what)[59 - row, column]

    def case(self, facts, covariates="both.tif"):
        facts += f", frame.covariates: {covariates}" * bool(covariates)
        return case_of(f"{{frame.file: area.geojson, aim.purpose: mapping, {facts}}}", self.folder)

    def results(self, plan, what="zinc"):
        return plan.points[["sample"]].assign(value=self.at(plan.points, what))


@pytest.fixture(scope="module")
def field(tmp_path_factory):
    return Field(tmp_path_factory.mktemp("field"))


EARLIER = "prior.data.file: old.csv, prior.data.column: zinc"


def test_analyse_maps_with_the_covariate_that_helps_and_its_errors_are_honest(field, tmp_path):
    limits = f"{EARLIER}, aim.unit: mg/kg, aim.threshold: 55, analysis.class_limits: [45, 55]"
    analysis = analyse(field.case(limits))
    write_analysis(analysis, tmp_path)
    model, cells = analysis.get("analysis.model"), pd.read_csv(tmp_path / "analysis-map.csv")
    assert ([one["name"] for one in model["covariates"]], model["dropped"]) == (["height"], ["noise"])
    truth, plain = field.at(cells), analyse(field.case(f"{limits}, analysis.drift: [none]")).get("work.maps")
    errors = cells["prediction"] - truth
    assert errors.std() < 0.6 * (plain.prediction - truth).std()
    assert np.mean(errors.abs() < 1.96 * cells["sd"]) == pytest.approx(0.95, abs=0.03)
    assert cells["above_55"].mean() == pytest.approx(np.mean(truth > 55), abs=0.03)
    mean = analysis.get("analysis.area_mean")
    assert abs(mean["estimate"] - field.zinc.mean()) < 2.5 * mean["sd"] < 0.7
    page = (tmp_path / "analysis.html").read_text()
    assert page.index("The map follows height") < page.index("kriging with external drift, on height")
    with rasterio.open(tmp_path / "analysis-map.tif") as raster:
        names = ["prediction", "sd", "above_45", "above_55", "class", "class_probability"]
        assert raster.descriptions == (*names, "within_reach")
        assert raster.units[:3] == ("mg/kg", "mg/kg", "probability")
        read = np.array(list(raster.sample(cells[["x", "y"]].to_numpy()[::97])))
    np.testing.assert_allclose(read[:, :-1], cells[names][::97], rtol=1e-5)


def test_the_mean_is_that_of_the_map_also_with_a_likelihood_fit(field):
    analysis = analyse(field.case(f"{EARLIER}, analysis.reml: yes", None))
    assert analysis.get("analysis.area_mean")["estimate"] == pytest.approx(
        analysis.get("analysis.map")["mean"], abs=0.02
    )


def test_points_are_annealed_only_where_covariates_do_not_gain_more(field):
    def compared(file):
        plan = make_plan(field.case(f"{EARLIER}, design.points: 12", file))
        return {row["type"] for row in plan.get("alternatives") if "points" in row}

    assert compared("noise.tif") - compared("both.tif") == {"annealed"}


def test_the_user_can_overrule_and_a_wrong_name_is_refused(field):
    model = analyse(field.case(f"{EARLIER}, analysis.drift: [noise], analysis.anisotropy: yes")).get("analysis.model")
    assert (model["covariates"][0]["name"], model["anisotropy"]) == ("noise", True)
    with pytest.raises(InputError, match=r"no covariate is called 'hight'.*height"):
        analyse(field.case(f"{EARLIER}, analysis.drift: [hight]"))


def test_a_plan_from_earlier_samples_counts_on_the_drift_and_keeps_its_promise(field, tmp_path):
    plan = make_plan(field.case(f"{EARLIER}, {PRICES}, design.points: 20, design.type: covariate-coverage"))
    drift = plan.get("design.drift")
    assert plan.get("predicted.mean_kriging_variance") < 0.5 * drift["without"]["mean_kriging_variance"]
    assert "so they save over 40 cores and over 2,400" in mapping_wording.advice(plan)
    assert verify(plan, 30, SCENARIOS[:1])["agrees"]
    write_plan(plan, tmp_path)
    found = estimation_of(field.results(plan), "value", tmp_path, {})
    errors = found.map.cells["prediction"] - field.at(found.map.cells)
    assert np.mean(errors**2) == pytest.approx(plan.get("predicted.mean_kriging_variance"), rel=0.3)
    assert "estimate-map.tif" in write_estimate(found, tmp_path)
    with rasterio.open(tmp_path / "kriging-sd.tif") as raster:
        assert np.nanmean(raster.read(1) ** 2) == pytest.approx(plan.get("predicted.mean_kriging_variance"), rel=0.05)


def test_a_useless_covariate_changes_no_point_and_no_estimate(field):
    facts = f"{EARLIER}, design.points: 12, design.type: coverage"
    plain, offered = (make_plan(field.case(facts, file)) for file in (None, "noise.tif"))
    pd.testing.assert_frame_equal(plain.points, offered.points)
    assert "show no clear gain" in mapping_wording.advice(offered)
    one, other = (sondage.estimate(field.results(plan), "value", plan) for plan in (plain, offered))
    assert one["mean"] == other["mean"]


def test_a_guess_plans_few_points_and_the_results_check_it(field):
    guess = f"{VARIOGRAM}, prior.covariate_correlation: {{height: 0.85}}, design.points: 24"
    plan = make_plan(field.case(f"{guess}, design.type: covariate-coverage"))
    assert (
        0.27
        < plan.get("predicted.mean_kriging_variance") / plan.get("design.drift")["without"]["mean_kriging_variance"]
        < 0.7
    )
    right, wrong = (sondage.estimate(field.results(plan, what), "value", plan) for what in ("zinc", "lead"))
    assert right["kriging"]["model"]["covariates"][0]["name"] == "height"
    assert abs(right["mean"]["estimate"] - field.zinc.mean()) < 2 * right["mean"]["se"]
    assert not wrong["kriging"]["model"]["covariates"]
    assert any("The plan counted on the covariates" in text for text in wrong["warnings"])


def test_each_substance_has_its_own_covariates_and_its_own_raster(field, tmp_path):
    plan = make_plan(
        field.case("prior.data.file: old.csv, variables: {zinc: {}, lead: {}}, design.points: 8, design.type: coverage")
    )
    write_plan(plan, tmp_path)
    stored = json.loads((tmp_path / "plan.json").read_text())["variables"]
    assert ["drift" in stored[name]["design"] for name in ("zinc", "lead")] == [True, False]
    table = pd.DataFrame({name: field.results(plan, name)["value"] for name in ("zinc", "lead")})
    table.assign(sample=plan.points["sample"]).to_csv(tmp_path / "lab.csv", index=False)
    done = run("estimate", "lab.csv", "--plan", ".", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert sorted(file.name for file in tmp_path.glob("estimate*.tif")) == [
        "estimate-map-lead.tif",
        "estimate-map-zinc.tif",
    ]


def test_the_points_cover_the_covariates_at_little_cost_in_distance(field):
    plan = make_plan(field.case("design.points: 40, design.close_pairs: 0"))
    even = make_plan(field.case("design.points: 40, design.close_pairs: 0", None))
    bounds = np.quantile(field.height, np.arange(1, 40) / 40)
    own, plain = (len(set(np.searchsorted(bounds, field.at(one.points, "height")))) for one in (plan, even))
    assert plan.get("design.type") == "covariate-coverage"
    assert own >= 35 > 30 >= plain
    own, plain = (np.mean(one.get("work.layouts")[0].distances ** 2) ** 0.5 for one in (plan, even))
    assert own < 1.07 * plain


@pytest.mark.skipif(not MEUSE.is_dir(), reason="the Meuse data are not beside the checkout")
def test_meuse_zinc_with_distance_and_flooding():
    facts = "frame.file: area.gpkg, prior.data.file: points.csv, prior.data.column: zinc"
    analysis = analyse(case_of(f"{{{facts}, frame.covariates: {{dist: grid.csv, ffreq: grid.csv}}}}", MEUSE))
    assert analysis.get("analysis.model")["error_before"] == pytest.approx(0.392, abs=0.001)
    assert analysis.get("analysis.validation")["root_mean_squared_error"] <= 0.33
    assert analysis.get("analysis.variance_ratio") == pytest.approx(1, abs=0.15)
