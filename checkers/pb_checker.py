"""The outer rules of a VeriPB proof: strengthening, deletion, solutions and the conclusion.

The rules that derive implied constraints are in subproofs.py. A rule that is in neither file gives
no verdict.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable

from xortrans.checkers import Failure, NoVerdict, Rejected, Unreadable
from xortrans.checkers.constraints import Constraint, Witness
from xortrans.checkers.database import Database
from xortrans.checkers.orders import Order, numbered, read_order
from xortrans.checkers.pb_input import input_constraints, input_solution
from xortrans.checkers.pb_syntax import Literals, Statements, fields, integer, shown
from xortrans.checkers.subproofs import NOTHING, Derivation
from xortrans.formula import Formula
from xortrans.problem import Problem


class Checker(Derivation):
    """The constraints are a *core*, which stands for the input, and those derived from it.

    Each rule keeps a best solution, if there is one. So a contradiction shows that none is better
    than those that were logged.
    """

    #: What checks the proofs in an order's definition.
    in_orders = Derivation

    def __init__(self, formula: Formula | Problem, statements: Statements) -> None:
        names = formula.names if isinstance(formula, Problem) else {}
        super().__init__(statements, Literals(names))
        #: The objective's terms, and minus its constant: its value is at least 0.
        self.objective: Constraint | None = None
        if isinstance(formula, Problem):
            self.labels.update(formula.labels)
            if formula.objective:
                terms, constant, _ = formula.objective
                self.objective = Constraint.of([(x, weight) for weight, x in terms], -constant)
        self.original = input_constraints(formula)
        for constraint in self.original:
            self.insert(constraint)
        #: What a dominating assignment must satisfy.
        self.core = Database()
        self.move_to_core(self.database.constraints)
        #: Whether each constraint that left the core followed from the rest of it.
        self.is_core_whole = True
        #: Whether constraints were derived from a core that has lost something since.
        self.has_orphans = False
        self.orders: dict[str, Order] = {}
        self.loaded: tuple[Order, list[int]] | None = None
        #: How often each constraint that has copies left was deleted by its content.
        self.deleted_by_content: Counter[Hashable] = Counter()
        #: The least value of a logged solution, and of one that stands for a solution of the input.
        self.best: int | None = None
        self.attained: int | None = None

    def run(self) -> str:
        words: list[str] = []
        try:
            for words in self.statements:
                if words[0] == "output":
                    return self._footer(words[1:])
                self.take(words, is_outer=True)
            return self.unfinished()
        except Failure as failure:
            failure.line = self.statements.line
            raise
        except (IndexError, ValueError, ArithmeticError):
            cause = f"cannot read the rule `{shown(words)}`"
            raise Unreadable(cause, self.statements.line) from None
        except RecursionError:
            raise NoVerdict("the subproofs nest too deeply", self.statements.line) from None

    def unfinished(self) -> str:
        """The conclusion of a proof without a footer."""
        raise Rejected("the proof has no `end` line: is it cut off?")

    def outer_rule(self, words: list[str]) -> int:
        match words:
            case ["red" | "dom" as name, *rest]:
                return self._strengthen(name, *fields(rest))
            case ["sol" | "soli" as name, *rest]:
                return self._solution(name, fields(rest))
            case ["del" | "delc" | "deld" as name, *rest, ":"]:
                return self.outer_rule([name, *rest])
            case ["del" | "delc" | "deld", *rest] if ":" in rest:
                raise NoVerdict("it does not know deletion with a witness")
            case ["del", "spec" | "find", *rest]:
                self._delete_by_content(self.literals.constraint(rest))
            case ["d", *rest] if self.statements.version == 2:
                return self.outer_rule(["del", "id", *rest])
            case ["del", kind, *rest]:
                self.delete(self._ids(kind, rest))
            case ["delc" | "deld" as name, *rest]:
                ids = self._ids("id", rest)
                if any((id in self.core.constraints) != (name == "delc") for id in ids):
                    raise Rejected("`delc` is for the core, and `deld` for the other constraints")
                self.delete(ids)
            case ["core", kind, *rest]:
                self.move_to_core(self._ids(kind, rest))
            case ["def_order", name]:
                self.orders[name] = read_order(self.statements, self.literals, self.in_orders)
            case ["load_order"]:
                self.loaded = None
            case ["load_order", name, *rest]:
                if name not in self.orders or len(rest) != len(self.orders[name].left):
                    raise Rejected("no order of this name and length is defined")
                self.loaded = self.orders[name], [self.literals[word] for word in rest]
                self.move_to_core(self.database.constraints)
                self.has_orphans = False
            case ["f", *count] if len(count) < 2:
                if count and integer(count[0]) != self.last_id:
                    raise Rejected(f"the formula has {self.last_id} constraints, not {count[0]}")
            case ["del" | "core" | "f", *_]:
                raise Unreadable(f"`{shown(words)}` is malformed")
            case _:
                return self.rule(words)
        return 0

    def _strengthen(self, name: str, stated: list[str], *more: list[str]) -> int:
        """`red` and `dom`: the witness repairs any assignment that the constraint excludes."""
        if more[1:] not in ((), (["subproof"],)):
            raise Unreadable("expected `subproof` or the rule's end after the witness")
        constraint = self.literals.constraint(stated)
        witness = self.literals.witness(more[0] if more else [])
        # VeriPB 3.0.2 lets `dom` overlook orphans, and can then refute a satisfiable problem.
        respected = self.core if name == "dom" and not self.has_orphans else self.database
        touched = respected.touched(witness)
        if name == "red":
            internal = [constraint.under(witness), *self._progress(witness, is_strict=False)]
        else:
            internal = self._progress(witness, is_strict=True)
        goals = numbered(internal) | {str(id): c.under(witness) for id, c in touched.items()}
        self.discharge(goals, constraint.negated(), witness, len(more) > 1)
        return self.insert(constraint)

    def _progress(self, witness: Witness, is_strict: bool) -> list[Constraint | list[Constraint]]:
        """The goals which say that the witness leads to no worse an assignment, or a better one."""
        goals: list[Constraint | list[Constraint]] = []
        if self.loaded:
            order, before = self.loaded
            if is_strict or not witness.keys().isdisjoint(before):
                after = [witness.get(x, x) for x in before]
                goals += order.between(after, before)
                if is_strict:
                    goals.append(order.between(before, after))
            else:
                goals += [NOTHING] * len(order.definition)
        if self.objective:
            weights, degree = self.objective.under(witness)
            gain = int(is_strict and not self.loaded)
            negative = [(x, -weight) for x, weight in weights.items()]
            goals.append(self.objective.times(1).absorb(negative, gain - degree))
        if is_strict and not goals:
            raise Rejected("`dom` needs an objective or a loaded order")
        return goals

    def move_to_core(self, ids: Iterable[int]) -> None:
        for id in ids:
            if id not in self.core.constraints:
                self.core.insert(id, self.database.constraints[id])

    def _ids(self, kind: str, words: list[str]) -> list[int]:
        if kind == "id":
            for word in words:
                self.get(word)
            return list(dict.fromkeys(map(self.id, words)))
        if kind != "range" or len(words) != 2:
            raise Unreadable("expected `id` and ids, or `range` and two ids")
        start, stop = map(self.id, words)
        if start < stop and not 0 <= start < stop <= self.last_id + 1:
            raise Rejected("the range has ids that were never added")
        return [id for id in range(start, stop) if id in self.database.constraints]

    def delete(self, ids: list[int]) -> None:
        if not self.deleted_by_content:
            self._remove(ids)
            return
        for id in sorted(ids, reverse=True):
            if (constraint := self.database.constraints.get(id)) is not None:
                self._remove(self._last_copies(constraint) or [id])

    def _remove(self, ids: list[int]) -> None:
        for id in sorted(ids, reverse=True):
            self.database.remove(id)
            if (gone := self.core.constraints.get(id)) is None:
                continue
            self.core.remove(id)
            self.is_core_whole = self.is_core_whole and self.core.entails(gone.negated(), gone)
            if not self.is_core_whole:
                self.has_orphans = not self.loaded
                if self.loaded:
                    self.move_to_core(self.database.constraints)

    def _delete_by_content(self, constraint: Constraint) -> None:
        if not self.database.find(constraint):
            raise Rejected("the constraint to delete is not there")
        if copies := self._last_copies(constraint):
            self._remove(copies)
        else:
            self.deleted_by_content[constraint.content] += 1

    def _last_copies(self, constraint: Constraint) -> list[int]:
        """Deletion by content names no copy. So all go at once, with the last deletion of any."""
        copies = self.database.find(constraint)
        if self.deleted_by_content[constraint.content] + 1 < len(copies):
            return []
        del self.deleted_by_content[constraint.content]
        return copies

    def _solution(self, name: str, parts: list[list[str]]) -> int:
        true = {self.literals[word] for word in parts[0]}
        if any(-literal in true for literal in true):
            raise Rejected("the solution has a literal and its negation")
        constraints = self.database.constraints.values()
        if not all(constraint.holds(true) for constraint in constraints):
            true = self.database.propagated(Constraint(dict.fromkeys(true, 1), len(true))) or set()
            if not true or not all(constraint.holds(true) for constraint in constraints):
                raise Rejected("the solution does not satisfy every constraint")
        value = self.value(true)
        if parts[1:] and (
            not self.objective or [list(map(integer, p)) for p in parts[1:]] != [[value]]
        ):
            raise Rejected("the solution does not have the stated value")
        if self.best is None or value < self.best:
            self.best = value
            if self.solves_input(true):
                self.attained = value
        if name == "sol":
            return 0
        if not self.objective:
            raise Rejected("`soli` needs an objective")
        self.move_to_core([self.insert(self._at_least(value).negated())])
        return self.last_id

    def solves_input(self, true: set[int]) -> bool:
        """Whether a solution of the present constraints counts as one of the input."""
        return self.is_core_whole

    def value(self, true: set[int]) -> int:
        weights, degree = self.objective or NOTHING
        if not all(x in true or -x in true for x in weights):
            raise Rejected("the solution leaves a variable of the objective open")
        return sum([weight for x, weight in weights.items() if x in true]) - degree

    def _at_least(self, value: int) -> Constraint:
        weights, degree = self.objective or NOTHING
        return Constraint(weights, degree + value)

    def _footer(self, output: list[str]) -> str:
        if output not in (["NONE"], ["DERIVABLE", "IMPLICIT"]):
            guarantee = "EQUIOPTIMAL" if self.objective else "EQUISATISFIABLE"
            if output != [guarantee, "IMPLICIT"]:
                raise NoVerdict(f"it cannot check `output {shown(output)}`")
            if not self.is_core_whole:
                raise Rejected("the core has lost a constraint that does not follow from the rest")
        conclusion = self._conclusion(self.statements.expect("conclusion"))
        if self.statements.expect("end", "pseudo-Boolean", "proof") or any(self.statements):
            raise Rejected("there is more after the proof's end")
        return conclusion

    def _conclusion(self, words: list[str]) -> str:
        match fields(words), bool(self.objective):
            case [["NONE"]], _:
                pass
            case [["UNSAT"], *hint], False if len(hint) < 2:
                self._refuted(hint[0] if hint else [])
            case [["SAT"], *model], False if len(model) < 2:
                self._reached(0, model)
            case [["BOUNDS", lower, upper], *model], True if len(model) < 2:
                return self._bounds(lower, [], upper, model)
            case [["BOUNDS", lower], [hint, upper], *model], True if len(model) < 2:
                return self._bounds(lower, [hint], upper, model)
            case _:
                kind = "with" if self.objective else "without"
                raise Unreadable(f"`{shown(words)}` concludes no problem {kind} an objective")
        return words[0]

    def _refuted(self, hint: list[str]) -> None:
        if self.best is not None:
            raise Rejected("the proof has logged a solution")
        self.contradiction(hint)

    def _bounds(self, lower: str, hint: list[str], upper: str, model: list[list[str]]) -> str:
        if upper != "INF":
            if lower == "INF" or integer(lower) > integer(upper):
                raise Rejected("the lower bound is above the upper one")
            self._reached(integer(upper), model)
        if lower == "INF":
            self._refuted(hint)
        elif self.best is not None and integer(lower) > self.best:
            raise Rejected("the lower bound is above the value of a logged solution")
        elif not any(c.slack < 0 for c in reversed(self.database.constraints.values())):
            self.source(self._at_least(integer(lower)), hint)
        return f"BOUNDS {lower} {upper}"

    def _reached(self, value: int, model: list[list[str]]) -> None:
        if model:
            true = input_solution(self.original, [self.literals[word] for word in model[0]])
            if self.value(true) != value:
                raise Rejected("the solution does not have the stated value")
        elif self.attained != value:
            raise Rejected("the best solution of the input that is logged is not the stated one")
