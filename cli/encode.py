"""`xortrans encode`."""

from __future__ import annotations

from typing import Any

import click

import xortrans
from xortrans import limits
from xortrans.cli import options, report
from xortrans.cli.session import running


@click.command()
@click.argument("opb", metavar="F.opb")
@click.option("-o", "--output", metavar="F.cnf", help="The CNF's file. Default: standard output.")
@click.option("--proof", metavar="F.pbp", help="Write a VeriPB proof of each clause.")
@options.encoding
@options.max_clauses(limits.MAX_LOADED_CLAUSES, "a larger CNF")
@click.option("--check", is_flag=True, help="Keep the files only if a checker accepts the proof.")
@options.checker
@options.as_json
@options.verbose
def encode(opb: str, output: str | None, proof: str | None, as_json: bool, **settings: Any) -> None:
    """Turn pseudo-Boolean constraints into CNF, with a proof.

    \b
    Example:
      xortrans encode F.opb -o F.cnf --proof F.pbp --check
    """
    from dataclasses import asdict

    on_stdout = report.takes_stdout(output) + (proof is not None and report.takes_stdout(proof))
    if on_stdout > 1:
        raise click.UsageError("the CNF and the proof cannot both go to standard output")
    with running() as warnings:
        target = None if proof is None else report.destination(proof)
        done = xortrans.encode(opb, report.destination(output), proof=target, **settings)
        if as_json:
            fields = asdict(done)
            written = fields.pop("summary") or {}
            report.echo_json({**fields, **written, "warnings": warnings}, bool(on_stdout))
            return
        used = "".join(f", {count:,} by {name}" for name, count in done.encodings.items())
        click.echo(f"c cnf: {done.variables:,} variables, {done.clauses:,} clauses{used}", err=True)
        if done.summary:
            click.echo("\n".join(report.describe(done.summary)), err=True)
