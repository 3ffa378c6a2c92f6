import numpy as np
import pytest
from numpy.testing import assert_allclose

from sondage.geostat.cross_validation import leave_one_out
from sondage.geostat.kriging import KrigingModel, krige
from sondage.geostat.observations import Observations
from sondage.geostat.variogram import Structure, Variogram

MODEL = Variogram(0.1, (Structure("exponential", 1.0, 200),))


def test_meuse_equals_gstat(meuse):
    data, gstat, summary = Observations.merged(meuse.xy, meuse.zinc), meuse.gstat("loo"), meuse.gstat("loo_summary")
    ours = leave_one_out(KrigingModel.of(data, meuse.variogram))
    assert_allclose(
        [ours.prediction[data.of_row], ours.variance[data.of_row]], [gstat["pred"], gstat["var"]], atol=1e-9
    )
    figures = [ours.mean_error, ours.root_mean_squared_error, ours.mean_squared_deviation_ratio]
    assert_allclose(figures, summary.loc[0, ["me", "rmse", "msdr"]], atol=1e-9)


@pytest.mark.parametrize("neighbours", [None, 10])
@pytest.mark.parametrize("options", [{}, {"mean": 10}, {"trend": 1}])
def test_equals_leaving_each_point_out_in_turn(scatter, neighbours, options):
    data = Observations.merged(scatter.xy, scatter.values, 0.05)
    ours = leave_one_out(KrigingModel.of(data, MODEL, **options), neighbours)
    for row in range(0, 80, 9):
        xy, values = np.delete(data.xy, row, axis=0), np.delete(data.values, row)
        prediction, variance = krige(xy, values, data.xy[row], MODEL, neighbours, error_variance=0.05, **options)
        assert_allclose([ours.prediction[row], ours.variance[row]], [prediction[0], variance[0] + 0.05])
