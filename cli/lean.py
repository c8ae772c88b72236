"""`xortrans-lean`: `prove --for lean` behind the command line of CaDiCaL, as Lean calls it."""

from __future__ import annotations

import contextlib
import io
import sys
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import xortrans
from xortrans.cli.prove import EXIT_STATUS, LITERALS_PER_LINE
from xortrans.cli.session import running
from xortrans.errors import XortransError
from xortrans.files.writing import refuse_overwrite

USAGE = """\
usage: xortrans-lean F.cnf [PROOF] [--binary=true|false] [other flags of CaDiCaL]

A SAT solver for Lean's bv_decide. It writes LRAT, and ignores the other flags. In Lean:

    set_option sat.solver "xortrans-lean"\
"""
#: CaDiCaL's flags that take the next word as their value.
FLAGS_WITH_VALUES = ("-c", "-d", "-e", "-o", "-r", "-s", "-t", "-w")
TEXT_FLAGS = ("--binary=false", "--binary=0", "--no-binary")


class _Call(NamedTuple):
    cnf: str
    proof: str | None
    binary: bool


def main() -> None:
    words = sys.argv[1:]
    if "--version" in words:
        print(f"xortrans-lean {xortrans.__version__}")
    elif "--help" in words or "-h" in words:
        print(USAGE)
    else:
        with _messages_last(), running():
            answer = _solve(_parse(words))
            print(f"s {answer.status}")
            if answer.model is not None:
                print("\n".join(_model_lines(answer.model)))
        sys.exit(EXIT_STATUS[answer.status])


@contextlib.contextmanager
def _messages_last() -> Iterator[None]:
    """Lean wants the `s` line first, and may hide standard error. So that follows the answer."""
    messages = io.StringIO()
    try:
        with contextlib.redirect_stderr(messages):
            yield
    finally:
        print(messages.getvalue(), end="")


def _parse(words: Sequence[str]) -> _Call:
    paths: list[str] = []
    binary = True
    remaining = iter(words)
    for word in remaining:
        if word in FLAGS_WITH_VALUES:
            next(remaining, None)
        elif word.partition("=")[0] in ("--binary", "--no-binary"):
            binary = word not in TEXT_FLAGS
        elif word == "-" or not word.startswith("-"):
            paths.append(word)
    if not 1 <= len(paths) <= 2:
        raise XortransError(USAGE)
    return _Call(paths[0], paths[1] if paths[1:] else None, binary)


def _solve(call: _Call) -> xortrans.Answer:
    refuse_overwrite([call.proof], [call.cnf])
    # Lean ends a solver with SIGKILL and removes only PROOF, so no draft may stand beside that.
    proof = io.BytesIO()
    formula = xortrans.read_formula(call.cnf)
    answer = xortrans.prove(formula, proof, to="lrat", binary=call.binary, for_lean=True)
    if answer.summary and call.proof:
        with open(call.proof, "wb") as stream:
            stream.write(proof.getbuffer())
    return answer


def _model_lines(model: Sequence[int]) -> Iterator[str]:
    """Lean finds a variable's value by its place, so none may be left out."""
    true = set(model)
    variables = range(1, max(map(abs, model), default=0) + 1)
    words = [*[str(v if v in true else -v) for v in variables], "0"]
    for start in range(0, len(words), LITERALS_PER_LINE):
        yield " ".join(["v", *words[start : start + LITERALS_PER_LINE]])
