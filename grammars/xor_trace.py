"""What FRAT-XOR and XLRUP mean. The two readers differ in syntax only.

Clauses and XORs have ids of their own, which may be used again once they are deleted. An XOR is
written as literals that sum to 1.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from xortrans.errors import XortransError, excerpt
from xortrans.files.reading import check_literals
from xortrans.formula import Formula
from xortrans.grammars import Request
from xortrans.grammars.entry import Entry
from xortrans.grammars.sums import Masks
from xortrans.limits import MAX_WIDTH
from xortrans.proof import Proof, show
from xortrans.reasoning.hints.trace import Trace
from xortrans.step import ADD, CLAUSE, GIVEN, RUP, XOR_RULES, Reference, Rule, cited_steps
from xortrans.xor import CONTRADICTION, NOTHING, Clause, Xor, ruled_out, total


def _is_within(literals: list[int], top: int) -> bool:
    try:
        for literal in literals:
            if literal > top or literal < -top:
                return False
    except OverflowError:  # Compiled, a literal has 64 bits.
        return False
    return True


class Unstated(XortransError):
    """A step cites an id that the proof never had."""


class XorTrace:
    """Checks each step that it takes, and records it."""

    def __init__(self, request: Request, formula: Formula) -> None:
        self.request = request
        self.formula = formula
        self.line = 0
        self.clauses: dict[int, Reference] = {}
        self._xors: dict[int, int] = {}
        self._trace = Trace(formula, request.source)
        self._xor_of: dict[int, Xor] = {}
        self._goal = 0
        self._new: set[int] = set()
        self._deleted: dict[str, set[int]] = {"clause": set(), "XOR": set()}
        self._sums: dict[Xor, int] = {}
        self._masks = Masks(self._xor_of)
        self._units: dict[Reference, int] = {}
        self._input_xors = set(formula.xors)
        self._inputs: defaultdict[frozenset[int], list[int]] = defaultdict(list)

    def error(self, cause: str) -> XortransError:
        return XortransError(cause, self.request.source, self.line)

    @property
    def has_xors(self) -> bool:
        return bool(self._xors or self._deleted["XOR"])

    def take(self, entry: Entry) -> None:
        self.line, kind, id = entry.line, entry.kind, entry.id
        literals, hints = entry.literals, entry.hints
        if kind == "a":
            self._lemma(id, literals, entry.cited_clauses())
        elif kind == "i":
            self._clause_from_xors(id, literals, hints)
        elif kind == "ax":
            self._xor_sum(id, literals, hints, entry.units)
        elif kind == "d":
            for id in hints:
                self._trace.delete(self._unname(id))
        elif kind == "dx":
            for id in hints:
                # CryptoMiniSat deletes some XORs twice. That does no harm.
                if self._xors.pop(id, 0):
                    self._deleted["XOR"].add(id)
        elif kind == "o":
            self._input_clause(id, literals)
        elif kind == "ox":
            self._input_xor(id, literals)
        elif kind == "ix":
            self._xor_from_clauses(id, literals, hints)
        elif kind == "r":
            if len(hints) % 2:
                raise self.error("an `r` step lists pairs of ids")
            for old, new in zip(hints[::2], hints[1::2]):
                self._name(self.clauses, new, self._unname(old))

    def _input_clause(self, id: int, literals: list[int]) -> None:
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
            self._append(RUP, hints=[reference])

    def _input_xor(self, id: int, literals: list[int]) -> None:
        xor = self._xor(literals)
        if xor not in self._input_xors:
            # The format cannot write 0 = 0, which is what `x 1 -1 0` comes to.
            if literals or NOTHING not in self._input_xors:
                raise self._not_an_input(f"XOR {show(xor)}")
            xor = NOTHING
        self._name(self._xors, id, self._append(GIVEN, xor))

    def _lemma(self, id: int, literals: list[int], hints: list[int]) -> None:
        references = self._clause_references(hints)
        step = self._append(RUP, NOTHING, self._clause(literals), (), references)
        self._name(self.clauses, id, step)

    def _xor_from_clauses(self, id: int, literals: list[int], clauses: list[int]) -> None:
        by = cited_steps(self._clause_references(clauses))
        self._name(self._xors, id, self._append(GIVEN, self._xor(literals), by=by))

    def _xor_sum(self, id: int, literals: list[int], xors: list[int], units: Sequence[int]) -> None:
        stated, by = self._xor(literals), self._xor_steps(xors)
        # A solver states a row again for each clause that it gives.
        known = self._sums.get(stated) if self.request.trim else None
        if known and self._trace.steps.by(known - 1) == by:
            self._name(self._xors, id, known)
            return
        result = stated if self._masks.confirm(by, stated) else self._sum(by)
        for reference in self._clause_references(units):
            literal, *others = set(self._trace.clause(reference)) or (0, 0)
            if others:
                raise self.error("a clause after `u` is no unit")
            if (abs(literal) in result.variables) != (abs(literal) in stated.variables):
                by += (self._unit(reference, literal),)
                result ^= Xor.of([literal], 1)
        if result != stated and (literals or result != NOTHING):
            raise self.error(f"XOR {id} states {show(stated)}, but its parts sum to {show(result)}")
        step = self._sums[result] = self._append(ADD, result, by=by)
        self._name(self._xors, id, step)

    def _clause_from_xors(self, id: int, literals: list[int], xors: list[int]) -> None:
        clause, by = tuple(self._renumbered(literals)), self._xor_steps(xors)
        xor = self._sum(by)
        # A solver's clause is nearly always one of the row's own, which is quicker to see.
        assignment = ruled_out(xor[0], clause)
        if assignment < 0 or assignment.bit_count() & 1 == xor[1]:
            clause = tuple(dict.fromkeys(clause))
            if not xor.implies(clause):
                cause = f"clause {id} does not follow from its XORs, which sum to {show(xor)}"
                raise self.error(cause)
        self._name(self.clauses, id, self._append(CLAUSE, xor, clause, by))

    def _unname(self, id: int) -> Reference:
        [reference] = self._clause_references([id])
        del self.clauses[id]
        self._deleted["clause"].add(id)
        return reference

    def finish(self, is_whole: bool | None) -> Proof:
        """`is_whole` says whether the file ends as a solver ends it, if the format shows that."""
        if not self._goal:
            why = {
                True: "the solver ended it without a refutation, with a model or at a limit",
                False: "the file is cut off",
                None: "if the solver said UNSATISFIABLE, the file is cut off",
            }
            raise self.error(f"the proof has no empty clause: {why[is_whole]}")
        proof = Proof(self.formula.variables, self.request.source)
        proof.formula = self.formula
        proof.new_variables.update(self._new)
        goals = [self._goal] if self.request.trim else range(1, self._goal + 1)
        return proof.with_steps(self._trace.justify(goals), [self._goal])

    def _append(
        self,
        rule: Rule,
        xor: Xor = NOTHING,
        clause: Clause = (),
        by: tuple[int, ...] = (),
        hints: Sequence[Reference] | None = None,
    ) -> int:
        id = self._trace.add(rule, xor, clause, by, self.line, hints)
        if rule in XOR_RULES:
            self._xor_of[id] = xor
        elif not (self._goal or clause):
            self._goal = id
        return id

    def _unit(self, reference: Reference, literal: int) -> int:
        if reference not in self._units:
            by = cited_steps([reference])
            self._units[reference] = self._append(GIVEN, Xor.of([literal], 1), by=by)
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
        is_within = _is_within(literals, top)
        if is_within and len(literals) <= MAX_WIDTH:
            return literals
        if not is_within:
            shift = self.formula.cnf_variables - top
            literals = [x + shift if x > top else x - shift if x < -top else x for x in literals]
            self._new.update([abs(literal) for literal in literals if abs(literal) > top])
        check_literals(literals, self.request.source, self.line)
        return literals

    def _sum(self, steps: Sequence[int]) -> Xor:
        if len(steps) == 1:
            return self._xor_of[steps[0]]
        return total([self._xor_of[id] for id in steps])

    def _clause_references(self, ids: Sequence[int]) -> list[Reference]:
        return self._look_up(self.clauses, ids, "clause")

    def _xor_steps(self, ids: list[int]) -> tuple[int, ...]:
        return tuple(self._look_up(self._xors, ids, "XOR"))

    def _look_up(self, names: dict[int, int], ids: Sequence[int], kind: str) -> list[int]:
        try:
            return [names[id] for id in ids]
        except KeyError as error:
            if error.args[0] in self._deleted[kind]:
                raise self.error(f"uses {kind} {error}, which is deleted") from None
            cause = f"uses {kind} {error}, which the proof never states"
            raise Unstated(cause, self.request.source, self.line) from None

    def _not_an_input(self, what: str) -> XortransError:
        name = excerpt(self.formula.source or "the formula", 200)
        return self.error(f"the original {what} is not in {name}; is it the right formula?")
