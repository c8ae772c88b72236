"""Options that several commands share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import click

from xortrans import limits
from xortrans.encoders import ENCODINGS
from xortrans.translators import strategy_names
from xortrans.writers import format_names

Command = TypeVar("Command", bound=Callable[..., Any])

STRATEGIES = click.Choice(["auto", *strategy_names()], case_sensitive=False)
CONSISTENT = ("to", "strategy", "binary", "no_new_variables", "symmetry", "for_lean")
CHECKERS = click.Choice(
    ["auto", "built-in", "drat-trim", "rate", "cake_lpr", "lrat-check", "veripb"]
)


def together(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def max_clauses(default: int, refused: str = "a longer proof") -> Callable[[Command], Command]:
    return click.option(
        "--max-clauses",
        type=click.IntRange(min=0),
        default=default,
        metavar="N",
        help=f"Refuse {refused}.  [default: {default:,}]",
    )


def _show_stages(context: click.Context, _: click.Parameter, is_given: bool) -> None:
    context.meta["verbose"] = is_given


verbose = click.option(
    "-v",
    "--verbose",
    is_flag=True,
    expose_value=False,
    callback=_show_stages,
    help="Tell each stage, its time and what it found, on standard error.",
)
as_json = click.option("--json", "as_json", is_flag=True, help="Report as JSON.")
no_new_variables = click.option(
    "--no-new-vars", "no_new_variables", is_flag=True, help="Use no variable beyond the formula's."
)
checker = click.option(
    "--checker",
    type=CHECKERS,
    default="auto",
    metavar="NAME",
    help=f"One of {', '.join(CHECKERS.choices)}. auto prefers one on PATH.",
)
checks = click.option(
    "--checks",
    metavar="H",
    multiple=True,
    help="A classical code's check matrix. Twice: a CSS code's X checks, then its Z checks.",
)
alist = click.option(
    "--alist",
    type=click.Choice(["auto", "columns", "rows"]),
    default="auto",
    help="What an alist file lists first.",
)
encoding = click.option(
    "--encoding",
    type=click.Choice(["auto", *ENCODINGS], case_sensitive=False),
    default="auto",
    metavar="NAME",
    help=f"Of PB constraints: {', '.join(ENCODINGS)}, or auto, which goes by size.",
)
record = together(
    click.option("--cnf", metavar="F", help="The formula. Default: the record's own premises."),
    click.option("--trim/--no-trim", default=True, help="Drop unneeded steps, or prove them all."),
    click.option(
        "--keep-width",
        type=click.IntRange(min=0),
        default=3,
        metavar="N",
        help="Keep a CoProcessor log's derived XORs of up to N variables.  [default: 3]",
    ),
)
output = together(
    click.option(
        "--to",
        type=click.Choice([*format_names(), "xp"], case_sensitive=False),
        default="drat",
        show_default=True,
        help="The proof format.",
    ),
    click.option(
        "--strategy", type=STRATEGIES, default="auto", help="auto, the default, takes the shortest."
    ),
    click.option(
        "-o", "--output", metavar="OUT", help="The proof's file. Default: standard output."
    ),
    click.option(
        "--write-cnf", metavar="F", help="Save the plain CNF that the proof checks against."
    ),
    click.option("--binary", is_flag=True, help="Write binary DRAT or LRAT."),
    click.option(
        "--pb-version",
        type=click.IntRange(1, 3),
        default=3,
        metavar="1|2|3",
        help="VeriPB's syntax.  [default: 3]",
    ),
    no_new_variables,
    click.option(
        "--timeout",
        type=click.FloatRange(min=0),
        metavar="SECONDS",
        help="Limit the solver's search.",
    ),
    max_clauses(limits.MAX_CLAUSES),
    click.option("--check", is_flag=True, help="Keep the proof only if a checker accepts it."),
    checker,
    as_json,
    verbose,
)


def require_consistent(settings: dict[str, Any]) -> None:
    """Flags that contradict each other are an error of usage, and not of the input."""
    from xortrans.api.output import Settings
    from xortrans.errors import XortransError

    try:
        Settings(**{name: settings[name] for name in CONSISTENT if name in settings})
    except XortransError as error:
        raise click.UsageError(str(error)) from None
    if settings["write_cnf"] == "-":
        raise click.UsageError("--write-cnf needs a file")
