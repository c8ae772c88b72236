"""Run the command."""

import subprocess
import sys

from click.testing import CliRunner

from xortrans.cli import command

PROGRAM = [sys.executable, "-m", "xortrans"]


def invoke(*arguments, input=None):
    """In this process. An exception that would show as a traceback fails the test."""
    return CliRunner().invoke(command, list(map(str, arguments)), input, catch_exceptions=False)


def spawn(*arguments, **settings):
    settings = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 120, **settings}
    return subprocess.run([*PROGRAM, *map(str, arguments)], check=False, **settings)


def assert_one_error(result, *words):
    assert result.exit_code == 1
    [message] = result.stderr.splitlines()
    for word in words:
        assert word in message
