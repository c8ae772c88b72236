"""The log of CoProcessor's Gaussian elimination (`-xor-debug=2`).

A row has no id there: it is known by its content. Units are substituted into rows without a word,
so a row may come back with fewer variables than it was last seen with.
"""

from __future__ import annotations

import contextlib
import re
from collections import defaultdict
from collections.abc import Iterable

from xortrans import budgets
from xortrans.errors import XortransError, excerpt, warn
from xortrans.files.reading import Line, check_literals, integers
from xortrans.grammars import Request
from xortrans.limits import MAX_VARIABLE
from xortrans.proof import Proof, Rule, show
from xortrans.reasoning.grounding import unprovable
from xortrans.reasoning.xors.gauss import OutOfBudget, small_contradiction
from xortrans.xor import CONTRADICTION, Xor

SIGNATURE = re.compile(r"c\s+(found\s+xor\s+-?\d+(\s+-?\d+)*$|=+\[\s*coprocessor)")
EVENT = re.compile(
    r"c\s+(found\s+xor(?=\s|$)|eliminate\s+\d+\s+with\s+xor|change\s+xor|into(?=\s+\+)"
    r"|created\s+unit\s+-?\d+\s+from\s+xor)(.*)",
    re.IGNORECASE,
)


def read(lines: Iterable[Line], request: Request) -> Proof:
    replay = _Replay(request)
    pivot = changing = verdict_line = 0
    unfinished_run = False
    for replay.line, text in lines:
        event = EVENT.match(text)
        if event is None:
            text = text.lower()
            if text.split() == ["s", "unsatisfiable"]:
                verdict_line = replay.line
            if "coprocessor" in text and SIGNATURE.match(text):
                unfinished_run = True
            elif "simplification" in text or text.split()[0] == "s":
                unfinished_run = False
            continue
        verb, rest = event[1][:2].lower(), event[2]
        if changing and verb != "in":
            raise replay.error("expected the `into` line of the change before")
        if verb == "fo":
            replay.found(rest)
        elif verb == "el":
            pivot = replay.find(replay.parse(rest))
        elif verb == "cr":
            replay.find(replay.parse(rest))
        elif verb == "ch":
            changing = replay.find(replay.parse(rest))
        elif pivot and changing:
            replay.change(changing, pivot, replay.parse(rest))
            changing = 0
        else:
            raise replay.error("`into` must follow an `eliminate` and a `change` line")
    if changing or unfinished_run:
        raise replay.error("the log ends before CoProcessor did: is the file cut off?")
    proof = replay.finish()
    is_refuted = any(proof.steps[id].is_contradiction for id in proof.kept)
    if verdict_line and not (is_refuted or request.finish):
        cause = (
            "the log says UNSATISFIABLE, but its XORs do not show that, so this is a derivation; "
            "--finish continues it to a refutation"
        )
        warn(cause, request.source, verdict_line)
    # Other techniques may leave XORs that we cannot prove; they matter only if they are needed.
    if not request.trim or request.formula is None:
        return proof
    proof.as_logged = proof.as_logged and proof.as_logged.trimmed()
    return proof.trimmed()


class _Replay:
    def __init__(self, request: Request) -> None:
        self.request = request
        self.line = 0
        # The log does not say how many variables there are; `finish` counts them.
        self.proof = Proof(MAX_VARIABLE, request.source)
        self.rows: dict[Xor, int] = {}
        self.xors: dict[int, Xor] = {}
        self.units: dict[int, int] = {}
        self.rows_with: defaultdict[int, list[Xor]] = defaultdict(list)

    def error(self, cause: str) -> XortransError:
        return XortransError(cause, self.request.source, self.line)

    def parse(self, text: str) -> Xor:
        terms, _, parity = text.partition("==")
        parity = parity.strip()
        if parity not in ("0", "1"):
            raise self.error(
                f"expected `+ VARIABLE + ... == PARITY`, but found `{excerpt(text.strip())}`: "
                "is the file cut off?"
            )
        return Xor.of(self._literals(terms.replace("+", " ")), int(parity))

    def found(self, text: str) -> None:
        """CoProcessor names an XOR by one clause of its encoding."""
        literals = self._literals(text)
        if not literals:
            raise self.error("an XOR without variables: is the file cut off?")
        xor = Xor.of(literals, 1)
        if xor not in self.rows:
            self._note(self.proof.given(xor, line=self.line))

    def change(self, row: int, pivot: int, stated: Xor) -> None:
        result = self.xors[row] ^ self.xors[pivot]
        if result != stated:
            raise self.error(f"the log states {show(stated)}, but the rows sum to {show(result)}")
        if result not in self.rows:
            self._note(self.proof.add((row, pivot), line=self.line))

    def find(self, xor: Xor) -> int:
        if xor in self.rows:
            return self.rows[xor]
        for variable in xor.variables[:1] or list(self.units):
            for row in reversed(self.rows_with[variable]):
                if operands := self._substitution(row, xor):
                    return self._note(self.proof.add(operands, line=self.line))
        if self.request.formula is None:
            raise self.error(f"no earlier row explains {show(xor)}; give the formula with --cnf")
        # Clauses may have propagated units too. Then the formula implies the row.
        return self._note(self.proof.given(xor, line=self.line))

    def finish(self) -> Proof:
        proof = self.proof
        proof.variables = max(self.rows_with, default=0)
        for row in list(self.rows):
            if CONTRADICTION in self.rows:
                break
            if operands := self._substitution(row, CONTRADICTION):
                self._note(proof.add(operands, line=proof.steps[operands[0]].line))
        if CONTRADICTION not in self.rows:
            self._keep_narrow_sums()
            logged = proof.table.derived()
            logged.take_all(proof.table)
            as_logged = proof.with_steps(logged, proof.kept)
            self._eliminate()
            if CONTRADICTION not in self.rows:
                return proof
            proof.as_logged, proof.kept, proof.nothing_because = as_logged, [], ""
        proof.keep([self.rows[CONTRADICTION]])
        return proof

    def _keep_narrow_sums(self) -> None:
        proof = self.proof
        widths = {id: len(xor.variables) for id, xor in self._sums() if xor.variables}
        proof.keep(id for id, width in widths.items() if width <= self.request.keep_width)
        if not proof.kept:
            proof.nothing_because = (
                f"the log reaches no contradiction, and its narrowest derived XOR has "
                f"{min(widths.values())} variables, more than --keep-width "
                f"{self.request.keep_width}"
                if widths
                else "the log derives no XOR; was it a Debug build, with -xor -xor-debug=2?"
            )

    def _sums(self) -> list[tuple[int, Xor]]:
        table = self.proof.table
        return [(id, self.xors[id]) for id in map(table.id, table.places_of((Rule.ADD,)))]

    def _eliminate(self) -> None:
        """CoProcessor leaves equivalences to another technique, which logs no contradiction."""
        premises = list(self.proof.table.having(Rule.GIVEN))
        formula = self.request.formula
        with contextlib.suppress(OutOfBudget):
            while chosen := small_contradiction(
                [s.xor for s in premises], budgets.SHORTCUT_ELIMINATION
            ):
                used = [premises[index] for index in chosen]
                lacking = [] if formula is None else unprovable(used, self.proof, formula)
                if not lacking:
                    self._note(self.proof.add([step.id for step in used], line=self.line))
                    return
                premises = [step for step in premises if step not in lacking]

    def _substitution(self, row: Xor, result: Xor) -> list[int] | None:
        """The steps that sum to `result`, if substituting units into `row` gives it."""
        gone = set(row.variables).difference(result.variables)
        if len(gone) + len(result.variables) != len(row.variables) or not gone <= self.units.keys():
            return None
        units = [self.units[variable] for variable in sorted(gone)]
        parity = row.parity + sum(self.xors[unit].parity for unit in units)
        if parity & 1 == result.parity:
            return [self.rows[row], *units]
        # Once it has derived both values of a variable, CoProcessor may substitute either.
        for place, unit in enumerate(units):
            if opposite := self.rows.get(self.xors[unit] ^ CONTRADICTION):
                return [self.rows[row], *units[:place], opposite, *units[place + 1 :]]
        return None

    def _note(self, id: int) -> int:
        xor = self.xors[id] = self.proof.table.xor(self.proof.table.place(id))
        self.rows[xor] = id
        if len(xor.variables) == 1:
            self.units.setdefault(xor.variables[0], id)
        for variable in xor.variables:
            self.rows_with[variable].append(xor)
        return id

    def _literals(self, text: str) -> list[int]:
        literals = integers(text, self.request.source, self.line)
        check_literals(literals, self.request.source, self.line)
        if 0 in literals:
            raise self.error("0 is not a variable")
        return literals
