import numpy as np
import pandas as pd
import pytest
from surveys import planned, reserves, sheet

import sondage
from sondage import InputError

TWICE = "constraints.estimable_variance: true"


def estimate(table, plan, **options):
    return sondage.estimate(table, "value", plan, **options)


def with_rows(table, ids, values):
    return pd.concat([table, pd.DataFrame({"sample": list(ids), "value": values})])


def test_a_reserve_counts_the_same_in_the_sheet_and_in_a_row_of_its_own():
    plan = planned("compact-strata", "none", TWICE)
    table = sheet(plan)
    expected, value = estimate(table, plan).mean, table.loc["P03", "value"]
    own_row = estimate(with_rows(table.drop("P03"), ["r3"], value), plan)
    table.loc["P03", ["status", "reserve"]] = "replaced", "R03"
    for result in (own_row, estimate(table, plan)):
        assert (result.mean.estimate, result.mean.se) == pytest.approx((expected.estimate, expected.se))
        assert (result.samples.replaced, result.warnings) == ({"P03": "R03"}, [])


@pytest.mark.parametrize("stated", [False, True])
def test_a_reserve_transect_of_another_length_is_one_draw(stated):
    plan = planned("cluster", "none", "costs.analysis: 1")
    table, draws = sheet(plan), plan.points.groupby("draw")["id"].apply(list)
    count = plan["design.strata.all.stage_sizes"][0]
    new = draws[count + 1]
    old = next(ids for ids in draws[:count] if len(ids) != len(new))
    means = [77.0 if ids == old else table.loc[ids, "value"].mean() for ids in draws[:count]]
    table.loc[old, ["value", "status"]] = None, "replaced"
    paired = min(len(old), len(new)) * stated
    table.loc[old[:paired], "reserve"], table.loc[old[:paired], "value"] = new[:paired], 77.0
    result = estimate(with_rows(table, new[paired:], 77.0), plan)
    assert (result.mean.estimate, result.mean.se) == pytest.approx((np.mean(means), pd.Series(means).sem()))
    assert not result.samples.lost


def test_the_weight_of_a_lost_sample_stays_in_its_draw():
    plan = planned("two-stage")
    table = sheet(plan)
    table.loc["P01", ["value", "status"]] = None, "lost"
    means = table["value"].astype(float).groupby(plan.points.set_index("id")["draw"]).mean()
    result = estimate(table, plan)
    assert (result.mean.estimate, result.mean.se) == pytest.approx((means.mean(), means.sem()))
    assert result.warnings[0].startswith("Lost: P01")


def test_the_weight_of_a_lost_core_stays_in_its_compact_stratum():
    plan = planned("compact-strata", "none", TWICE)
    table = sheet(plan).drop("P02")
    means = table["value"].astype(float).groupby(plan.points.set_index("id")["cell"]).mean()
    result = estimate(table, plan)
    assert result.mean.estimate == pytest.approx(means.mean())
    assert "No result and no reason for P02" in result.warnings[0]
    assert not result.mean.unbiased_variance


def test_refused_access_narrows_the_verdict():
    plan = planned("simple-random")
    table = sheet(plan)
    table.loc["P05", ["value", "status"]] = None, "Refused"
    assert "only for the part" in estimate(table, plan, threshold=99).verdict.text


def test_reserves_out_of_order_are_named_unless_the_earlier_ones_were_of_no_use():
    plan = planned("simple-random")
    table = sheet(plan)
    table.loc["P05", "reserve"] = "R02"
    assert "out of order: R01" in estimate(table, plan).warnings[0]
    table.loc["R01"] = "R01", None, "outside", ""
    assert not estimate(table, plan).warnings


def test_a_reserve_from_elsewhere_or_without_a_gap_is_named():
    plan = planned("compact-strata", "none", TWICE)
    table = sheet(plan)
    table.loc["P01", "reserve"] = "R02"
    result = estimate(with_rows(table, ["R04"], 1e6), plan)
    assert result.mean.estimate == pytest.approx(table["value"].mean())
    assert "R04" in result.warnings[0] and "R02 for P01" in result.warnings[1]


def test_a_composite_names_its_reserves_in_pairs():
    plan = planned("compact-strata", "across-strata", "design.composites: 2")
    table = sheet(plan)
    table.loc["C01", "reserve"] = "P01=R01; P03 = R03"
    assert estimate(table, plan).samples.replaced == {"P01": "R01", "P03": "R03"}
    table.loc["C01", "reserve"] = reserves(plan)["id"].iloc[0]
    with pytest.raises(InputError, match="not said which core"):
        estimate(table, plan)


def test_determinations_are_averaged_whether_in_columns_or_in_rows():
    plan = planned("simple-random")
    table = sheet(plan)
    again = table.assign(value=table["value"] + 2)
    for result in (estimate(table.assign(value_2=again["value"]), plan), estimate(pd.concat([table, again]), plan)):
        assert (result.mean.estimate, result.mean.df) == pytest.approx((table["value"].mean() + 1, len(table) - 1))
        assert result.samples.laboratory.sd == pytest.approx(2**0.5)


@pytest.mark.parametrize(
    ("row", "columns", "cells", "message"),
    [
        ("P02", ["sample"], ["P99"], "the plan has no sample 'P99'"),
        ("P02", ["sample"], ["P01"], "P01 is repeated while P02 has no result"),
        ("P02", ["reserve"], ["R77"], "no reserve 'R77'"),
        ("P02", ["status"], ["replaced"], "not by which reserve"),
        (["P02", "P03"], ["reserve"], ["R01"], "stands in for two points"),
        (slice("P03", None), ["value"], [None], "neither a result nor a status: P03, P04"),
    ],
)
def test_faulty_ids_are_named(row, columns, cells, message):
    plan = planned("simple-random")
    table = sheet(plan)
    table.loc[row, columns] = cells
    with pytest.raises(InputError, match=message):
        estimate(table, plan)
