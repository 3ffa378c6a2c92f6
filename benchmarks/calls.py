"""The library calls that are timed, ours and those of peers. Each runs in a process of its own."""

import math

import numpy as np
from measure import timed

#: The variogram with which gstat made the stored predictions.
NUGGET, PARTIAL_SILL, RANGE = 0.05, 0.59, 897.0
NEIGHBOURS = 32


def _table(path):
    return np.loadtxt(path, delimiter=",", skiprows=1)


def _variogram():
    from sondage.geostat.variogram import Structure, Variogram

    return Variogram(NUGGET, (Structure("spherical", PARTIAL_SILL, RANGE),))


def _compactness(xy, labels):
    sizes = np.bincount(labels)
    centres = np.column_stack([np.bincount(labels, axis) / sizes for axis in xy.T])
    return {"distance": float(((xy - centres[labels]) ** 2).sum(axis=1).mean()), "spread": int(np.ptp(sizes))}


def strata(cells, count):
    from sondage import compact_strata

    xy = _table(cells)
    return timed(lambda: compact_strata(xy, count, seed=1), lambda labels: _compactness(xy, labels))


def strata_by_k_means_constrained(cells, count, starts):
    from k_means_constrained import KMeansConstrained

    xy = _table(cells)
    size = len(xy) / count
    model = KMeansConstrained(count, math.floor(size), math.ceil(size), n_init=starts, random_state=1)
    return timed(lambda: model.fit_predict(xy), lambda labels: _compactness(xy, labels))


def strata_of_a_disc(cells, count):
    from sondage import compact_strata

    radius = math.sqrt(cells / math.pi)
    xy = np.mgrid[-radius:radius, -radius:radius].reshape(2, -1).T
    xy = xy[np.hypot(*xy.T) < radius]
    return timed(lambda: compact_strata(xy, count, seed=1), lambda labels: _compactness(xy, labels))


def _against_gstat(targets):
    return lambda kriged: {"difference": float(np.abs(np.column_stack(kriged) - targets[:, 2:]).max())}


def kriging(points, targets):
    from sondage import krige

    data, targets, variogram = _table(points), _table(targets), _variogram()
    return timed(
        lambda: krige(data[:, :2], data[:, 2], targets[:, :2], variogram, neighbours=NEIGHBOURS),
        _against_gstat(targets),
    )


def kriging_by_pykrige(points, targets):
    from pykrige.ok import OrdinaryKriging

    data, targets = _table(points), _table(targets)
    # Setting up fits a sample variogram that is not needed, so only the kriging itself is timed.
    model = OrdinaryKriging(*data.T, "spherical", {"psill": PARTIAL_SILL, "range": RANGE, "nugget": NUGGET})
    return timed(
        lambda: model.execute("points", *targets[:, :2].T, backend="C", n_closest_points=NEIGHBOURS),
        _against_gstat(targets),
    )


def kriging_a_grid(samples, cells):
    """Judged at some of the cells against the ordinary kriging equations, solved directly."""
    from sondage import krige

    rng, variogram, side = np.random.default_rng(1), _variogram(), np.linspace(0, 10_000, math.isqrt(cells))
    xy, values = rng.uniform(0, 10_000, (samples, 2)), rng.normal(size=samples)
    grid = np.stack(np.meshgrid(side, side), axis=-1).reshape(-1, 2)

    def direct(cell):
        near = np.argsort(np.hypot(*(xy - cell).T))[:NEIGHBOURS]
        right = np.append(_semivariances(xy[near], cell[None]), 1)
        weights = np.linalg.solve(_bordered(_semivariances(xy[near], xy[near])), right)
        return weights[:-1] @ values[near], weights @ right

    checked = rng.choice(len(grid), 200)
    truth = np.array([direct(cell) for cell in grid[checked]]).T
    return timed(
        lambda: krige(xy, values, grid, variogram, neighbours=NEIGHBOURS),
        lambda kriged: {"difference": float(np.abs([part[checked] for part in kriged] - truth).max())},
    )


def _semivariances(first, second):
    lag = np.minimum(np.linalg.norm(first[:, None] - second, axis=-1) / RANGE, 1)
    return (NUGGET + PARTIAL_SILL * (1.5 * lag - 0.5 * lag**3)) * (lag > 0)


def _bordered(matrix):
    bordered = np.pad(matrix, (0, 1), constant_values=1.0)
    bordered[-1, -1] = 0
    return bordered


def moving_points(points, anew):
    """Anneal points among the 3,000 cells of a rectangle, by rank-one updates or by solving `anew` for each move.

    Solving anew takes minutes for the whole schedule, so both do the same two sweeps, and set-up is left out.
    """
    import scipy.spatial  # noqa: F401  (or its import would be timed)

    from sondage.designs.purposive.annealed import anneal
    from sondage.designs.purposive.moving_system import MovingSystem

    sites = np.mgrid[:60, :50].reshape(2, -1).T * 40.0
    start = np.random.default_rng(1).choice(len(sites), points, replace=False)
    # A sample lies beside the centre of its cell, so that the nugget counts there too.
    cells = sites + 1.0

    class SolvedAnew(MovingSystem):
        """The semivariances are stored, so that a move costs only the new solution."""

        def try_moves(self, point, places):
            trial = super().try_moves(point, places)
            for row, place in zip(trial.variances, places, strict=True):
                chosen = np.where(np.arange(points) == point, place, self.chosen)
                right = np.vstack([to_cells[chosen], np.ones(len(cells))])
                inverse = np.linalg.inv(_bordered(_semivariances(sites[chosen], sites[chosen])))
                row[:] = np.einsum("ij,ij->j", inverse @ right, right)
            return trial

    to_cells = _semivariances(sites, cells) if anew else None
    system = (SolvedAnew if anew else MovingSystem)(sites, cells, start, _variogram())
    return timed(
        lambda: anneal(system, "mean", np.random.default_rng(1), sweeps=2),
        lambda annealed: {"variance": annealed[1]},
        repeat=False,
    )


def annealing_whole(points):
    import shapely

    from sondage.designs.purposive.annealed import annealed_design
    from sondage.frames.region import Region

    region, variogram = Region(shapely.box(0, 0, 2400, 2000)), _variogram()
    return timed(
        lambda: annealed_design(region, points, variogram, np.random.default_rng(1)),
        lambda annealed: {"variance": annealed.variance, "start": annealed.start_variance},
    )
