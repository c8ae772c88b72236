"""The table of forms against Python's sets."""

import random

from hypothesis import given
from hypothesis import strategies as st

from xortrans.reasoning.gf2 import Basis, ones
from xortrans.translators.forms.bitsets import FormTable
from xortrans.vector import Vector

LEAVES = [7, 10, 0, 0, *[9] * 20]
sets = st.frozensets(st.integers(0, sum(LEAVES) - 1), max_size=12)


def columns_of(table, form):
    table.list_columns(form, columns := Vector())
    return list(columns.data[: columns.size])


@given(u=sets, v=sets)
def test_forms_behave_as_sets_and_are_stored_once(u, v):
    table = FormTable(LEAVES)
    first, second = table.of(u), table.of(v)
    is_stored = u ^ v in (u, v) or len(u ^ v) < 2
    assert (table.known_sum(first, second, 0) >= 0) == is_stored
    total = table.sum(first, second)
    assert total == table.of(u ^ v) == table.known_sum(0, second, first)
    assert columns_of(table, total) == sorted(u ^ v)
    assert table.are_disjoint(first, second) == u.isdisjoint(v)
    assert all(table.has(first, column) == (column in u) for column in u | v)
    if len(u) > 1:
        lower, upper = (columns_of(table, half(first)) for half in (table.lower, table.upper))
        assert lower and upper and lower + upper == sorted(u)


def test_more_columns_than_a_key_has_bits_are_still_told_apart():
    """Some sum of 63 keys of 62 bits is 0, so two forms have the same key."""
    chance, basis, table = random.Random(0), Basis(offset=63), FormTable(LEAVES)
    sums = [basis.add(chance.getrandbits(62) << 63 | 1 << column) for column in range(63)]
    twins = ones(next(vector for vector in sums if vector.bit_length() <= 63))
    assert columns_of(table, table.of(twins)) == twins
    assert columns_of(table, table.of([*twins, 100])) == [*twins, 100]
    assert table.of(twins) == table.of(twins[::-1])
