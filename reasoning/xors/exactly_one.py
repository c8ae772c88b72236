"""Exactly-one constraints, and the XORs that they imply.

Such a constraint is a clause of which each literal makes the others false through binary clauses.
That covers the pairwise, sequential, ladder, commander, product and bitwise encodings.

Its literals sum to 1, but that XOR has 2^(n-1) clauses. So a new variable y is defined as the sum.
If one literal is true, the others are false, and the definition gives y. One is true, so y is. That
takes 2n + 4 steps, each with about n hints.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from xortrans import budgets
from xortrans.formula import Formula
from xortrans.reasoning.hints.ordering import follow_hints
from xortrans.reasoning.xors.gates import Implications
from xortrans.step import Reference, Rule, Step, cited_steps
from xortrans.xor import Clause, Xor


class ExactlyOne(NamedTuple):
    reference: Reference
    literals: Clause

    @property
    def xor(self) -> Xor:
        return Xor.of(self.literals, 1)

    def exclusions(self, implications: Implications) -> list[list[Reference]]:
        """For each literal, the binary clauses by which it makes the others false."""
        negated = {-x for x in self.literals}
        return [_exclusion(x, negated, implications)[0] for x in self.literals]


def find_exactly_ones(
    clauses: Iterable[tuple[Reference, Clause]], implications: Implications, size: int
) -> Iterator[ExactlyOne]:
    """`size` is the number of the formula's clauses."""
    steps_left = budgets.IMPLICATIONS + budgets.IMPLICATIONS_PER_CLAUSE * size
    for reference, clause in clauses:
        if len(clause) < 3 or not all(map(implications.__contains__, clause)):
            continue
        if len(set(map(abs, clause))) < len(clause):
            continue
        negated = {-x for x in clause}
        for literal in clause:
            if len(implications[literal].keys() & negated) == len(clause) - 1:
                continue
            if steps_left < 0:
                break
            path, steps = _exclusion(literal, negated, implications)
            steps_left -= steps
            if steps_left < 0:
                budgets.ran_out("IMPLICATIONS")
            if not path:
                break
        else:
            yield ExactlyOne(reference, clause)


def _exclusion(
    literal: int, negated: set[int], implications: Implications
) -> tuple[list[Reference], int]:
    """A breadth-first search. Returns its clauses, or none if it fails, and its steps."""
    wanted = negated - {-literal}
    direct = implications[literal]
    if direct.keys() >= wanted:
        return sorted([direct[x] for x in wanted]), 0
    reached, clauses, seen, steps = [literal], [], {literal}, 0
    for source in reached:
        for implied, reference in implications.get(source, {}).items():
            steps += 1
            if steps > budgets.IMPLICATIONS_PER_LITERAL * len(negated):
                return [], steps
            if implied not in seen:
                seen.add(implied)
                reached.append(implied)
                clauses.append(reference)
                wanted.discard(implied)
                if not wanted:
                    return clauses, steps
    return [], steps


def prove_sum(
    constraint: ExactlyOne,
    formula: Formula,
    implications: Implications,
    variable: int,
    ids: Iterator[int],
) -> list[Step]:
    """Steps of which the first and the last sum to the constraint's XOR. `variable` is new."""
    literals = constraint.literals
    definition = Step(next(ids), Rule.DEF, Xor.of((variable, *literals), 0), (variable,))
    steps = [definition]
    own: dict[Reference, Clause] = {}

    def lookup(reference: Reference) -> Clause:
        return own[reference] if reference > 0 else formula.clause(-reference)

    def lemma(clause: Clause, candidates: list[Reference]) -> int:
        hints = follow_hints(clause, candidates, lookup)
        assert hints
        id = next(ids)
        steps.append(Step(id, Rule.RUP, clause=clause, by=cited_steps(hints), hints=hints))
        own[id] = clause
        return id

    cases = []
    for literal, exclusion in zip(literals, constraint.exclusions(implications)):
        id = next(ids)
        own[id] = (variable, *[-x if x == literal else x for x in literals])
        steps.append(Step(id, Rule.CLAUSE, definition.xor, own[id], (definition.id,)))
        cases.append(lemma((variable, -literal), [*exclusion, id]))
    unit = lemma((variable,), [*cases, constraint.reference])
    return [*steps, Step(next(ids), Rule.GIVEN, Xor((variable,), 1), by=(unit,), hints=[unit])]
