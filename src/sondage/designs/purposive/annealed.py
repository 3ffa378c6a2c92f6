"""Points moved by simulated annealing until the mean or the largest ordinary kriging variance is least."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from sondage import progress
from sondage.arrays import Floats, Ints
from sondage.designs.purposive.coverage import ClosePairs, coverage_design, with_partners
from sondage.designs.purposive.map_error import edge_points
from sondage.designs.purposive.moving_system import MovingSystem
from sondage.errors import InputError, did_you_mean
from sondage.frames.region import Region
from sondage.geostat.variogram import Variogram

CRITERIA = ("mean", "maximum")
#: The covariances of all nodes are held in memory, so their number is bounded, and with it the number of points.
MOST_NODES = 4000
MOST_POINTS = 500
#: Places tried for a point in one step: near it, and anywhere the variance is high.
NEAR_MOVES, FAR_MOVES = 12, 4


@dataclass(frozen=True, eq=False)
class Annealed:
    """The new points; the last `paired` of them each lie close to another."""

    points: Floats
    paired: int
    variance: float  #: the criterion on the nodes, without the partners
    start_variance: float  #: the same for the spatial coverage from which annealing set out


def annealed_design(
    region: Region,
    count: int,
    variogram: Variogram,
    rng: np.random.Generator,
    existing: Floats | None = None,
    pairs: ClosePairs | None = None,
    criterion: str = "mean",
    measurement_variance: float = 0.0,
) -> Annealed:
    """`count` new points that, with the `existing` ones, leave the least kriging variance in the region."""
    if criterion not in CRITERIA:
        raise InputError(f"unknown criterion '{criterion}'", did_you_mean(criterion, CRITERIA))
    if count > MOST_POINTS:
        raise InputError(
            f"annealing places at most {MOST_POINTS} points, not {count}",
            "Use a coverage design or a grid: with so many points they do as well.",
        )
    paired = pairs.among(count) if pairs else 0
    start = coverage_design(region, count - paired, rng, existing).points
    total = count + (0 if existing is None else len(existing))
    nodes = region.nodes(int(np.clip(30 * total, 2000, MOST_NODES)))
    # The start's own places are candidates too, so that the result cannot be worse than it.
    sites = np.vstack([start, nodes])
    targets = nodes
    if criterion == "maximum":
        step = max(math.sqrt(region.area / len(nodes)), region.perimeter / 1000)
        targets = np.vstack([nodes, edge_points(region, step)])
    system = MovingSystem(sites, targets, np.arange(len(start)), variogram, existing, measurement_variance)
    start_variance = float(_criterion(system.variance, criterion))
    chosen, variance = anneal(system, criterion, rng)
    points = with_partners(region, sites[chosen], paired, pairs.distance, rng) if pairs else sites[chosen]
    return Annealed(points, paired, variance, start_variance)


def anneal(
    system: MovingSystem, criterion: str, rng: np.random.Generator, sweeps: int | None = None
) -> tuple[Ints, float]:
    """The best sites found, and their criterion.

    In each sweep every point weighs several places and its own, and takes one with probability in proportion to
    exp(-criterion / temperature). Temperature and the reach of a move shrink from sweep to sweep.
    """
    from scipy.spatial import KDTree

    count, sites = len(system.chosen), system.sites
    best, least = system.chosen.copy(), float(_criterion(system.variance, criterion))
    sweeps = sweeps or int(np.clip(4000 // count, 12, 100))
    tree = KDTree(sites)
    cell = float(np.median(tree.query(sites, k=2)[0][:, 1]))
    spacing = cell * math.sqrt(len(sites) / count)
    floor = float(system.variance.min())
    energy = _mean if criterion == "mean" else lambda variances: _soft_maximum(variances, floor)

    for cooled in progress.track(np.linspace(0, 1, sweeps), "Annealing"):
        # What one point is worth sets the scale of the temperature, whatever the unit of the variable.
        # A few points have deep local optima, and are kept hotter.
        worth = np.median([system.worth(point, energy) for point in range(0, count, math.ceil(count / 12))])
        temperature = (0.03 + 2 / count**2) * worth * 0.01**cooled
        reach = 1.2 * cell + 0.4 * spacing * (1 - cooled) ** 2
        near = tree.query(sites[system.chosen, None] + rng.normal(0, reach, (count, NEAR_MOVES, 2)))[1]
        uncertain = np.argsort(system.variance)[-max(1, len(system.variance) // 5) :]
        far = tree.query(system.targets[rng.choice(uncertain, (count, FAR_MOVES))])[1]
        for point in rng.permutation(count):
            places = np.concatenate([near[point], far[point]])
            trial = system.try_moves(point, places[system.free[places]])
            values = _criterion(trial.variances, criterion)
            if values.min(initial=least) < least:
                best, least = system.chosen.copy(), float(values.min())
                best[point] = trial.places[values.argmin()]
            energies = np.append(energy(trial.variances), energy(system.variance))
            choice = int(np.argmin(energies - temperature * rng.gumbel(size=len(energies))))
            if choice < len(trial.places):
                system.accept(trial, choice)
        system.refresh()
    return best, least


def _criterion(variance: Floats, criterion: str) -> Floats:
    return _mean(variance) if criterion == "mean" else variance.max(axis=-1)


def _mean(variances: Floats) -> Floats:
    return variances.mean(axis=-1)


def _soft_maximum(variances: Floats, floor: float) -> Floats:
    """The 32-norm above a floor. The true maximum ignores every move but those near the one worst place."""
    above = variances - floor
    top = np.maximum(above.max(axis=-1, keepdims=True), 0.0) + np.finfo(float).tiny
    with np.errstate(over="ignore"):  # where all lie below the floor
        above /= top
    above.clip(1e-3, np.inf, out=above)
    for _ in range(5):
        above *= above
    return top[..., 0] * above.mean(axis=-1) ** (1 / 32)
