import numpy as np
import pytest
from optimise.problems import BOAT, DITCHES, THREE_STAGES
from pytest import approx

from sondage.designs.model import StageModel
from sondage.errors import InputError
from sondage.optimise.costs import Costs, Rates, distinct_units, effort


def test_a_clustered_design_pays_every_term():
    model = StageModel("a", 1e6, (1, 1, 1), extent=400e6, unit_length=3000, **THREE_STAGES)
    work = effort(model, BOAT, 4, 2, 3)
    # 24 points, 40 km between the units, 4 launches, 4 km within the units, 16 moves along transects
    assert work.hours == approx(6 + 2 + 4 + 0.8 + 16 / 12)
    assert work.travel == approx(44_000)
    assert work.shared_stops == 0


def test_an_unclustered_design_travels_to_every_point_and_has_no_unit_terms():
    model = StageModel("a", 1e6, (1, 1, 1), extent=400e6, unit_length=3000)
    assert effort(model, BOAT, 2, 8, 1).hours == approx(4 + 4)


def test_distinct_units_agree_with_simulated_draws():
    chances = np.array([0.5, 0.3, 0.1, 0.06, 0.04])
    counts = np.random.default_rng(1).multinomial(6, chances, size=40_000)
    model = StageModel("a", 1, (1, 1, 1), probabilities=chances, **THREE_STAGES)
    assert distinct_units(model, np.array(6.0)) == approx((counts > 0).sum(axis=1).mean(), abs=0.015)


def test_units_drawn_without_replacement_are_all_distinct():
    model = StageModel("a", 1, (1, 1, 1), probabilities=np.full(5, 0.2), population=5, **THREE_STAGES)
    assert effort(model, DITCHES, 4, 1, 1).hours == approx(4 * (1.5 + 0.1 + 0.26))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Rates(analysis=-1), "costs.analysis is -1. Give a number of zero or more"),
        (lambda: Rates(travel_speed=0), "costs.travel_speed is 0. Give a number above zero"),
        (lambda: Rates(time_per_point=float("nan")), "costs.time_per_point is nan"),
        (lambda: Costs(teams=0), "costs.teams is 0"),
    ],
)
def test_impossible_rates_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()
