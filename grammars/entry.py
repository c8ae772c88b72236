"""One step of FRAT-XOR or XLRUP as it is written, and the numbers of its line."""

from __future__ import annotations

from collections.abc import Sequence

from xortrans.errors import XortransError
from xortrans.files.reading import integers, plain_integers

BNN_REFUSAL = "BNN constraints are not supported; xortrans reads clauses and XORs"
#: A loop over letters is four times as fast as the JSON parser if it is compiled, and else slower.
_IS_COMPILED = not __file__.endswith((".py", ".pyc"))
#: Numbers below this are shared objects. Most of a proof's literals are, so it halves the memory.
SHARED = 4096
_POSITIVE, _NEGATIVE = list(range(SHARED)), list(range(0, -SHARED, -1))


class Entry:
    """`kind` is FRAT's name for the step, such as `a` for a lemma or `ax` for a sum."""

    def __init__(
        self,
        line: int,
        kind: str,
        id: int,
        literals: list[int],
        hints: list[int],
        units: Sequence[int] = (),
    ) -> None:
        self.line, self.kind, self.id, self.literals = line, kind, id, literals
        #: The ids that the step follows from, deletes or renames.
        self.hints = hints
        self.units = units

    def name(self) -> int:
        """Clauses and XORs in one series: the id of an XOR is negated."""
        return -self.id if self.kind.endswith("x") else self.id

    def is_empty_clause(self) -> bool:
        return self.kind in ("a", "i") and not self.literals

    def cited_clauses(self) -> list[int]:
        """A negative hint opens a RAT candidate. We find those anew."""
        for hint in self.hints:
            if hint < 0:
                return [abs(hint) for hint in self.hints]
        return self.hints

    def add_needs(self, clauses: set[int], xors: set[int]) -> None:
        if self.kind in ("ax", "i"):
            xors.update(self.hints)
            clauses.update(self.units)
        else:
            clauses.update(self.cited_clauses())


def zero_ended(text: str, source: str, line: int) -> list[int]:
    """The numbers of a list that ends with its only 0."""
    numbers = spaced_numbers(text.strip(), 0) or integers(text, source, line)
    if not numbers or numbers.pop():
        raise XortransError("the line has no final 0: is the file cut off?", source, line)
    if not all(numbers):
        raise XortransError("the line goes on after its final 0", source, line)
    return numbers


def spaced_numbers(text: str, start: int) -> list[int] | None:
    """Those from `start` on, if they are written as a program would, between single spaces."""
    if not _IS_COMPILED:
        return plain_integers(text[start:])
    numbers = []
    number = digits = 0
    is_negative = False
    for place in range(start, len(text) + 1):
        letter = ord(text[place]) if place < len(text) else ord(" ")
        if ord("0") <= letter <= ord("9") and digits < 18:
            number = 10 * number + letter - ord("0")
            digits += 1
        elif letter == ord(" ") and digits:
            if number < SHARED:
                numbers.append(_NEGATIVE[number] if is_negative else _POSITIVE[number])
            else:
                numbers.append(-number if is_negative else number)
            number = digits = 0
            is_negative = False
        elif letter == ord("-") and not digits and not is_negative:
            is_negative = True
        else:
            return None
    return numbers
