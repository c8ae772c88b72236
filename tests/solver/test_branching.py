"""Branch and bound against brute force, with CaDiCaL kept out of it."""

import io
import math
import random
from contextlib import contextmanager

import numpy as np
import pytest
from hypothesis import given, settings

import xortrans
from benchmarks.counting_formulas import PROBLEMS
from tests.support import symmetric
from tests.support.chance import chances
from tests.support.data import needs_data, records
from tests.support.problems import Drawn, assert_solved, conclusions, random_problem
from xortrans import budgets
from xortrans.api.inputs import read_problem
from xortrans.checkers.constraints import Constraint
from xortrans.checkers.cutting_planes import evaluate
from xortrans.checkers.pb_syntax import Literals
from xortrans.deadline import OutOfTime
from xortrans.problem import Inequality
from xortrans.reasoning.linear import tree
from xortrans.reasoning.linear.cuts import best_cut
from xortrans.reasoning.linear.matrix import Matrix
from xortrans.reasoning.linear.program import Program, columns_of
from xortrans.solver.optimiser import optimising
from xortrans.solver.optimiser.branching import Branching
from xortrans.solver.optimiser.optimising import Optimiser


@contextmanager
def tree_alone():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(optimising, "_is_heavy", lambda _: True)
        patch.setattr(Optimiser, "_count", lambda *_: None)
        patch.setattr(Optimiser, "_suits_tree", lambda _: True)
        patch.setattr(budgets, "BRANCHING_PER_HEAVY_TERM", math.inf)
        patch.setattr(Optimiser, "_begin_questions", None)
        yield patch


def with_a_row(drawn):
    """`prove` starts no tree on a problem that has neither a constraint nor a cost."""
    drawn.variables += 1
    drawn.constraints.append(([(1, drawn.variables)], ">=", 1))
    return drawn


def drawn_from(chance):
    if chance.random() < 0.4:
        return with_a_row(random_problem(chance, (1, 3, 8, 1000, 10**11)))
    cost, constraints = chance.choice(list(PROBLEMS.values()))(chance.randint(4, 9), chance)
    top = max(abs(x) for terms in [cost, *[c[0] for c in constraints]] for _, x in terms)
    if top > 10:
        return drawn_from(chance)
    drawn = Drawn(top, constraints, "min", cost)
    if chance.random() < 0.3 and (best := drawn.optimum()) is not None:
        return Drawn(top, [*constraints, (cost, "<=", best - chance.randrange(2))])
    return drawn


def solved_in_any_way(chance):
    with tree_alone() as patch:
        patch.setattr(tree, "CUT_ROUNDS", chance.choice((0, 50)))
        patch.setattr(budgets, "HEAVY_BRANCHING", chance.choice((300, 3000, 10**6, 10**6)))
        assert_solved(drawn_from(chance))


@settings(max_examples=20)
@given(chances)
def test_the_answer_is_that_of_brute_force(chance):
    solved_in_any_way(chance)


@pytest.mark.long
@settings(max_examples=250)
@given(chances)
def test_many_answers_are_those_of_brute_force(chance):
    solved_in_any_way(chance)


@settings(max_examples=8)
@given(chances)
def test_the_tree_follows_broken_symmetries(chance):
    pytest.importorskip("igraph")
    problem = symmetric.problem(chance)
    cost = problem.objective.terms if problem.objective else ()
    constraints = [(terms, ">=", degree) for terms, degree in problem.inequalities]
    with tree_alone():
        assert_solved(with_a_row(Drawn(problem.variables, constraints, "min", cost)), symmetry=True)


@settings(max_examples=10)
@given(chances)
def test_no_answer_rests_on_highs(chance):
    noise = np.random.default_rng(chance.getrandbits(32))
    with tree_alone() as patch:
        for name in ("duals", "ray"):
            patch.setattr(Program, name, lambda self: noise.random(len(self.units)) ** 4)
        patch.setattr(Program, "point", lambda self: noise.integers(3, size=len(self._lower)) / 2)
        assert_solved(drawn_from(chance))


def test_a_cut_is_what_a_checker_derives():
    chance, cuts = random.Random(0), 0
    for _ in range(300):
        heaviest = chance.choice((3, 30, 10**12))
        terms = [(chance.randint(1, heaviest), chance.choice((v, -v))) for v in range(1, 7)]
        row = Inequality(tuple(terms), chance.randint(1, sum(a for a, _ in terms)))
        point = [chance.choice((0, 1, chance.random())) for _ in terms]
        values = np.array([value for x in point for value in (x, 1 - x)])
        if cut := best_cut(Matrix(columns_of([terms]), [(1, row)]), 0, values):
            words = cut.derivation.text.split()
            assert evaluate(words, lambda _, row=row: as_constraint(row), Literals({})) == (
                as_constraint(cut.inequality)
            )
            cuts += 1
    assert cuts > 50


def as_constraint(inequality):
    return Constraint({x: a for a, x in inequality.terms}, inequality.degree)


def test_a_timeout_in_the_tree_leaves_the_bound_of_the_cuts(write):
    def time_out(*_):
        raise OutOfTime

    cost, constraints = PROBLEMS["knapsack, five rows"](30, random.Random(1))
    opb = write("f.opb", Drawn(30, constraints, "min", cost).text())
    optimum = xortrans.prove(opb).objective
    with tree_alone() as patch:
        patch.setattr(Branching, "_advance", ten_nodes)
        patch.setattr(Branching, "_ask_highs", time_out)
        answer = xortrans.prove(opb, stream := io.BytesIO())
    assert 1.05 * optimum < answer.lower < optimum
    upper = "INF" if answer.upper is None else answer.upper
    assert conclusions(opb, stream.getvalue()) == {f"{answer.lower} <= objective <= {upper}"}


def ten_nodes(branching, _):
    while branching.tree.nodes < 10:
        next(branching._steps)


@needs_data
@pytest.mark.parametrize(
    "path", records("reports/knapsack.opb") + records("reports/public/[ap]*.opb")
)
def test_real_problems_get_their_known_answers(path):
    answer = xortrans.prove(path, stream := io.BytesIO(), timeout=120)
    optimum = {"knapsack": -16628, "p0291": 7_609_041, "air01.0.s": None}[path.stem]
    assert answer.objective == optimum
    assert all(row.holds(set(answer.model)) for row in read_problem(path).inequalities)
    expected = f"{optimum} <= objective <= {optimum}" if optimum else "satisfiable"
    assert conclusions(path, stream.getvalue()) == {expected}
