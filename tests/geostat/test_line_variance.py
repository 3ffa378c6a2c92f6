import numpy as np
import pytest

from sondage.errors import InputError
from sondage.geostat.line_variance import layout_variance, line_variance, points_on_line, rectangle_variance
from sondage.geostat.variogram import Structure, Variogram


def centred(columns, rows, length, width):
    return (np.mgrid[:columns, :rows].reshape(2, -1).T + 0.5) * [length / columns, width / rows]


@pytest.mark.parametrize(
    ("count", "length", "distance", "expected"),
    [(4, 7000, 600, 0.1060), (5, 7000, 600, 0.0710), (6, 6000, 260, 0.0866), (4, 2000, 260, 0.0749)],
)
def test_equation_12_gives_the_ketelmeer_figures(count, length, distance, expected):
    assert line_variance(count, length, distance) == pytest.approx(expected, abs=5e-5)


def test_the_published_numbers_of_points_follow():
    assert [points_on_line(*line, 0.1) for line in [(7000, 600), (6000, 260), (2000, 260)]] == [5, 6, 4]


def test_unrelated_points_give_one_over_their_number():
    assert line_variance(8, 1e6, 0.01) == pytest.approx(1 / 8, rel=1e-5)
    assert rectangle_variance((4, 2), 1e4, 1e4, 0.01) == pytest.approx(1 / 8, rel=1e-5)


def test_a_thin_rectangle_is_a_line():
    assert rectangle_variance((5, 1), 7000, 0.01, 600) == pytest.approx(line_variance(5, 7000, 600), rel=1e-3)


def test_rectangle_agrees_with_brute_force():
    points, nodes = centred(3, 2, 900, 400), centred(72, 32, 900, 400)
    exact = rectangle_variance((3, 2), 900, 400, 300, across=150)
    variogram = Variogram(0.0, (Structure("exponential", 7.0, 300, azimuth=90, ratio=0.5),))
    assert layout_variance(points, nodes, variogram) == pytest.approx(exact, rel=0.003)
    assert layout_variance(points, nodes, Variogram(7.0)) == pytest.approx(1 / 6)


def test_rectangle_agrees_with_simulation():
    xy = np.vstack([centred(3, 2, 900, 400), centred(30, 14, 900, 400)])
    correlation = np.exp(-np.linalg.norm(xy[:, None] - xy, axis=-1) / 260)
    fields = np.linalg.cholesky(correlation) @ np.random.default_rng(1).normal(size=(len(xy), 8000))
    errors = fields[:6].mean(axis=0) - fields[6:].mean(axis=0)
    assert rectangle_variance((3, 2), 900, 400, 260) == pytest.approx(np.mean(errors**2), rel=0.05)


def test_a_precision_of_zero_is_refused():
    with pytest.raises(InputError, match="relative variance is 0"):
        points_on_line(1000, 100, 0)
