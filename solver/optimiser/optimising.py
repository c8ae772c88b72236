"""Decide a pseudo-Boolean problem, and find its optimum: the pipeline's stages for an OPB file.

Two searches take turns, each with twice the work of its last. One asks CaDiCaL questions about the
encoded problem, and is the better where XORs or clauses matter. The other is branch and bound with
a linear program, the better where weights do. They share the best solution.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import cache, partial
from itertools import count
from typing import TYPE_CHECKING

from xortrans import budgets
from xortrans.encoders.constraints import Encoder
from xortrans.encoders.ledger import Premise
from xortrans.errors import XortransError
from xortrans.fresh import FreshVariables
from xortrans.problem import Numbered, Problem, Term
from xortrans.progress import track
from xortrans.reasoning.counting.proving import argue_about, write_argument, write_bound
from xortrans.reasoning.counting.relaxation import Certificate
from xortrans.reasoning.xors.gauss import OutOfBudget, small_contradiction
from xortrans.solver.optimiser.parities import Parities
from xortrans.solver.optimiser.questions import Questions
from xortrans.solver.optimiser.standing import BoundsListener, Standing
from xortrans.writers.opening import Opening
from xortrans.writers.pb import PbWriter, magnitude

if TYPE_CHECKING:
    from xortrans.solver.optimiser.branching import Branching

#: A sum is heavy if its terms differ in weight, and weigh more than this together. Then CaDiCaL is
#: slow, and the linear program comes first.
LIGHT_SUM = 100
#: Where no sum is heavy, CaDiCaL has this many turns before the tree has one.
HEAD_START = 3
#: The tree computes in 64 bits, and needs room for its factors.
TREE_MAGNITUDE = 2**52

#: Writes derived constraints, with new variables from its second argument, and returns those that
#: the search should have, each after its id. Before it stand only the problem and, if that has an
#: objective, the bound of the best solution; so no solution has to satisfy what it derives. After
#: it come only `pol` and `rup` lines, and `red` lines that define new variables.
Preamble = Callable[[PbWriter, FreshVariables], Sequence[Numbered]]


class Optimiser:
    """A `pipeline.Attempt`. A deadline may end it at any point, and `standing` is still proved."""

    def __init__(
        self,
        problem: Problem,
        encoding: str,
        limit: int,
        *,
        preamble: Preamble | None = None,
        start: Collection[int] | None = None,
        on_bounds: BoundsListener | None = None,
    ) -> None:
        """`start` is the true variables of a known solution. It need not set the XORs' slack."""
        self.standing = Standing(problem, on_bounds)
        self.variables = FreshVariables(problem.variables)
        self._encoder = Encoder(encoding, self.variables, limit)
        self._is_encoding_given = encoding != "auto"
        self._preamble, self._start = preamble, start
        self._inequalities = list(enumerate(problem.inequalities, 1))
        self._questions: Questions | None = None
        self._branching: Branching | None = None
        self._has_counted = False
        #: In the sums that are heavy.
        self._heavy_terms = 0
        #: The relaxation's bound, and the sum of its rows.
        self._prices: tuple[Certificate, Premise] | None = None

    def eliminate(self, found: list[str]) -> bool:
        standing = self.standing
        self._parities = parities = Parities(self._inequalities, standing.cost, self.variables)
        found.append(f"{len(parities.xors):,} XORs")
        if self._start is not None and not standing.accept(parities.with_slack(set(self._start))):
            raise XortransError("the known solution is none", standing.problem.source)
        try:
            if (indices := small_contradiction(parities.xors, budgets.ELIMINATION)) is not None:
                found.append(f"{len(indices):,} of them contradict")
                standing.refute(partial(parities.prove, indices=indices, clause=()))
        except OutOfBudget:
            budgets.ran_out("ELIMINATION")
        return standing.is_settled

    def count(self, found: list[str]) -> bool:
        """Most light problems take less time than loading HiGHS, so they count only later."""
        sums = [self.standing.cost, *[terms for _, (terms, _) in self._plain_inequalities()]]
        self._heavy_terms = sum(map(len, filter(_is_heavy, sums)))
        if _is_heavy(self.standing.cost) or (self._heavy_terms and self._suits_tree()):
            self._count(found)
        else:
            found.append("put off until after a short search")
        return self.standing.is_settled

    def simplify(self, found: list[str]) -> bool:
        found.append("only for a CNF")
        return False

    def break_symmetry(self, found: list[str]) -> bool:
        if not self._preamble:
            found.append("not asked for")
            return False
        # A deadline may end the preamble, whose lines must then stay out of the proof.
        opening = Opening(self.standing.opening.writer.last_id)
        derived = self._preamble(opening.writer, self.variables)
        self.standing.opening = opening
        found.append(f"{len(derived):,} constraints")
        if derived:
            self._inequalities += derived
            # A variable that these mention is no longer slack.
            self._parities = Parities(self._inequalities, self.standing.cost, self.variables)
        return False

    def search(self, found: list[str]) -> bool:
        standing, has_tree = self.standing, self._suits_tree()
        work = budgets.HEAVY_BRANCHING if self._heavy_terms else budgets.LIGHT_BRANCHING
        if self._is_encoding_given:
            self._begin_questions(found)
        for turn in track(count(), "solving"):
            if turn and not self._has_counted:
                self._count(found)
            if has_tree and (self._heavy_terms or turn >= HEAD_START):
                self._branch(work, found)
            lower = standing.lower
            if not has_tree or work >= budgets.BRANCHING_PER_HEAVY_TERM * self._heavy_terms:
                self._ask(turn, has_tree, found)
            if standing.is_settled:
                break
            # Where CaDiCaL proves more than the relaxation, the tree is unlikely to be the quicker.
            if self._heavy_terms or not turn or standing.lower == lower:
                work *= 2
        return True

    def close(self) -> None:
        for search in (self._questions, self._branching):
            if search:
                search.close()

    def _plain_inequalities(self) -> list[Numbered]:
        return [pair for pair in self._inequalities if pair[0] not in self._parities.replaced]

    def _count(self, found: list[str]) -> None:
        self._has_counted, standing = True, self.standing
        if (argument := argue_about(self._plain_inequalities(), standing.cost)) is None:
            found.append("no counting argument")
            return
        total = cache(partial(write_argument, argument=argument))
        certificate = argument.certificate
        if certificate is None or certificate.bound is None:
            found.append("the counts contradict")
            standing.refute(total)
            return
        self._prices = certificate, total
        if self._questions:
            self._questions.costs.price(*self._prices)
        standing.accept(self._parities.with_slack(set(certificate.guess)))
        standing.raise_lower(
            certificate.bound, lambda out: write_bound(out, certificate, total(out))
        )
        found.append("the relaxation bounds the optimum")

    def _suits_tree(self) -> bool:
        """A linear program sees nothing in XORs, and little in clauses without a cost."""
        stated, cost = self.standing.problem.inequalities, self.standing.cost
        if 2 * len(self._parities.replaced) >= len(stated):
            return False
        if not cost and all(inequality.degree <= 1 for inequality in stated):
            return False
        total = sum([magnitude(row) for _, row in self._inequalities]) + sum([a for a, _ in cost])
        return total < TREE_MAGNITUDE

    def _branch(self, work: int, found: list[str]) -> None:
        if self.standing.is_settled:
            return
        if self._branching is None:
            from xortrans.solver.optimiser.branching import Branching

            self._branching = Branching(self.standing, self._inequalities)
        self._branching.take_turn(work)
        if self.standing.is_settled:
            found.append(f"settled by branch and bound in {self._branching.tree.nodes:,} nodes")

    def _ask(self, turn: int, has_tree: bool, found: list[str]) -> None:
        if self.standing.is_settled:
            return
        questions = self._questions or self._begin_questions(found)
        questions.take_turn(budgets.FIRST_CONFLICTS << turn, turn > 0 and not has_tree)
        if self.standing.is_settled:
            found.append(f"settled by CaDiCaL in turn {turn + 1}")

    def _begin_questions(self, found: list[str]) -> Questions:
        self._encoder.encode(self._plain_inequalities())
        found.append(f"{len(self._encoder.ledger.clauses):,} clauses")
        self._questions = Questions(self.standing, self._parities, self._encoder)
        if self._prices:
            self._questions.costs.price(*self._prices)
        return self._questions


def _is_heavy(terms: Sequence[Term]) -> bool:
    weights = [a for a, _ in terms]
    return sum(weights) > LIGHT_SUM and min(weights) < max(weights)
