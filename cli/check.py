"""`xortrans check`."""

from __future__ import annotations

from typing import Any

import click

import xortrans
from xortrans.cli import options
from xortrans.cli.session import running


@click.command()
@click.argument("subject", metavar="INPUT")
@click.argument("proof", metavar="PROOF|DIR", required=False)
@options.checks
@options.alist
@options.checker
@click.option("--refutation", is_flag=True, help="Reject a proof that is only a derivation.")
@click.option("--for", "reader", type=click.Choice(["lean"]), help="Also apply Lean's LRAT rules.")
@options.verbose
def check(subject: str, proof: str | None, reader: str | None, **settings: Any) -> None:
    """Check a DRAT, LRAT or PB proof, or a code's distance.

    INPUT is DIMACS, OPB or an AIGER miter. Prints `s VERIFIED` for a refutation or a proof of the
    optimum, `s DERIVATION` if every step holds but it is neither, or `s NOT VERIFIED` with the
    first step that fails.

    With the folder that `distance` wrote, INPUT is the code. Its bounds are verified if the OPB
    files state that code's distance and their proofs hold.

    \b
    Examples:
      xortrans check F.cnf F.lrat --refutation
      xortrans check code.json proofs
      xortrans check --checks HX.mtx --checks HZ.mtx proofs
    """
    from xortrans.files.reading import name_of

    if (proof is None) != bool(settings["checks"]):
        raise click.UsageError("expected INPUT and PROOF, a code and DIR, or --checks and DIR")
    given, proof = (None, subject) if proof is None else (subject, proof)
    with running():
        verdict = xortrans.check(given, proof, for_lean=reader == "lean", **settings)
        click.echo(f"c checked by {verdict.checker}")
        if verdict.conclusion not in ("", "unsatisfiable"):
            click.echo(f"c concludes: {verdict.conclusion}")
        click.echo(f"s {verdict.status}")
        if not verdict:
            source = verdict.source or name_of(proof)
            raise xortrans.XortransError(verdict.cause, source, verdict.line)
