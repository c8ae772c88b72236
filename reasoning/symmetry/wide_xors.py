"""Symmetries of a formula with wide `x` lines, carried over to its plain CNF.

That CNF cuts such an XOR into a chain of links, which a symmetry of the XOR does not map to a chain
that is there. So the image of the chain is built: new variables are defined as the images of the
partial sums. Its last link is then the sum of its others and of the chain that is there.
"""

from __future__ import annotations

from collections.abc import Iterator

from xortrans.formula import Formula
from xortrans.fresh import FreshVariables
from xortrans.problem import Inequality
from xortrans.reasoning.symmetry.permutations import Permutation
from xortrans.writers.pb import PbWriter
from xortrans.xor import Clause, Xor


class WideXors:
    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        cut = [(xor, links) for xor in formula.xors if (links := formula.plain.links_of(xor))]
        # A repeated line has a chain of its own, which only the plain CNF shows.
        self._links = dict(cut) if len(dict(cut)) == len(cut) else {}
        self.xors = list(self._links)

    def other_clauses(self) -> Iterator[Inequality]:
        """Those of the plain CNF that are of no wide XOR, but for tautologies."""
        for literals in map(set, self._clauses()):
            if len(set(map(abs, literals))) == len(literals):
                yield Inequality(tuple([(1, x) for x in literals]), 1)

    def _clauses(self) -> Iterator[Clause]:
        if not self.xors:
            yield from self._formula
            return
        yield from self._formula.clauses
        for xor in self._formula.xors:
            if xor not in self._links:
                yield from xor.clauses()

    def completed(
        self, symmetry: Permutation, out: PbWriter, variables: FreshVariables
    ) -> Permutation:
        witness = dict(symmetry)

        def mapped(xor: Xor) -> Xor:
            return Xor.of([witness.get(v, v) for v in xor.variables], xor.parity)

        for xor, links in self._links.items():
            if symmetry.keys().isdisjoint(xor.variables):
                continue
            present = self._links[mapped(xor)]
            # Each link but the last defines its highest variable.
            sums = [link.variables[-1] for link in links[:-1]]
            witness.update(zip(sums, [link.variables[-1] for link in present]))
            if list(map(mapped, links)) == present:
                continue
            for link, old, new in zip(links, sums, variables.take(len(sums))):
                witness[old] = new
                for clause in mapped(link).clauses():
                    out.add(sorted(clause, key=abs, reverse=True), rat=True)
            summands = [*present, *map(mapped, links[:-1])]
            lower, upper = zip(*[out.equality(s, lambda: variables.take(1)[0]) for s in summands])
            for clause in mapped(links[-1]).clauses():
                out.rounded(lower, upper, clause, ())
        return witness
