"""A plan's power and interval are those that `estimate` gives, and `constraints.power` buys no more than they need."""

import numpy as np
import pandas as pd
import pytest
from helpers import case_of, run
from scipy import stats

import sondage
from sondage.errors import InfeasibleError, InputError
from sondage.estimators.power import MeanTest
from sondage.inference.questions import questions_on_the_way
from sondage.report.plan import wording
from sondage.survey.prior.confidence import mean_limits

REGION = "frame: {kind: region, area: 50 ha}\naim.purpose: compliance\naim.threshold: 100\n"
MEAN = REGION + "prior: {mean: 60, cv: 80%}\n"
SHARE = REGION + "aim.quantity: fraction\naim.allowed_fraction: 10%\n"
SINGLES = "design: {type: simple-random, compositing: none}\n"
PRICES = "costs: {analysis: 60, fieldwork_per_hour: 80, time_per_point: 10 min}\n"
DOMAINS = "frame: {kind: region, strata: {calm: {area: 30 ha, domain: calm}, wild: {area: 70 ha, domain: wild}}}\n"


def plan(text):
    return sondage.plan(case_of(text))


def judged(made, values):
    letter, count = "P" if made["design.compositing"] == "none" else "C", len(values)
    names = [f"{letter}{number:0{max(len(str(count)), 2)}d}" for number in range(1, count + 1)]
    return sondage.estimate(pd.DataFrame({"sample": names, "value": values}), "value", made)


def with_spread(mean, se, count):
    values = np.linspace(-1, 1, count)
    return mean + values * se / stats.sem(values)


@pytest.mark.parametrize("design", [SINGLES + "design.points: 30", "design: {composites: 6, points: 270}"])
def test_the_width_and_the_critical_value_are_the_estimates(design):
    made = plan(MEAN + design)
    count, critical = made["design.samples"], made["predicted.critical_value"]
    lower, upper = judged(made, with_spread(60, made["predicted.sd"], count)).mean.interval
    assert (upper - lower) / 2 == pytest.approx(made["predicted.half_width"])
    se = made["predicted.sd"] * (1 if count == 6 else critical / 60)
    assert [judged(made, with_spread(critical + step, se, count)).verdict.passed for step in (-0.01, 0.01)] == [
        True,
        False,
    ]
    assert f"about {critical:.3g}" in wording.verdict_rule(made)


def test_a_mixture_of_many_cores_has_students_width():
    made = plan(MEAN + "design: {composites: 6, points: 270}")
    assert made["predicted.half_width"] == pytest.approx(stats.t.ppf(0.975, 5) * 48 / 270**0.5)


@pytest.mark.parametrize("test", ["student", "skewed", "chebyshev"])
def test_one_point_fewer_would_not_do(test):
    text = f"{MEAN}{SINGLES}aim.test: {test}\n"
    sized = plan(text + "constraints.power: 90%")
    assert (
        sized["predicted.power"] >= 0.9 > plan(f"{text}design.points: {sized['design.points'] - 1}")["predicted.power"]
    )


def test_no_number_of_composites_and_cores_is_cheaper():
    text = MEAN + PRICES + "design: {type: simple-random, compositing: across-strata}\n"
    sized = plan(text + "constraints.power: 80%")
    limits = mean_limits("skewed", sized.case.rule_base.knowledge)
    costs = [
        60 * bags + 80 / 6 * bags * cores
        for bags in range(2, 15)
        for cores in range(1, 30)
        if MeanTest(limits.of_sample(bags * cores, bags), 100, "below", 0.05, bags - 1).power(
            60, 48 / (bags * cores) ** 0.5
        )
        >= 0.8
    ]
    assert sized["predicted.cost.total"] == pytest.approx(min(costs))


def test_a_share_takes_the_fewest_points_that_count_out():
    assert plan(SHARE + "prior.fraction: 2%\nconstraints.power: 90%")["design.points"] == 76


def test_a_percentile_is_sized_by_the_share_that_it_implies():
    made = plan(
        REGION
        + SINGLES
        + "aim: {quantity: percentile, percentile: 90}\nprior: {mean: 40, cv: 50%}\nconstraints.power: 0.9"
    )
    spread = np.sqrt(np.log(1.25))
    share = stats.lognorm.sf(100, spread, scale=40 / 1.25**0.5)
    assert made["predicted.power"] == pytest.approx(
        stats.binom.cdf(made["predicted.most_exceedances"], made["design.points"], share)
    )
    assert made["predicted.power"] >= 0.9


@pytest.mark.parametrize("aim", ["quantity: fraction, allowed_fraction: 5%", "quantity: percentile, percentile: 95"])
def test_too_few_points_have_no_power_and_the_default_has_enough(aim):
    text = f"{REGION}aim: {{{aim}}}\nprior: {{fraction: 0.005, cv: 60%, mean: 20}}\n"
    few = plan(text + "design.points: 42")
    assert (few["predicted.power"], few["design.points_to_pass"]) == (0, 59)
    assert any("59 random points" in text for text in few["warnings.text"])
    assert not judged(few, np.linspace(1, 5, 42)).verdict.passed
    usual = plan(text)
    assert judged(usual, np.linspace(1, 5, usual["design.points"])).verdict.passed


def test_a_hundred_points_without_an_expected_share_can_pass():
    made = plan(f"{REGION}aim: {{quantity: fraction, allowed_fraction: 5%}}\ndesign.points: 100")
    assert made["predicted.most_exceedances"] == 1
    assert not any("o result" in text for text in made["warnings.text"])
    assert [judged(made, [500] * hits + [1] * (100 - hits)).verdict.passed for hits in range(3)] == [True, True, False]


def test_a_total_is_tested_too():
    made = plan(
        "{frame.area: 1 ha, aim: {purpose: compliance, quantity: total, unit: cm, threshold: 5000}, "
        "prior: {mean: 30, cv: 50%}, constraints.power: 0.9, design.compositing: none}"
    )
    assert made["predicted.power"] >= 0.9
    verdicts = [judged(made, with_spread(mean, 2, made["design.samples"])).verdict for mean in (30, 49)]
    assert [one.passed for one in verdicts] == [True, False]


def test_each_domain_gets_the_samples_to_show_its_error():
    made = plan(
        DOMAINS + "prior.by_stratum: {calm: {sd: 2.5, mean: 100}, wild: {sd: 13, mean: 100}}\ndesign.points: 50"
    )
    assert made["predicted.domains.calm.degrees_of_freedom"] >= 4
    assert made["predicted.domains.calm.half_width"] < 1.2 * made["predicted.domains.wild.half_width"]


def test_each_domain_gets_its_chance_of_passing():
    text = DOMAINS + "aim: {purpose: compliance, threshold: 100}\n"
    text += "prior.by_stratum: {calm: {sd: 20, mean: 40}, wild: {sd: 60, mean: 70}}\n"
    made = plan(text + "constraints.power: 80%")
    assert all(row["power"] >= 0.8 for row in made["predicted.domains"].values())
    assert made["predicted.domains.wild.power"] < 0.83
    poor = plan(text + "design.points: 4")
    assert "domains-show-their-error-poorly" in poor["warnings.rule"]
    assert any("calm, wild" in text for text in judged(poor, [30, 40, 50, 60]).warnings)


def test_a_generous_budget_is_told_what_would_do():
    rich = plan(MEAN + PRICES + "constraints.budget: 9000")
    sized = plan(MEAN + PRICES + "constraints.power: 90%")
    assert rich["predicted.enough.cost"] == pytest.approx(sized["predicted.cost.total"], rel=0.03)
    assert "would do" in wording.enough(rich)
    assert wording.enough(sized) == ""


def test_a_chance_that_the_budget_cannot_buy_is_refused_with_its_price():
    with pytest.raises(InfeasibleError) as caught:
        plan(MEAN + PRICES + "constraints: {budget: 300, power: 0.9}")
    budget = caught.value.would_do["constraints.budget"]
    assert plan(f"{MEAN}{PRICES}constraints: {{budget: {budget}, power: 0.9}}")["predicted.power"] >= 0.9


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (REGION + "prior.cv: 50%", "Give prior.mean"),
        (REGION + "prior: {cv: 50%, mean: 99}", "so near the limit"),
        (SHARE, "Give prior.fraction"),
        (REGION + "prior: {cv: 50%, mean: 120}", "does not meet the limit"),
        ("{frame.area: 9 ha, aim.purpose: reconnaissance, prior.sd: 3", "for a test against a limit"),
    ],
)
def test_a_chance_without_its_grounds_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        plan(text + (", constraints.power: 0.9}" if text[0] == "{" else "\nconstraints.power: 0.9"))


@pytest.mark.parametrize(("text", "level"), [(MEAN, "prior.mean"), (SHARE + "prior.fraction: 2%\n", "prior.fraction")])
def test_the_consultation_offers_it_but_not_to_a_pipe(text, level):
    case = case_of(text + "constraints.power: 90%")
    assert {"constraints.power", level} <= set(questions_on_the_way(case.rule_base, case.answers))
    case = case_of(text)
    assert "constraints.power" not in questions_on_the_way(case.rule_base.for_a_pipe(), case.answers)


def test_a_pipe_gets_the_newer_questions_when_it_asks_for_all(tmp_path):
    told = []
    for options in ([], ["--ask-all"]):
        (tmp_path / "case.yaml").write_text(MEAN)
        told.append(run("consult", "case.yaml", *options, cwd=tmp_path, input="\n" * 9).stdout)
    assert ["[constraints.power]" in text for text in told] == [False, True]


def test_subsampling_adds_to_the_error_of_each_composite_only():
    text = MEAN + "laboratory: {sd: 3, subsampling_cv: 10%}\n"
    assert plan(text + "design: {composites: 5, points: 40}")["predicted.measurement_sd"] == pytest.approx(
        (45 / 5) ** 0.5
    )
    assert plan(text + SINGLES + "design.points: 9")["predicted.measurement_sd"] == pytest.approx(1)


def test_one_composite_is_tested_only_on_a_variogram_that_someone_vouches_for():
    field = "frame.area: 2 ha\naim: {purpose: compliance, variable: lead, threshold: 100}\nlaboratory.sd: 2\n"
    vouched = plan(
        field + "prior.variogram: {nugget: 99, structures: [{model: spherical, partial_sill: 99, range: 50}]}"
    )
    assert (vouched["design.samples"], judged(vouched, [50]).verdict.passed) == (1, True)
    assert "predicted from the variation" in judged(vouched, [50]).verdict.text
    guessed = field + "prior: {cv: 40%, correlation_distance: 30}\n"
    assert plan(guessed)["design.samples"] == 5
    forced = plan(guessed + "design.composites: 1")
    assert (forced["predicted.power"], judged(forced, [5]).verdict.outcome) == (0, "undecided")


def test_each_domain_of_a_percentile_goes_by_its_own_level():
    text = DOMAINS + "aim: {purpose: compliance, quantity: percentile, percentile: 80, threshold: 150}\n"
    made = plan(
        text + "prior.by_stratum: {calm: {sd: 60, mean: 140}, wild: {sd: 10, mean: 40}}\nconstraints.power: 80%"
    )
    assert made["predicted.domains.calm.power"] < 0.05 and made["predicted.domains.wild.power"] > 0.99
    assert made["predicted.power"] >= 0.8
    assert "least in the domain calm" in wording.verdict_rule(made)
