"""`xortrans prove`."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

import click
from click.core import ParameterSource

import xortrans
from xortrans.cli import options, report
from xortrans.cli.session import running
from xortrans.errors import excerpt

EXIT_STATUS = {"OPTIMUM FOUND": 30, "UNSATISFIABLE": 20, "SATISFIABLE": 10, "UNKNOWN": 0}
LITERALS_PER_LINE = 16


@click.command()
@click.argument("cnf", metavar="F.cnf|F.opb|F.aig")
@click.argument("other", metavar="[OTHER.aig]", required=False)
@options.output
@click.option(
    "--for", "checker_of", type=click.Choice(["lean"]), help="Write LRAT that Lean accepts."
)
@options.encoding
@click.option("--write-opb", metavar="F", help="Save the clean OPB that the proof checks against.")
@click.option("--symmetry", is_flag=True, help="Find symmetries and break them. Needs --to pb.")
@click.option(
    "--solver",
    type=click.Choice(["cadical", "cryptominisat"]),
    default="cadical",
    show_default=True,
    help="The built-in search, or the `cryptominisat5` on PATH.",
)
def prove(
    cnf: str, output: str | None, as_json: bool, checker_of: str | None, **settings: Any
) -> None:
    """Refute a formula with a proof, or find a model. For OPB, also prove the optimum.

    For a circuit in AIGER, decide whether an output can be 1; for two, whether they can differ.

    Exits with 20 for `s UNSATISFIABLE`, 10 for `s SATISFIABLE`, 30 for `s OPTIMUM FOUND` and 0 for
    `s UNKNOWN`.

    \b
    Examples:
      xortrans prove F.cnf --to lrat -o F.lrat --check --timeout 60
      xortrans prove F.cnf --solver cryptominisat --to pb -o F.pbp
      xortrans prove F.opb -o F.pbp
      xortrans prove A.aig B.aig --to lrat --write-cnf F.cnf -o F.lrat
    """
    from dataclasses import asdict

    settings["for_lean"] = checker_of == "lean"
    is_default = click.get_current_context().get_parameter_source("to") is ParameterSource.DEFAULT
    if is_default and settings["for_lean"]:
        settings["to"], is_default = "lrat", False
    options.require_consistent(settings)
    if is_default:
        settings["to"] = None
    with running() as warnings:
        proof_is_out = report.takes_stdout(output)
        on_bounds = _bounds_printer(err=proof_is_out or as_json)
        answer = xortrans.prove(cnf, report.destination(output), on_bounds=on_bounds, **settings)
        summary = answer.summary
        if summary and not as_json:
            click.echo("\n".join(report.describe(summary)), err=True)
        # Standard output holds one thing only: the proof, the JSON object or the answer.
        is_taken = bool(summary) if proof_is_out else as_json
        click.echo(f"s {answer.status}", err=is_taken)
        if answer.model is not None and not (is_taken and as_json):
            # Only the model of a CNF comes without a proof.
            words = _named(answer) if summary else [*map(str, answer.model), "0"]
            for start in range(0, max(1, len(words)), LITERALS_PER_LINE):
                click.echo(" ".join(["v", *words[start : start + LITERALS_PER_LINE]]), err=is_taken)
            if not summary:
                _print_inputs(answer, err=is_taken)
        if as_json:
            empty = xortrans.Summary(0, 0, 0, 0, False, "", settings["to"] or "drat")
            fields = {"status": answer.status, **asdict(summary or empty), "model": answer.model}
            fields |= {"objective": answer.objective, "lower": answer.lower, "upper": answer.upper}
            if any(name != f"x{v}" for v, name in answer.names.items()):
                fields["names"] = answer.names
            report.echo_json({**fields, "warnings": warnings}, proof_is_out)
    sys.exit(EXIT_STATUS[answer.status])


def _print_inputs(answer: xortrans.Answer, err: bool) -> None:
    """Those of a circuit. A formula has no names."""
    true = set(answer.model or ())
    for variable, name in answer.names.items():
        click.echo(f"c input {excerpt(name, 400)} = {int(variable in true)}", err=err)


def _named(answer: xortrans.Answer) -> list[str]:
    return [answer.names[x] if x > 0 else f"-{answer.names[-x]}" for x in answer.model or ()]


def _bounds_printer(err: bool) -> Callable[[int | None, int | None, int | None], None]:
    """An `o` line for each better solution, and a comment where only the proved bound moves."""
    last = None

    def show(objective: int | None, lower: int | None, upper: int | None) -> None:
        nonlocal last
        if objective != last:
            click.echo(f"o {objective}", err=err)
        elif lower != upper:
            parts = [str(part) for part in (lower, "optimum", upper) if part is not None]
            click.echo(f"c {' <= '.join(parts)}", err=True)
        last = objective

    return show
