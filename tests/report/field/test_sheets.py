import numpy as np
import pytest
import shapely

from sondage.report.field.sheets import LETTER, LINE, MOST_SHEETS, lay_out


def laid(xy, bounds=(0, 0, 1000, 800)):
    ids = [f"P{number:03}" for number in range(len(xy))]
    return lay_out(bounds, xy, ids, np.ones(len(xy), dtype=bool))


def clusters(rng):
    return np.repeat(rng.uniform(100, 700, (8, 2)), 15, axis=0) + rng.uniform(-1, 1, (120, 1)) * (12, 30)


@pytest.mark.parametrize("make", [clusters, lambda rng: rng.uniform(0, 800, (400, 2)), lambda rng: np.ones((5, 2))])
def test_every_point_is_named_and_no_label_covers_a_point_or_another(make):
    xy = make(np.random.default_rng(1))
    sheets = laid(xy)
    assert len(sheets) < MOST_SHEETS
    named = {name for sheet in sheets for label in sheet.labels for name in label.text.split()}
    assert named == {f"P{number:03}" for number in range(len(xy))}
    for sheet in (sheet for sheet in sheets if sheet.labels):
        half = np.array([(LETTER * len(label.text) / 2, LINE / 2) for label in sheet.labels])
        middles = np.array([label.middle for label in sheet.labels])
        boxes = shapely.box(*(middles - half).T, *(middles + half).T)
        assert shapely.union_all(boxes).area == pytest.approx(shapely.area(boxes).sum())
        assert not shapely.union_all(boxes).intersects(shapely.multipoints(sheet.on_paper(xy)))
        assert shapely.box(0, 0, *sheet.paper).covers(shapely.union_all(boxes))


@pytest.mark.parametrize("bounds", [(0, 0, 1000, 300), (0, 0, 300, 1000)])
def test_few_points_take_one_page_that_the_area_fills(bounds):
    (sheet,) = laid(np.array([(50.0, 50), (200, 250)]), bounds)
    assert 1000 / sheet.scale > 0.9 * max(sheet.paper)


def test_thousands_of_points_do_not_make_a_book():
    assert len(laid(np.random.default_rng(1).uniform(0, 800, (20_000, 2)))) == MOST_SHEETS
