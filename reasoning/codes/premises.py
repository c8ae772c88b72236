"""What the proof derives once, before any tree: limits on stabilisers, orbits, and clauses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_

from xortrans import budgets
from xortrans.fresh import FreshVariables
from xortrans.progress import track
from xortrans.reasoning.codes.model import transposed
from xortrans.reasoning.codes.orbits import joining, orbits_of, prefer_roots
from xortrans.reasoning.codes.problem import DistanceProblem
from xortrans.reasoning.codes.tanner import Cube, Searched, SparseRows, Step, Tanner
from xortrans.reasoning.codes.witnesses import Witnesses
from xortrans.reasoning.gf2 import ones
from xortrans.reasoning.symmetry.permutations import Permutation
from xortrans.writers.dominance import at_most_half
from xortrans.writers.expression import cited, unit_axioms
from xortrans.writers.opening import Opening
from xortrans.writers.pb import PbWriter

#: Few clusters have half of a wider stabiliser, so its limit would not repay its proof.
WIDEST_LIMIT = 8


class Premises:
    """A lightest word has at most half of each stabiliser, or adding that would make it lighter.
    With symmetry, one of the lightest also has a root as its first column.

    Both facts shrink the tree and cost lines, so a small search does without them.
    """

    def __init__(
        self,
        stated: DistanceProblem,
        generators: Sequence[Permutation] = (),
        stabilisers: Sequence[int] = (),
    ) -> None:
        self.stated, length = stated, stated.side.length
        self.opening = Opening(len(stated.problem.inequalities))
        out, variables = self.opening.writer, FreshVariables(stated.problem.variables)
        logicals = [own.row for own in stated.logicals]
        logical_columns = ones(reduce(or_, logicals)) if logicals else list(range(length))
        limits: dict[int, int] = {}
        if generators or stabilisers:
            witnesses = Witnesses(stated)
            generators = joining(generators, budgets.CODE_SYMMETRY_PROOF // (witnesses.work + 1))
            limits = _limit(_with_images(stabilisers, generators), witnesses, out, variables)
        orbits = orbits_of([column + 1 for column in logical_columns], generators)
        if generators:
            prefer_roots(orbits, generators, witnesses, out, variables)
        #: The columns of each, the root first.
        self.orbits = [[v - 1 for level in orbit for v in level] for orbit in orbits]
        self.limits = len(limits)
        self.opening.top = variables.top
        rows = [own.row for own in stated.checks]
        checks = SparseRows(rows, [own.ids.lower for own in stated.checks], length)
        self.graph = Tanner(
            length,
            checks,
            _write_clauses(checks, out),
            SparseRows(list(limits), list(limits.values()), length),
            transposed(logicals, length) if logicals else [],
            logical_columns,
            [id for own in stated.logicals for id in own.ids],
            stated.nontrivial,
            [column for orbit in self.orbits for column in orbit],
        )

    def top(self, step: Step) -> Iterator[Cube | Searched]:
        """The top of the tree, in the order of its proof. The last clause negates the guard."""
        excluded = 0
        for root, *others in self.orbits:
            yield Cube(step, excluded, [root], [])
            if others:
                lines = [f"@{c} rup 1 ~x{step.guard} 1 ~x{c + 1} >= 1;\n" for c in others]
                yield Searched("".join(lines).encode(), len(lines), 0, 0, [], [])
            excluded += 1 + len(others)
        yield Cube(step, excluded, [], [])


def _with_images(stabilisers: Sequence[int], generators: Sequence[Permutation]) -> list[int]:
    """The narrow ones and their images, for a symmetry must map each limit to a limit."""
    found = [row for row in dict.fromkeys(stabilisers) if 1 < row.bit_count() <= WIDEST_LIMIT]
    seen = set(found)
    for row in found:
        for generator in generators:
            image = sum([1 << generator.get(c + 1, c + 1) - 1 for c in ones(row)])
            if image not in seen:
                seen.add(image)
                found.append(image)
        if len(found) > budgets.LIMITED_STABILISERS:
            budgets.ran_out("LIMITED_STABILISERS")
            return []
    return found


def _limit(
    stabilisers: Sequence[int], witnesses: Witnesses, out: PbWriter, variables: FreshVariables
) -> dict[int, int]:
    """The id of each one's limit."""
    ids, top = {}, variables.top
    for stabiliser in track(stabilisers, "limiting stabilisers"):
        start, scratch = out.last_id + 1, FreshVariables(top)
        witness = witnesses.adding(stabiliser, out, scratch)
        variables.top = max(variables.top, scratch.top)
        scaffolding = range(start, out.last_id + 1)
        ids[stabiliser] = at_most_half(out, [c + 1 for c in ones(stabiliser)], witness)
        out.delete(scaffolding)
    return ids


def _write_clauses(checks: SparseRows, out: PbWriter) -> int:
    """For each entry, that its column is not alone in its check. Returns the first id."""
    first = out.last_id + 1
    for place, id in enumerate(track(checks.ids, "stating clauses")):
        alone = [cited(id) + unit_axioms([-column - 1]) for column in checks.of_row(place)]
        out.derive_all([own // 2 * 2 + (id + 1) for own in alone])
    return first
