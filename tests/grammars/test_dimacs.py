import pytest
from hypothesis import given
from hypothesis.strategies import booleans

import xortrans
from tests.support import fuzzing
from tests.support.chance import chances
from xortrans import Xor
from xortrans.files.reading import Text
from xortrans.grammars.dimacs import read_dimacs


@pytest.mark.parametrize(
    "text",
    [
        "p cnf 3 2\n1 -2 0\n2 3 0\n",
        "c\tp = 50\np  cnf   3  2 \nc after the header\n   1   -2   0\nc between\n   2    3   0",
        "p cnf 3 2\n1\n-2\nc inside\n0 2\n3 0\n",
        "p cnf 3 2\n1 -2 0 2 3 0\n%\n0\n\n",
        "1 -2 0 c why\n2 3 0\n",
        "p cnf 1 99\n1 -2 0\n2 3 0\n",
    ],
)
def test_dimacs_as_it_is_written(write, text):
    formula = xortrans.read_formula(write("f", text))
    assert (formula.clauses, formula.variables) == ([(1, -2), (2, 3)], 3)


@pytest.mark.parametrize(
    ("text", "clauses", "warning"),
    [
        ("p cnf 3 2\n1 2 0\n-1 3 0\n0\n", [(1, 2), (-1, 3)], "f:4: this 0 stands after"),
        ("p cnf 2 1\n1 2 0 0\n", [(1, 2)], "f:2: this 0 stands after"),
        ("p cnf 2 1\nx1 2 0\n0\n", [], "f:3: this 0 stands after"),
        ("p cnf 2 2\n1 2 0\n0\n", [(1, 2), ()], ""),
        ("p cnf 0 0\n", [], ""),
        ("p cnf 2 3\n1\n-1 2 0\n-2 0\n", [(1, -1, 2), (-2,)], "f:1: the header declares 3 clauses"),
        ("p cnf 2 1\n1 0\n2 0\n", [(1,), (2,)], "f:1: the header declares 1 clauses"),
        ("p cnf 1 1\n1 2 0\n", [(1, 2)], "uses variable 2"),
        ("p cnf 1\n1 0\n", [(1,)], "no number of clauses"),
        ("p cnf 3 2\nc ind 1 0\np cnf 3 2\n1 2 0\n-1 3 0\n", [(1, 2), (-1, 3)], ""),
        ("p cnf 9 9\np cnf 1 1\n1 0\n", [(1,)], "f:2: a second header, which replaces"),
        ("p cnf 1 1\n1 0\np cnf 1 1\n-1 0\n", [(1,), (-1,)], "f:3: a second header; its"),
        ("p xnf 2 2\nx 1 2 0\n1 0\n", [(1,)], ""),
        ("1 0\n% why\n-1 0\n2 0\n", [(1,)], "f:3: the `%` on line 2 has ended the CNF"),
        ("2 0\nc why\r1 0\n", [(2,), (1,)], "f:2: a carriage return alone"),
        ("c nothing\n", [], "no header and no clause"),
        ("1 0\n0\n", [(1,), ()], "f:2: this 0 is the empty clause"),
    ],
)
def test_a_disagreement_with_the_header_gets_one_warning(write, caplog, text, clauses, warning):
    assert xortrans.read_formula(write("f", text)).clauses == clauses
    assert len(caplog.records) == bool(warning) and warning in caplog.text


@given(chance=chances)
def test_the_layout_and_the_size_of_the_chunks_do_not_matter(chance):
    clauses, xors, text = [], [], ""
    for _ in range(chance.randint(1, 30)):
        top = chance.choice((3, 300, 2 * 10**9))
        literals = [
            chance.choice((1, -1)) * chance.randint(1, top) for _ in range(chance.randint(1, 4))
        ]
        if chance.random() < 0.3:
            xors.append(Xor.of(literals, 1))
            text += chance.choice(("\nx", "\nx ", "\n x\t"))
        else:
            clauses.append(tuple(literals))
        for literal in literals:
            text += str(literal) + chance.choice([" "] * 20 + ["  ", "\t", "\n", "\nc 1 0\n"])
        text += chance.choice(["0\n"] * 9 + ["0 ", "0\r\n", "0 c why\n", "0\n\n"])
    size = chance.choice((1, 7, 100, 10_000))
    chunks = (text[start : start + size].encode() for start in range(0, len(text), size))
    formula = read_dimacs(Text(chunks, "f"), "f")
    assert (formula.clauses, formula.xors) == (clauses, xors)


@given(chance=chances, cut=booleans())
def test_the_counted_size_and_the_ids_are_those_of_the_plain_cnf(chance, cut):
    xors = [
        Xor.of(chance.sample(range(1, 9), chance.randint(0, 7)), chance.getrandbits(1))
        for _ in range(5)
    ]
    formula = xortrans.Formula([(1, 8)], xors, cut=cut)
    plain = list(formula)
    assert plain == list(map(formula.clause, range(1, formula.cnf_clauses + 1)))
    assert formula.cnf_variables == max(abs(x) for clause in plain for x in clause)
    for xor in xors:
        for link in formula.plain.links_of(xor) or [xor]:
            assert list(map(formula.clause, formula.plain.ids_of(link))) == list(link.clauses())


@pytest.mark.parametrize(("step", "is_sparse"), [(1, False), (3, False), (5, True), (9999, True)])
def test_a_formula_is_sparse_if_it_skips_most_numbers(step, is_sparse):
    clauses = [(v, -v, v) for v in range(1, 100_000, step)]
    assert xortrans.Formula(clauses).plain.is_sparse == is_sparse


def test_x_lines_past_the_limit_are_refused_before_they_are_cut(monkeypatch):
    monkeypatch.delattr("xortrans.plain._links")
    formula = xortrans.Formula([(1, 2)], [Xor(tuple(range(1, 50_003)), 1)] * 100)
    with pytest.raises(xortrans.XortransError, match="20,000,001 clauses, past the limit"):
        xortrans.prove(formula)


def test_x_lines_sum_to_one(write):
    formula = xortrans.read_formula(write("f", "x2 3 0\nx-7 1 0\nx 1 1\n2 0\n4 0"))
    assert formula.xors == [Xor((2, 3), 1), Xor((1, 7), 0), Xor((2,), 1)]
    assert formula.clauses == [(4,)]


def test_repeats_and_tautologies_keep_their_ids(write):
    formula = xortrans.read_formula(write("f", "1 1 0\n1 -1 0\n1 1 0\n"))
    assert list(formula) == [(1, 1), (1, -1), (1, 1)]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("1 2", "cut off"),
        ("1 two 0", "expected a number"),
        ("1_0 0", "expected a number"),
        ("2147483648 0", "above the limit"),
        ("b 1 2 0 1 3 0", "BNN"),
        ("p wcnf 1 1", "WCNF"),
        ("p cnf 2 1 1 2 0", "expected `p cnf"),
        ("1 x 2 0", "expected a number"),
        ("x x 2 0", "expected a number"),
        (f"{10**30} 0", "above the limit"),
    ],
)
def test_an_error_has_file_line_and_cause(write, line, cause):
    with pytest.raises(xortrans.XortransError, match=f"^f:2: .*{cause}"):
        xortrans.read_formula(write("f", f"1 0\n{line}\n"))


@pytest.mark.long
@given(chance=chances)
def test_a_damaged_formula_is_refused_or_harmless(chance):
    for _ in range(8):
        fuzzing.damage_is_refused_or_harmless(chance, "cnf")
