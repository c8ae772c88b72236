"""The T-translation of Philipp and Rebola-Pardo, "DRAT Proofs for XOR Reasoning".

Every XOR is a chain of ternary XORs over the partial sums of its variables, all in one order. A
premise is split by halving, for 2 to 5 times 2^(l/2) clauses. An addition, the lift, walks down
the order and carries one lemma: the partial sums of X, Y and X + Y add up to a constant. A variable
of one operand is a flip, and a variable of both a contraction: at most 8 clauses a variable,
against the paper's 36. Where one operand has not started or has ended, the result shares the
other's links.
"""

from __future__ import annotations

from collections.abc import Sequence

from xortrans.translators.clausal import Clausal, Tree, conversion_length
from xortrans.translators.moves.chain import halve
from xortrans.translators.moves.piece import Piece
from xortrans.translators.planning.measures import Addition, additions, clause_steps, total_u
from xortrans.translators.planning.task import Task
from xortrans.xor import NOTHING, Xor

#: The estimate is rough for additions up to this u, so a record of them is always counted.
NARROW_U = 12


def lift_length(addition: Addition) -> int:
    """A contraction costs 4 beside a flip and 8 beside another. The ends of a chain need less."""
    u, d, head, tail, _, _ = addition
    return max(4 if d < 3 else 8, 8 * (u - head - tail) - 3 * (u - d) - 6)


class Split(Clausal):
    """A tree has one piece, the direct encoding, or a link for each variable but the outer two."""

    name = "split"
    counted_u = 2_000_000

    @classmethod
    def estimate(cls, task: Task) -> int:
        return conversion_length(task) + additions(task).total(lift_length) + clause_steps(task)

    @classmethod
    def is_quick_to_count(cls, task: Task) -> bool:
        return total_u(task) <= cls.counted_u + NARROW_U * additions(task).count

    def combine(self, operands: Sequence[Tree], xor: Xor, clauses: int) -> list[Piece]:
        if not operands:
            return []
        result = operands[0]
        for count, operand in enumerate(operands[1:], 2):
            previous = result
            result = self.add_two(previous, operand, clauses if count == len(operands) else 0)
            if count > 2:
                self.release(previous)
        return result.pieces if len(operands) > 1 else self.prover.hold(result.pieces)

    def add_two(self, left: Tree, right: Tree, clauses: int) -> Tree:
        prover = self.prover
        xor = left.xor ^ right.xor
        if xor == NOTHING:
            return Tree(xor, [])
        links: dict[int, list[Piece]] = {0: []}
        for tree in (left, right):
            order = tree.xor.variables
            if len(tree.pieces) == 1 and len(order) > 3:
                tree.pieces = halve(prover, tree.pieces[0], order)
            places = order[1:-1] or order[-1:] or (0,)
            links.update((variable, []) for variable in order if variable not in links)
            for variable, piece in zip(places, prover.hold(tree.pieces)):
                links[variable].append(piece)
        self._gather_late_links(links, xor)
        walk = sorted(links)
        inner = set(xor.variables[1:-2])
        surviving = {0, *xor.variables}
        carry = xor.variables[0] if xor.variables else 0
        chain: list[Piece] = []
        lemma: list[Piece] = []
        has_cycle = False
        for place, variable in enumerate(walk):
            if variable not in surviving:
                # One open case split rides along in the next move for 4 clauses; two do not pay.
                if has_cycle:
                    lemma = [prover.add(lemma)]
                has_cycle = bool(lemma)
            lemma += links.pop(variable, ())
            if variable not in inner:
                continue
            if len(chain) == len(inner) - 1 and len(walk) - place <= 4:
                # The last flip can yield the last link as well.
                lemma += [piece for later in walk[place + 1 :] for piece in links.pop(later)]
                surviving.update(walk)
            if lemma or not carry or carry == variable:
                carry, link, rest = prover.factor(lemma, (carry, variable))
                lemma = [rest] if rest.variables or rest.parity else []
            else:
                link = prover.define((carry, variable))
                carry, lemma = link.variables[0], prover.hold([link])
            chain.append(link)
            has_cycle = False
        return Tree(xor, [*chain, prover.add(lemma)])

    def _gather_late_links(self, links: dict[int, list[Piece]], xor: Xor) -> None:
        """Sum the links past the result's last one from the far end, where the lemma is narrow."""
        if len(xor.variables) < 2:
            return
        late = sorted([variable for variable in links if variable > xor.variables[-2]])
        if len(late) <= 4:
            return
        lemma: list[Piece] = []
        for count, variable in enumerate(reversed(late)):
            lemma += links.pop(variable)
            if count % 2 and lemma:
                lemma = [self.prover.add(lemma)]
        links[late[0]] = lemma


STRATEGY = Split
