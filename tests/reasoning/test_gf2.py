from hypothesis import given
from hypothesis import strategies as st

from xortrans.reasoning.gf2 import ones, selected


@given(positions=st.sets(st.integers(0, 40)) | st.sets(st.integers(0, 3000)))
def test_the_ones_of_sparse_and_dense_vectors_come_in_order(positions):
    vector = sum(1 << position for position in positions)
    assert ones(vector) == sorted(positions)
    assert selected(range(5, 4000), vector) == [position + 5 for position in sorted(positions)]
