"""Each naive stand-in is what its name says, by dense algebra."""

import numpy as np
import pytest
from scipy.linalg import subspace_angles

import privnet_core as pn
from privnet_tools.scenarios.stand_ins import Switches, k_means, run_steps

FLIPPED = pn.flip(pn.simulate_network(120, 3, 2), pn.preferences.uniform(120, 0.7, 1), seed=0)
RAW, DEBIASED = FLIPPED.network.to_tensor(), pn.debias(FLIPPED).to_tensor()


def test_with_no_stand_in_it_is_detect():
    stages, found = run_steps(FLIPPED, 3, 5, Switches()), pn.detect(FLIPPED, 3, "tucker", 5)
    np.testing.assert_array_equal(stages.points, found.directions)
    np.testing.assert_array_equal(stages.labels, found.labels)


@pytest.mark.parametrize(
    ("steps", "matrix"),
    [
        (Switches(combine="sum"), DEBIASED.sum(axis=2)),
        (Switches(combine="one"), DEBIASED[:, :, 2]),
        (Switches(combine="sum", debias=False), RAW.sum(axis=2)),
    ],
)
def test_a_sum_or_one_layer_gives_that_matrixs_eigenvectors(steps, matrix):
    embedding = run_steps(FLIPPED, 2, 0, steps, layer=2).embedding
    assert subspace_angles(embedding, np.linalg.svd(matrix)[0][:, :2]).max() < 0.05


def test_raw_rows_are_clustered_as_they_are():
    stages = run_steps(FLIPPED, 2, 0, Switches(normalise=False))
    np.testing.assert_array_equal(stages.points, stages.embedding)


def test_k_means_gives_an_outlier_its_own_centre_and_k_medians_does_not():
    points = np.array([[1.0]] * 10 + [[3.0]] * 10 + [[12.0]])
    assert sorted(np.bincount(k_means(points, 2, 0))) == [1, 20]
    assert sorted(np.bincount(pn.k_medians(points, 2))) == [10, 11]
    assert k_means(np.zeros((4, 2)), 3, 0).tolist() == [0] * 4
