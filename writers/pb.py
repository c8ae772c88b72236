"""VeriPB's pseudo-Boolean proofs, in the syntax of versions 1.2, 2.0 and 3.0."""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterable, Sequence
from typing import IO, NamedTuple

from xortrans.errors import warn
from xortrans.problem import Inequality, Problem, Term
from xortrans.writers.base import FormatOptions, Writer
from xortrans.writers.batch import Syntax
from xortrans.writers.expression import Expression, cited, literal_name, sum_of, unit_axioms
from xortrans.xor import Clause, Xor


def open_writer(stream: IO[bytes] | None, formula_clauses: int, options: FormatOptions) -> Writer:
    return PbWriter(stream, formula_clauses, options.pb_version)


#: VeriPB 3.0.2 computes exactly while a constraint's coefficients and degree sum to less.
SAFE_MAGNITUDE = 2**62
#: A step of an encoding adds a few definitions, each of at most thrice its constraint's magnitude,
#: and one about XORs adds each equality once. Steps with factors state their own magnitude.
GROWTH = 32


def _spelled(terms: Iterable[Term], sign: int) -> str:
    return "".join([f"{a} {literal_name(sign * x)} " for a, x in terms])


def _units(clause: Iterable[int]) -> str:
    return "".join([f"1 x{x} " if x > 0 else f"1 ~x{-x} " for x in clause])


def _are_consecutive(ids: Sequence[int]) -> bool:
    expected = ids[0]
    for id in ids:
        if id != expected:
            return False
        expected += 1
    return True


def magnitude(inequality: Inequality) -> int:
    """That of a sum of inequalities is at most the sum of theirs."""
    return sum([a for a, _ in inequality.terms]) + abs(inequality.degree)


class Halves(NamedTuple):
    """The ids of two constraints that bound a sum from below and from above."""

    lower: int
    upper: int


class Definition(NamedTuple):
    """The ids of "the new variable implies its constraint", and of the converse."""

    implication: int
    converse: int


class Spelling(NamedTuple):
    """Terms as text, plain and with their literals negated. A sum that grows is spelled once."""

    plain: str
    negated: str
    total: int

    @classmethod
    def of(cls, terms: Sequence[Term]) -> Spelling:
        return cls(_spelled(terms, 1), _spelled(terms, -1), sum([a for a, _ in terms]))

    def plus(self, other: Spelling) -> Spelling:
        return Spelling(
            self.plain + other.plain, self.negated + other.negated, self.total + other.total
        )


class PbWriter(Writer):
    """Takes clauses like any writer, and cutting-planes steps besides."""

    def __init__(self, stream: IO[bytes] | None, formula_clauses: int, version: int = 3) -> None:
        super().__init__(stream, formula_clauses)
        self._version = version
        #: Whether VeriPB must not be trusted with this proof.
        self.has_large_numbers = False
        # From version 3 on a semicolon ends a rule. Before, it ends a constraint.
        self._end = ";" if version == 3 else ""
        self._constraint_end = self._end or " ;"
        after_literals = b">= 1 ; " if version == 2 else b">= 1 "
        end = f"{self._end}\n".encode()
        self.syntax = Syntax(
            (b"rup ", after_literals, b";\n" if version == 1 else end),
            (b"del id ", end),
            # Hints in a `rup` rule came with version 2.
            has_hints=version > 1,
            signs=(b"1 x", b"1 ~x"),
            before_hints=b": ~ " if version == 3 else b"~ ",
        )
        self._line(f"pseudo-Boolean proof version {('1.2', '2.0', '3.0')[version - 1]}")
        self._line(f"f {formula_clauses}{self._end}")

    def expect_magnitude(self, magnitude: int, source: str = "") -> None:
        """Hear that a constraint or a partial sum may reach this `magnitude`."""
        if magnitude >= SAFE_MAGNITUDE and not self.has_large_numbers:
            self.has_large_numbers = True
            warn(
                f"the proof's numbers may have {magnitude.bit_length()} bits, and VeriPB's "
                "integers can wrap from 63 on; `xortrans check` does not rely on them",
                source,
            )

    def add(self, clause: Sequence[int], hints: Sequence[int] = (), rat: bool = False) -> int:
        if rat:
            return self.redundant([(1, literal) for literal in clause], 1, clause[0])
        return self._line(f"rup {_units(clause)}>= 1{self._constraint_end}", 1)

    def implied(self, clauses: Sequence[Clause], hints: Iterable[int]) -> range:
        """Clauses that propagation over the `hints` alone shows, in version 3. Returns their ids.

        Without hints, a checker would also visit each long constraint that has their variables.
        """
        end = f">= 1 : ~ {' '.join(map(str, hints))};"
        if clauses:
            lines = [f"rup {_units(clause)}{end}" for clause in clauses]
            self._line("\n".join(lines), len(lines))
        return range(self.last_id - len(clauses) + 1, self.last_id + 1)

    def propagated(self, terms: Iterable[Term], degree: int) -> int:
        return self._line(f"rup {_spelled(terms, 1)}>= {degree}{self._constraint_end}", 1)

    def redundant(self, terms: Iterable[Term], degree: int, witness: int) -> int:
        """Add a constraint that making the literal `witness` true repairs."""
        return self._redundant(f"{_spelled(terms, 1)}>= {degree}", witness)

    def derive(self, expression: Expression) -> int:
        return self._line(f"pol {expression.text}{self._end}", 1)

    def derive_all(self, expressions: Sequence[Expression], divisor: int = 1) -> range:
        """The same for many, in one write. Each is divided by `divisor` at the end."""
        if expressions:
            end = self._end if divisor == 1 else f" {divisor} d{self._end}"
            lines = f"{end}\npol ".join([expression.text for expression in expressions])
            self._line(f"pol {lines}{end}", len(expressions))
        return range(self.last_id - len(expressions) + 1, self.last_id + 1)

    def reify(
        self, terms: Sequence[Term] | Spelling, thresholds: Iterable[tuple[int, int]]
    ) -> list[Definition]:
        """Define each new variable as "the terms sum to at least its value"."""
        true, false, total = terms if isinstance(terms, Spelling) else Spelling.of(terms)
        definitions = []
        for value, v in thresholds:
            rest = total - value + 1
            converse = self._line(
                f"red {value} ~x{v} {true}>= {value} : x{v} -> 0;\n"
                f"red {rest} x{v} {false}>= {rest} : x{v} -> 1;",
                2,
            )
            definitions.append(Definition(converse - 1, converse))
        return definitions

    def define_digits(
        self, terms: Sequence[Term], digits: Sequence[int], offset: int = 0
    ) -> Halves:
        """Define new literals as the binary digits, lowest first, of the sum less `offset`.

        Returns the halves of the equality: the sum is at least that number, and at most.
        """
        return Halves(*self._bound_by_digits(terms, digits, offset).pop())

    def equality(self, xor: Xor, fresh: Callable[[], int]) -> Halves:
        """From an XOR's clauses, that its literals sum to 1 and an even number."""
        literals = [-x if i == 0 and not xor.parity else x for i, x in enumerate(xor.variables)]
        if len(literals) <= 2:
            lower = self.propagated([(1, literal) for literal in literals], 1)
            return Halves(lower, self.propagated([(1, -x) for x in literals], len(literals) - 1))
        first = self.last_id + 1
        lowest, *higher = [fresh() for _ in range((len(literals) - 1).bit_length())]
        bounds = self._bound_by_digits([(1, x) for x in literals], [lowest, *reversed(higher)], 1)
        _, upper_with_lowest = bounds.pop()
        lower, _ = bounds.pop()
        # With all other variables assigned, a clause propagates the last one, and the digits
        # follow. As in translators/moves/cases.py, the second case of a split needs no line.
        *splits, _ = xor.variables
        self.expect(1 << len(splits))
        cases = [f"rup {_units((-lowest,))}"]
        for variable in reversed(splits):
            unit = _units((variable,))
            cases = [case + unit for case in cases] + cases
        end = f">= 1{self._constraint_end}"
        lowest_is_zero = self._line(f"{end}\n".join(cases) + end, len(cases))
        upper = self.derive(cited(upper_with_lowest) + lowest_is_zero)
        self.delete(range(first, lower))
        self.delete(range(lower + 1, upper))
        return Halves(lower, upper)

    def restate(self, clauses: Iterable[Clause], ids: Iterable[int]) -> None:
        """Have the checker confirm that the constraints with these ids are these clauses."""
        for clause, id in zip(clauses, ids):
            self._line(f"e {_units(clause)}>= 1 : {id};")

    def rounded(
        self,
        lower: Sequence[Expression | int],
        upper: Sequence[Expression | int],
        evening: Clause,
        weakening: Clause,
    ) -> int:
        """Sum `lower` and the axioms of `evening`, round up to even, then add the rest."""
        even = sum_of([*lower, unit_axioms(evening)]) // 2 * 2
        return self.derive(sum_of([even, *upper, unit_axioms(weakening)]))

    def delete(self, ids: Sequence[int], clauses: Sequence[Clause] = ()) -> None:
        # VeriPB 1 has `del range` too, but crashes on it.
        if self._version > 1 and len(ids) > 2 and _are_consecutive(ids):
            self._line(f"del range {ids[0]} {ids[0] + len(ids)}{self._end}", 0, len(ids))
        elif ids:
            self._line(f"del id {' '.join([f'{id}' for id in ids])}{self._end}", 0, len(ids))

    def finish(self, refuted: bool) -> None:
        if self._version > 1:
            self._line(f"output NONE{self._end}")
            self._line(f"conclusion {f'UNSAT : {self.last_id}' if refuted else 'NONE'}{self._end}")
            self._line(f"end pseudo-Boolean proof{self._end}")
        elif refuted:
            self._line(f"c {self.last_id}")

    def _bound_by_digits(
        self, terms: Sequence[Term], digits: Sequence[int], offset: int
    ) -> list[tuple[int, int]]:
        """From the top down each digit gets a lower bound, "the digits so far are at most the sum",
        and an upper bound, "and fall short by less than this digit's weight".
        """
        true, false, total = _spelled(terms, 1), _spelled(terms, -1), sum([a for a, _ in terms])
        degree, most = offset, total - offset
        bounds = []
        for place in reversed(range(len(digits))):
            weight, digit = 1 << place, digits[place]
            true += f"{weight} {literal_name(-digit)} "
            false += f"{weight} {literal_name(digit)} "
            degree += weight
            lower = self._redundant(f"{true}>= {degree}", -digit)
            bounds.append((lower, self._redundant(f"{false}>= {most - weight + 1}", digit)))
        return bounds

    def _redundant(self, constraint: str, witness: int) -> int:
        separator = ":" if self._version == 3 else ";"
        assignment = f"x{witness} -> 1" if witness > 0 else f"x{-witness} -> 0"
        return self._line(f"red {constraint} {separator} {assignment}{self._end}", 1)

    def _line(self, text: str, added: int = 0, deleted: int = 0) -> int:
        return self._write(f"{text}\n".encode(), added, deleted)


class ProblemWriter(PbWriter):
    """A proof about an OPB file: it has that file's names, and may log solutions and bounds."""

    def __init__(self, stream: IO[bytes] | None, problem: Problem) -> None:
        self.problem = problem
        self._names = {b"x%d" % v: name.encode() for v, name in problem.names.items()}
        super().__init__(stream, len(problem.inequalities))
        total = sum(map(magnitude, problem.inequalities))
        if problem.objective:
            total += magnitude(Inequality(problem.objective.terms, problem.objective.constant))
        self.expect_magnitude(GROWTH * total, problem.source)

    def solution(self, variables: Iterable[int], true: Container[int], improve: bool) -> int:
        """Log a solution. To `improve` adds the constraint that the objective is lower still."""
        literals = "".join([f" {literal_name(v if v in true else -v)}" for v in variables])
        return self._line(f"{'soli' if improve else 'sol'}{literals};", improve)

    def append(self, lines: bytes, added: int, deleted: int) -> None:
        """Take over what another writer has written."""
        self._write(lines, added, deleted)

    def conclude(self, conclusion: str) -> None:
        self._line(f"output NONE;\nconclusion {conclusion};\nend pseudo-Boolean proof;")

    def _write(self, data: bytes, added: int = 0, deleted: int = 0) -> int:
        if self._names:
            data = re.sub(rb"\bx\d+\b", lambda word: self._names.get(word[0], word[0]), data)
        return super()._write(data, added, deleted)
