"""Faults that users report of other sampling tools, each sought on the way from the files to the result."""

import json
from pathlib import Path

import pytest
import shapely
from helpers import case_of
from scipy import stats
from sites import ORIGIN, measurements, strips, write_map

import sondage

FLAT = shapely.Polygon([(0, 0), (50, 0), (90, 0)])


@pytest.fixture
def plan(tmp_path):
    def make(features, design, frame="strata_by: name", seed=1):
        write_map(tmp_path / "map.geojson", features)
        text = f"""
            seed: {seed}
            frame: {{file: map.geojson, {frame}}}
            prior: {{sd: 3}}
            design: {{compositing: none, {design}}}
        """
        return sondage.plan(case_of(text, tmp_path))

    return make


def main_points(plan):
    return plan.points[plan.points["role"] == "main"]


@pytest.mark.parametrize("total", [10, 17])
def test_stratum_sizes_add_up_although_equal_shares_all_round_the_same_way(plan, total):
    made = plan(strips(*"abc"), f"type: stratified-random, points: {total}")
    sizes = {name: stratum["points"] for name, stratum in made["design.strata"].items()}
    assert sum(sizes.values()) == total
    assert main_points(made)["stratum"].value_counts().to_dict() == sizes
    assert main_points(made)["weight"].sum() == pytest.approx(30_000)


def test_more_strata_than_points_leaves_no_stratum_out(plan):
    with pytest.raises(sondage.InfeasibleError) as refusal:
        plan(strips(*"abcde"), "type: stratified-random, points: 3")
    assert refusal.value.would_do["design.points"] >= 5


def test_a_polygon_without_area_is_left_out_or_refused(plan):
    made = plan([*strips("a"), ("flat", FLAT)], "type: compact-strata, points: 4")
    assert list(made["design.strata"]) == ["a"]
    assert any("area" in warning["text"] and "left out" in warning["text"].lower() for warning in made["warnings"])
    with pytest.raises(sondage.InputError, match="area"):
        plan([("flat", FLAT)], "type: compact-strata, points: 4")


def test_the_draw_follows_the_seed_and_not_the_order_of_the_rows(plan):
    features, design = strips(*"aba"), "type: stratified-random, points: 6"
    first, turned, other = (
        plan(rows, design, seed=seed).points for rows, seed in ((features, 1), (features[::-1], 1), (features, 2))
    )
    assert first.equals(turned)
    assert not set(first["x"]) & set(other["x"])


def test_points_stay_in_draw_order_so_that_the_first_are_a_random_sample_too(plan):
    points = main_points(plan(strips("a"), "type: simple-random, points: 200", frame=""))
    assert points["draw"].tolist() == list(range(1, 201))
    for axis, start in zip("xy", ORIGIN, strict=True):
        assert stats.kstest(points[axis][:40], stats.uniform(start, 100).cdf).pvalue > 0.001


def test_very_short_lines_get_no_more_than_their_share(plan):
    stubs = [("stub", shapely.LineString([(20 * at, 100), (20 * at, 102)])) for at in range(50)]
    canal = ("canal", shapely.LineString([(0, 0), (900, 0)]))
    points = main_points(plan([canal, *stubs], "type: simple-random, points: 300", frame="width: 1 m"))
    assert stats.binomtest(int((points["y"] > ORIGIN[1] + 50).sum()), 300, 0.1).pvalue > 0.001


def test_no_unit_gets_a_chance_above_one(plan):
    lines = [(at, shapely.LineString([(0, 50 * at), (length, 50 * at)])) for at, length in enumerate([900, *[25] * 4])]
    design = "type: two-stage, replacement: false, least_draws: 3, points: 6"
    with pytest.raises((sondage.InputError, sondage.InfeasibleError), match="replacement"):
        plan(lines, design, frame="width: 2 m")


def test_one_result_in_a_stratum_gives_an_error_that_is_not_too_small(command):
    Path("lab.csv").write_text("stratum,weight,value\na,1,10\na,1,14\nb,2,30\n")
    found = json.loads(command("estimate", "lab.csv", "--json").out)
    assert found["mean"]["estimate"] == 21
    assert found["mean"]["se"] > 1  # which is what stratum a alone contributes
    assert found["warnings"]


def test_the_fit_is_the_same_on_a_national_grid_and_its_parameters_are_labelled(command):
    table = measurements(110)
    table.to_csv("national.csv", index=False)
    table.assign(x=table["x"] - ORIGIN[0] + 1000, y=table["y"] - ORIGIN[1] + 1000).to_csv("local.csv", index=False)
    Path("case.yaml").write_text("{seed: 1, prior: {data: {file: national.csv}}, design: {points: 8}}")
    national, local = (
        sondage.plan(sondage.load_case("case.yaml", changes=[f"prior.data.file={name}.csv"]))["prior.description.all"]
        for name in ("national", "local")
    )
    assert national == local
    said = command("analyse", "case.yaml", "--set", "analysis.full=no").text
    command("plan", "case.yaml")
    for text in (said, *(Path("case", name).read_text("utf-8") for name in ("analysis.html", "report.html"))):
        assert all(label in text for label in ("partial sill", "total sill", "practical range"))


def test_constant_values_promise_no_certainty(command):
    measurements(40).assign(zinc=5.0, weight=1).to_csv("lab.csv", index=False)
    found = json.loads(command("estimate", "lab.csv", "--value", "zinc", "--json").out)
    assert found["mean"]["interval"][0] < 5 < found["mean"]["interval"][1]
    Path("case.yaml").write_text("{seed: 1, prior: {data: {file: lab.csv}}, design: {points: 8}}")
    made = sondage.plan(sondage.load_case("case.yaml"))
    assert made.get("predicted.sd") is None
