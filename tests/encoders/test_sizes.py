"""An encoding's size is known, and refused, before its clauses are made."""

import random
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import xortrans
from xortrans.encoders import ENCODINGS, values
from xortrans.encoders.choosing import Chooser
from xortrans.encoders.constraints import Encoder
from xortrans.errors import LimitError
from xortrans.fresh import FreshVariables

numbers = st.integers(0, 12)
ascending = st.builds(range, numbers, numbers) | st.sets(numbers).map(sorted)


@given(ascending, ascending, st.integers(-3, 20), st.integers(0, 25), st.sampled_from((1, 10**6)))
def test_pairs_are_counted_as_if_they_were_listed(left, right, low, high, many):
    sums = [u + v for u, v in product(left, right) if low <= u + v <= high]
    assert values.count_within(left, right, low, high) == len(sums)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(values, "MANY_SUMS", many)
        assert list(values.sums_within(left, right, low, high, len(sums))) == sorted(set(sums))
    least = values.least_pairs_above(left, right, high)
    assert values.count_least_above(left, right, high) == len(least)


@pytest.mark.parametrize("encoding", ["sequential", "totalizer", "generalized-totalizer"])
def test_a_counter_has_the_size_that_it_predicts(encoding):
    chance = random.Random(encoding)
    for heaviest in [1, 4, 30] * 20:
        terms = [(chance.randint(1, heaviest), v) for v in range(1, chance.randint(2, 9))]
        bound = chance.randrange(sum(a for a, _ in terms))
        counter = Chooser(encoding, 10**6).choose(terms, bound, bound).make()
        assert len(counter.build(FreshVariables(9)) + counter.at_most(bound)) == counter.size


@pytest.mark.parametrize("encoding", ["auto", *ENCODINGS])
def test_no_clause_is_made_of_constraints_that_pass_the_limit_together(
    write, monkeypatch, encoding
):
    monkeypatch.setattr(Encoder, "_build", None)
    row = "".join(f"+1 x{v} " for v in range(1, 11)) + ">= 5 ;\n"
    with pytest.raises(LimitError, match=r"at constraint \d\d,.* limit of 2,000 clauses"):
        xortrans.encode(write("f.opb", row * 99), encoding=encoding, max_clauses=2000)
