import numpy as np
import pandas as pd
import pytest

import sondage
from sondage import InputError


@pytest.mark.parametrize(("sample", "design"), [("stsi", "stsi_no_fpc"), ("twostage", "twostage_ppswr")])
def test_estimates_equal_those_of_rs_survey_package(shared, sample, design):
    result = sondage.estimate(shared / f"reference/voorst_{sample}_sample.csv", "z", threshold=100)
    reference = pd.read_csv(shared / "reference/voorst_survey_estimates.csv").query("design == @design")
    for found, row in zip((result.mean, result.total, result.fraction), reference.itertuples(), strict=True):
        assert (found.estimate, found.se, found.df) == pytest.approx((row.estimate, row.se, row.df), rel=1e-12)
    result = sondage.estimate(shared / f"reference/voorst_{sample}_sample.csv", "z", test="student")
    assert result["mean"]["interval"] == pytest.approx(reference.iloc[0][["ci95_lo", "ci95_hi"]].tolist(), abs=1e-9)


def test_draws_may_be_numbered_anew_in_each_stratum_and_rows_may_come_in_any_order():
    table = pd.DataFrame({"stratum": [*"aaaabbbbbb"], "draw": [1, 1, 2, 2, 1, 1, 2, 2, 3, 3], "weight": 1})
    table["z"] = [0, 2, 4, 6, 10, 10, 12, 14, 15, 17]
    mean = sondage.estimate(table.sample(frac=1, random_state=1), "z").mean
    assert (mean.se**2, mean.df) == pytest.approx((0.4**2 * 8 / 2 + 0.6**2 * 9 / 3, 3))


def test_unequal_weights_give_a_ratio_for_the_mean_and_a_plain_sum_for_the_total():
    weight, z, east = np.array([1.0, 2, 3, 6]), np.array([3.0, 8, 1, 5]), np.array([1, 0, 1, 1])
    result = sondage.estimate(pd.DataFrame({"weight": weight, "z": z, "domain": east}), "z")
    assert result.total.se == pytest.approx(np.std(4 * weight * z, ddof=1) / 2)
    residuals = weight * east * (z - np.average(z, weights=weight * east))
    assert result.domains["1"].mean.se == pytest.approx(np.std(4 * residuals, ddof=1) / 2 / 10)


def test_a_composite_is_one_sample_also_across_strata():
    table = pd.DataFrame(
        {"stratum": [1, 2, 3] * 2, "composite": [*"AAABBB"], "weight": 1, "z": [10, 10, 10, 14, None, None]}
    )
    result = sondage.estimate(table, "z", threshold=20)
    assert (result.mean.estimate, result.mean.se, result.mean.df) == pytest.approx((12, 2, 1))
    assert not {"fraction", "percentiles", "distribution"} & set(result)
    with pytest.raises(InputError, match="composites give no percentile"):
        sondage.estimate(table, "z", percentile=90)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({}, "nothing tells how the sample was drawn"),
        ({"weight": [1, None]}, "weight is missing or negative"),
        ({"weight": [0, 0]}, "no row has both"),
        ({"weight": 1, "stratum": ["a", None]}, "the stratum is missing"),
        ({"weight": 1, "composite": "A"}, "composite A has different results"),
        ({"weight": 1, "status": ["lots", ""]}, "Did you mean 'lost'"),
        ({"weight": 1, "status": ["lost", ""]}, "'lost' but has a result"),
        ({"weight": 1, "z": ["n.d.", "3"]}, "states no detection limit"),
    ],
)
def test_bad_tables_are_refused(columns, message):
    with pytest.raises(InputError, match=message):
        sondage.estimate(pd.DataFrame({"z": [1, 2], **columns}), "z")
