"""Files of every format that users may have stored still open whole. The stored files are never edited."""

import math
from pathlib import Path

import pytest

import sondage
from sondage.survey.replay import replay_cases

FIRST = Path(__file__).parent / "1"


def test_a_case_with_its_rules_and_knowledge_replays():
    (case,) = replay_cases([FIRST / "case.yaml"], rules=[FIRST / "rules"], knowledge=[FIRST / "knowledge"]).cases
    assert (case.error, [check.passed for check in case.checks]) == (None, [True] * 4)


def test_a_plan_gives_its_estimate():
    result = sondage.estimate(FIRST / "plan/results.csv", "value", FIRST / "plan")
    assert result.mean.estimate == pytest.approx(30 / 3 + 40 * 2 / 3)
    assert result.mean.se == pytest.approx(math.sqrt(200 / 2 / 9 + 400 / 3 / 4 * 4 / 9))
    assert result.verdict.passed
