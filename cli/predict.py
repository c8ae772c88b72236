"""`xortrans predict`."""

from __future__ import annotations

from typing import Any

import click

import xortrans
from xortrans.cli import options, report
from xortrans.cli.session import running


@click.command()
@click.argument("proof")
@options.record
@options.no_new_variables
@options.as_json
@options.verbose
def predict(proof: str, as_json: bool, **settings: Any) -> None:
    """Show each strategy's length, without translating.

    \b
    Example:
      xortrans predict F.log --cnf F.cnf --json
    """
    from dataclasses import asdict

    with running() as warnings:
        prediction = xortrans.predict(proof, **settings)
        if as_json:
            lengths = {name: length._asdict() for name, length in prediction.lengths.items()}
            report.echo_json({**asdict(prediction), "lengths": lengths, "warnings": warnings})
            return
        sizes = prediction.measures
        click.echo(
            f"{'refutation' if prediction.refutation else 'derivation'}: steps {sizes.steps:,}, "
            f"premises {sizes.premises:,}, additions {sizes.additions:,}\n"
            f"premise width: largest {sizes.max_premise_width}, mean {sizes.mean_premise_width}\n"
            f"u: largest {sizes.max_u}, mean {sizes.mean_u}\n"
            f"d: largest {sizes.max_d}, mean {sizes.mean_d}\n"
        )
        paper = {"direct": sizes.paper_direct, "split": sizes.paper_split}
        rows = [
            (name, None, paper.get(name), refusal)
            if refusal
            else (name, clauses, paper.get(name), "exact" if exact else "estimate")
            for name, (clauses, exact, refusal) in prediction.lengths.items()
        ]
        report.echo_table(("strategy", "clauses", "paper", "prediction"), rows)
        click.echo(f"\nauto takes {prediction.auto} for DRAT and LRAT")
