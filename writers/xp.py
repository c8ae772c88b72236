"""A record in the `.xp` format."""

from __future__ import annotations

from collections.abc import Iterator

from xortrans.proof import Proof, Rule, Step


def xp_lines(proof: Proof) -> Iterator[str]:
    yield f"p xp {proof.variables}\n"
    for step in proof.table:
        # Trimming may have dropped a step that a `rup` line cites without needing it.
        cited = [id for id in step.by if id in proof.steps]
        words = [step.id, step.rule.value, *_content(step), *(["by", *cited] if cited else [])]
        yield " ".join(map(str, words)) + "\n"
    if conclusions := proof.conclusions():
        yield f"keep {' '.join(map(str, conclusions))}\n"


def _content(step: Step) -> list[object]:
    if step.rule is Rule.DEF:
        others = [variable for variable in step.xor.variables if variable != step.clause[0]]
        return [step.clause[0], *others, "=", step.xor.parity]
    return [step.xor] if step.is_xor else list(step.clause)
