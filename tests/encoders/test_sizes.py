"""An encoding's size is known, and refused, before its clauses are made."""

import math
import random
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import xortrans
from xortrans.encoders import ENCODINGS, counter, values
from xortrans.encoders.choosing import Chooser
from xortrans.encoders.constraints import Encoder
from xortrans.encoders.generalized_totalizer import GeneralizedTotalizer
from xortrans.encoders.sketching import PRIME, Sketcher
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
        plan = Chooser(encoding, 10**6).choose(terms, bound, bound).make()
        assert len(plan.build(FreshVariables(9)) + plan.at_most(bound)) == plan.size


weights = st.builds(
    lambda leading, shift, rest: (leading << shift) + rest,
    st.integers(1, 5),
    st.sampled_from((0, 0, 59, 61, 64, 200)),
    st.integers(0, 3),
)


@given(st.lists(st.tuples(weights, st.booleans()), min_size=2, max_size=10), numbers, numbers)
def test_a_sketch_counts_no_more_clauses_than_there_are(picks, above, below):
    """The bounds lie beside a sum that occurs, where rounding matters."""
    ordered = sorted(weight for weight, _ in picks)
    occurring = sum(weight for weight, is_picked in picks if is_picked)
    high = min(max(0, occurring + above - 6), sum(ordered) - 1)
    low = max(0, high - below)
    terms = [(weight, variable) for variable, weight in enumerate(ordered, 1)]
    plan = GeneralizedTotalizer(terms, low, high, math.inf)
    sketcher = Sketcher(sum(ordered) - low, high, math.inf)
    for sketch, node in zip(sketcher.sketch_halves(ordered), plan.root):
        assert set(sketch.remainders.tolist()) <= {value % PRIME for value in node.values}
    assert sketcher.size <= plan.size


@pytest.mark.parametrize(("count", "bits"), [(40, 70), (40, 3000), (76, 40)])
def test_large_weights_are_refused_before_their_many_sums_are_made(monkeypatch, count, bits):
    def few_sums(left, right, low, high, pairs):
        assert pairs < values.MANY_SUMS
        return values.sums_within(left, right, low, high, pairs)

    monkeypatch.setattr(counter, "sums_within", few_sums)
    chance = random.Random(count)
    terms = [(chance.getrandbits(bits), v) for v in range(1, count + 1)]
    half = sum(weight for weight, _ in terms) // 2
    with pytest.raises(LimitError, match="limit of 3,000,000 clauses"):
        Chooser("generalized-totalizer", 3_000_000).choose(terms, half, half)


@pytest.mark.parametrize("encoding", ["auto", *ENCODINGS])
def test_no_clause_is_made_of_constraints_that_pass_the_limit_together(
    write, monkeypatch, encoding
):
    monkeypatch.setattr(Encoder, "_build", None)
    row = "".join(f"+1 x{v} " for v in range(1, 11)) + ">= 5 ;\n"
    with pytest.raises(LimitError, match=r"at constraint \d\d,.* limit of 2,000 clauses"):
        xortrans.encode(write("f.opb", row * 99), encoding=encoding, max_clauses=2000)
