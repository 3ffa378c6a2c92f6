import numpy as np
import pandas as pd
import pytest
import shapely
from helpers import case_of
from numpy.testing import assert_allclose

from sondage.report.analysis.page import analysis_report
from sondage.survey.analysis.task import analyse
from sondage.survey.planning.plan import plan


def methods(analysis):
    return {name: entry["method"] for name, entry in analysis.get("analysis.subareas").items()}


@pytest.mark.parametrize(
    ("count", "facts", "method", "weak"),
    [
        (100, "", "kriging", False),
        (99, "", "autocorrelation", True),
        (40, "prior.data.method: kriging", "kriging", True),
        (5, "", "none", True),
        (5, "frame.kind: lake", "tabulated", True),
        (40, "frame.kind: lake, prior.data.method: tabulated", "tabulated", True),
    ],
)
def test_the_number_of_samples_decides_unless_the_user_does(site, count, facts, method, weak):
    analysis = site.analyse(site.samples(count, distance=250), facts)
    assert (set(methods(analysis).values()), analysis.get("analysis.weak")) == ({method}, weak)


def test_meuse_gets_the_variogram_of_gstat(shared):
    analysis = analyse(
        case_of(
            "{frame.file: area.gpkg, prior.data: {file: points.csv, column: zinc}, analysis.full: false}",
            shared / "data/meuse",
        )
    )
    gstat = pd.read_csv(shared / "reference/meuse_fit.csv").iloc[0]
    variogram = analysis.get("work.variograms")["all"]
    found = variogram.nugget, variogram.structures[0].partial_sill, variogram.structures[0].range
    assert_allclose(found, gstat[["nugget", "psill", "range"]].astype(float), rtol=0.005)


def test_the_laboratory_error_comes_off_the_nugget(site):
    table = site.samples(300)
    table["zinc"] += np.random.default_rng(1).normal(0, 3, 300).round(2)
    raw, clean = (site.analyse(table, facts).get("work.variograms")["all"] for facts in ("", "laboratory.sd: 2"))
    assert (raw.nugget - clean.nugget, raw.structures) == (pytest.approx(4), clean.structures)


def test_a_pooled_variogram_predicts_the_variance_of_each_stratum(site):
    table = site.samples(120)
    east = table["x"] >= 150_500
    table.loc[east, "zinc"] *= 3
    analysis = site.analyse(table, "frame.strata_by: half")
    assert methods(analysis) == {"east": "kriging", "west": "kriging"}
    for name, own in (("east", table[east]), ("west", table[~east])):
        xy = own[["x", "y"]].to_numpy()
        semivariances = analysis.get("work.variograms")[name](np.linalg.norm(xy[:, None] - xy, axis=2))
        assert semivariances.sum() / len(xy) / (len(xy) - 1) == pytest.approx(own["zinc"].var())


def test_a_relative_variogram_follows_the_mean(site):
    table = site.samples(200, distance=30)
    table.loc[table["x"] >= 150_500, "zinc"] *= 10
    analysis = site.analyse(table, "frame.strata_by: half, prior.data.relative: true")
    assert analysis.get("analysis.subareas")["east"]["relative_power"] == pytest.approx(2, abs=0.25)
    assert analysis.get("work.variograms")["west"].sill == pytest.approx(16, rel=0.35)


def test_a_stratum_without_samples_borrows_a_variogram(site):
    analysis = site.analyse(site.samples(120).query("x < 150480"), "frame.strata_by: half")
    assert analysis.get("analysis.subareas")["east"]["samples"] == 0
    assert analysis.get("work.variograms")["east"].sill > 0


@pytest.mark.parametrize(
    ("facts", "direction"),
    [
        ("", "along"),
        ("prior.data.source: {x: 149000, y: 450500}", "from_source"),
        ("prior.data.direction: north", "across"),
    ],
)
def test_a_row_of_samples_has_its_correlation_distance_whichever_way_it_is_named(site, facts, direction):
    steps = np.random.default_rng(0).normal(size=96)
    values = 50 + np.array([steps[: end + 1] @ 0.6 ** np.arange(end, -1, -1) for end in range(96)])
    table = pd.DataFrame({"x": 150_020 + 10 * np.arange(96), "y": 450_500, "zinc": values.round(3)})
    entry = site.analyse(table, facts).get("analysis.subareas")["all"]
    assert entry["direction"] == direction
    assert entry["correlation_distance"] == pytest.approx(-10 / np.log(0.6), rel=0.5)
    assert entry["least_correlation_distance"] < -10 / np.log(0.6)


@pytest.mark.parametrize(
    ("variable", "expected"),
    [("cadmium", (390, 140)), ("PCB 153", (250, 110)), ("fluoranthene", (180, 80)), ("tin", (180, 80))],
)
def test_a_lake_without_samples_gets_the_published_distances(variable, expected):
    entry = analyse(case_of(f"{{frame: {{kind: lake, area: 30 km2}}, aim.variable: {variable}}}")).get(
        "analysis.subareas"
    )["all"]
    assert (entry["correlation_distance"], entry["least_correlation_distance"]) == expected


def test_on_a_network_distances_follow_the_water(site):
    hairpin = shapely.LineString([(150_000, 450_000), (152_000, 450_000), (152_000, 450_030), (150_000, 450_030)])
    site.draw_map("ditch", [hairpin], kind=["ditch"])
    along = np.linspace(0, hairpin.length, 120)
    x, y = shapely.get_coordinates(shapely.line_interpolate_point(hairpin, along)).T
    analysis = site.analyse(
        pd.DataFrame({"x": x, "y": y, "zinc": 10 + along / 100}),
        "frame.file: ditch.gpkg, frame.width: 4 m, analysis.full: true",
    )
    entry = analysis.get("analysis.subareas")["all"]
    sample = pd.DataFrame(entry["sample_variogram"])
    assert (entry["method"], list(entry["models"])) == ("variogram", ["exponential"])
    assert_allclose(sample["semivariance"][2:], (sample["distance"][2:] / 100) ** 2 / 2, rtol=0.03)
    assert "variogram" in analysis_report(analysis)


@pytest.mark.parametrize("count", [1, 2, 150])
def test_constant_values_give_a_warning_and_no_variogram(site, count):
    analysis = site.analyse(site.samples(count).assign(zinc=0.1), "analysis.full: true")
    assert analysis.get("work.variograms") is None
    assert "so they do not show how the ground varies" in analysis_report(analysis)


def test_a_plan_rests_on_the_fitted_variogram_and_makes_no_maps(site):
    table = site.samples(200, distance=40)
    made = plan(site.case(table, "analysis.full: null, aim.quantity: mean, design: {type: simple-random, points: 25}"))
    assert (made["prior.source"], made.get("work.maps")) == ("data", None)
    assert made["predicted.sd"] == pytest.approx(table["zinc"].std() / 5, rel=0.1)


def test_a_drift_does_not_flatter_the_plan(site):
    table = site.samples(200, sd=1)
    table["zinc"] += (table["x"] - 150_000) / 10
    made = plan(site.case(table, "aim.quantity: mean, design: {type: simple-random, points: 25}"))
    assert made["predicted.sd"] == pytest.approx(table["zinc"].std() / 5, rel=0.1)
    assert "variogram-still-rises" in made["warnings.rule"]


def test_a_laboratory_error_above_the_nugget_is_pointed_out(site):
    table = site.samples(200, distance=250)
    warnings = (str(site.analyse(table, f"laboratory.sd: {sd}").facts.get("warnings")) for sd in (0.3, 3))
    assert ["agree better than the laboratory's error allows" in text for text in warnings] == [False, True]


def test_a_smooth_model_is_taken_for_a_smooth_field_only(site):
    rough = site.samples(150)
    smooth = rough.assign(zinc=(50 + 5 * np.sin(rough["x"] / 110) * np.cos(rough["y"] / 130)).round(1))
    found = [site.analyse(table).get("work.variograms")["all"].structures[0].model for table in (rough, smooth)]
    assert [model == "gaussian" for model in found] == [False, True]


@pytest.mark.parametrize("current", ["east", "north"])
def test_a_grid_is_denser_across_the_current_than_along_it(site, current):
    table = site.samples(90, seed=1)
    stretched = table[["x", "y"]].to_numpy() / ([400, 40] if current == "east" else [40, 400])
    correlation = np.exp(-np.linalg.norm(stretched[:, None] - stretched, axis=2))
    table["zinc"] = (50 + 4 * np.linalg.cholesky(correlation) @ np.random.default_rng(2).normal(size=90)).round(2)
    made = plan(
        site.case(table, f"prior.data.direction: {current}, prior.reuse: false, constraints.relative_variance: 0.05")
    )
    counts = [made.sample.main[axis].round(-1).nunique() for axis in ("xy" if current == "east" else "yx")]
    assert counts[0] < counts[1]


def test_samples_that_crowd_at_high_values_do_not_raise_the_level_of_a_plan(site):
    table = site.samples(500, sd=1)
    table["zinc"] += (table["x"] - 150_500) / 20
    crowded = table[(table["x"] > 150_700) | (table.index % 8 == 0)]
    facts = "design.approach: model-based, design.type: grid, aim.quantity: mean, constraints.relative_sd: 5%"
    assert crowded["zinc"].mean() > 57
    assert plan(site.case(crowded, facts)).get("work.ground").level == pytest.approx(50, abs=1.5)
