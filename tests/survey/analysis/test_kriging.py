import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial import KDTree

from sondage.survey.analysis import mapped as mapping

FULL = "analysis.full: true, "


@pytest.fixture(autouse=True)
def coarse_cells(monkeypatch):
    monkeypatch.setattr(mapping, "_CELLS", 2500)


def at(maps, table):
    return KDTree(maps.xy).query(table[["x", "y"]])[1]


@pytest.mark.parametrize("method", ["normal", "indicator", "disjunctive"])
def test_maps_predict_samples_that_were_held_back(site, method):
    table = site.samples(700)
    table["zinc"] = np.exp(table["zinc"] / 6 - 4).round(2)
    limit, held = table["zinc"].median(), table[200:]
    analysis = site.analyse(table[:200], f"{FULL}aim.threshold: {limit}, analysis.probability: {method}")
    maps = analysis.get("work.maps")
    cells = at(maps, held)
    assert np.mean(maps.prediction[cells]) == pytest.approx(held["zinc"].mean(), rel=0.06)
    assert np.std((held["zinc"] - maps.prediction[cells]) / maps.sd[cells]) == pytest.approx(1, abs=0.25)
    chance = maps.probability_above(limit)[cells]
    for part in (chance < 0.5, chance >= 0.5):
        assert chance[part].mean() == pytest.approx(np.mean(held["zinc"][part] > limit), abs=0.07)
    mean = analysis.get("analysis.area_mean")
    assert mean["estimate"] == pytest.approx(table["zinc"].mean(), abs=3 * mean["sd"])


def test_universal_kriging_follows_a_drift_beyond_the_samples(site):
    table = site.samples(250, distance=20, sd=1).query("x < 150600")
    table["zinc"] += (table["x"] - 150_000) / 10
    maps = site.analyse(table, f"{FULL}analysis.trend: linear").get("work.maps")
    assert_allclose(maps.prediction, 50 + (maps.xy[:, 0] - 150_000) / 10, atol=4)


def test_each_stratum_is_kriged_from_its_own_samples(site):
    table = site.samples(160, sd=1)
    table.loc[table["x"] >= 150_500, "zinc"] += 20
    analysis = site.analyse(table, f"{FULL}frame.strata_by: half, analysis.class_limits: [60, 1000]")
    maps = analysis.get("work.maps")
    assert maps.reached.mean() > 0.99 and (maps.classes()[0] == (maps.xy[:, 0] > 150_500))[maps.reached].all()
    assert_allclose(analysis.get("analysis.map")["class_shares"], [0.5, 0.5, 0], atol=1e-3)
    assert analysis.get("analysis.area_mean")["estimate"] == pytest.approx(60, abs=1)


def test_a_guide_measured_at_more_places_improves_the_map(site):
    table = site.samples(500)
    table["lead"] = (2 * table["zinc"] + np.random.default_rng(1).normal(0, 1, 500)).round(2)
    held, known = table[400:], table[:400].assign(zinc=table["zinc"].where(table.index < 100))
    helped, alone = (site.analyse(rows, FULL) for rows in (known, known.drop(columns="lead")))
    errors = [
        np.std(one.prediction[at(one, held)] - held["zinc"])
        for one in (helped.get("work.maps"), alone.get("work.maps"))
    ]
    assert helped.get("analysis.covariable") == "lead"
    assert errors[0] < 0.85 * errors[1]


def test_only_a_compound_that_goes_with_the_target_is_a_guide(site):
    table = site.samples(50)
    table["lead"] = (table["zinc"] + np.random.default_rng(1).normal(0, 1, 50)).round(2)
    table["tin"] = site.samples(50, seed=5)["zinc"]
    (guide,) = site.analyse(table, f"{FULL}analysis.prices: {{zinc: 100, lead: 5}}").get("analysis.guides")
    assert (guide["compound"], guide["guide"]) == ("zinc", "lead")
    assert 0.5 < guide["saved"] < 0.95


@pytest.mark.parametrize("side", [0, 100])
def test_a_known_mean_and_blocks_match_the_plain_equations(site, side):
    table = site.samples(110)
    analysis = site.analyse(table, f"{FULL}analysis.known_mean: 60" + f", analysis.block: {side}" * bool(side))
    maps, variogram, xy = (
        analysis.get("work.maps"),
        analysis.get("work.variograms")["all"],
        table[["x", "y"]].to_numpy(),
    )

    def covariance(first, second):
        return variogram.sill - variogram(np.linalg.norm(first[:, None] - second, axis=2))

    steps = (np.arange(25) - 12) * side / 25
    nodes = maps.xy[44] + np.unique(np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2), axis=0)
    with_target = covariance(xy, nodes).mean(axis=1)
    weights = np.linalg.solve(covariance(xy, xy), with_target)
    assert maps.prediction[44] == pytest.approx(60 + weights @ (table["zinc"] - 60), abs=0.05)
    assert maps.sd[44] == pytest.approx(np.sqrt(covariance(nodes, nodes).mean() - weights @ with_target), rel=0.05)
    assert "from the mean that was given as known" in str(analysis.facts["warnings"])
