import numpy as np
import pandas as pd
import pytest
import shapely
from helpers import case_of

import sondage
from sondage.survey.planning.draw import draw_sample

VOORST = """
frame: {file: data/voorst/%s}
prior: {variogram: {nugget: 600, structures: [{model: exponential, partial_sill: 1600, range: 500}]}}
constraints: {budget: 1500}
costs: {analysis: 20, fieldwork_per_hour: 60, time_per_point: 10 min, time_per_primary_unit: 1 h}
design: {type: %s, compositing: %s}
"""


@pytest.mark.parametrize(
    ("frame", "kind", "compositing"),
    [
        ("area.gpkg", "simple-random", "none"),
        ("strata.gpkg, strata_by: stratum", "stratified-random", "none"),
        ("strata.gpkg, strata_by: stratum", "compact-strata", "within-strata"),
        ("area.gpkg", "compact-strata", "across-strata"),
        ("area.gpkg", "systematic", "none"),
        ("area.gpkg", "balanced", "none"),
        ("area.gpkg", "cluster", "primary-unit"),
        ("area.gpkg", "two-stage", "primary-unit"),
        ("area.gpkg", "three-stage", "secondary-unit"),
    ],
)
def test_every_design_is_unbiased_for_the_mean_of_voorst(shared, frame, kind, compositing):
    from scipy.spatial import KDTree

    grid = pd.read_csv(shared / "data/voorst/grid.csv")
    cells = KDTree(grid[["x", "y"]])
    choice = sondage.plan(case_of(VOORST % (frame, kind, compositing), shared)).get("work.choice")
    estimates = []
    for seed in range(200):
        points = draw_sample(choice, seed, 0).points
        points["z"] = grid["z"].to_numpy()[cells.query(points[["x", "y"]])[1]]
        bags = points.groupby("sample").agg(z=("z", "mean"), weight=("weight", "sum"))  # the laboratory sees only these
        estimates.append(np.average(bags["z"], weights=bags["weight"]))
    assert abs(np.mean(estimates) - 81.12933) < 3.3 * np.std(estimates) / np.sqrt(len(estimates))


def test_each_composite_takes_one_core_from_each_equal_stratum():
    made = sondage.plan(case_of("frame: {file: maps/field.geojson}\ndesign: {points: 36, composites: 3}"))
    points, strata = made.points, dict(made.sample.strata)
    main = points[points["role"] == "main"]
    assert pd.crosstab(main["stratum"], main["composite"]).to_numpy().tolist() == [[1, 1, 1]] * 12
    assert shapely.area(list(strata.values())) == pytest.approx(made["site.area"] / 12, rel=0.001)
    assert all(strata[row.stratum].distance(shapely.Point(row.x, row.y)) < 0.001 for row in points.itertuples())
    assert set(points.loc[points["role"] == "reserve", "stratum"]) == set(strata)


def test_a_made_seed_is_recorded_and_gives_the_same_points_again():
    case = case_of("frame: {file: maps/field.geojson}\ndesign: {points: 6}")
    first = sondage.plan(type(case)(case.answers.without(["seed"]), case.rule_base))
    assert sondage.plan(case.with_facts({"seed": first["seed"]})).points.equals(first.points)
    assert not sondage.plan(case.with_facts({"seed": first["seed"] + 1})).points.equals(first.points)
