"""VeriPB proofs of versions 1.0 to 1.2, which only the first VeriPB reads.

They have no footer: `c` names a contradiction, and what that shows depends on the solutions that
were logged before. The syntax changed within these versions and was never fixed in writing, so a
line that we cannot read gives no verdict.
"""

from __future__ import annotations

from collections import defaultdict

from xortrans.checkers import Failure, NoVerdict, Rejected, Unreadable
from xortrans.checkers.constraints import Constraint
from xortrans.checkers.pb_checker import Checker
from xortrans.checkers.pb_input import input_solution
from xortrans.checkers.pb_syntax import Statements, fields, integer, shown
from xortrans.checkers.subproofs import Derivation
from xortrans.formula import Formula
from xortrans.problem import Problem


class VersionOneDerivation(Derivation):
    """Here an id comes before the constraint that it is compared with, and a 0 may end a rule."""

    def rule(self, words: list[str]) -> int:
        match words:
            case ["pol", *operands, "0"]:
                return super().rule(["pol", *operands])
            case ["e" | "i" | "j" as name, id, *stated] if len(stated) % 2 == 0:
                return super().rule(["ia" if name == "j" else name, *fields(stated)[0], ":", id])
            case ["c", id] | ["c", id, "0"]:
                self.contradiction([id])
            case ["is_deleted", *stated]:
                if self.database.find(self.literals.constraint(stated)):
                    raise Rejected(f"`{shown(stated)}` is not deleted")
            case ["a", *_]:
                raise NoVerdict("`a` adds an unchecked assumption, which proves nothing")
            case _:
                return super().rule(words)
        return 0


class VersionOneChecker(VersionOneDerivation, Checker):
    """Says each outer rule of version 1 in the rules of today, where there is one."""

    in_orders = VersionOneDerivation

    def __init__(self, formula: Formula | Problem, statements: Statements) -> None:
        super().__init__(formula, statements)
        self._shown = "NONE"
        #: Whether `f` or `l` has given the input's constraints their ids.
        self._has_loaded = False
        #: The input is always there. If it is loaded late or in parts, ids start after it.
        self._hidden = 0
        self._level: int | None = None
        self._by_level: defaultdict[int, list[int]] = defaultdict(list)

    def run(self) -> str:
        try:
            return super().run()
        except Failure as failure:
            if isinstance(failure, Unreadable) or not self._has_loaded:
                raise NoVerdict(failure.cause, failure.line) from None
            raise

    def unfinished(self) -> str:
        return self._shown

    def solves_input(self, true: set[int]) -> bool:
        # Version 1 deletes freely, so the core is seldom whole.
        return self.is_core_whole or all(constraint.holds(true) for constraint in self.original)

    def insert(self, constraint: Constraint) -> int:
        id = super().insert(constraint)
        if id > len(self.original) and self._level is not None:
            self._by_level[self._level].append(id)
        return id

    def id(self, word: str) -> int:
        return super().id(word) + (0 if word[0] in "-@" else self._hidden)

    def outer_rule(self, words: list[str]) -> int:
        match words:
            case ["f", *count] if len(count) < 2 or count[1:] == ["0"]:
                self._load_all(integer(count[0]) if count else 0)
            case ["l", number] | ["l", number, "0"]:
                self._load(integer(number))
            case ["c", id] | ["c", id, "0"]:
                self.contradiction([id])
                self._shown = self._refutation()
            case ["d", *ids] | ["del", "id", *ids]:
                self.delete(self._alive([self.id(id) for id in ids if id != "0"]))
            case ["o", *literals]:
                self.value({self.literals[word] for word in literals})  # None may be propagated.
                return super().outer_rule(["soli", *literals])
            case ["v", *literals]:
                super().outer_rule(["sol", *literals])
                excluded = Constraint.of([(-self.literals[word], 1) for word in literals], 1)
                self.move_to_core([self.insert(excluded)])
            case ["ov", *literals]:
                input_solution(self.original, [self.literals[word] for word in literals])
            case ["core", "spec" | "find", *stated]:
                self.move_to_core(self.database.find(self.literals.constraint(stated)))
            case ["setlvl", level]:
                self._level = integer(level)
            case ["wiplvl", level]:
                wiped = [own for own in self._by_level if own >= integer(level)]
                self.delete(self._alive([id for own in wiped for id in self._by_level.pop(own)]))
            case _:
                return super().outer_rule(words)
        return 0

    def _alive(self, ids: list[int]) -> list[int]:
        """Version 1 lets a constraint be deleted twice."""
        if not all(0 < id <= self.last_id for id in ids):
            raise Rejected("it deletes a constraint that was never added")
        return [id for id in dict.fromkeys(ids) if id in self.database.constraints]

    def _load_all(self, count: int) -> None:
        if count not in (0, len(self.original)):
            raise Rejected(f"the formula has {len(self.original)} constraints, not {count}")
        if self._has_loaded or self.last_id > len(self.original):
            for number in range(1, len(self.original) + 1):
                self._load(number)
        self._has_loaded = True

    def _load(self, number: int) -> None:
        if not self._has_loaded:
            self._has_loaded, self._hidden = True, len(self.original)
        if not 0 < number <= len(self.original):
            raise Rejected(f"the formula has no constraint {number}")
        # A copy of what is still there, since `red` and `dom` may have relied on a deletion.
        if number not in self.database.constraints:
            raise NoVerdict("it cannot load a deleted constraint again")
        self.move_to_core([self.insert(self.database.constraints[number])])

    def _refutation(self) -> str:
        """A contradiction shows only that no solution is left but those that were logged."""
        if self.best is None:
            return "UNSAT"
        if self.attained is None or self.attained > self.best:
            raise Rejected("the best solution that is logged need not satisfy the input")
        return f"BOUNDS {self.best} {self.best}" if self.objective else "SAT"
