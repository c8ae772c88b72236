"""LRAT under the rules of Lean's `bv_decide`, which are narrower than the format's.

Lean first trims a proof: it keeps the steps that the empty clause names, drops all deletions, and
deletes each clause after the last step that names it. Version 4.33 then checks with these rules:

- No variable is above the formula's highest, and the ids follow the formula's without a gap.
- A step without RAT candidates is RUP. A step with some lists exactly the live clauses that have
  the negated pivot, in ascending order, and has no conflict before them.
- Each live unit clause counts as assigned.

Later versions assign no unit clause by themselves, and some reject a hint that is satisfied
already. A proof is accepted here if both kinds accept it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from xortrans.checkers import Rejected, numbers
from xortrans.files.reading import Line
from xortrans.formula import Formula

NAME = "the built-in checker of Lean's rules"


class _Step(NamedTuple):
    line: int
    id: int
    literals: list[int]
    hints: list[int]


def check(formula: Formula, lines: Iterable[Line], *, later_versions: bool = True) -> str:
    """Without `later_versions`, the rules are only those of Lean 4.33."""
    steps, last_use = _trimmed(list(_steps(lines, formula.cnf_clauses)))
    _Database(formula, is_later=False).verify(steps, last_use)
    if later_versions:
        _Database(formula, is_later=True).verify(steps, last_use)
    return "UNSAT"


def _steps(lines: Iterable[Line], last_id: int) -> Iterator[_Step]:
    for line, text in lines:
        words = text.split()
        if words[1:2] == ["d"]:
            continue
        values = numbers(words, line)
        if values.count(0) != 2 or values.pop():
            raise Rejected("the line's lists do not each end with one 0: is it cut off?", line)
        last_id += 1
        if values[0] != last_id:
            raise Rejected(f"Lean needs the id {last_id} here, without a gap", line)
        end = values.index(0)
        yield _Step(line, last_id, values[1:end], values[end + 1 :])


def _trimmed(steps: list[_Step]) -> tuple[list[_Step], dict[int, int]]:
    """The steps that Lean keeps, and for each clause the last of them that names it."""
    while steps and steps[-1].literals:
        steps.pop()
    if not steps:
        raise Rejected("Lean takes only refutations, and the proof has no empty clause")
    last_use = {steps[-1].id: 0}
    kept = []
    for step in reversed(steps):
        if step.id in last_use:
            kept.append(step)
            for hint in map(abs, step.hints):
                if hint >= step.id:
                    raise Rejected(f"clause {step.id} uses the later clause {hint}", step.line)
                last_use.setdefault(hint, step.id)
    return kept[::-1], last_use


class _Database:
    """The clauses that Lean holds: version 4.33, or a later one."""

    def __init__(self, formula: Formula, is_later: bool) -> None:
        self.is_later = is_later
        self.clauses: dict[int, frozenset[int]] = {}
        self.holders: defaultdict[int, set[int]] = defaultdict(set)
        #: The literals that count as true in every step.
        self.units: set[int] = set()
        self.top = 0
        for id, clause in enumerate(formula, 1):
            self.top = max([self.top, *map(abs, clause)])
            if not _is_tautology(clause):
                self._insert(id, clause)

    def verify(self, steps: list[_Step], last_use: dict[int, int]) -> None:
        for step in steps:
            try:
                self._verify_step(step.literals, *_grouped(step.hints))
            except Rejected as failure:
                raise Rejected(f"clause {step.id} {failure.cause}", step.line) from None
            if not step.literals:
                return
            self._insert(step.id, step.literals)
            for hint in map(abs, step.hints):
                if last_use[hint] == step.id:
                    self._remove(hint)

    def _verify_step(
        self, literals: list[int], first: list[int], groups: list[tuple[int, list[int]]]
    ) -> None:
        if _is_tautology(literals):
            raise Rejected("is a tautology, which Lean skips")
        if (highest := max(map(abs, literals), default=0)) > self.top:
            raise Rejected(f"has the variable {highest}, and Lean takes none above {self.top}")
        true: set[int] = set()
        is_rup = self._refutes(true, literals, first)
        if not groups:
            if not is_rup:
                raise Rejected("has no RAT candidate, and its hints reach no conflict")
        elif not literals:
            raise Rejected("is empty, and so cannot be RAT")
        elif not is_rup:
            self._verify_candidates(true, literals[0], groups)
        elif not self.is_later:
            raise Rejected("has a conflict before its RAT candidates, so Lean needs it as RUP")

    def _verify_candidates(
        self, true: set[int], pivot: int, groups: list[tuple[int, list[int]]]
    ) -> None:
        live = sorted(self.holders[-pivot])
        if live != [id for id, _ in groups]:
            shown = " ".join(map(str, live[:10])) or "none"
            raise Rejected(f"does not list the candidates that Lean holds: {shown}")
        for id, hints in groups:
            if not self._refutes(set(true), self.clauses[id] - {-pivot}, hints):
                raise Rejected(f"is not RAT: the hints for clause {id} reach no conflict")

    def _refutes(self, true: set[int], false: Iterable[int], hints: list[int]) -> bool:
        """Whether the hints conflict once these literals are false. Adds to `true`."""
        for literal in false:
            if self._is_true(literal, true) and not self._is_true(-literal, true):
                return True
            true.add(-literal)
        for hint in hints:
            if hint not in self.clauses:
                raise Rejected(f"uses clause {hint}, which is a tautology")
            free = [x for x in self.clauses[hint] if not self._is_true(-x, true)]
            if len(free) > 1:
                raise Rejected(f"has the hint {hint}, which is not unit in its turn")
            if not free or self._has_both_values(hint, true):
                return True
            if self.is_later and free[0] in true:
                raise Rejected(f"has the satisfied hint {hint}, which some versions of Lean reject")
            true.add(free[0])
        return False

    def _is_true(self, literal: int, true: set[int]) -> bool:
        return literal in true or literal in self.units

    def _has_both_values(self, id: int, true: set[int]) -> bool:
        """Two unit clauses may contradict each other."""
        return any(self._is_true(x, true) and self._is_true(-x, true) for x in self.clauses[id])

    def _insert(self, id: int, literals: Iterable[int]) -> None:
        clause = self.clauses[id] = frozenset(literals)
        for literal in clause:
            self.holders[literal].add(id)
        if len(clause) == 1 and not self.is_later:
            self.units |= clause

    def _remove(self, id: int) -> None:
        clause = self.clauses.pop(id, frozenset())
        for literal in clause:
            self.holders[literal].remove(id)
        if len(clause) == 1:
            self.units -= clause  # Even if a copy of the unit is left.


def _grouped(hints: list[int]) -> tuple[list[int], list[tuple[int, list[int]]]]:
    """The hints before the first candidate, and each candidate with its own."""
    first: list[int] = []
    groups: list[tuple[int, list[int]]] = []
    for hint in hints:
        if hint < 0:
            groups.append((-hint, []))
        else:
            (groups[-1][1] if groups else first).append(hint)
    return first, groups


def _is_tautology(literals: Iterable[int]) -> bool:
    clause = set(literals)
    return any(-literal in clause for literal in clause)
