from itertools import combinations

import numpy as np
import pytest
import shapely

from sondage.designs.purposive.annealed import anneal, annealed_design
from sondage.designs.purposive.coverage import ClosePairs, coverage_design
from sondage.designs.purposive.map_error import map_error
from sondage.designs.purposive.moving_system import MovingSystem
from sondage.errors import InputError
from sondage.frames.region import Region
from sondage.geostat.variogram import Structure, Variogram

FIELD = Region(shapely.box(0, 0, 1000, 600).difference(shapely.box(600, 300, 1000, 600)))
MODELS = {
    "spherical": Variogram(0.1, (Structure("spherical", 1.0, 400),)),
    "unbounded": Variogram(0.0, (Structure("linear", slope=0.01),)),
    "anisotropic": Variogram(0.05, (Structure("exponential", 1.0, 300, azimuth=40, ratio=0.3),)),
}


def solved(points, targets, model, error=0.0):
    """Ordinary kriging from the textbook."""
    among = model.at_lag(*np.moveaxis(points[:, None] - points, -1, 0))
    np.fill_diagonal(among, -error)
    matrix = np.pad(among, (0, 1), constant_values=1)
    matrix[-1, -1] = 0
    sides = np.vstack([model.at_lag(*np.moveaxis(points[:, None] - targets, -1, 0)), np.ones(len(targets))])
    return (np.linalg.solve(matrix, sides) * sides).sum(axis=0)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(("count", "old", "error"), [(8, 0, 0.0), (8, 5, 0.3), (1, 0, 0.3), (1, 3, 0.0)])
def test_updates_equal_a_new_solution(model, count, old, error):
    rng = np.random.default_rng(1)
    sites, targets, existing = FIELD.draw(60, rng), FIELD.draw(40, rng), FIELD.draw(old, rng)
    system = MovingSystem(sites, targets, np.arange(count), MODELS[model], existing, error)
    for _ in range(100):
        system.accept(system.try_moves(rng.integers(count), rng.choice(np.flatnonzero(system.free), 3)), 1)
    expected = solved(np.vstack([existing, sites[system.chosen]]), targets, MODELS[model], error)
    assert system.variance == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(("criterion", "summary"), [("mean", np.mean), ("maximum", np.max)])
def test_annealing_finds_the_optimum_of_a_small_problem(criterion, summary):
    rng, model = np.random.default_rng(2), MODELS["unbounded"]
    sites, targets = FIELD.nodes(18), FIELD.nodes(50)
    best = min(summary(solved(sites[list(trio)], targets, model)) for trio in combinations(range(18), 3))
    _, found = anneal(MovingSystem(sites, targets, np.arange(3), model), criterion, rng)
    assert found == pytest.approx(best, rel=1e-4)


def test_annealed_infill_beats_coverage_greedy_and_random_infill():
    rng, model = np.random.default_rng(3), MODELS["spherical"]
    existing, nodes = FIELD.draw(25, rng), FIELD.nodes(1501)
    greedy = existing
    for _ in range(12):
        greedy = np.vstack([greedy, nodes[solved(greedy, nodes, model).argmax()]])
    rivals = [coverage_design(FIELD, 12, rng, existing).points, greedy[25:], FIELD.draw(12, rng)]
    ours, *theirs = (
        solved(np.vstack([existing, points]), nodes, model).mean()
        for points in [annealed_design(FIELD, 12, model, rng, existing).points, *rivals]
    )
    assert ours < min(theirs)


def test_each_criterion_wins_on_its_own_measure():
    model = MODELS["unbounded"]
    mean, largest = (
        map_error(FIELD, annealed_design(FIELD, 12, model, np.random.default_rng(1), criterion=name).points, model)
        for name in ("mean", "maximum")
    )
    assert mean.mean_variance < largest.mean_variance and largest.largest_variance < mean.largest_variance


@pytest.mark.parametrize("model", [Variogram(1.0), Variogram(0.0, (Structure("gaussian", 1.0, 900),))])
def test_pure_nugget_and_very_smooth_variograms_give_distinct_points(model):
    design = annealed_design(FIELD, 20, model, np.random.default_rng(1), pairs=ClosePairs(0.1, 5))
    assert len(np.unique(design.points, axis=0)) == 20 and FIELD.contains(design.points).all()
    assert 0 <= design.variance <= design.start_variance


def test_too_many_points_are_refused():
    with pytest.raises(InputError, match="coverage design or a grid"):
        annealed_design(FIELD, 501, MODELS["spherical"], np.random.default_rng(1))
