"""The `xortrans` command. It imports the rest of the package only once it has work for it."""

from __future__ import annotations

import atexit
import gc

import click

from xortrans import __version__
from xortrans.cli.check import check
from xortrans.cli.compare import compare
from xortrans.cli.distance import distance
from xortrans.cli.encode import encode
from xortrans.cli.predict import predict
from xortrans.cli.prove import prove
from xortrans.cli.translate import translate


class _Commands(click.Group):
    """What names no command is a record to translate."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args and args[0] not in (*self.commands, "--help", "-h", "--version"):
            args = [translate.name or "", *args]
        return super().parse_args(ctx, args)

    def format_usage(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        formatter.write_usage(ctx.command_path, "PROOF [OPTIONS]")
        formatter.write_usage(ctx.command_path, "COMMAND [ARGS]...", prefix="       ")

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        options = [
            option.get_help_record(ctx) for option in translate.params[1:] + self.get_params(ctx)
        ]
        with formatter.section("Options"):
            formatter.write_dl([option for option in options if option])
        self.format_commands(ctx, formatter)


@click.group(
    cls=_Commands,
    commands=[translate, predict, compare, prove, encode, distance, check],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="xortrans", message="%(prog)s %(version)s")
def command() -> None:
    """Turn XOR reasoning into a short DRAT, LRAT or VeriPB proof.

    PROOF is an .xp file, a CoProcessor log, FRAT-XOR or XLRUP. It may be compressed, and - is
    standard input.

    \b
    Examples:
      xortrans proof.xp --to drat --strategy auto
      xortrans out.frat --cnf F.cnf --to lrat -o F.lrat --check
      xortrans prove F.cnf --to pb -o F.pbp
      xortrans check F.cnf F.lrat
    """


def main() -> None:
    # The last collection would go through all our objects, just before they are freed anyway.
    atexit.register(gc.freeze)
    command(prog_name="xortrans")
