"""Prove a clause or an XOR from XORs that sum to it, by a case split.

Assume the clause false. An XOR with one unknown variable propagates it. Where none has, split on a
variable. Once all variables are known some XOR is false, because their sum is. Which variable an
XOR propagates does not depend on the values, so one `Schedule` gives the hints of every case.

The case tree is lopsided: when the case v = 0 is a lemma, that lemma propagates v = 1, and the
other case needs no clause of its own. So s splits cost 2^s clauses, the proved one included.

If the XOR has a variable that was just defined, its clauses are RAT on that variable. The
resolvents assign the definition's inputs, and that saves splitting on them.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from xortrans.translators.moves.piece import Piece
from xortrans.writers.base import Writer
from xortrans.xor import Clause, clause_count, encode, ruling_out, violation


class Schedule:
    """The variables to split on, and the order in which the parts then propagate."""

    def __init__(self, parts: Sequence[Piece], known: Iterable[int]) -> None:
        self.parts = parts
        self.splits: list[int] = []
        #: A part's index and the variable that it propagates, or 0 if it can only be false.
        self.order: list[tuple[int, int]] = []
        #: For each variable, the parts that have it and its bit in each.
        self.places: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
        for index, part in enumerate(parts):
            for place, variable in enumerate(part.variables):
                self.places[variable].append((index, 1 << place))
        assigned = set(known)
        unknown = [set(part.variables) - assigned for part in parts]
        ready = [index for index, variables in enumerate(unknown) if len(variables) < 2]

        def assign(variable: int) -> None:
            for index, _ in self.places[variable]:
                unknown[index].discard(variable)
                if len(unknown[index]) == 1:
                    ready.append(index)

        def priority(variable: int) -> tuple[int, tuple[int, int]]:
            # Not by number: formats number new variables differently, and lengths must agree.
            return -len(self.places[variable]), self.places[variable][0]

        for done in range(len(parts)):
            if done == len(ready):
                narrowest = min((variables for variables in unknown if variables), key=len)
                for variable in sorted(narrowest, key=priority)[:-1]:
                    self.splits.append(variable)
                    assign(variable)
            index = ready[done]
            variable = next(iter(unknown[index]), 0)
            self.order.append((index, variable))
            if variable:
                assign(variable)

    def hints(self, true: Iterable[int]) -> list[int]:
        """The clauses that propagate to a conflict, when `true` are the known variables at 1."""
        places = self.places
        assignments = [0] * len(self.parts)
        for variable in true:
            for index, bit in places[variable]:
                assignments[index] |= bit
        hints: list[int] = []
        for index, variable in self.order:
            part, assignment = self.parts[index], assignments[index]
            is_wrong = assignment.bit_count() & 1 != part.parity
            if not variable:
                if is_wrong:
                    return [*hints, part.ids[assignment >> 1]]
            elif is_wrong:
                hints.append(part.ids[assignment >> 1])
                for other, bit in places[variable]:
                    assignments[other] |= bit
            else:
                hints.append(part.ids[(assignment | 1 << part.variables.index(variable)) >> 1])
        raise AssertionError("the parts do not sum to what is proved")


def write_definition(out: Writer, variables: Sequence[int], parity: int) -> Piece:
    """The XOR's clauses, each blocked on its first variable, which is new."""
    count = clause_count(len(variables))
    piece = Piece(variables, parity, range(out.last_id + 1, out.last_id + count + 1))
    if out.only_counts:
        out.skip(count, 0)
        return piece
    out.expect(count)
    negated_ids: tuple[list[int], list[int]] = ([], [])
    for clause in encode(variables, parity):
        id = out.add(clause, negated_ids[clause[0] < 0], rat=True)
        if out.needs_hints:
            negated_ids[clause[0] > 0].append(-id)
    return piece


def write_xor(
    out: Writer,
    variables: Sequence[int],
    parity: int,
    schedule: Schedule,
    definition: Piece | None = None,
) -> Piece:
    """The XOR that the scheduled parts and the definition sum to. A defined variable is first."""
    count, cases = clause_count(len(variables), parity), 1 << len(schedule.splits)
    ids = range(out.last_id + cases, out.last_id + cases * count + 1, cases)
    if out.only_counts:
        out.skip(cases * count, (cases - 1) * count)
        return Piece(variables, parity, ids)
    out.expect(cases * count)
    # The clauses with the pivot in either sign. The XOR's own resolve to tautologies.
    partners: tuple[list[_Partner], list[_Partner]] = ([], [])
    if definition and out.needs_hints:
        for id, clause in zip(definition.ids, encode(definition.variables, definition.parity)):
            partners[clause[0] > 0].append((id, clause[1:]))
    for index in range(count):
        clause = ruling_out(variables, violation(index, parity))
        if definition is None:
            write_clause(out, clause, schedule)
            continue
        id = write_clause(out, clause, schedule, partners[clause[0] < 0])
        if out.needs_hints:
            partners[clause[0] > 0].append((id, None))
    return Piece(variables, parity, ids)


#: A RAT candidate's id, and its other literals unless it is blocked.
_Partner = tuple[int, Clause | None]


def write_clause(
    out: Writer, clause: Clause, schedule: Schedule, partners: list[_Partner] | None = None
) -> int:
    """A clause that the scheduled parts imply; with `partners`, one that is RAT."""
    splits = schedule.splits
    if out.only_counts:
        out.skip(1 << len(splits), (1 << len(splits)) - 1)
        return out.last_id
    out.expect(1 << len(splits))
    # The finished cases that still matter: the depth of their last split, their id and clause.
    finished: list[tuple[int, int, Clause]] = []
    for case in range(1 << len(splits)):
        assumed = [depth for depth in range(len(splits)) if not case >> len(splits) - 1 - depth & 1]
        lemma = (*clause, *[splits[depth] for depth in assumed])
        hints: list[int] = []
        if out.needs_hints:
            true = [-x for x in clause if x < 0] + [splits[depth] for depth, _, _ in finished]
            hints = _hints(schedule, lemma, true, [id for _, id, _ in finished], partners)
        id = out.add(lemma, hints, partners is not None)
        depth = assumed[-1] if assumed else -1
        subsumed = []
        while finished and finished[-1][0] > depth:
            subsumed.append(finished.pop())
        subsumed = [entry for entry in subsumed if len(entry[2]) > 1]
        if subsumed and lemma:
            out.delete([entry[1] for entry in subsumed], [entry[2] for entry in subsumed])
        finished.append((depth, id, lemma))
    return out.last_id


def _hints(
    schedule: Schedule,
    lemma: Clause,
    true: list[int],
    earlier_cases: list[int],
    partners: list[_Partner] | None,
) -> list[int]:
    if partners is None:
        return earlier_cases + schedule.hints(true)
    hints = earlier_cases
    for id, others in partners:
        hints.append(-id)
        if others is not None and not any(-literal in lemma for literal in others):
            hints += schedule.hints(true + [-literal for literal in others if literal < 0])
    return hints
