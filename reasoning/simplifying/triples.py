"""Short relations: the XORs of three variables that follow from a few others of three.

Two rules make new triples, and each costs a few clauses without a new variable.

    triangle    a b c                 grid    a1 b1 c1      Three rows and two columns
                a x y   give c y z            a2 b2 c2      give the third column.
                b x z                         a3 b3 c3

Two triples that share two variables make their third ones equal. In crc(a + b) = crc(a) + crc(b),
each gate of one circuit is the sum of two gates of the others, and the grid finds them all.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Sequence

from xortrans import budgets
from xortrans.progress import heed
from xortrans.reasoning.simplifying.classes import TRUE, Classes
from xortrans.reasoning.simplifying.journal import Journal, Support
from xortrans.xor import Xor

#: The rules leave out a variable that is in more triples.
MOST_NEIGHBOURS = 200


class Triples:
    def __init__(self, journal: Journal, classes: Classes) -> None:
        self._journal, self._classes = journal, classes
        #: `thirds[a][b]` is the literal that the variables a and b sum to.
        self.thirds: defaultdict[int, dict[int, int]] = defaultdict(dict)
        self._supports: dict[tuple[int, ...], Support] = {}
        self._new: deque[tuple[int, ...]] = deque()
        self._merged = 0
        #: The pairs of triples that the rules have looked at, and how many they may.
        self.work = 0
        self._allowed = budgets.TRIPLES

    def state(self, xor: Xor, support: Support) -> None:
        """One of the circuit's own XORs. Each allows the rules some more work."""
        if len(xor.variables) == 3 and xor.variables not in self._supports:
            self._allowed += budgets.TRIPLES_PER_XOR
            a, b, c = xor.variables
            self.add((a, b, -c if xor.parity else c), support)

    def add(self, literals: Sequence[int], support: Support) -> None:
        """The support implies that these literals, three at most once simplified, sum to 0."""
        support = list(support)
        xor = self._classes.sum_of(literals, support)
        if len(xor.variables) < 3:
            self._classes.settle(xor, support)
            return
        a, b, c = xor.variables
        sign = -1 if xor.parity else 1
        for x, y, z in ((a, b, c), (a, c, b), (b, c, a)):
            if third := self.thirds[x].get(y):
                self._classes.merge(sign * z, third, [*support, *self.support(x, y)])
                return
        for x, y, z in ((a, b, c), (a, c, b), (b, c, a)):
            self.thirds[x][y] = self.thirds[y][x] = sign * z
        self._supports[xor.variables] = self._journal.derive_xor(xor, support)
        self._new.append(xor.variables)

    def support(self, a: int, b: int) -> Support:
        return self._supports[tuple(sorted((a, b, abs(self.thirds[a][b]))))]

    def substitute(self) -> None:
        """Rewrite the triples of the variables that were merged, which may merge more."""
        merged = self._classes.merged
        while self._merged < len(merged):
            variable = merged[self._merged]
            self._merged += 1
            while own := self.thirds.get(variable):
                other, third = next(iter(own.items()))
                support = self._supports.pop(tuple(sorted((variable, other, abs(third)))))
                for x, y in ((variable, other), (variable, abs(third)), (other, abs(third))):
                    del self.thirds[x][y], self.thirds[y][x]
                self.add((variable, other, third), support)

    def saturate(self) -> None:
        """Apply the rules until they give nothing new, or the budget runs out."""
        self.substitute()
        while self._new and self.work < self._allowed:
            heed()
            if (triple := self._new.popleft()) not in self._supports:
                continue
            a, b, c = triple
            found = self._columns(a, b) + self._columns(a, c) + self._columns(b, c)
            found += self._across(*sorted(triple, key=lambda v: len(self.thirds[v])))
            for literals, support in [self._sum(pairs) for pairs in found]:
                self.add(literals, support)
            self.substitute()
            if self.work >= self._allowed:
                budgets.ran_out("TRIPLES")

    def _columns(self, a: int, b: int) -> list[list[tuple[int, int]]]:
        """The triangles and grids in which the triple of a and b is a row."""
        thirds = self.thirds
        of_a, of_b = thirds[a], thirds[b]
        c = abs(of_a[b])
        found: list[list[tuple[int, int]]] = []
        if len(of_a) > len(of_b):
            a, b, of_a, of_b = b, a, of_b, of_a
        if len(of_b) > MOST_NEIGHBOURS:
            return found
        of_c = thirds[c]
        self.work += len(of_a)
        for a2, a3 in of_a.items():
            a3 = abs(a3)
            if a2 in (b, c):
                continue
            if a2 in of_b and abs(of_c.get(a3, 0)) != abs(of_b[a2]):
                found.append([(a, b), (a, a2), (b, a2)])
            if a2 < a3:
                for b2, b3 in self._grids(b, c, a2, a3):
                    if b2 not in (a, c):
                        found.append([(a, b), (a, a2), (b, b2), (a2, b2), (a3, b3)])
        return found

    def _across(self, a1: int, a2: int, a3: int) -> list[list[tuple[int, int]]]:
        """The grids in which this triple is a column."""
        found: list[list[tuple[int, int]]] = []
        if len(self.thirds[a2]) > MOST_NEIGHBOURS:
            return found
        self.work += len(self.thirds[a1])
        for b1, c1 in self.thirds[a1].items():
            if b1 not in (a2, a3):
                for b2, b3 in self._grids(b1, abs(c1), a2, a3):
                    if b2 not in (a1, a3):
                        found.append([(a1, a2), (b1, b2), (a1, b1), (a2, b2), (a3, b3)])
        return found

    def _grids(self, b1: int, c1: int, a2: int, a3: int) -> list[tuple[int, int]]:
        """The b2 and b3 that complete a grid whose third column is not yet known."""
        thirds = self.thirds
        column, second, third = thirds[b1], thirds[a2], thirds[a3]
        pairs = []
        for b2 in sorted(column.keys() & second.keys()):
            self.work += 1
            b3 = abs(column[b2])
            if b3 in third and abs(thirds[c1].get(abs(second[b2]), 0)) != abs(third[b3]):
                pairs.append((b2, b3))
        return pairs

    def _sum(self, pairs: list[tuple[int, int]]) -> tuple[list[int], list[int]]:
        self.work += 10
        literals = [x for a, b in pairs for x in (a, b, self.thirds[a][b])]
        variables, parity = Xor.of(literals, 0)
        support = [id for a, b in pairs for id in self.support(a, b)]
        return [*variables, TRUE if parity else -TRUE], support
