"""What FRAT-XOR and XLRUP mean. The two readers differ in syntax only.

Clauses and XORs have ids of their own, which may be used again once they are deleted. An XOR is
written as literals that sum to 1.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import count

from xortrans.errors import XortransError, excerpt
from xortrans.files.reading import check_literals, integers
from xortrans.formula import Formula
from xortrans.grammars import Request
from xortrans.proof import (
    Proof,
    Reference,
    Rule,
    Step,
    cited_steps,
    new_variables,
    show,
    with_steps,
)
from xortrans.reasoning.trace import Trace
from xortrans.xor import CONTRADICTION, NOTHING, Clause, Xor, total

BNN_REFUSAL = "BNN constraints are not supported; xortrans reads clauses and XORs"


def zero_ended(text: str, source: str, line: int) -> list[int]:
    """The numbers of a list that ends with its only 0."""
    numbers = integers(text, source, line)
    if not numbers or numbers.pop():
        raise XortransError("the line has no final 0: is the file cut off?", source, line)
    if 0 in numbers:
        raise XortransError("the line goes on after its final 0", source, line)
    return numbers


class XorTrace:
    """Each method checks one line, which stands at `line`, and records it."""

    def __init__(self, request: Request, formula: Formula) -> None:
        self.request = request
        self.formula = formula
        self.line = 0
        self.clauses: dict[int, Reference] = {}
        self._xors: dict[int, int] = {}
        self._trace = Trace(formula, request.source)
        self._ids = count(1)
        self._goal = 0
        self._new: set[int] = set()
        self._units: dict[Reference, int] = {}
        self._input_xors = set(formula.xors)
        self._inputs: defaultdict[frozenset[int], list[int]] = defaultdict(list)

    def error(self, cause: str) -> XortransError:
        return XortransError(cause, self.request.source, self.line)

    def input_clause(self, id: int, literals: list[int]) -> None:
        if not self._inputs:
            for number, clause in enumerate(self.formula.clauses, 1):
                self._inputs[frozenset(clause)].append(-number)
        copies = self._inputs.get(frozenset(literals))
        if not copies:
            raise self._not_an_input(f"clause `{excerpt(' '.join(map(str, literals[:40])))}`")
        self.hold_input(id, copies.pop() if len(copies) > 1 else copies[0])

    def hold_input(self, id: int, reference: Reference) -> None:
        self._name(self.clauses, id, reference)
        self._trace.copy(reference)
        if not self._trace.clause(reference):
            self._append(Rule.RUP, hints=[reference])

    def input_xor(self, id: int, literals: list[int]) -> None:
        xor = self._xor(literals)
        if xor not in self._input_xors:
            # The format cannot write 0 = 0, which is what `x 1 -1 0` comes to.
            if literals or NOTHING not in self._input_xors:
                raise self._not_an_input(f"XOR {show(xor)}")
            xor = NOTHING
        self._name(self._xors, id, self._append(Rule.GIVEN, xor))

    def lemma(self, id: int, literals: list[int], hints: list[int]) -> None:
        # A negative hint opens a RAT candidate. We find those anew.
        references = self._clause_references(list(map(abs, hints)))
        step = self._append(Rule.RUP, clause=self._clause(literals), hints=references)
        self._name(self.clauses, id, step)

    def xor_from_clauses(self, id: int, literals: list[int], clauses: list[int]) -> None:
        by = cited_steps(self._clause_references(clauses))
        self._name(self._xors, id, self._append(Rule.GIVEN, self._xor(literals), by=by))

    def xor_sum(self, id: int, literals: list[int], xors: list[int], units: list[int]) -> None:
        stated, by = self._xor(literals), self._xor_steps(xors)
        result = self._sum(by)
        for reference in self._clause_references(units):
            literal, *others = set(self._trace.clause(reference)) or (0, 0)
            if others:
                raise self.error("a clause after `u` is no unit")
            if (abs(literal) in result.variables) != (abs(literal) in stated.variables):
                by += (self._unit(reference, literal),)
                result ^= Xor.of([literal], 1)
        if result != stated and (literals or result != NOTHING):
            raise self.error(f"XOR {id} states {show(stated)}, but its parts sum to {show(result)}")
        self._name(self._xors, id, self._append(Rule.ADD, result, by=by))

    def clause_from_xors(self, id: int, literals: list[int], xors: list[int]) -> None:
        clause, by = self._clause(literals), self._xor_steps(xors)
        xor = self._sum(by)
        if not xor.implies(clause):
            raise self.error(f"clause {id} does not follow from its XORs, which sum to {show(xor)}")
        self._name(self.clauses, id, self._append(Rule.CLAUSE, xor, clause, by))

    def delete_clause(self, id: int) -> None:
        [reference] = self._clause_references([id])
        del self.clauses[id]
        self._trace.delete(reference)

    def delete_xor(self, id: int) -> None:
        # CryptoMiniSat deletes some XORs twice. That does no harm.
        self._xors.pop(id, None)

    def rename_clause(self, old: int, new: int) -> None:
        [reference] = self._clause_references([old])
        del self.clauses[old]
        self._name(self.clauses, new, reference)

    def finish(self) -> Proof:
        if not self._goal:
            raise self.error(
                "the proof has no empty clause: is it cut off, or is the formula satisfiable?"
            )
        proof = Proof(self.formula.variables, self.request.source)
        proof.formula = self.formula
        new_variables(proof).update(self._new)
        goals = [self._goal] if self.request.trim else range(1, self._goal + 1)
        return with_steps(proof, self._trace.justify(goals), [self._goal])

    def _append(
        self,
        rule: Rule,
        xor: Xor = NOTHING,
        clause: Clause = (),
        by: tuple[int, ...] = (),
        hints: Sequence[Reference] | None = None,
    ) -> int:
        step = Step(next(self._ids), rule, xor, clause, by, self.line, hints)
        if not (self._goal or step.is_xor or clause):
            self._goal = step.id
        return self._trace.append(step)

    def _unit(self, reference: Reference, literal: int) -> int:
        if reference not in self._units:
            by = cited_steps([reference])
            self._units[reference] = self._append(Rule.GIVEN, Xor.of([literal], 1), by=by)
        return self._units[reference]

    def _name(self, names: dict[int, int], id: int, meaning: int) -> None:
        if id <= 0:
            raise self.error("ids are positive")
        names[id] = meaning

    def _clause(self, literals: list[int]) -> Clause:
        return tuple(dict.fromkeys(self._renumbered(literals)))

    def _xor(self, literals: list[int]) -> Xor:
        return Xor.of(self._renumbered(literals), 1) if literals else CONTRADICTION

    def _renumbered(self, literals: list[int]) -> list[int]:
        """The solver's own variables step aside for those that cut the formula's XORs."""
        top = self.formula.variables
        if literals and max(map(abs, literals)) > top:
            shift = self.formula.cnf_variables - top
            literals = [x + shift if x > top else x - shift if x < -top else x for x in literals]
            self._new.update(abs(literal) for literal in literals if abs(literal) > top)
        check_literals(literals, self.request.source, self.line)
        return literals

    def _sum(self, steps: Sequence[int]) -> Xor:
        return total([self._trace.steps[step].xor for step in steps])

    def _clause_references(self, ids: list[int]) -> list[Reference]:
        return self._look_up(self.clauses, ids, "clause")

    def _xor_steps(self, ids: list[int]) -> tuple[int, ...]:
        return tuple(self._look_up(self._xors, ids, "XOR"))

    def _look_up(self, names: dict[int, int], ids: list[int], kind: str) -> list[int]:
        try:
            return [names[id] for id in ids]
        except KeyError as error:
            raise self.error(f"uses {kind} {error}, which is deleted or was never added") from None

    def _not_an_input(self, what: str) -> XortransError:
        name = excerpt(self.formula.source or "the formula", 200)
        return self.error(f"the original {what} is not in {name}; is it the right formula?")
