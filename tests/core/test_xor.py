from itertools import product

from hypothesis import given
from hypothesis import strategies as st

from xortrans import Formula, Xor
from xortrans.xor import ruled_out, ruling_out

literals = st.lists(st.integers(-5, 5).filter(bool), max_size=8)
parities = st.integers(0, 1)
ASSIGNMENTS = [set(signs) for signs in product(*[(v, -v) for v in range(1, 6)])]


def models(clauses):
    clauses = list(clauses)
    return [true for true in ASSIGNMENTS if all(true.intersection(c) for c in clauses)]


@given(literals, parities)
def test_the_encoding_has_the_models_of_the_literals_as_written(written, parity):
    expected = [t for t in ASSIGNMENTS if sum(x in t for x in written) % 2 == parity]
    assert models(Xor.of(written, parity).clauses()) == expected


@given(literals, parities, literals)
def test_implies_agrees_with_the_models(written, parity, clause):
    xor = Xor.of(written, parity)
    assert xor.implies(clause) == all(t.intersection(clause) for t in models(xor.clauses()))


@given(literals, literals, parities)
def test_a_sum_is_the_xor_of_all_literals(left, right, parity):
    assert Xor.of(left, parity) ^ Xor.of(right, 1) == Xor.of(left + right, parity ^ 1)


def test_a_cut_xor_keeps_its_models_on_the_users_variables():
    xor = Xor.of(range(1, 6), 1)
    formula = Formula([], [xor])
    assert (formula.cnf_variables, formula.cnf_clauses) == (7, 12)
    assert [formula.clause(id) for id in range(1, 13)] == list(formula)
    extended = [true | set(more) for true in ASSIGNMENTS for more in product((6, -6), (7, -7))]
    satisfying = [true for true in extended if all(true.intersection(c) for c in formula)]
    assert [true - {6, -6, 7, -7} for true in satisfying] == models(xor.clauses())


def test_a_clause_of_all_the_variables_names_the_assignment_that_it_rules_out():
    variables = tuple(range(2, 120, 2))
    for assignment in (0, 5, 2**59 - 1):
        assert ruled_out(variables, ruling_out(variables, assignment)[::-1]) == assignment
    for clause in ((1, 2), (1, 1, 3), (1, -1, 2), (1, 2, 4), (4, 5, 6)):
        assert ruled_out((1, 2, 3), clause) == -1
