"""Cases whose figures come from the papers or from separate computation."""

from sondage.survey.replay import replay_cases


def failures(result):
    return [
        (case.path, case.error, [check for check in case.checks if not check.passed])
        for case in result.cases
        if not case.passed
    ]


def test_the_acceptance_cases_pass(shared):
    result = replay_cases([shared / "acceptance"])
    assert result.cases
    assert failures(result) == []
