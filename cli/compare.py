"""`xortrans compare`."""

from __future__ import annotations

import contextlib
import signal
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

import xortrans
from xortrans import limits, progress
from xortrans.cli import options, report
from xortrans.cli.session import running
from xortrans.writers import format_names

if TYPE_CHECKING:
    from concurrent.futures import Executor


@click.command()
@click.argument("proofs", metavar="PROOF...", nargs=-1, required=True)
@options.record
@click.option(
    "--strategy", "strategies", type=options.STRATEGIES, multiple=True, help="Default: all."
)
@click.option(
    "--to", "formats", type=click.Choice(format_names()), multiple=True, help="Default: all."
)
@click.option("--csv", "as_csv", is_flag=True, help="Report as CSV.")
@options.as_json
@click.option("--plot", metavar="FILE", help="Draw the lengths, as .png, .svg or .pdf.")
@click.option(
    "--jobs", type=click.IntRange(1, 1024), default=1, metavar="N", help="Use N processes."
)
@options.max_clauses(limits.MAX_COMPARED_CLAUSES)
def compare(
    proofs: tuple[str, ...],
    as_csv: bool,
    as_json: bool,
    plot: str | None,
    jobs: int,
    **settings: Any,
) -> None:
    """Measure every strategy and format on records.

    --cnf may be a folder, with NAME.cnf for the record NAME.log. A bad record gets its own row;
    the exit status is 1 only if no record could be read.

    \b
    Example:
      xortrans compare logs/*.log --cnf formulas/ --jobs 4 --csv --plot lengths.png
    """
    from dataclasses import asdict, astuple, fields

    from xortrans.api.plotting import require_plotting
    from xortrans.files.writing import refuse_overwrite

    if as_csv and as_json:
        raise click.UsageError("choose one of --csv and --json")
    with running():
        if plot:
            require_plotting(plot)
            refuse_overwrite([plot], [*proofs, settings["cnf"]])
        with _processes(min(jobs, len(proofs))) as executor:
            rows = xortrans.compare(proofs, executor=executor, **settings)
        header = [field.name for field in fields(xortrans.Row)]
        if as_json:
            report.echo_json(list(map(asdict, rows)))
        else:
            (report.echo_csv if as_csv else report.echo_table)(header, list(map(astuple, rows)))
        if plot:
            xortrans.plot(rows, plot)
    sys.exit(0 if any(row.strategy for row in rows) else 1)


@contextlib.contextmanager
def _processes(jobs: int) -> Iterator[Executor | None]:
    if jobs == 1:
        yield None
        return
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import active_children

    with ProcessPoolExecutor(jobs, initializer=_start_worker) as executor:
        try:
            yield executor
        except BaseException:
            # Leaving the block would wait for every record.
            for worker in active_children():
                worker.kill()
            raise


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    progress.display.set(None)
