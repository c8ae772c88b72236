"""`xortrans check`."""

from __future__ import annotations

import click

import xortrans
from xortrans.cli import options
from xortrans.cli.session import running


@click.command()
@click.argument("cnf", metavar="F.cnf")
@click.argument("proof")
@options.checker
def check(cnf: str, proof: str, checker: str) -> None:
    """Check a DRAT, LRAT or PB proof.

    Prints `s VERIFIED`, `s DERIVATION` (every step holds, but there is no empty clause) or
    `s NOT VERIFIED` with the first step that fails.

    \b
    Example:
      xortrans check F.cnf F.lrat
    """
    from xortrans.files.reading import name_of

    with running():
        verdict = xortrans.check(cnf, proof, checker=checker)
        click.echo(f"c checked by {verdict.checker}\ns {verdict.status}")
        if not verdict:
            raise xortrans.XortransError(verdict.cause, name_of(proof), verdict.line)
