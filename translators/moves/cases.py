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

from collections.abc import Iterable, Sequence

from xortrans.translators.moves.piece import Piece
from xortrans.writers.base import Writer
from xortrans.xor import Clause, clause_count, encode, ruling_out, violation

#: An occurrence of a variable is one number: its part's index, and below that its place there.
PLACE_BITS = 32
PLACE_MASK = 2**32 - 1
NO_PLACE = -1


class Schedule:
    """The variables to split on, and the order in which the parts then propagate."""

    def __init__(self, parts: Sequence[Piece], known: Iterable[int]) -> None:
        self._parts = list(parts)
        self.splits: list[int] = []
        #: The parts' indices, and the place of what each propagates. It may only be false.
        self.order: list[int] = []
        self._places: list[int] = []
        self._occurrences: dict[int, list[int]] = {}
        self._assigned = set(known)
        #: For each part, how many of its variables have no value yet.
        self._unknown: list[int] = []
        for index in range(len(self._parts)):
            self._enter(index)
        for done in range(len(self._parts)):
            if done == len(self.order):
                self._split()
            self._propagate(self.order[done])

    def cases(self) -> int:
        """How many clauses it takes to prove one."""
        return clause_count(len(self.splits) + 1)

    def hints(self, true: list[int]) -> list[int]:
        """The clauses that propagate to a conflict, when `true` are the known variables at 1."""
        assignments = [0] * len(self._parts)
        for variable in true:
            self._set(variable, assignments)
        hints = []
        for turn in range(len(self.order)):
            index, place = self.order[turn], self._places[turn]
            part, assignment = self._parts[index], assignments[index]
            if _parity(assignment) != part.parity:
                hints.append(part.id(assignment >> 1))
                if place == NO_PLACE:
                    return hints
                self._set(part.variables[place], assignments)
            elif place != NO_PLACE:
                hints.append(part.id((assignment | _bit(place)) >> 1))
        raise AssertionError("the parts do not sum to what is proved")

    def _enter(self, index: int) -> None:
        part = self._parts[index]
        unknown = 0
        for place in range(len(part.variables)):
            variable = part.variables[place]
            self._occurrences.setdefault(variable, []).append(index << PLACE_BITS | place)
            unknown += variable not in self._assigned
        self._unknown.append(unknown)
        if unknown < 2:
            self.order.append(index)

    def _split(self) -> None:
        """On all but one unknown variable of the part that has the fewest."""
        part = self._parts[self._unknown.index(min(filter(None, self._unknown)))]
        ranked = []
        for variable in part.variables:
            if variable not in self._assigned:
                # Not by number: formats number new variables differently, and lengths must agree.
                occurrences = self._occurrences[variable]
                ranked.append((-len(occurrences), occurrences[0], variable))
        ranked.sort()
        ranked.pop()
        for _, _, variable in ranked:
            self.splits.append(variable)
            self._assign(variable)

    def _propagate(self, index: int) -> None:
        part = self._parts[index]
        for place in range(len(part.variables)):
            if part.variables[place] not in self._assigned:
                self._places.append(place)
                self._assign(part.variables[place])
                return
        self._places.append(NO_PLACE)

    def _assign(self, variable: int) -> None:
        self._assigned.add(variable)
        occurrences = self._occurrences[variable]
        for occurrence in occurrences:
            index = occurrence >> PLACE_BITS
            self._unknown[index] -= 1
            if self._unknown[index] == 1:
                self.order.append(index)

    def _set(self, variable: int, assignments: list[int]) -> None:
        occurrences = self._occurrences.get(variable)
        if occurrences is not None:
            for occurrence in occurrences:
                assignments[occurrence >> PLACE_BITS] |= _bit(occurrence & PLACE_MASK)


def _bit(place: int) -> int:
    """In 64 bits also when compiled."""
    bit = 1
    return bit << place


def _parity(bits: int) -> int:
    parity = 0
    while bits:
        bits &= bits - 1
        parity ^= 1
    return parity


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
    count, cases = clause_count(len(variables), parity), schedule.cases()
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
    splits, cases = schedule.splits, schedule.cases()
    if out.only_counts:
        out.skip(cases, cases - 1)
        return out.last_id
    out.expect(cases)
    # The finished cases that still matter: the depth of their last split, their id and clause.
    finished: list[tuple[int, int, Clause]] = []
    for case in range(cases):
        assumed = [depth for depth in range(len(splits)) if not case >> len(splits) - 1 - depth & 1]
        lemma = (*clause, *[splits[depth] for depth in assumed])
        hints: list[int] = []
        if out.needs_hints:
            true = [-x for x in clause if x < 0] + [splits[depth] for depth, _, _ in finished]
            hints = _hints(schedule, lemma, true, [id for _, id, _ in finished], partners)
        id = out.add(lemma, hints, partners is not None)
        depth = max(assumed) if assumed else -1
        subsumed = []
        while finished and finished[len(finished) - 1][0] > depth:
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
        if others is not None and not _clash(lemma, others):
            hints += schedule.hints(true + [-literal for literal in others if literal < 0])
    return hints


def _clash(clause: Clause, other: Clause) -> bool:
    for literal in other:  # noqa: SIM110 (compiled, a loop is the quicker)
        if -literal in clause:
            return True
    return False
