"""`xortrans compare`."""

from __future__ import annotations

import sys
from typing import Any

import click

import xortrans
from xortrans import limits
from xortrans.cli import options, report
from xortrans.cli.session import running
from xortrans.writers import format_names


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
@options.verbose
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
    from xortrans.pool import pool

    if as_csv and as_json:
        raise click.UsageError("choose one of --csv and --json")
    with running():
        if plot:
            require_plotting(plot)
            refuse_overwrite([plot], [*proofs, settings["cnf"]])
        with pool(min(jobs, len(proofs))) as executor:
            rows = xortrans.compare(proofs, executor=executor, **settings)
        header = [field.name for field in fields(xortrans.Row)]
        if as_json:
            report.echo_json(list(map(asdict, rows)))
        else:
            (report.echo_csv if as_csv else report.echo_table)(header, list(map(astuple, rows)))
        if plot:
            xortrans.plot(rows, plot)
    sys.exit(0 if any(row.strategy for row in rows) else 1)
