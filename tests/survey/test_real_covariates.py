"""Repeated surveys of public grids, of which benchmarks/covariates.py makes more. The bounds allow for so few."""

import pytest
from real_grounds import Site


def test_skewed_ground_is_surveyed_more_precisely_and_no_less_safely(shared, tmp_path):
    site = Site(shared / "data", "walker", tmp_path)
    found = site.surveyed(plan := site.plan("real", "guessed"), 400)
    assert found.sd < 55
    assert plan["predicted.sd"] == pytest.approx(found.sd, rel=0.2)
    assert found.coverage > 0.94
    assert found.wrong_pass < 0.07


def test_a_farm_is_surveyed_as_precisely_as_predicted(shared, tmp_path):
    site = Site(shared / "data", "cotton", tmp_path)
    found = site.surveyed(plan := site.plan("real", "learned"), 200)
    assert found.sd**2 < 0.0012
    assert plan["predicted.sd"] == pytest.approx(found.sd, rel=0.2)
    assert found.coverage > 0.92


def test_a_regression_on_a_useless_covariate_loses_next_to_nothing(shared, tmp_path):
    site, design = Site(shared / "data", "cotton", tmp_path), "design.type: compact-strata"
    plain = site.surveyed(site.plan("none", "guessed", design), 200)
    found = site.surveyed(site.plan("shuffled", "guessed", f"{{{design}, design.estimator: regression}}"), 200)
    assert found.sd == pytest.approx(plain.sd, rel=0.05)
    assert found.coverage > 0.92
