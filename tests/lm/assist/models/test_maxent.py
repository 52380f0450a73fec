import numpy as np

from lm.assist.models.maxent import STEP, Maxent


def test_maxent_sums_the_weights_of_the_features_that_it_has():
    model = Maxent(
        {"m.keys": np.array([5, 9], np.uint32), "m.weights": np.array([[32, 0], [0, 64], [0, 0]], np.int8)}, "m"
    )
    log10 = model.log10(np.array([[5, 7], [9, 11]], np.uint32))
    np.testing.assert_allclose(
        10**log10, [[1 / (1 + np.exp(32 * STEP)), 1 / (1 + np.exp(-32 * STEP))], [0.5, 0.5]], rtol=1e-5
    )
