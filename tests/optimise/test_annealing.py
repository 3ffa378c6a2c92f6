import numpy as np
import pytest
from optimise.problems import AUGER, composite_field, fleverwaard, single_stage

from sondage.errors import InfeasibleError
from sondage.optimise.annealing import anneal
from sondage.optimise.exact import solve
from sondage.optimise.problem import Limits, meets, objective


@pytest.mark.parametrize(("budget", "draws"), [(100_000, (56, 85)), (50_000, (28, 42))])
def test_finds_the_published_designs(budget, draws):
    """Brus & Jansen (1998), tables 5 and 6. The second is over its budget."""
    solution = anneal(fleverwaard(budget), np.random.default_rng(1))
    assert solution.sizes == tuple((n, 1, 1) for n in draws)
    assert not solution.exact
    assert any("taken as a guide" in note for note in solution.notes) == (budget == 50_000)


def test_the_same_seed_gives_the_same_good_plan():
    problem = composite_field(Limits("variance", budget=200), determinations=None)
    first, second = (anneal(problem, np.random.default_rng(5)) for _ in range(2))
    assert first == second
    assert first.variance < 1.03 * solve(problem).variance and first.cost.total < 1.03 * 200


@pytest.mark.parametrize(
    "limits",
    [Limits("cost", variance=0.5), Limits("variance", points=40), Limits("variance", time=1, equal_domains=True)],
)
def test_other_limits_stay_hard(limits):
    problem = single_stage([20, 90, 40], limits, AUGER, [1e4, 3e4, 2e4])
    solution = anneal(problem, np.random.default_rng(1))
    assert meets(problem, solution)
    assert objective(problem, solution) < 1.02 * objective(problem, solve(problem))


def test_a_soft_budget_does_not_hide_that_nothing_is_feasible():
    with pytest.raises(InfeasibleError):
        anneal(fleverwaard(1000), np.random.default_rng(1))
