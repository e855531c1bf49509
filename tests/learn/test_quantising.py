import numpy as np
import pytest

from amrbatch.learn.quantising import pack_quantised, unpack_quantised
from amrbatch.learn.weights import Weights, table_size

TABLE = np.random.default_rng(1).normal(size=table_size(8)).astype(np.float32)


def test_each_weight_is_within_half_a_step_on_the_scale_of_square_roots():
    restored = unpack_quantised(pack_quantised(Weights(TABLE), len(TABLE))).table
    step = np.sqrt(np.abs(TABLE).max()) / 127
    assert np.abs(np.sqrt(np.abs(restored)) - np.sqrt(np.abs(TABLE))).max() <= 0.501 * step
    assert (restored * TABLE >= 0).all()


def test_only_the_largest_weights_are_kept():
    restored = unpack_quantised(pack_quantised(Weights(TABLE), 100)).table
    assert set(np.flatnonzero(restored)) == set(np.argsort(np.abs(TABLE))[-100:])


def test_a_table_of_zeros_stays_so():
    assert not unpack_quantised(pack_quantised(Weights(np.zeros_like(TABLE)), 10)).table.any()


@pytest.mark.parametrize("count", [0, 99, 101])
def test_codes_that_do_not_fit_the_bitmap_are_refused(count):
    with pytest.raises(ValueError, match="does not have the size"):
        unpack_quantised(pack_quantised(Weights(TABLE), 100) | {"codes": bytes(count)})
