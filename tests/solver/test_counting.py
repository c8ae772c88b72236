import io
import logging
import random
import subprocess
import sys
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from pysat.card import CardEnc, EncType
from pysat.solvers import Solver

import xortrans
from benchmarks.counting_formulas import chessboard, pigeonhole, shuffled
from tests.support.chance import chances
from tests.support.data import needs_data, records
from tests.support.inputs import SAMPLES
from tests.support.judges import assert_accepted, installed, proved, verdict_on
from xortrans import Formula, Summary
from xortrans.deadline import OutOfTime, time_limit
from xortrans.reasoning.counting import argument as counting
from xortrans.reasoning.counting.cardinality import Recovery, Subsets, simplified
from xortrans.reasoning.counting.proving import refute_by_counting
from xortrans.writers.pb import PbWriter


def is_refuted(clauses):
    """By counting alone. The checkers must accept what it writes."""
    formula, stream = Formula(clauses), io.BytesIO()
    if (ending := refute_by_counting(formula, True)) is None:
        return False
    out = PbWriter(stream, formula.cnf_clauses)
    ending(out, lambda reference: -reference)
    out.finish(True)
    assert_accepted(formula, stream.getvalue(), Summary(0, 0, 0, 0, True, "", "pb"))
    return True


def random_clauses(chance, width, variables, count):
    return [
        [chance.choice((v, -v)) for v in chance.sample(range(1, variables + 1), width)]
        for _ in range(count)
    ]


def both_ways(literals, bound, top):
    """At most `bound`, by a counter whose every output is defined as an equivalence."""
    clauses, before = [], []
    for x in literals:
        after = list(range(top + 1, top + 1 + min(len(before) + 1, bound + 1)))
        top = after[-1]
        for j, s in enumerate(after):
            same, lower = before[j : j + 1], before[j - 1 : j] if j else []
            clauses += [[-a, s] for a in same] + [[-x, *[-a for a in lower], s]]
            clauses += [[-s, *same, x]] + [[-s, a] for a in lower]
        before = after
    return clauses + [[-s] for s in before[bound:]], top


def at_most(chance, literals, bound, top):
    kinds = ["direct", "seqcounter", "both"] + ["ladder", "bitwise"] * (bound == 1)
    kind = chance.choice(kinds)
    if kind == "direct":
        return list(combinations([-x for x in literals], bound + 1)), top
    if kind == "both":
        return both_ways(literals, bound, top)
    cnf = CardEnc.atmost(literals, bound, top, encoding=getattr(EncType, kind))
    return cnf.clauses, max(top, cnf.nv)


@pytest.mark.parametrize(
    ("holes", "encoding", "capacity"),
    [
        (12, "direct", 1),
        (4, "direct", 3),
        (30, "seqcounter", 1),
        (6, "seqcounter", 2),
        (4, "seqcounter", 7),
        (9, "ladder", 1),
        (21, "bitwise", 1),
    ],
)
def test_pigeons_are_counted_under_any_names_and_signs(holes, encoding, capacity):
    chance = random.Random(holes)
    assert is_refuted(shuffled(pigeonhole(holes, encoding, capacity), chance))
    assert not is_refuted(shuffled(pigeonhole(holes, encoding, capacity, excess=0), chance))


def test_the_chessboard_is_counted():
    assert is_refuted(shuffled(chessboard(10), random.Random(1)))


@settings(max_examples=25)
@given(chances)
def test_rows_that_want_more_than_the_columns_allow_are_refuted(chance):
    height, width = chance.randint(3, 6), chance.randint(3, 6)
    wanted = [chance.randint(1, width - 1) for _ in range(height)]
    allowed = [chance.randint(1, height - 1) for _ in range(width)]
    clauses, top = [], height * width
    for i, least in enumerate(wanted):
        row = [-(i * width + j + 1) for j in range(width)]
        own, top = at_most(chance, row, width - least, top)
        clauses += own
    for j, most in enumerate(allowed):
        own, top = at_most(chance, list(range(j + 1, height * width + 1, width)), most, top)
        clauses += own
    with Solver(bootstrap_with=clauses) as solver:
        assert is_refuted(shuffled(clauses, chance)) != solver.solve()


@settings(max_examples=60)
@given(chances)
def test_every_recovered_count_follows_from_the_clauses(chance):
    clauses = [c for w, n in ((1, 1), (2, 9), (3, 12)) for c in random_clauses(chance, w, 8, n)]
    clauses = chance.sample(clauses, chance.randint(8, len(clauses)))
    [literals] = random_clauses(chance, chance.randint(3, 6), 8, 1)
    clauses += list(combinations(literals, chance.randint(2, 4)))[chance.random() < 0.3 :]
    clauses += [[1, 1, 2], [3, -3, 4]]
    recovery = Recovery(simplified(enumerate(map(tuple, clauses), 1)))
    counts = [*recovery.subsets(), *recovery.ladders(), *recovery.hidden_cliques({1, 2, 3, -4, -5})]
    for true in map(set, product(*[(v, -v) for v in range(1, 9)])):
        if not any(map(true.isdisjoint, clauses)):
            assert not any(map(true.isdisjoint, recovery.clauses))
            assert all(len(true.intersection(c.literals)) >= c.degree for c in counts)
    is_refuted(clauses)


def test_a_count_among_many_other_clauses_is_found():
    chance = random.Random(2)
    noise = random_clauses(chance, 3, 2000, 6000)
    apart = [[x + 200 if x > 0 else x - 200 for x in clause] for clause in noise]
    assert is_refuted(shuffled([*apart, *pigeonhole(12)], chance))


def test_units_are_propagated_first():
    guarded = [[*clause, 99] for clause in pigeonhole(6)]
    assert is_refuted([*guarded, [98], [-98, -99]])
    assert not is_refuted(guarded)


def test_equalities_that_contradict_modulo_two_are_refuted():
    edges = list(combinations(range(7), 2))
    clauses = []
    for point in range(7):
        own = [x for x, edge in enumerate(edges, 1) if point in edge]
        clauses += [*combinations(own, 4), *combinations([-x for x in own], 4)]
    assert is_refuted(clauses)


def test_the_four_clauses_of_the_slides_give_two_of_four():
    formula = xortrans.read_formula(SAMPLES / "four-clauses.cnf")
    assert Recovery(simplified(enumerate(formula, 1))).subsets() == [Subsets((1, 2, 3, 4), 3)]
    for checker in ("built-in", *installed("pb")):
        assert xortrans.check(formula, SAMPLES / "four-clauses.pbp", checker=checker)
        wrong = (SAMPLES / "four-clauses.pbp").read_bytes().replace(b">= 2", b">= 3")
        assert not verdict_on(formula, wrong, checker)


@pytest.mark.parametrize("to", ["drat", "lrat"])
def test_a_clausal_proof_comes_from_the_search_with_a_word_of_advice(caplog, to):
    with caplog.at_level(logging.WARNING):
        assert proved(Formula(pigeonhole(4, excess=0)), to=to).model
        assert not caplog.messages
        assert proved(Formula(pigeonhole(4)), to=to).summary.refutation
    [advice] = caplog.messages
    assert "--to pb" in advice


def test_prove_counts():
    assert proved(Formula(pigeonhole(14)), to="pb", timeout=60).summary.added == 15


def test_a_large_formula_without_counts_is_only_sampled(monkeypatch):
    seen = []
    monkeypatch.setattr(counting, "Recovery", lambda c: seen.append(len(c)) or Recovery(c))
    assert not is_refuted(random_clauses(random.Random(3), 3, 5000, 21000))
    assert 0 < sum(seen) < 2000


def test_the_lp_solver_is_loaded_only_for_a_program_worth_solving():
    code = """
import sys, xortrans
from benchmarks.counting_formulas import pigeonhole
for excess in (0, 1):
    xortrans.prove(xortrans.Formula(pigeonhole(5, excess=excess)), to="pb")
    print("highspy" in sys.modules)
"""
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, cwd=SAMPLES.parent)
    assert result.stdout.split() == [b"False", b"True"]


def test_counting_heeds_the_deadline():
    with pytest.raises(OutOfTime), time_limit(0):
        refute_by_counting(Formula(pigeonhole(5)), True)


@needs_data
@pytest.mark.parametrize("path", records("counting/*.cnf"))
def test_real_formulas_are_counted_also_with_flipped_signs(path):
    clauses = xortrans.read_formula(path).clauses
    assert is_refuted(clauses)
    assert is_refuted(shuffled(clauses, random.Random(4)))


@pytest.mark.long
def test_forty_holes():
    formula = Formula(shuffled(pigeonhole(40), random.Random(5)))
    assert proved(formula, to="pb", timeout=60).status == "UNSATISFIABLE"
