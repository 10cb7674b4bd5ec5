import pickle

import numpy as np
import pytest

from core.base.sparse import SparseRows


def assert_holds(rows, matrix):
    np.testing.assert_array_equal(rows.dense(), matrix, strict=True)
    assert (rows.starts.dtype, rows.columns.dtype) == (np.int64, np.int32)
    assert rows.columns.tolist() == np.nonzero(matrix)[1].tolist()
    assert rows.entry_rows().tolist() == np.nonzero(matrix)[0].tolist()


@pytest.mark.parametrize("density", [0, 0.3, 1])
def test_every_operation_agrees_with_a_dense_array(density):
    rng = np.random.default_rng(0)
    for height, width in [(0, 0), (0, 3), (3, 0), *rng.integers(1, 7, (20, 2)).tolist()]:
        shape = height, width
        matrix = rng.choice([-3, -1, 2, 2**58], shape) * (rng.random(shape) < density)
        rows = SparseRows.from_dense(matrix)
        assert_holds(rows, matrix)
        assert_holds(rows.transposed, matrix.T)
        assert_holds(pickle.loads(pickle.dumps(rows)), matrix)
        assert_holds(SparseRows.stack([rows, rows]), np.vstack([matrix, matrix]))
        assert_holds(rows.with_values(rows.values // 3), matrix // 3)
        vector = rng.integers(-2, 3, width).astype(np.int8)
        assert (rows @ vector).tolist() == (matrix @ vector).tolist()
        assert rows.magnitudes().tolist() == np.abs(matrix).max(axis=1, initial=0).tolist()
        extremes = [pick(matrix, 0).sum(axis=1) for pick in (np.minimum, np.maximum)]
        np.testing.assert_array_equal(rows.activity_range(), extremes)
        for picked in (rng.random(height) < 0.6, rng.permutation(height).repeat(2)[:height]):
            assert_holds(rows.take_rows(picked), matrix[picked])
        shuffled = rng.permutation(width).repeat(2)[:width]
        for picked in (rng.random(width) < 0.6, shuffled, np.sort(shuffled)):
            assert_holds(rows.take_columns(picked), matrix[:, picked])


def test_entries_in_one_place_add_up():
    rows = SparseRows.from_entries([2, 0, 2, 0, 0], [1, 1, 1, 0, 0], [4, 5, 6, 7, -7], (4, 2))
    assert_holds(rows, np.array([[0, 5], [0, 0], [0, 10], [0, 0]]))
    assert_holds(SparseRows.from_entries([], [], 1, (1, 2)), np.zeros((1, 2), int))
