import itertools
import math

import pytest
from helpers import case_of
from scipy.stats import nct, t

import sondage
from sondage.errors import InfeasibleError, InputError

STRATA = "frame: {kind: region, strata: {a: {area: 10 ha}, b: {area: 30 ha}, c: {area: 5 ha}}}\n"
REGION = """
frame: {file: maps/region.geojson%s}
prior: {variogram: {nugget: 300, structures: [{model: exponential, partial_sill: 900, range: 400}]}}
"""


def plan(text):
    return sondage.plan(case_of(text))


@pytest.mark.parametrize("limit", ["budget: 400", "sd: 2.2"])
def test_cores_composites_and_determinations_equal_brute_force(limit):
    made = plan(f"""
        frame: {{kind: field, area: 2 ha}}
        prior: {{variogram: {{nugget: 200}}}}
        laboratory: {{sd: 4}}
        constraints: {{{limit}}}
        costs: {{fieldwork_per_hour: 120, time_per_point: 1 min, analysis: 40, extra_determination: 11}}""")
    options = [
        (2 * n * m + n * (40 + 11 * (d - 1)), math.sqrt((200 / m + 16 / d) / n))
        for n, m, d in itertools.product(range(1, 12), range(1, 51), range(1, 15))
    ]
    if "budget" in limit:
        assert made["predicted.sd"] == pytest.approx(min(sd for cost, sd in options if cost <= 400))
    else:
        assert made["predicted.cost.total"] == pytest.approx(min(cost for cost, sd in options if sd <= 2.2))


def test_a_sample_that_must_show_its_error_has_two_composites():
    made = plan("frame: {kind: field, area: 2 ha}\naim: {variable: Pw}\nconstraints: {estimable_variance: true}")
    assert (made["design.composites"], made["design.points"], made["design.unbiased_variance"]) == (2, 40, True)


def test_a_required_precision_holds_on_the_real_strata():
    made = plan(REGION % "" + "constraints: {sd: 4}")
    assert 3.85 < made["predicted.sd"] <= 4


def test_each_domain_meets_its_own_limit():
    made = plan("""
        frame: {kind: region, strata: {a: {area: 10 ha, domain: north}, b: {area: 30 ha, domain: south}}}
        prior: {sd: 10}
        design: {type: stratified-random}
        constraints: {domain_sd: {north: 2, south: 1}}""")
    assert (made["design.strata.a.points"], made["design.strata.b.points"]) == (25, 100)


def test_teams_shorten_the_time_and_leave_the_cost():
    text = STRATA + "prior: {sd: 9}\ndesign: {points: 60}\ncosts: {fieldwork_per_hour: 50, time_per_point: 1, teams: 3}"
    made = plan(text)
    assert [made[f"predicted.{name}"] for name in ("hours", "elapsed", "cost.total")] == [60, 20, 3000]


def test_a_dear_stratum_gets_fewer_points():
    made = plan("""
        frame: {kind: region, strata: {a: {area: 10 ha}, b: {area: 10 ha}}}
        prior: {sd: 10}
        design: {type: stratified-random}
        constraints: {budget: 600}
        costs: {analysis: 10, by_stratum: {b: {analysis: 40}}}""")
    assert (made["design.strata.a.points"], made["design.strata.b.points"]) == (20, 10)  # as 1 / sqrt(cost)


def test_the_offer_for_an_impossible_case_is_just_enough():
    text = STRATA + "prior: {sd: 10}\ncosts: {analysis: 10}\nconstraints: {sd: %s, budget: %s}"
    with pytest.raises(InfeasibleError) as caught:
        plan(text % (1, 500))
    budget, sd = (caught.value.would_do[f"constraints.{name}"] for name in ("budget", "sd"))
    assert (budget, sd) == (1000, pytest.approx(10 / math.sqrt(50), abs=0.001))
    assert plan(text % (1, budget))["design.points"] == 100
    assert plan(text % (f"{sd:.5f}", 500))["design.points"] == 50


def test_more_strata_than_points_says_how_many_are_needed():
    with pytest.raises(InfeasibleError, match="3 points"):
        plan(STRATA + "design: {type: stratified-random, points: 2}")


def test_unequal_strata_are_never_mixed():
    with pytest.raises(InputError, match="equally large"):
        plan(REGION % ", strata_by: soil" + "design: {type: stratified-random, compositing: across-strata, points: 30}")


def test_without_a_variogram_no_gain_is_promised_from_grouping_points():
    made = plan("""
        frame: {file: maps/polder.geojson, width: 8}
        prior: {sd: 10}
        design: {type: three-stage, compositing: none}
        constraints: {budget: 3000}
        costs: {fieldwork_per_hour: 100, time_per_primary_unit: 1, time_per_point: 0.1, analysis: 40}""")
    assert made["design.strata.all.stage_sizes"] == [20, 1, 1]
    assert made["predicted.sd"] == pytest.approx(10 / math.sqrt(20))


def test_the_alternatives_keep_the_same_budget_and_none_beats_the_choice():
    made = plan(
        REGION % ""
        + "constraints: {budget: 2500, estimable_variance: false}\n"
        + "costs: {analysis: 40, fieldwork_per_hour: 60, time_per_point: 0.2}"
    )
    rows = [row for row in made["alternatives"] if row["status"] == "compared"]
    assert {"simple-random", "systematic", "balanced"} <= {row["type"] for row in rows}
    assert all(row["cost"] <= 2500 and row["sd"] * 1.01 >= made["predicted.sd"] for row in rows)
    curve = made["budget_curve"]
    assert [row["sd"] for row in curve] == sorted((row["sd"] for row in curve), reverse=True)


def test_annealing_is_offered_and_says_that_it_proves_nothing():
    text = STRATA + "prior: {sd: 9}\ncosts: {analysis: 10}\nconstraints: {budget: 900}\n"
    made = plan(text + "design: {type: stratified-random, search: annealing}")
    assert made["design.optimality.exact"] is False
    assert made["predicted.sd"] == pytest.approx(9 / math.sqrt(90), rel=0.03)


def test_the_test_has_its_stated_risk_and_power():
    made = plan("""
        frame: {kind: region, area: 50 ha}
        aim: {purpose: compliance, threshold: 30, direction: above, significance: 10%, test: student}
        prior: {sd: 10, mean: 35}
        design: {type: simple-random, points: 25}""")
    assert made["predicted.critical_value"] == pytest.approx(30 + t.ppf(0.9, 24) * 2, abs=1e-4)
    assert made["predicted.power"] == pytest.approx(nct.sf(t.ppf(0.9, 24), 24, 2.5), abs=5e-4)


def test_a_test_without_a_known_laboratory_error_takes_enough_composites_to_show_it():
    made = plan("""
        frame: {kind: field, area: 2 ha}
        aim: {purpose: compliance, variable: zinc, threshold: 400}
        prior: {cv: 80%, correlation_distance: 30}""")
    assert (made["design.points"], made["design.composites"], made["design.degrees_of_freedom"]) == (40, 5, 4)


def test_small_bags_make_more_composites():
    made = plan("frame: {kind: field, area: 2 ha}\naim: {variable: Pw}\ndesign: {most_cores: 10}")
    assert (made["design.points"], made["design.composites"]) == (40, 4)


def test_a_budget_with_too_many_zeros_is_refused():
    with pytest.raises(InputError, match="limit of 100,000 sampling points"):
        plan(STRATA + "prior: {sd: 9}\ncosts: {analysis: 10}\nconstraints: {budget: 1000000000}")
