# cython: boundscheck=False
"""The VeriPB proof of a search tree, written while the tree is walked.

A node is a path of decided literals. A *fact* is a constraint that propagates or conflicts under
the path, once the earlier facts that it needs have propagated. At a leaf the fact is a weighted sum
of constraints. Closing a node derives the clause "not all of these decisions", with the needed
facts as its hints, and deletes the lines below it. That clause is a fact of the parent.

The text cites its own lines by their distance from the end. So it may stand anywhere in a proof,
and the texts of subtrees that were searched apart can be joined. One cites another by a label.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable

#: How a fact is cited: by its id in the proof, by its place in this text, or by a label.
ID, LINE, LABEL = 0, 1, 2
#: Fewer lines than this wait for the deletion of a larger subtree.
DELETED_TOGETHER = 64
BLANK, MINUS, AT, TILDE, ZERO, LETTER_X = b" -@~0x"


def _zeros(count: int) -> array[int]:
    return array("q", bytes(8 * count))


def _doubled(numbers: array[int]) -> array[int]:
    return array("q", bytes(numbers) * 2)


class TreeLogger:
    """Facts are numbers. One lasts until the node at which it was made is closed.

    Call `need` for each fact that the next one relies on, and then the method that makes it.
    """

    def __init__(self) -> None:
        self._text = array("B", bytes(1 << 12))
        self._length = 0
        #: The constraints that were added, and those of them that are not deleted.
        self.lines = self._live = 0
        self._added = self._deleted = 0
        #: For each decision, and how many facts, needs, lines and live lines were there before it.
        self._decisions, self._depth = _zeros(64), 0
        self._old_facts, self._old_needs = _zeros(64), _zeros(64)
        self._old_lines, self._old_live = _zeros(64), _zeros(64)
        #: For each fact, how it is cited and where its needs end. They start where the last's end.
        self._kinds, self._numbers, self._ends, self._facts = _zeros(64), _zeros(64), _zeros(64), 0
        self._needs, self._needed = _zeros(64), 0
        self._hints, self._is_hint = _zeros(64), _zeros(64)
        # No caller gets the fact 0. It marks where the needs of the first one start.
        self._fact(ID, 0)

    def decide(self, literal: int) -> int:
        """Go down to a child. Returns its depth."""
        depth = self._depth
        if depth == len(self._decisions):
            self._decisions = _doubled(self._decisions)
            self._old_facts, self._old_needs = _doubled(self._old_facts), _doubled(self._old_needs)
            self._old_lines, self._old_live = _doubled(self._old_lines), _doubled(self._old_live)
        self._decisions[depth] = literal
        self._old_facts[depth], self._old_needs[depth] = self._facts, self._needed
        self._old_lines[depth], self._old_live[depth] = self.lines, self._live
        self._depth += 1
        return self._depth

    def need(self, fact: int) -> int:
        if self._needed == len(self._needs):
            self._needs = _doubled(self._needs)
        self._needs[self._needed] = fact
        self._needed += 1
        return fact

    def known(self, id: int) -> int:
        """A constraint that the proof has already."""
        return self._fact(ID, id)

    def labelled(self, label: int) -> int:
        """The clause that was last closed with this label."""
        return self._fact(LABEL, label)

    def derived(self, expression: str) -> int:
        """A `pol` line of any expression."""
        self.write(f"pol {expression}".encode())
        return self.end_sum()

    def weighted_sum(self, multiples: Iterable[tuple[int, int]]) -> int:
        """The sum of constraints, each given as a factor and an id."""
        first, *others = [f"{id} {factor} *" for factor, id in multiples]
        return self.derived(" ".join([first, *[f"{other} +" for other in others]]))

    def close(self, label: int = -1) -> int:
        """The needed facts conflict here. Go up, with a fact that negates the last decision.

        A clause with a label deletes nothing, so that several can follow each other.
        """
        if label >= 0:
            self._reserve(24)
            self._put(AT)
            self._digits(label)
            self._put(BLANK)
        self._write_clause()
        self._write_hints()
        self._end_line()
        self._facts, self._needed = 1, 0
        if self._depth:
            self._depth -= 1
            depth = self._depth
            self._facts, self._needed = self._old_facts[depth], self._old_needs[depth]
            if label < 0 and self._live - self._old_live[depth] > DELETED_TOGETHER:
                self._delete(self._old_lines[depth], self.lines - 1, self._old_live[depth] + 1)
        return self._fact(LINE, self.lines)

    def close_leaf(self, fact: int) -> int:
        """As `close`, where the latest fact conflicts. Mostly that takes no line.

        What conflicts after a decision propagates its negation before, unless it needs a fact that
        holds only after.
        """
        for place in range(self._ends[fact - 1], self._ends[fact]):
            if self._needs[place] >= self._old_facts[self._depth - 1]:
                self.need(fact)
                return self.close(-1)
        self._depth -= 1
        return fact

    def retract(self) -> int:
        """Go up without a conclusion. Returns the new depth."""
        self._depth -= 1
        self._facts, self._needed = self._old_facts[self._depth], self._old_needs[self._depth]
        return self._depth

    def skip(self, lines: int) -> None:
        """Someone else has added constraints after the text so far. They are never deleted."""
        self.lines += lines
        for depth in range(self._depth):
            self._old_lines[depth], self._old_live[depth] = self.lines, self._live

    def delete_first(self, lines: int) -> None:
        """Of a text in which nothing was skipped, and nothing is deleted after these lines."""
        if lines:
            self._delete(0, lines, self.lines - lines)

    def take(self) -> tuple[bytes, int, int]:
        """The text since the last call, and how many constraints it adds and deletes."""
        taken = bytes(self._text[: self._length]), self._added, self._deleted
        self._length = self._added = self._deleted = 0
        return taken

    # A hot loop spells its `pol` line itself with the next four methods.

    def write(self, words: bytes) -> int:
        self._reserve(len(words))
        for letter in words:
            self._put(letter)
        return 0

    def write_number(self, number: int) -> int:
        self._reserve(24)
        self._put(BLANK)
        if number < 0:
            self._put(MINUS)
        return self._digits(abs(number))

    def write_literal(self, literal: int) -> int:
        self._reserve(24)
        self._put(BLANK)
        if literal < 0:
            self._put(TILDE)
        self._put(LETTER_X)
        return self._digits(abs(literal))

    def end_sum(self) -> int:
        self._end_line()
        return self._fact(LINE, self.lines)

    def _fact(self, kind: int, number: int) -> int:
        fact = self._facts
        if fact == len(self._kinds):
            self._kinds, self._numbers = _doubled(self._kinds), _doubled(self._numbers)
            self._ends = _doubled(self._ends)
            self._hints, self._is_hint = _zeros(2 * fact), _zeros(2 * fact)
        self._kinds[fact], self._numbers[fact], self._ends[fact] = kind, number, self._needed
        self._facts += 1
        return fact

    def _write_clause(self) -> int:
        self.write(b"rup")
        for depth in range(self._depth):
            self.write(b" 1")
            self.write_literal(-self._decisions[depth])
        return self.write(b" >= 1 :")

    def _write_hints(self) -> int:
        """The needed facts and all that they need, the oldest first."""
        count = self._add_hints(self._ends[self._facts - 1], self._needed, 0)
        done = 0
        while done < count:
            fact = self._hints[done]
            count = self._add_hints(self._ends[fact - 1], self._ends[fact], count)
            done += 1
        for done in range(1, count):
            fact, place = self._hints[done], done
            while place and self._hints[place - 1] > fact:
                self._hints[place] = self._hints[place - 1]
                place -= 1
            self._hints[place] = fact
        for done in range(count):
            self._is_hint[self._hints[done]] = 0
            self._cite(self._hints[done])
        return 0

    def _add_hints(self, start: int, end: int, count: int) -> int:
        for place in range(start, end):
            fact = self._needs[place]
            if not self._is_hint[fact]:
                self._is_hint[fact] = 1
                self._hints[count] = fact
                count += 1
        return count

    def _cite(self, fact: int) -> int:
        number = self._numbers[fact]
        if self._kinds[fact] == ID:
            return self.write_number(number)
        if self._kinds[fact] == LINE:
            return self.write_number(number - self.lines - 1)
        self._reserve(24)
        self._put(BLANK)
        self._put(AT)
        return self._digits(number)

    def _delete(self, after: int, last: int, live: int) -> int:
        """The lines after the first number up to the second. So many stay live."""
        self.write(b"del range")
        self.write_number(after - self.lines)
        self.write_number(last - self.lines)
        self._deleted += self._live - live
        self._live = live
        return self.write(b";\n")

    def _end_line(self) -> int:
        self.lines += 1
        self._live += 1
        self._added += 1
        return self.write(b";\n")

    def _reserve(self, size: int) -> int:
        if self._length + size > len(self._text):
            self._text = array("B", bytes(self._text) * 2 + bytes(size))
        return 0

    def _put(self, letter: int) -> None:
        self._text[self._length] = letter
        self._length += 1

    def _digits(self, number: int) -> int:
        place, rest = self._length, number // 10
        while rest:
            place += 1
            rest //= 10
        end = place + 1
        while place >= self._length:
            self._text[place] = ZERO + number % 10
            number //= 10
            place -= 1
        self._length = end
        return 0
