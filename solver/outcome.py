"""What deciding a formula gives: a checked model, or the parts of a refutation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from xortrans.formula import Formula
from xortrans.proof import Proof
from xortrans.step import Reference, Rule, Step, cited_steps, free_ids
from xortrans.writers.base import Writer
from xortrans.writers.opening import Ending, Opening
from xortrans.xor import Clause

#: Up to this many variables that no constraint has are listed in a model, as false.
UNUSED_VARIABLES = 1_000_000


@dataclass(frozen=True)
class Outcome:
    """A model; or a proof, which is the `opening`, the translation of `proof`, and the `ending`."""

    proof: Proof | None = None
    model: tuple[int, ...] | None = None
    opening: Opening | None = None
    ending: Ending | None = None
    #: The references to the formula's clauses that the ending asks for, if they are known.
    cited: Sequence[Reference] = ()
    #: Whether no sum of the formula's XORs could be a shorter refutation than `proof`.
    is_minimal: bool = False
    #: Whether each sum in `proof` is of premises alone, so that no other grouping is lighter.
    is_flat: bool = False

    def record(self, formula: Formula) -> Proof:
        """The whole refutation as steps."""
        assert self.proof and not self.opening
        if self.ending is None:
            return self.proof
        steps = list(self.proof.table)
        recorder = _StepRecorder(formula.cnf_clauses, next(free_ids(steps)))
        self.ending(recorder, recorder.id_of)
        return self.proof.with_steps([*steps, *recorder.steps], [recorder.steps[-1].id])


def checked_model(formula: Formula, true: set[int]) -> Outcome | None:
    """The assignment as an outcome, if it satisfies the formula."""
    least_used = formula.variables - UNUSED_VARIABLES
    is_dense = least_used <= 0 or least_used <= len(formula.plain.used)
    variables = range(1, formula.variables + 1) if is_dense else sorted(formula.plain.used)
    model = tuple([v if v in true else -v for v in variables])
    if any(map(set(model).isdisjoint, formula.clauses)):
        return None
    if any(len(true.intersection(xor.variables)) & 1 != xor.parity for xor in formula.xors):
        return None
    return Outcome(model=model)


class _StepRecorder(Writer):
    """The ids above the formula's stand for steps."""

    def __init__(self, formula_clauses: int, first_step: int) -> None:
        super().__init__(None, formula_clauses)
        self.last_id += first_step - 1
        self.steps: list[Step] = []

    def id_of(self, reference: Reference) -> int:
        return -reference if reference < 0 else self.formula_clauses + reference

    def add(self, clause: Sequence[int], hints: Sequence[int] = (), rat: bool = False) -> int:
        self.last_id += 1
        shift = self.formula_clauses
        own = [id - shift if id > shift else -id for id in hints]
        step = Step(self.added, Rule.RUP, clause=tuple(clause), by=cited_steps(own), hints=own)
        self.steps.append(step)
        return self.last_id

    def delete(self, ids: Sequence[int], clauses: Sequence[Clause]) -> None:
        """A record has no deletions."""
