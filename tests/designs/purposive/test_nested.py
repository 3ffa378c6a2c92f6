import numpy as np
import pytest
import shapely

from sondage.designs.purposive.nested import nested_design
from sondage.errors import InputError
from sondage.frames.region import Region

FIELD = Region(shapely.box(0, 0, 1000, 1000))


def test_each_stage_lies_its_distance_from_the_one_before():
    design = nested_design(FIELD, 38, [10, 90, 30], np.random.default_rng(1))
    assert np.bincount(design.stages).tolist() == [10, 10, 10, 8]
    steps = np.hypot(*np.diff(design.points, axis=0).T)
    for stage, distance in enumerate([90, 30, 10], 1):
        assert steps[design.stages[1:] == stage] == pytest.approx(distance)
    assert FIELD.contains(design.points).all() and design.shortened == 0


def test_steps_that_do_not_fit_are_shortened_and_counted():
    design = nested_design(FIELD, 6, [5000, 10], np.random.default_rng(1))
    assert design.shortened == 2 and FIELD.contains(design.points).all()


def test_one_station_is_too_few():
    with pytest.raises(InputError, match="at least 8 points"):
        nested_design(FIELD, 7, [90, 30, 10], np.random.default_rng(1))
