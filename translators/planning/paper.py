"""The closed forms of Philipp and Rebola-Pardo, "DRAT Proofs for XOR Reasoning", Table 1."""

from __future__ import annotations

from xortrans.proof import Rule
from xortrans.translators.planning.measures import additions, clause_steps, widths
from xortrans.translators.planning.task import Task


def direct_addition(u: int, d: int) -> int:
    return (1 << u >> 1) - (1 << d >> 1)


def direct_definition(width: int) -> int:
    return 1 << width >> 1 if width else 1


def prefix(width: int) -> int:
    """A bound. An XOR of up to three variables is its own splitting."""
    return 4 * (width - 4) + 3 * (1 << width - 1) if width > 3 else 0


def exact_prefix(width: int) -> int:
    """Table 2: each step defines a ternary XOR and adds it, which takes off one variable."""
    return sum(direct_definition(3) + direct_addition(w + 1, w - 1) for w in range(4, width + 1))


def lift(u: int) -> int:
    return 36 * u


def suffix(width: int) -> int:
    return 5 << width >> 1


def direct_length(task: Task) -> int:
    """The paper has no clause steps; each counts as one clause, here and in `t_length`."""
    # The table's form is 0 where nothing cancels, but the sum's clauses must still be written.
    sums = additions(task).total(lambda a: direct_addition(a.u, a.d) or 1 << a.d >> 1)
    definitions = sum(map(direct_definition, widths(task, Rule.DEF)))
    # Checkers want the empty clause in the proof, even if it is a premise.
    empty = any(map(task.steps.is_contradiction, task.steps.places_of((Rule.GIVEN,))))
    return sums + definitions + clause_steps(task) + empty


def t_length(task: Task) -> int:
    kept = filter(task.steps.is_xor, map(task.steps.place, task.goals))
    return (
        sum(map(prefix, widths(task, Rule.GIVEN)))
        + sum(direct_definition(width) + prefix(width) for width in widths(task, Rule.DEF))
        + additions(task).total(lambda addition: lift(addition.u))
        + sum(suffix(task.steps.width(place)) for place in kept)
        + clause_steps(task)
    )
