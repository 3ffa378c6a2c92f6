import numpy as np
import pytest
import shapely
from helpers import case_of
from pykrige import OrdinaryKriging
from scipy.spatial import KDTree

from sondage.errors import InfeasibleError, InputError
from sondage.frames.region import Region
from sondage.report.plan.page import plan_report
from sondage.survey.planning.plan import plan

FIELD = "frame: {file: maps/field.geojson}\n"
MAP = FIELD + "aim: {purpose: mapping}\n"
VARIOGRAM = "prior: {variogram: {nugget: 1, structures: [{model: spherical, partial_sill: 9, range: 120}]}}\n"
COSTS = "costs: {analysis: 40, fieldwork_per_hour: 60, time_per_point: 10 min}\n"


def planned(text, reported=False):
    made = plan(case_of(text))
    assert not reported or "<h2>The design in figures</h2>" in plan_report(made)
    return made


def xy(made):
    return made.sample.main[["x", "y"]].to_numpy()


def peer_variance(made):
    """PyKrige's kriging variance at random places and at the corners."""
    region, points = made.frame.whole.region, xy(made)
    targets = np.vstack([region.draw(4000, np.random.default_rng(1)), shapely.get_coordinates(region.geometry)])
    peer = OrdinaryKriging(*points.T, np.arange(len(points)), "spherical", {"psill": 9, "range": 120, "nugget": 1})
    return np.asarray(peer.execute("points", *targets.T)[1])


@pytest.mark.parametrize("kind", ["grid", "coverage", "annealed", "nested"])
def test_a_number_of_points_is_kept(kind):
    made = planned(MAP + VARIOGRAM + f"design: {{type: {kind}, points: 17}}", reported=True)
    assert len(xy(made)) == made["design.points"] == 17
    assert made.frame.whole.region.contains(xy(made)).all()
    assert made.sample.main["weight"].sum() == pytest.approx(made["site.area"])
    if kind != "nested":
        assert made["predicted.mean_kriging_variance"] == pytest.approx(peer_variance(made).mean(), rel=0.02)


@pytest.mark.parametrize("kind", ["grid", "coverage"])
def test_a_kriging_limit_holds_by_the_peer(kind):
    made = planned(MAP + VARIOGRAM + f"design: {{type: {kind}}}\nconstraints: {{kriging_sd: 2.4}}")
    assert 2.1 < np.sqrt(peer_variance(made).max()) < 2.4 * 1.01


def test_a_budget_is_spent_on_points_with_close_pairs():
    made = planned(MAP + COSTS + "constraints: {budget: 1520}", reported=True)
    assert (made["design.points"], made["predicted.cost.total"], made["design.phases"]) == (30, pytest.approx(1500), 2)
    assert len(KDTree(xy(made)).query_pairs(5)) == 3


def test_a_clash_offers_a_budget_and_a_precision_that_both_work():
    text = MAP + VARIOGRAM + COSTS + "design: {type: grid}\nconstraints: {budget: %s, kriging_sd: %s}"
    with pytest.raises(InfeasibleError, match="Within the limits, 10 points give") as caught:
        plan(case_of(text % (500, 2.2)))
    budget, sd = (caught.value.would_do[f"constraints.{name}"] for name in ("budget", "kriging_sd"))
    assert plan(case_of(text % (budget, 2.2)))["predicted.kriging_sd"] <= 2.2
    assert plan(case_of(text % (500, sd)))["predicted.cost.total"] <= 500


def test_the_total_of_unrelated_points_has_the_error_of_a_random_sample():
    made = planned(
        "frame: {area: 2 ha}\naim: {quantity: total, unit: cm}\nprior: {variogram: {nugget: 100}}\n"
        "design: {type: coverage}\nconstraints: {sd: 401}"
    )
    assert (made["design.points"], made["predicted.unit"]) == (25, "m3")
    assert made["predicted.sd"] == pytest.approx(20_000 * 0.01 * 10 / 5, rel=0.002)


def test_the_chance_of_a_hit_follows_from_a_number_of_points():
    made = planned(
        FIELD + "aim: {purpose: hot-spot, hot_spot: {length: 10 m}}\ndesign: {points: 40, pattern: square}",
        reported=True,
    )
    spacing = KDTree(xy(made)).query(xy(made), k=2)[0][:, 1].min()
    assert made["predicted.hit_probability"] == pytest.approx(np.pi * 25 / spacing**2)


def test_strata_that_vary_alike_share_one_design():
    text = "frame: {file: maps/region.geojson%s}\naim: {purpose: mapping}\ndesign: {type: grid, points: 20}\n"
    whole, divided = (xy(planned(text % strata + VARIOGRAM)) for strata in ("", ", strata_by: soil"))
    assert divided == pytest.approx(whole)


def test_points_on_water_courses_lie_in_the_water():
    made = planned(
        "frame: {file: maps/polder.geojson, width: 4 m}\naim: {purpose: mapping}\ndesign: {points: 12}", reported=True
    )
    assert shapely.distance(shapely.points(xy(made)), made.frame.whole.geometry).max() <= 2.001


def test_earlier_samples_can_leave_nothing_to_add(tmp_path):
    earlier = planned(MAP + VARIOGRAM + "design: {type: grid, points: 60}").points
    earlier.assign(zinc=np.random.default_rng(1).normal(50, 3, 60))[["x", "y", "zinc"]].to_csv(
        tmp_path / "old.csv", index=False
    )
    prior = VARIOGRAM.replace("prior: {", f"prior: {{data: {{file: '{tmp_path / 'old.csv'}', column: zinc}}, ")
    assert planned(MAP + prior + "constraints: {kriging_sd: 2.9}", reported=True)["design.points"] == 0


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MAP + "constraints: {kriging_sd: 2}", "variogram for every stratum"),
        (MAP + "design: {type: rows}", "needs a correlation distance"),
        (FIELD + "aim: {purpose: hot-spot}", "smallest patch"),
    ],
)
def test_what_is_missing_is_named(text, message):
    with pytest.raises(InputError, match=message):
        plan(case_of(text))


MEAN = "aim: {question: how-much, quantity: mean, mean: %s}\n"


def covariance(first, second):
    scaled = np.minimum(np.linalg.norm(first[:, None] - second, axis=2) / 120, 1)
    return 9 * (1 - 1.5 * scaled + 0.5 * scaled**3)


def test_the_model_mean_has_the_error_of_generalised_least_squares():
    text = FIELD + MEAN % "model" + VARIOGRAM + "design: {type: coverage}\nconstraints: {sd: %s}"
    made = planned(text % 1.4, reported=True)
    information = np.linalg.inv(covariance(xy(made), xy(made)) + np.eye(len(xy(made)))).sum()
    assert 1.4 >= made["predicted.sd"] == pytest.approx(information**-0.5)
    with pytest.raises(InfeasibleError, match="even a very dense survey"):
        planned(text % 0.3)


def test_each_domain_has_the_error_of_block_kriging():
    frame = "frame: {file: maps/region.geojson, domains_by: district}\n"
    prior = VARIOGRAM.replace("120", "1200")
    made = planned(frame + MEAN % "spatial" + prior + "design: {type: coverage, points: 30}", reported=True)
    points, ones = xy(made) / 10, np.ones((30, 1))
    system = np.block([[covariance(points, points) + np.eye(30), ones], [ones.T, 0]])
    for name, domain in made["predicted.domains"].items():
        nodes = Region(shapely.union_all([one.geometry for one in made.frame.strata if one.domain == name])).nodes(1500)
        right = np.append(covariance(points, nodes / 10).mean(axis=1), 1)
        variance = covariance(nodes / 10, nodes / 10).mean() - np.linalg.solve(system, right) @ right
        assert domain["sd"] == pytest.approx(np.sqrt(variance), rel=0.03)
