"""The lines of a proof, one at a time. table.py holds many."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import count

from xortrans.xor import CONTRADICTION, NOTHING, Clause, Xor


class Rule(Enum):
    GIVEN = "given"
    ADD = "add"
    DEF = "def"
    CLAUSE = "clause"
    RUP = "rup"
    RAT = "rat"


#: Looking a member up in its enum takes longer than most of the loops' other work.
GIVEN, ADD, DEF, CLAUSE, RUP, RAT = Rule
XOR_RULES = (GIVEN, ADD, DEF)

#: Names a clause: a step by its id, or the formula's n-th clause as -n.
Reference = int
#: The hints for each clause with a `rat` step's negated pivot; None where that must be deleted.
Resolvents = dict[Reference, Sequence[Reference] | None]


@dataclass(slots=True)
class Step:
    """One line of a proof. `by` holds the ids of the steps that it needs.

    An XOR step concludes `xor`, and a clause step `clause`. Where a rule puts the other field to
    use, a property below names that use.
    """

    id: int
    rule: Rule
    xor: Xor = NOTHING
    clause: Clause = ()
    by: tuple[int, ...] = ()
    line: int = 0
    #: The clauses that the step rests on. For `rup`, they propagate in this order. For a grounded
    #: premise there is one for each clause of the direct encoding, which subsumes that.
    hints: Sequence[Reference] | None = None
    resolvents: Resolvents | None = None

    def __hash__(self) -> int:
        return hash(self.id)

    def citing(self, by: tuple[int, ...]) -> Step:
        """A copy that needs these steps instead."""
        return Step(
            self.id, self.rule, self.xor, self.clause, by, self.line, self.hints, self.resolvents
        )

    @property
    def defined(self) -> int:
        """The new variable of a `def` step."""
        assert self.rule is Rule.DEF
        return self.clause[0]

    @property
    def row(self) -> Xor:
        """The sum that implies the clause of a `clause` step."""
        assert self.rule is Rule.CLAUSE
        return self.xor

    @property
    def is_xor(self) -> bool:
        return self.rule in XOR_RULES

    @property
    def is_contradiction(self) -> bool:
        return self.xor == CONTRADICTION if self.rule in XOR_RULES else not self.clause


def free_ids(steps: Iterable[Step]) -> Iterator[int]:
    return count(max((step.id for step in steps), default=0) + 1)


def cited_steps(hints: Iterable[Reference]) -> tuple[int, ...]:
    return tuple({hint: None for hint in hints if hint > 0})
