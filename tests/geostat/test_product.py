import numpy as np
import pytest

from sondage.errors import InputError
from sondage.geostat.product import ProductVariogram
from sondage.geostat.variogram import Structure, Variogram

THICKNESS = Variogram(0, (Structure("exponential", 100, 50),))


@pytest.mark.parametrize("indicator_sill", [0.21, 1.0])
def test_product_matches_simulated_pairs(indicator_sill):
    rng, size, lag = np.random.default_rng(0), 400_000, 30.0
    correlation = np.exp(-lag / 50)
    thickness = rng.multivariate_normal([40, 40], [[100, 100 * correlation], [100 * correlation, 100]], size)
    # Keeping the first indicator with this probability gives it an exponential variogram with a range of 200 m.
    quality = rng.random((size, 2)) < 0.3
    quality[:, 1] = np.where(rng.random(size) < np.exp(-lag / 200), *quality.T)
    values = thickness * quality
    indicator = Variogram(0, (Structure("exponential", indicator_sill, 200),))
    product = ProductVariogram(THICKNESS, indicator, 0.3, 40, 100)
    assert product.between(lag) == pytest.approx(np.mean(np.diff(values) ** 2) / 2, rel=0.02)
    assert product.at_lag(18, 24) == pytest.approx(product.between(lag))
    assert product.sill == pytest.approx(values.var(), rel=0.01)


def test_where_all_sediment_has_the_quality_the_product_is_the_thickness():
    assert ProductVariogram(THICKNESS, Variogram(), 1.0, 40, 100).between(30) == pytest.approx(THICKNESS(30))


@pytest.mark.parametrize(
    ("indicator", "share", "message"), [(Variogram(0.2), 30, "0 to 1"), (Variogram(), 0.3, "0.21")]
)
def test_an_impossible_indicator_is_explained(indicator, share, message):
    with pytest.raises(InputError, match=message):
        ProductVariogram(THICKNESS, indicator, share, 40, 100)
