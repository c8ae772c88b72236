"""Each strategy's length, without translating."""

from __future__ import annotations

from dataclasses import dataclass

from xortrans import limits
from xortrans.api.inputs import load, prepare
from xortrans.files import Path
from xortrans.formula import Formula
from xortrans.proof import Proof, Rule
from xortrans.translators import strategy_names
from xortrans.translators.planning import measures, paper
from xortrans.translators.planning.task import Task, make_task
from xortrans.translators.predictor import Length, Predictor, strategy_type


@dataclass(frozen=True)
class Measures:
    """A record's sizes. For an addition of XORs over X and Y, u counts the variables of either
    and d those of the sum. The last two are the closed forms of Philipp and Rebola-Pardo."""

    steps: int
    premises: int
    additions: int
    max_premise_width: int
    mean_premise_width: float
    max_u: int
    mean_u: float
    max_d: int
    mean_d: float
    paper_direct: int
    paper_split: int


@dataclass(frozen=True)
class Prediction:
    """A record's measures, and each strategy's length.

    >>> prediction = xortrans.predict("samples/triangle.xp")
    >>> prediction.measures.max_u, prediction.lengths[prediction.auto].clauses
    (4, 4)
    """

    refutation: bool
    measures: Measures
    lengths: dict[str, Length]
    #: The strategy that `auto` takes for DRAT and LRAT.
    auto: str


def predict(
    proof: Proof | Path,
    *,
    cnf: Formula | Path | None = None,
    trim: bool = True,
    no_new_variables: bool = False,
    keep_width: int = 3,
) -> Prediction:
    """Measure a record, and predict the clauses that each strategy adds.

    >>> xortrans.predict("samples/triangle.xp").lengths["direct"]
    Length(clauses=6, exact=True, refusal='')
    """
    record, formula = load(proof, cnf, keep_width, trim)
    record = prepare(record, formula)
    task = make_task(record, formula, exhaustive=not trim, no_new_variables=no_new_variables)
    predictor = Predictor(task)
    lengths = {name: predictor.length(strategy_type(name)) for name in strategy_names()}
    auto = predictor.shortest("drat", limits.MAX_CLAUSES).name
    return Prediction(task.refutation, measure(task), lengths, auto)


def measure(task: Task) -> Measures:
    def mean(total: int, count: int) -> float:
        return round(total / max(count, 1), 2)

    widths, additions = measures.widths(task, Rule.GIVEN), measures.additions(task)
    return Measures(
        len(task.steps),
        len(widths),
        additions.count,
        max(widths, default=0),
        mean(sum(widths), len(widths)),
        additions.max_u,
        mean(measures.total_u(task), additions.count),
        max((addition.d for addition in additions.sizes), default=0),
        mean(additions.total(lambda addition: addition.d), additions.count),
        paper.direct_length(task),
        paper.t_length(task),
    )
