"""What `prove` returns."""

from __future__ import annotations

from dataclasses import dataclass, field

from xortrans.api.output import Summary


@dataclass(frozen=True)
class Answer:
    """`status` is `UNSATISFIABLE`, with a summary; `SATISFIABLE`, with a model; or `UNKNOWN`.

    For an OPB file it may also be `OPTIMUM FOUND`, and any status may have a summary.

    >>> answer = xortrans.prove(xortrans.Formula([(1,), (-1,)]))
    >>> answer.status, answer.summary.added, answer.model
    ('UNSATISFIABLE', 1, None)
    """

    status: str
    summary: Summary | None = None
    #: True literals. It has been checked against every clause and XOR.
    model: tuple[int, ...] | None = None
    #: The model's value, and the proved bounds on the optimum.
    objective: int | None = None
    lower: int | None = None
    upper: int | None = None
    #: What an OPB file calls the model's variables, or a circuit its inputs.
    names: dict[int, str] = field(default_factory=dict, repr=False, hash=False)
