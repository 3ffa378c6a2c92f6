import pytest

from sondage.inference.expect import check

RESULT = {"sd": 2.0, "wet": True, "n": 1, "strata": {"1.10": {"sizes": [5, 1]}}, "warnings": [{"rule": "few"}]}


@pytest.mark.parametrize(
    ("name", "met", "missed"),
    [
        ("sd", 2, 2.001),
        ("sd", {"near": 2.02, "within": "1%"}, {"near": 2.03, "within": "1%"}),
        ("sd", {"near": 2.5, "within": 0.5}, {"near": 2.5, "within": 0.4}),
        ("sd", {"at_least": 2, "at_most": "120 min"}, {"at_least": 1, "below": 2}),
        ("sd", {"one_of": [1, 2]}, {"one_of": ["a", 3]}),
        ("wet", "yes", 1),
        ("n", 1, True),
        ("strata.1.10.sizes", [5, 1], [5]),
        ("warnings", {"contains": "few"}, {"lacks": "few"}),
        ("absent", "unknown", {"at_most": 3}),
        ("absent", {"known": False}, {"not": 3}),
    ],
)
def test_expectations(name, met, missed):
    assert [check({name: expected}, RESULT)[0].passed for expected in (met, missed)] == [True, False]
