"""Write a prepared proof: choose the strategy, run it, check the result, and only then keep it."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from importlib import import_module
from typing import IO, Any

from xortrans import limits, log
from xortrans.errors import XortransError, warn
from xortrans.files.writing import Target, draft
from xortrans.formula import Formula, require_loadable
from xortrans.problem import Problem
from xortrans.translators.planning.task import Task
from xortrans.translators.predictor import Predictor, StrategyType, strategy_type
from xortrans.translators.walk import Walk
from xortrans.writers import format_names
from xortrans.writers.base import FormatOptions, Writer
from xortrans.writers.dimacs import write_dimacs
from xortrans.writers.opening import Ending, Opening
from xortrans.writers.pb import PbWriter

#: Before a proof that is longer than this, and so many times as long as in PB, the user is told.
LONG_PROOF, PB_ADVANTAGE = 1_000_000, 10


@dataclass(frozen=True)
class Summary:
    """What was written. `added` and `deleted` count clauses, PB constraints or `.xp` steps.

    >>> summary = xortrans.translate("samples/reason.xp", strategy="direct")
    >>> summary.added, summary.deleted, summary.refutation
    (2, 1, False)
    """

    added: int
    deleted: int
    bytes: int
    new_variables: int
    refutation: bool
    #: The strategy that wrote the proof, also when `auto` chose it.
    strategy: str
    format: str
    #: The checker that accepted the proof, if it was checked.
    checker: str = ""
    #: Why the proof is empty, if it is.
    note: str = ""
    #: Whether a PB proof has numbers on which the integers of VeriPB may wrap.
    large_numbers: bool = False


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How a proof is to be written. Each command makes one, and the stages read it."""

    to: str = "drat"
    strategy: str = "auto"
    binary: bool = False
    pb_version: int = 3
    no_new_variables: bool = False
    max_clauses: int = limits.MAX_CLAUSES
    check: bool = False
    checker: str = "auto"
    symmetry: bool = False
    for_lean: bool = False

    def __post_init__(self) -> None:
        if self.to not in (formats := [*format_names(), "xp"]):
            raise XortransError(f"unknown format `{self.to}`; choose from {', '.join(formats)}")
        if self.strategy != "auto":
            only = strategy_type(self.strategy).only_format
            if only and self.to not in (only, "xp"):
                raise XortransError(f"--strategy {self.strategy} needs --to {only}")
        if self.binary and self.to not in ("drat", "lrat"):
            raise XortransError("--binary needs --to drat or --to lrat")
        if self.pb_version not in (1, 2, 3):
            raise XortransError("--pb-version is 1, 2 or 3")
        if self.for_lean and self.to != "lrat":
            raise XortransError("--for lean needs --to lrat")
        if self.symmetry and self.no_new_variables:
            raise XortransError("--symmetry defines variables, so it cannot go with --no-new-vars")
        if self.check:
            from xortrans.api.checking import require_checker

            require_checker(self.checker)

    def open_writer(self, stream: IO[bytes] | None, formula: Formula) -> Writer:
        writer: Writer
        if self.for_lean:
            from xortrans.writers.lean.writer import LeanWriter

            writer = LeanWriter(stream, formula, self.binary)
        else:
            module = import_module(f"xortrans.writers.{self.to}")
            options = FormatOptions(self.binary, self.pb_version)
            writer = module.open_writer(stream, formula.cnf_clauses, options)
        writer.max_clauses = self.max_clauses
        return writer


def deliver(
    subject: Formula | Problem,
    write: Callable[[IO[bytes]], Summary],
    output: Target | None,
    settings: Settings,
    *,
    write_cnf: Target | None = None,
    **claim: Any,
) -> Summary:
    """Every proof ends here: it is written, checked if that is asked for, and only then kept.

    `claim` is what `checking.confirm` takes, besides whether the proof is a refutation.
    """
    if settings.check and isinstance(subject, Formula):
        require_loadable(subject, "checking")
    with contextlib.ExitStack() as stack:
        if isinstance(subject, Formula):
            save_formula(stack, subject, write_cnf, settings.max_clauses)
        out = stack.enter_context(draft(output, held_back=settings.check))
        with log.stage("write") as found:
            summary = write(out.stream)
            out.stream.flush()
            found.append(f"{summary.added:,} added in {summary.bytes:,} bytes")
        if not settings.check:
            return summary
        from xortrans.api.checking import confirm

        with log.stage("check") as found:
            claim |= {"refutation": summary.refutation, "large_numbers": summary.large_numbers}
            checker = confirm(
                subject, out.path, settings.checker, for_lean=settings.for_lean, **claim
            )
            found.append(f"accepted by {checker}")
        return replace(summary, checker=checker)


def write_proof(
    predictor: Predictor,
    output: Target | None,
    settings: Settings,
    write_cnf: Target | None = None,
    opening: Opening | None = None,
    ending: Ending | None = None,
) -> Summary:
    """Translate the predictor's task, between an opening and an ending if there are such."""
    task = predictor.task
    strategy = predictor.choose(settings.strategy, settings.to, settings.max_clauses)
    if not (strategy.only_format or task.no_new_variables):
        _mention_pb(predictor, strategy, settings)
    return deliver(
        task.formula,
        lambda stream: run(strategy, task, stream, settings, opening, ending),
        output,
        settings,
        write_cnf=write_cnf,
        # lrat-check remembers where a variable was first used, and so rejects one that is reused.
        unfit=["lrat-check"] if task.no_new_variables else [],
        source=task.source,
    )


def _mention_pb(predictor: Predictor, strategy: StrategyType, settings: Settings) -> None:
    pb, estimate = strategy_type("pb"), predictor.estimate(strategy)
    # Planning for PB takes time, so the plan at hand first gives a rough figure.
    plan = strategy.plan(predictor.task)
    if estimate < LONG_PROOF or estimate < PB_ADVANTAGE * pb.estimate(plan):
        return
    lines = predictor.estimate(pb)
    if predictor.exceeds(strategy, clauses := max(LONG_PROOF, PB_ADVANTAGE * lines)):
        flag = "--strategy pb" if settings.to == "pb" else "--to pb"
        warn(
            f"writing over {clauses:,} clauses; {flag} would take about {lines:,} lines",
            predictor.task.source,
        )


def save_formula(
    stack: contextlib.ExitStack, formula: Formula, target: Target | None, max_clauses: int
) -> None:
    """The file appears when the stack closes without an error, together with the proof."""
    if target is not None:
        require_loadable(formula, "writing", max(max_clauses, limits.MAX_CLAUSES))
        stream = stack.enter_context(draft(target)).stream
        write_dimacs(formula, stream)
        stream.flush()


def run(
    strategy: StrategyType,
    task: Task,
    stream: IO[bytes] | None,
    settings: Settings,
    opening: Opening | None = None,
    ending: Ending | None = None,
) -> Summary:
    plan = strategy.plan(task)
    writer = settings.open_writer(stream, task.formula)
    if opening:
        opening.copy_to(writer)
    walk = Walk(strategy(writer, plan))
    try:
        walk.run()
        if ending:
            ending(writer, walk.clause_id)
    except XortransError as error:
        raise type(error)(error.cause, error.source or task.source, error.line) from None
    refutation = task.refutation or ending is not None
    writer.finish(refutation)
    defined = opening.top if opening else task.formula.cnf_variables
    new = defined - task.formula.cnf_variables + plan.steps.new_variables(defined)
    new += walk.strategy.variables.highest - plan.top
    return Summary(
        writer.added,
        writer.deleted,
        writer.bytes,
        0 if settings.for_lean else new,
        refutation,
        strategy.name,
        settings.to,
        large_numbers=isinstance(writer, PbWriter) and writer.has_large_numbers,
    )
