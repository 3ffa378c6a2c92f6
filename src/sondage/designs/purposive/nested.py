"""A nested design, to learn at which distances a variable varies."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sondage.arrays import Floats, Ints
from sondage.designs.purposive.coverage import coverage_design, step_inside
from sondage.errors import InputError
from sondage.frames.region import Region


@dataclass(frozen=True, eq=False)
class Nested:
    """Points station by station. Stage 0 is the station itself; stage k lies `distances[k - 1]` from stage k - 1."""

    points: Floats
    stations: Ints  #: from 1
    stages: Ints
    distances: tuple[float, ...]
    shortened: int  #: steps that the region was too narrow for, and that are shorter than their stage's distance


def stage_distances(longest: float, ratio: float, stages: int) -> tuple[float, ...]:
    """Distances in geometric progression.

    >>> stage_distances(270, 3, 4)
    (270.0, 90.0, 30.0, 10.0)
    """
    return tuple(longest / ratio**stage for stage in range(stages))


def nested_design(region: Region, count: int, distances: Sequence[float], rng: np.random.Generator) -> Nested:
    """Stations spread over the region, each with a chain of ever shorter steps in random directions.

    The design is staggered: each stage adds one point to a station, where a balanced design would double them and
    spend half of all points on the shortest distance. So every distance gets the same number of pairs, as Wehrens et
    al. (1993) ask. Where `count` does not divide evenly, some stations lack the last step.
    """
    steps = tuple(sorted(map(float, distances), reverse=True))
    if not steps or count < 2 * (len(steps) + 1):
        raise InputError(
            f"{count} points are too few for a nested design with {len(steps)} distances",
            f"Take at least {2 * (len(steps) + 1)} points, and one distance or more.",
        )
    centres = coverage_design(region, math.ceil(count / (len(steps) + 1)), rng).points
    chains, shortened = [[centre] for centre in centres], 0
    for index in range(count - len(centres)):
        chain, distance = chains[index % len(centres)], steps[index // len(centres)]
        chain.append(step_inside(region, chain[-1], distance, rng))
        shortened += math.dist(chain[-1], chain[-2]) < 0.99 * distance
    lengths = [len(chain) for chain in chains]
    return Nested(
        np.vstack([np.array(chain) for chain in chains]),
        np.repeat(np.arange(1, len(chains) + 1), lengths),
        np.concatenate([np.arange(length) for length in lengths]),
        steps,
        shortened,
    )
