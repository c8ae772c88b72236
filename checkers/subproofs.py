"""The rules of VeriPB that derive implied constraints, and the subproofs that are made of them."""

from __future__ import annotations

from collections.abc import Iterable

from xortrans.checkers import NoVerdict, Rejected, Unreadable
from xortrans.checkers.constraints import Constraint, Witness, propagate_in_turn
from xortrans.checkers.cutting_planes import evaluate
from xortrans.checkers.database import Database
from xortrans.checkers.pb_syntax import CLOSING, Literals, Statements, fields, integer, shown
from xortrans.errors import excerpt

#: By the name that `proofgoal` takes: a constraint to derive, or constraints to refute.
Goals = dict[str, Constraint | list[Constraint]]

NOTHING = Constraint({}, 0)
#: VeriPB allows these outside subproofs only.
OUTER_RULES = frozenset(
    {"del", "delc", "deld", "core", "dom", "sol", "soli", "output", "conclusion", "f", "load_order"}
)


class Derivation:
    """Numbered constraints, which grow by the rules that hold anywhere."""

    def __init__(self, statements: Statements, literals: Literals) -> None:
        self.statements = statements
        self.literals = literals
        self.database = Database()
        self.labels: dict[str, int] = {}
        self.last_id = 0

    def insert(self, constraint: Constraint) -> int:
        self.last_id += 1
        self.database.insert(self.last_id, constraint)
        return self.last_id

    def id(self, word: str) -> int:
        if word[0] != "@":
            id = integer(word)
            return id if id >= 0 else self.last_id + 1 + id
        if word not in self.labels:
            raise Rejected(f"no constraint has the label {excerpt(word)}")
        return self.labels[word]

    def get(self, word: str) -> Constraint:
        found = self.database.constraints.get(self.id(word))
        if found is None:
            cause = "is deleted" if 0 < self.id(word) <= self.last_id else "was never added"
            raise Rejected(f"constraint {excerpt(word)} {cause}")
        return found

    def take(self, words: list[str], is_outer: bool = False) -> None:
        label, words = (words[0], words[1:]) if words[0][0] == "@" else ("", words)
        id = self.outer_rule(words) if is_outer else self.rule(words)
        if label:
            if not id:
                raise Unreadable(f"`{shown(words)}` cannot have a label")
            self.labels[label] = id

    def outer_rule(self, words: list[str]) -> int:
        return self.rule(words)

    def rule(self, words: list[str]) -> int:
        """Check a rule. Returns the id of the constraint that it adds or finds."""
        name, (first, *more) = words[0], fields(words[1:])
        if name == "pol" and not more:
            return self.insert(evaluate(first, self.get, self.literals))
        if name == "rup" and len(more) < 2:
            return self._propagated(self.literals.constraint(first), more[0] if more else None)
        if name in ("e", "i", "ia") and len(more) < 2:
            constraint = self.literals.constraint(first)
            id = self.source(constraint, more[0] if more else [], is_exact=name == "e")
            return self.insert(constraint) if name == "ia" else id
        if name in ("pbc", "red") and more in ([], [[]], [["subproof"]], [[], ["subproof"]]):
            constraint = self.literals.constraint(first)
            goals: Goals = {"#1": constraint} if name == "red" else {"": []}
            self.discharge(goals, constraint.negated(), {}, ["subproof"] in more)
            return self.insert(constraint)
        if name == "a":
            raise Rejected("`a` adds an unchecked assumption, which proves nothing")
        if name in ("pol", "rup", "e", "i", "ia", "pbc", "red"):
            raise Unreadable(f"`{shown(words)}` is malformed")
        if name in ("fail", "end", "qed", *OUTER_RULES):
            raise Unreadable(f"`{shown(words)}` is not allowed here")
        if not name[0].isalpha():
            raise Unreadable(f"expected a rule, but found `{shown(words)}`")
        raise NoVerdict(f"it does not know the rule `{excerpt(name)}`")

    def source(self, wanted: Constraint, hint: list[str], is_exact: bool = False) -> int:
        """A constraint that equals or syntactically implies this one."""
        if hint:
            [word] = hint
            candidates: Iterable[tuple[int, Constraint]] = [(self.id(word), self.get(word))]
        else:
            candidates = reversed(self.database.constraints.items())
        for id, constraint in candidates:
            if constraint == wanted if is_exact else constraint.implies(wanted):
                return id
        relation = "equals" if is_exact else "implies"
        raise Rejected(f"no {'hinted ' if hint else ''}constraint {relation} the stated one")

    def contradiction(self, hint: list[str]) -> None:
        if len(hint) > 1:
            raise Unreadable("expected one id of a contradiction")
        candidates = map(self.get, hint) if hint else reversed(self.database.constraints.values())
        if not any(constraint.slack < 0 for constraint in candidates):
            raise Rejected("it names no contradiction" if hint else "there is no contradiction")

    def discharge(
        self, goals: Goals, premise: Constraint | None, witness: Witness, has_subproof: bool
    ) -> None:
        """Prove the goals from the premise: by the subproof that follows, and the rest unaided."""
        if not has_subproof:
            self._prove_unaided(goals, premise or NOTHING)
            return
        start = self.last_id
        if premise:
            self.insert(premise)
        while (words := self.statements.take())[0] not in CLOSING:
            if words[0] == "proofgoal":
                [name] = words[1:]
                self._prove_goal(goals, name, witness)
            else:
                self.take(words)
        if ":" in words:
            self.contradiction(words[words.index(":") + 1 :])
        else:
            self._prove_unaided(goals, premise or NOTHING)
        self._forget_after(start)

    def _prove_goal(self, goals: Goals, name: str, witness: Witness) -> None:
        if name[0] != "#":
            goal = goals.pop(str(self.id(name)), None) or self.get(name).under(witness)
        elif name in goals:
            goal = goals.pop(name)
        else:
            raise Rejected(f"there is no open proof goal {excerpt(name)}")
        start = self.last_id
        for constraint in goal if isinstance(goal, list) else [goal.negated()]:
            self.insert(constraint)
        while (words := self.statements.take())[0] not in CLOSING:
            self.take(words)
        self.contradiction(words[words.index(":") + 1 :] if ":" in words else [])
        self._forget_after(start)

    def _prove_unaided(self, goals: Goals, premise: Constraint) -> None:
        for name, goal in goals.items():
            if isinstance(goal, list):
                holds = self.database.refutes(premise, *goal)
            else:
                holds = self.database.entails(premise, goal)
            if not holds and name:
                raise Rejected(f"the constraint is not redundant: proof goal {name} is left open")
            if not holds:
                raise Rejected("the negated constraint leads to no contradiction")

    def _forget_after(self, id: int) -> None:
        # Ids only grow, so the latest entries are the subproof's.
        while (latest := next(reversed(self.database.constraints), 0)) > id:
            self.database.remove(latest)

    def _propagated(self, constraint: Constraint, hints: list[str] | None) -> int:
        negation = constraint.negated()
        if hints is None:
            holds = self.database.refutes(negation)
        else:
            words = iter(["~", *hints])
            holds = propagate_in_turn(negation if w == "~" else self.get(w) for w in words)
            # As for VeriPB, a hint after the conflict need only be well formed.
            for word in words:
                if word != "~":
                    self.id(word)
        if not holds:
            over = "" if hints is None else " over its hints"
            raise Rejected(f"the constraint does not follow by unit propagation{over}")
        return self.insert(constraint)
