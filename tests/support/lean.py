"""Rewrite proofs for Lean, and have them judged by its rules and by Lean itself."""

import io
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import judges, random_proofs
from xortrans import Formula, Proof
from xortrans.checkers import Rejected, lean
from xortrans.writers.dimacs import write_dimacs
from xortrans.writers.lean import LeanWriter

needs_lean = pytest.mark.skipif(not shutil.which("lean"), reason="`lean` is not on PATH")
SOLVER = Path(sys.executable).with_name("xortrans-lean")
SECONDS = 300
STRATEGIES = ("split", "mixed", "cycle", "forms", "sort", "bdd")


def random_refutation(chance):
    """A formula, and LRAT as we write it for other checkers: with new variables, or in place."""
    is_in_place = chance.random() < 0.3
    xors, variables = random_proofs.random_contradiction(chance, 3 if is_in_place else 5)
    formula = random_proofs.disguised(chance, xors, variables)
    if not is_in_place:
        # Lean's formulas have many variables that a proof does not need.
        spare = variables + 2000
        formula = Formula([*formula, (spare, chance.choice((1, -1)))])
    proof = Proof(variables)
    proof.add(map(proof.given, xors))
    strategy = chance.choice(["sort", "cycle"] if is_in_place else STRATEGIES)
    settings = {"to": "lrat", "strategy": strategy, "no_new_variables": is_in_place}
    return judges.translated(proof, formula, **settings)[:2]


def rewritten(formula, lrat, binary=False):
    """What `LeanWriter` makes of a proof in text LRAT with consecutive ids."""
    stream = io.BytesIO()
    writer = LeanWriter(stream, formula, binary)
    for words in map(bytes.split, lrat.splitlines()):
        if words[1] == b"d":
            writer.delete(list(map(int, words[2:-1])), ())
        else:
            numbers = list(map(int, words[1:-1]))
            end = numbers.index(0)
            writer.add(numbers[:end], numbers[end + 1 :])
    writer.finish(True)
    assert writer.bytes == len(stream.getvalue())
    return stream.getvalue()


def objection(formula, lrat, later_versions=True):
    """Why our checker of Lean's rules rejects a text proof, or None."""
    try:
        lean.check(formula, enumerate(lrat.decode().splitlines(), 1), later_versions=later_versions)
    except Rejected as failure:
        return failure.cause
    return None


def assert_fit_for_lean(formula, lrat):
    assert objection(formula, lrat) is None
    for checker in ["built-in", *judges.installed("lrat")]:
        assert judges.verdict_on(formula, lrat, checker).status == "VERIFIED"


def run_lean(*arguments):
    path = f"{SOLVER.parent}{os.pathsep}{os.environ['PATH']}"
    return subprocess.run(
        ["lean", *map(str, arguments)],
        capture_output=True,
        text=True,
        timeout=SECONDS,
        # On a proof that it rejects, Lean may print thousands of slow backtraces.
        env={**os.environ, "PATH": path, "LEAN_BACKTRACE": "0"},
    )


def real_verdicts(folder, cases):
    """Whether Lean's trimmer and checker accept each pair of a formula and a proof."""
    stems = [folder / str(number) for number in range(len(cases))]
    for stem, (formula, proof) in zip(stems, cases):
        with stem.with_suffix(".cnf").open("wb") as stream:
            write_dimacs(formula, stream)
        stem.with_suffix(".lrat").write_bytes(proof)
    result = run_lean("--run", Path(__file__).with_name("judge.lean"), *stems)
    verdicts = [{"true": True, "false": False}[word] for word in result.stdout.split()]
    assert len(verdicts) == len(cases), result.stderr
    return verdicts
