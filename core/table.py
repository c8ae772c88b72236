"""The steps of a record, as numbers in one array."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from xortrans.step import ADD, CLAUSE, DEF, GIVEN, RAT, RUP, Reference, Resolvents, Rule, Step
from xortrans.vector import SparseVector, Vector
from xortrans.xor import NOTHING, Clause, Xor

#: A row starts with these numbers. Then come four lists: the XOR's variables, the clause, the
#: cited ids and the hints. The last four numbers say where in the row each list ends.
ID, LINE, RULE, PARITY, HINTING = 0, 1, 2, 3, 4
CLAUSE_AT, BY_AT, HINTS_AT, END, VARIABLES_AT = 5, 6, 7, 8, 9
#: Hints are absent, listed, or a falling range of which only the two ends are stored.
UNHINTED, LISTED, RANGE = 0, 1, 2
#: An id, a line or a hint of this size is stored as a code: its place in a list, plus this.
LARGE = 1 << 30
_BELOW, _ABOVE = -LARGE, LARGE

#: Those that conclude an XOR stand first.
_RULES = (GIVEN, ADD, DEF, CLAUSE, RUP, RAT)
_new_tuple = tuple.__new__


class StepTable:
    """A sequence of steps, each a row of some fifty bytes. Its index is called a step's place.

    A `Step` is made only when one is asked for, so changing it changes nothing here. The passes
    over a long record read single fields by place instead. Rows never change, and so a table that
    a pass derives from another shares with it all rows that the pass leaves alone.
    """

    def __init__(self, steps: Iterable[Step] = ()) -> None:
        self.size = 0
        self._numbers = Vector()
        #: By place, where the row starts; by the code of an id, its place plus 1.
        self._rows = Vector()
        self._places = SparseVector(0)
        self._counts = Vector(len(_RULES))
        self._highest = 0
        self._large: list[int] = []
        self._codes: dict[int, int] = {}
        #: By the start of a `rat` step's row.
        self._resolvents: dict[int, Resolvents] = {}
        self.extend(steps)

    def derived(self, shares_rows: bool = True) -> StepTable:
        """An empty table that can `take` this one's steps."""
        table = StepTable()
        table._places = SparseVector(self._numbers.size // VARIABLES_AT)
        table._large, table._codes = self._large, self._codes
        if shares_rows:
            table._numbers, table._resolvents = self._numbers, self._resolvents
        return table

    # As a sequence

    def __len__(self) -> int:
        return self.size

    def __iter__(self) -> Iterator[Step]:
        return map(self.step, range(self.size))

    def __getitem__(self, index: int | slice) -> Any:
        places = range(self.size)[index]
        return list(map(self.step, places)) if isinstance(places, range) else self.step(places)

    def __reduce__(self) -> tuple[Any, ...]:
        return StepTable, (), None, iter(self)

    def having(self, *rules: Rule) -> Iterator[Step]:
        return map(self.step, self.places_of(rules))

    def count_of(self, *rules: Rule) -> int:
        return sum([self._counts.data[_RULES.index(rule)] for rule in rules])

    def places_of(self, rules: tuple[Rule, ...]) -> list[int]:
        if not self.count_of(*rules):
            return []
        wanted = sum([1 << _RULES.index(rule) for rule in rules])
        return [place for place in range(self.size) if wanted >> self._field(place, RULE) & 1]

    # Writing

    def append(self, step: Step) -> None:
        self.add(step.id, step.rule, step.xor, step.clause, step.by, step.line, step.hints)
        if step.resolvents is not None:
            self._resolvents[self._rows.data[self.place(step.id)]] = step.resolvents

    def extend(self, steps: Iterable[Step]) -> None:
        for step in steps:
            self.append(step)

    def add(
        self,
        id: int,
        rule: Rule,
        xor: Xor,
        clause: Clause,
        by: Sequence[int],
        line: int,
        hints: Sequence[Reference] | None,
    ) -> None:
        """`append`, without a `Step`."""
        hinting = UNHINTED if hints is None else LISTED
        if isinstance(hints, range) and hints.step == -1:
            hinting, hints = RANGE, (hints.start, hints.stop)
        numbers, row = self._numbers, self._numbers.size
        numbers.grow_to(row + VARIABLES_AT)
        numbers.data[row + ID], numbers.data[row + LINE] = self._code(id), self._code(line)
        numbers.data[row + RULE], numbers.data[row + HINTING] = _number_of(rule), hinting
        numbers.data[row + PARITY] = xor[1]
        numbers.extend(xor[0])
        numbers.data[row + CLAUSE_AT] = numbers.size - row
        numbers.extend(clause)
        numbers.data[row + BY_AT] = numbers.size - row
        numbers.extend(by if _are_small(by) else [self._code(id) for id in by])
        numbers.data[row + HINTS_AT] = numbers.size - row
        if hints is not None:
            numbers.extend(hints if _are_small(hints) else [self._code(hint) for hint in hints])
        numbers.data[row + END] = numbers.size - row
        self._enter(row)

    def take(self, source: StepTable, place: int) -> None:
        """Append a step of the table that this one is derived from."""
        row = start = source._rows.data[place]
        if self._numbers is not source._numbers:
            row = self._numbers.size
            self._numbers.extend_from(source._numbers, start, start + source._field(place, END))
            if source._resolvents and start in source._resolvents:
                self._resolvents[row] = source._resolvents[start]
        self._enter(row)

    def take_all(self, source: StepTable) -> None:
        for place in range(source.size):
            self.take(source, place)

    def take_citing(self, source: StepTable, place: int, by: Sequence[int]) -> None:
        """The same for a sum or its clause, which needs the steps `by` instead."""
        xor, clause = source.xor(place), source.clause(place)
        self.add(source.id(place), source.rule(place), xor, clause, by, source.line(place), None)

    def _enter(self, row: int) -> None:
        """As in a dict, a step with a known id takes the place of the other."""
        code = self._numbers.data[row + ID]
        self._counts.data[self._numbers.data[row + RULE]] += 1
        known = self._places.get(code)
        if known:
            self._counts.data[self._field(known - 1, RULE)] -= 1
            self._rows.data[known - 1] = row
            return
        self._rows.push(row)
        self.size += 1
        self._places.put(code, self.size)
        if code > self._highest if code < LARGE else self._number(code) > self.last_id():
            self._highest = code

    # Reading

    def last_id(self) -> int:
        """The highest, or 0."""
        return self._number(self._highest)

    def place(self, id: int) -> int:
        """-1 if no step has this id."""
        if id <= 0:
            return -1
        return self._places.get(id if id < LARGE else self._codes.get(id, 0)) - 1

    def step(self, place: int) -> Step:
        return Step(
            self.id(place),
            self.rule(place),
            self.xor(place),
            self.clause(place),
            self.by(place),
            self.line(place),
            self.hints(place),
            self.resolvents(place),
        )

    def id(self, place: int) -> int:
        return self._number(self._field(place, ID))

    def line(self, place: int) -> int:
        return self._number(self._field(place, LINE))

    def rule(self, place: int) -> Rule:
        return _RULES[self._field(place, RULE)]

    def is_xor(self, place: int) -> bool:
        return self._field(place, RULE) < 3

    def is_contradiction(self, place: int) -> bool:
        if self.is_xor(place):
            return self.parity(place) == 1 and not self.width(place)
        return not self.clause_width(place)

    def parity(self, place: int) -> int:
        return self._field(place, PARITY)

    def width(self, place: int) -> int:
        return self._field(place, CLAUSE_AT) - VARIABLES_AT

    def variable(self, place: int, index: int) -> int:
        return self._field(place, VARIABLES_AT + index)

    def variables(self, place: int) -> tuple[int, ...]:
        return self._literals(place, VARIABLES_AT, self._field(place, CLAUSE_AT))

    def xor(self, place: int) -> Xor:
        if not self.width(place) and not self.parity(place):
            return NOTHING
        return _new_tuple(Xor, (self.variables(place), self.parity(place)))

    def clause_width(self, place: int) -> int:
        return self._field(place, BY_AT) - self._field(place, CLAUSE_AT)

    def clause(self, place: int) -> Clause:
        return self._literals(place, self._field(place, CLAUSE_AT), self._field(place, BY_AT))

    def citations(self, place: int) -> int:
        """How many ids the step cites."""
        return self._field(place, HINTS_AT) - self._field(place, BY_AT)

    def cited(self, place: int, index: int) -> int:
        """The place of one of them, or -1 if that step is not in the table."""
        return self._places.get(self._field(place, self._field(place, BY_AT) + index)) - 1

    def by(self, place: int) -> tuple[int, ...]:
        return tuple(self._decoded(place, self._field(place, BY_AT), self._field(place, HINTS_AT)))

    def has_hints(self, place: int) -> bool:
        return self._field(place, HINTING) != UNHINTED

    def hints(self, place: int) -> Sequence[Reference] | None:
        if not self.has_hints(place):
            return None
        hints = self._decoded(place, self._field(place, HINTS_AT), self._field(place, END))
        return range(hints[0], hints[1], -1) if self._field(place, HINTING) == RANGE else hints

    def resolvents(self, place: int) -> Resolvents | None:
        return self._resolvents.get(self._rows.data[place]) if self._resolvents else None

    def _field(self, place: int, offset: int) -> int:
        return self._numbers.data[self._rows.data[place] + offset]

    def _literals(self, place: int, start: int, end: int) -> tuple[int, ...]:
        if start == end:
            return ()
        row = self._rows.data[place]
        return tuple(self._numbers.between(row + start, row + end))

    def _decoded(self, place: int, start: int, end: int) -> list[int]:
        row = self._rows.data[place]
        codes = self._numbers.between(row + start, row + end)
        return [self._number(code) for code in codes] if self._large else codes

    def _code(self, number: int) -> int:
        if _BELOW < number < _ABOVE:
            return number
        if abs(number) not in self._codes:
            self._codes[abs(number)] = LARGE + len(self._large)
            self._large.append(abs(number))
        return self._codes[number] if number > 0 else -self._codes[-number]

    def _number(self, code: int) -> int:
        if -LARGE < code < LARGE:
            return code
        return self._large[code - LARGE] if code > 0 else -self._large[-code - LARGE]

    # The DAG

    def uses(self) -> Vector:
        """By place, how often the step is cited."""
        counts = Vector(self.size)
        for place in range(self.size):
            for index in range(self.citations(place)):
                other = self.cited(place, index)
                if other >= 0:
                    counts.data[other] += 1
        return counts

    def new_variables(self, top: int) -> int:
        """How many variables above `top` the clauses and definitions have."""
        found = set()
        for place in range(self.size):
            for offset in range(self._field(place, CLAUSE_AT), self._field(place, BY_AT)):
                variable = abs(self._field(place, offset))
                if variable > top:
                    found.add(variable)
        return len(found)

    def unused(self) -> list[int]:
        """The places of the steps that none cites."""
        counts = self.uses()
        return [place for place in range(self.size) if not counts.data[place]]

    def trimmed(self, goals: Iterable[int]) -> StepTable:
        """The steps with these ids, and their ancestors in the DAG."""
        wanted = Vector(self.size)
        for id in goals:
            if self.place(id) >= 0:
                wanted.data[self.place(id)] = 1
        for place in range(self.size - 1, -1, -1):
            if wanted.data[place]:
                for index in range(self.citations(place)):
                    other = self.cited(place, index)
                    if 0 <= other < place:
                        wanted.data[other] = 1
        table = self.derived()
        for place in range(self.size):
            if wanted.data[place]:
                table.take(self, place)
        return table


def as_table(steps: Iterable[Step]) -> StepTable:
    return steps if isinstance(steps, StepTable) else StepTable(steps)


def _are_small(numbers: Sequence[int]) -> bool:
    for number in numbers:  # noqa: SIM110 (a generator is not compiled)
        if not _BELOW < number < _ABOVE:
            return False
    return True


def _number_of(rule: Rule) -> int:
    number = 0
    while _RULES[number] is not rule:
        number += 1
    return number
