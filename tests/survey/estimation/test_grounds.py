"""When a verdict is withheld, and what it says of itself."""

import numpy as np
import pandas as pd
import pytest
from helpers import case_of
from scipy import stats

import sondage
from sondage.report.estimate.wording import cells

VALUES = np.array([12.0, 30, 18, 55, 21, 9, 40, 26, 15, 34])
PHOSPHATE = (
    "{frame.area: 2 ha, aim: {purpose: compliance, variable: P-Al, threshold: 32}, laboratory.determinations: 2}"
)


def judged(values, column="z", **options):
    table = pd.DataFrame({"weight": 1, column: values})
    return sondage.estimate(table.assign(status=np.where(table[column].isna(), "lost", "")), column, **options)


@pytest.mark.parametrize(
    ("column", "values", "test"),
    [
        ("zinc", VALUES, "skewed"),
        ("pH", VALUES, "student"),
        ("pyrene", VALUES, "chebyshev"),
        ("z", VALUES - 25, "student"),
    ],
)
def test_the_rules_choose_the_limit_and_the_user_overrules(column, values, test):
    assert judged(values, column, threshold=90).verdict.test == test
    verdict = judged(values, column, threshold=90, test="student").verdict
    assert verdict.bound == pytest.approx(values.mean() + stats.t.ppf(0.95, 9) * stats.sem(values))


def test_a_pass_says_what_it_rests_on():
    verdict = judged(["<5", None, *VALUES[2:]], threshold=90).verdict
    assert verdict.passed
    assert (1 - verdict.unseen_share) ** 9 == pytest.approx(0.05)
    assert all(words in verdict.text for words in ("1 lost sample", "1 result under the detection limit", "28% of the"))


@pytest.mark.parametrize(("lost", "outcome"), [(2, "pass"), (3, "undecided")])
def test_no_pass_when_too_much_is_lost(lost, outcome):
    assert judged([None] * lost + list(VALUES[lost:]), threshold=900).verdict.outcome == outcome


def test_an_undecided_verdict_says_how_many_samples_would_settle_it():
    times = -(-judged(VALUES, threshold=30).verdict.samples_needed // 10)
    assert [judged(np.tile(VALUES, count), threshold=30).verdict.passed for count in (times - 2, times)] == [
        False,
        True,
    ]


@pytest.mark.parametrize(
    ("determinations", "outcome"),
    [((22, 27), "pass"), ((21, 30), "undecided"), ((21, 30, 25), "pass"), ((9, 40, 25), "undecided")],
)
def test_duplicates_that_disagree_call_for_a_third(determinations, outcome):
    table = pd.DataFrame(
        [["C01", *determinations]], columns=["sample", "value", "value_2", "value_3"][: len(determinations) + 1]
    )
    verdict = sondage.estimate(table, "value", sondage.plan(case_of(PHOSPHATE))).verdict
    assert verdict.outcome == outcome
    assert ("third determination" in verdict.text) == (determinations == (21, 30))
    assert ("borrowed" in verdict.text) == (outcome == "pass")


def test_without_a_known_laboratory_error_only_gross_differences_count():
    table = pd.DataFrame({"weight": 1, "z": VALUES, "z_2": VALUES * 1.3})
    assert sondage.estimate(table, "z", threshold=90).verdict.passed
    table.loc[0, "z_2"] = 120
    assert sondage.estimate(table, "z", threshold=90).verdict.rule == "duplicates-disagree"


def test_what_lies_under_the_detection_limit_is_not_made_up():
    values = ["<20" if value < 20 else value for value in VALUES]
    result = judged(values, percentile=25)
    assert (cells("percentile", result.percentile)[0], result.percentile.interval[0]) == ("<20", 0)
    ends = [judged(np.where(VALUES < 20, end, VALUES)).mean.interval for end in (0, 20)]
    assert result.mean.interval[0] <= ends[0][0] and result.mean.interval[1] >= ends[1][1]


def test_thinly_sampled_ground_keeps_a_share_and_a_percentile_from_passing_alike():
    table = pd.DataFrame({"stratum": ["a"] * 60 + ["b"] * 2, "weight": [1] * 60 + [30] * 2, "z": np.arange(62) % 50})
    verdicts = [
        sondage.estimate(table, "z", threshold=100, **aim).verdict
        for aim in ({"percentile": 95}, {"allowed_fraction": 0.05})
    ]
    assert [one.passed for one in verdicts] == [False, False]
    assert (1 - 2 * verdicts[0].unseen_share) ** 2 == pytest.approx(0.05)


def test_results_at_the_limit_are_not_promised_a_verdict():
    assert judged([100.0] * 60, percentile=95, threshold=100).verdict.samples_needed is None
