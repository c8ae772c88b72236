"""Refute a formula without a search, where the clauses that elimination found already conflict."""

from __future__ import annotations

from collections.abc import Sequence

from xortrans.formula import Formula
from xortrans.proof import Proof
from xortrans.reasoning.hints.propagation import Propagator
from xortrans.reasoning.xors.gauss import Explainer
from xortrans.reasoning.xors.system import System
from xortrans.solver.outcome import Outcome
from xortrans.step import Rule, Step, cited_steps
from xortrans.xor import Clause, Xor


def refute_by_propagation(
    formula: Formula, derivation: Proof, system: System, short: Sequence[Clause]
) -> Outcome | None:
    """The `short` clauses belong to sums of the system's XORs."""
    ids = derivation.free_ids()
    derived = dict(zip(ids, short))
    propagator = Propagator.of(formula)
    for id, clause in derived.items():
        propagator.add(id, clause)
    if (hints := propagator.refute(())) is None:
        return None
    explainer = Explainer(system.echelon)
    used = sorted(cited_steps(hints))
    histories = [system.echelon.history(explainer.row(derived[id])) for id in used]
    premises = dict(zip(sorted(set().union(*histories)), ids))
    steps = [Step(id, Rule.GIVEN, system.xors[index]) for index, id in premises.items()]
    for id, history in zip(used, histories):
        by = tuple([premises[index] for index in history])
        steps.append(Step(id, Rule.CLAUSE, Xor.of(derived[id], 1), derived[id], by))
    steps.append(Step(next(ids), Rule.RUP, by=tuple(used), hints=hints))
    proof = derivation.with_steps([*derivation.steps.values(), *steps], [steps[-1].id])
    proof.nothing_because = ""
    return Outcome(proof, is_minimal=True, is_flat=not derivation.steps)
