"""Run benchmarks by name. Each prints Markdown tables."""

import tempfile
from importlib import import_module
from pathlib import Path

import click

from benchmarks import harness

USUAL = ("lengths", "speed", "scale", "papers", "cryptominisat")
LONG = (
    "records",
    "solving",
    "circuits",
    "hardware",
    "lean",
    "counting",
    "symmetry",
    "codes",
    "soak",
)


@click.command()
@click.argument("names", nargs=-1, type=click.Choice([*USUAL, *LONG]))
@click.option(
    "--data",
    type=click.Path(path_type=Path),
    default=harness.DATA,
    help="The folder of real formulas and records. Rows that need it are left out without it.",
)
@click.option("--size", type=click.IntRange(10), default=1000, help="Of the generated formulas.")
@click.option("--seed", default=1, help="Of the generated formulas and the random proofs.")
@click.option("--cases", default=100_000, help="Random proofs in `soak`.")
@click.option("--timeout", default=600.0, help="Seconds for each run of a search.")
def main(names, **settings):
    """Run the named benchmarks; by default those that take no more than minutes.

    The exit status is 1 if a target is missed.
    """
    with tempfile.TemporaryDirectory() as folder:
        bench = harness.Bench(Path(folder), **settings)
        for name in names or USUAL:
            module = import_module(f"benchmarks.{name}")
            print(f"\n## {name}\n\n{module.__doc__}")
            module.run(bench)
    raise SystemExit(bench.missed > 0)


if __name__ == "__main__":
    main()
