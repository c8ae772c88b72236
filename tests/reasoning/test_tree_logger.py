"""A plain search over random clauses and inequalities, whose proof a checker judges."""

import io

from hypothesis import given, settings

from tests.support import symmetric
from tests.support.chance import chances
from xortrans.problem import Inequality, Problem
from xortrans.reasoning.branching.logger import TreeLogger
from xortrans.writers.pb import ProblemWriter


def refute(problem, tree, out, true, chance):
    """The facts that conflict under the decisions `true`."""
    for id, (terms, degree) in enumerate(problem.inequalities, 1):
        if sum(a for a, x in terms if -x not in true) < degree:
            return [tree.weighted_sum([(3, id)]) if chance.getrandbits(1) else tree.known(id)]
    if chance.random() < 0.05:
        out.append(*tree.take())
        out.kept.append(out.propagated([], 0))
        tree.skip(1)
    facts = []
    for literal in (len(true) + 1, -len(true) - 1):
        tree.decide(literal)
        below = refute(problem, tree, out, true | {literal}, chance)
        if len(below) == 1:
            facts.append(tree.close_leaf(below[0]))
        else:
            for fact in below:
                tree.need(fact)
            facts.append(tree.close())
    return facts


@settings(max_examples=4)
@given(chances)
def test_a_tree_is_a_proof(chance):
    terms = [(2 * chance.randint(1, 5), v) for v in range(1, 10)]
    half = Inequality.of(terms, sum(a for a, _ in terms) // 2 | 1)
    problem = Problem([half, half.reversed()], 9)
    text, tree = io.BytesIO(), TreeLogger()
    out = ProblemWriter(text, problem)
    out.kept = []
    for fact in refute(problem, tree, out, frozenset(), chance):
        tree.need(fact)
    tree.close()
    out.append(*tree.take())
    contradiction = out.last_id
    if out.kept:
        out.delete(out.kept)  # A checker rejects this if the tree has deleted one.
    out.conclude(f"UNSAT : {contradiction}")
    assert "UNSAT" in symmetric.conclusion(problem, text.getvalue()).upper()
