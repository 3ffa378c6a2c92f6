import numpy as np
import pytest
from sloping import REGRESSION, WET, ZINC, planned, write_ground

from sondage.designs.probability.ground import Ground
from sondage.survey.verification.covariate_ground import LandWithTrend
from sondage.survey.verification.given_ground import read_ground, verify_on
from sondage.survey.verification.scenarios import SCENARIOS
from sondage.survey.verification.simulated_ground import Places
from sondage.survey.verification.verify import verify


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_ground(tmp_path_factory.mktemp("ground"))


def test_simulated_ground_has_the_spread_and_the_correlation_of_the_prior(folder):
    choice = planned(folder, REGRESSION, "prior.covariate_correlation: -0.7").get("work.choice")
    divided = Ground.of(choice.designs[0].stratum, choice.priors[0])
    places = Places(divided.cover.xy, *np.zeros((2, WET.size), int))
    values = LandWithTrend(divided).at(places)(1.0, np.random.default_rng(0))
    assert values.std() == pytest.approx(29, rel=0.06)
    assert np.corrcoef(values, WET[::-1].ravel())[0, 1] == pytest.approx(-0.7, abs=0.04)


@pytest.mark.parametrize("design", ["covariate-spread, design.estimator: regression", "covariate-strata"])
def test_the_prediction_holds_and_useless_covariates_give_an_honest_error(folder, design, monkeypatch):
    monkeypatch.setattr("sondage.survey.verification.verify._COMPARED", 4)
    scenarios = [one for one in SCENARIOS if one.name in ("as-planned", "useless-covariates")]
    result = verify(planned(folder, f"{{design.type: {design}}}"), 400, scenarios)
    assert (result.agrees, result.unbiased, result.through_estimate.same) == (True, True, 4)
    useless = result.scenarios["useless-covariates"]
    assert [useless.sd.estimate, useless.reported_se] == pytest.approx([29 / 40**0.5] * 2, rel=0.12)
    assert useless.coverage.estimate > 0.93


def test_a_spread_sample_on_given_ground(folder):
    plan = planned(folder, REGRESSION, "design.type: covariate-spread")
    result = verify_on(plan, read_ground(plan, folder / "grid.csv", "zinc"), 12)
    assert result.truth == pytest.approx(ZINC.mean())
    assert result.scenarios.ground.reported_se == pytest.approx(np.hypot(10, 7.5) / 40**0.5, rel=0.15)
