from hypothesis import given
from hypothesis import strategies as st

from xortrans.intmap import IntMap

keys = st.integers(0, 60) | st.integers(0, 2**63 - 1)


@given(pairs=st.lists(st.tuples(keys, st.integers(-(2**31), 2**31 - 1))), other=keys)
def test_it_answers_as_a_dict_does(pairs, other):
    pairs += [(key << 31, key) for key in range(40)]
    table, expected = IntMap(), dict(pairs)
    for key, value in pairs:
        table.put(key, value)
    for key in [key for key, _ in pairs[::3]]:
        table.remove(key)
        expected.pop(key, None)
    assert all(table.get(key) == expected.get(key, -1) for key in [*dict(pairs), other])
