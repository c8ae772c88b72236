"""`xortrans distance`."""

from __future__ import annotations

import sys
import time
from typing import Any

import click

import xortrans
from xortrans import limits
from xortrans.cli import options, report
from xortrans.cli.session import running
from xortrans.errors import excerpt


@click.command()
@click.argument("codes", metavar="[CODE]...", nargs=-1)
@options.checks
@options.alist
@click.option(
    "-o", "--output", metavar="DIR", required=True, help="For each side's problem and proof."
)
@click.option(
    "--timeout",
    type=click.FloatRange(min=0),
    metavar="SECONDS",
    help="Limit each code's search, and prove the bounds reached.",
)
@click.option("--symmetry/--no-symmetry", default=True, help="Break the code's symmetries, or not.")
@options.encoding
@click.option(
    "--jobs",
    type=click.IntRange(1, 1024),
    metavar="N",
    help="Take N codes at a time, or give a single code N cores in place of all.",
)
@options.max_clauses(limits.MAX_CLAUSES)
@click.option("--check", is_flag=True, help="Keep a proof only if a checker accepts it.")
@options.checker
@options.as_json
@options.verbose
def distance(
    codes: tuple[str, ...],
    checks: tuple[str, ...],
    output: str,
    jobs: int | None,
    as_json: bool,
    **settings: Any,
) -> None:
    """Prove the distance of a code or of a circuit's error model.

    CODE is a classical code's check matrix (alist, Matrix Market, .npy, .npz, or rows of 0 and 1),
    a quantum code (JSON or Pauli strings), or a .dem or .stim file of Stim.
    A bad code does not stop the others, but makes the exit status 1.

    \b
    Examples:
      xortrans distance code.json -o proofs --check
      xortrans distance --checks HX.mtx --checks HZ.mtx -o proofs --timeout 600
    """
    from dataclasses import asdict

    from xortrans.pool import cores, pool

    if bool(codes) == bool(checks) or len(checks) > 2:
        raise click.UsageError("give either CODE, or --checks once or twice")
    if output == "-":
        raise click.UsageError("-o needs a folder")
    with running() as warnings:
        settings["on_bounds"] = _BoundsPrinter()
        with pool(jobs or (1 if len(codes) > 1 else cores())) as executor:
            if len(codes) > 1:
                results = xortrans.distance(codes, output, executor=executor, **settings)
            else:
                code = codes[0] if codes else None
                settings.update(checks=checks, executor=executor)
                results = [xortrans.distance(code, output, **settings)]
        for result in results:
            if result.error:
                click.echo(result.error, err=True)
            elif not as_json:
                click.echo("\n".join(_described(result)))
        if as_json:
            objects = [{**asdict(result), "warnings": warnings} for result in results]
            report.echo_json(objects if len(codes) > 1 else objects[0])
    sys.exit(int(any(result.error for result in results)))


class _BoundsPrinter:
    """It is sent to the workers, so it is no closure."""

    def __init__(self) -> None:
        self._started = time.monotonic()

    def __call__(self, name: str, lower: int, upper: int) -> None:
        if lower:
            seconds = time.monotonic() - self._started
            click.echo(
                f"c {excerpt(name, 255)}: {_bounds(lower, upper)} at {seconds:.1f} s", err=True
            )


def _bounds(lower: int | None, upper: int | None) -> str:
    if upper is None:
        return "distance unknown"
    return f"distance {upper}" if lower == upper else f"{lower} <= distance <= {upper}"


def _described(result: xortrans.Distance) -> list[str]:
    lines = [f"{excerpt(result.name, 255)}: {_bounds(result.lower, result.upper)}"]
    if result.word:
        lines[0] += f" (n = {result.length}, k = {result.dimension})"
        lines.append(f"  {_word(result)} (from 0, verified)")
    for side in result.sides:
        accepted = f", accepted by {side.summary.checker}" if side.summary.checker else ""
        lines.append(
            f"  {excerpt(side.proof or '', 4096)}: {_bounds(side.lower, side.upper)}, "
            f"{side.summary.bytes:,} bytes{accepted}"
        )
    return lines


def _word(result: xortrans.Distance) -> str:
    places = list(map(str, result.word or ()))
    if result.kind == "stabiliser":
        return "logical " + " ".join(map(str.__add__, result.sides[0].letters, places))
    openings = {
        "classical": "word on bits",
        "css": f"logical {result.side} on qubits",
        "error model": "an observable is flipped by errors",
    }
    return " ".join([openings[result.kind], *places])
