"""Seconds, each the best of three runs: `prove` beside TBUDDY, and start-up beside bare imports.

TBUDDY's seconds are those of its extractor and its solver together.
"""

import shutil
import sys
from pathlib import Path

from benchmarks import generators, tbuddy
from benchmarks.harness import XORTRANS, measure, table

TINY = Path(__file__).parents[1] / "samples" / "triangle.xp"
#: The most of TBUDDY's time that proving may take, and proving and checking together.
PROVING_SHARE, CHECKED_SHARE = 0.4, 0.5


def run(bench):
    tbuddy.say_which()
    if not shutil.which("cake_lpr"):
        print("`cake_lpr` is not on PATH: checking is not timed.")
    header = ("formula", "TBUDDY", "xortrans", "ratio", "target")
    table((*header, "TBUDDY + check", "xortrans + check", "ratio", "target"), proving(bench))
    table(("command", "seconds", "bare import of", "seconds", "ratio", "target"), starting(bench))


def proving(bench):
    formulas = {name: bench.formula(name) for name in ("chew-heule-5000", "urquhart-li-20")}
    size = 5 * bench.size
    generated = generators.write_cnf(
        generators.parity(size, bench.seed), bench.folder / "parity.cnf"
    )
    formulas[f"parity-{size} (generated)"] = generated
    for name, cnf in formulas.items():
        if cnf is None:
            continue
        ours = bench.xortrans("prove", cnf, "--to", "lrat", repeat=3).time
        theirs, their_check = tbuddy.RECORDED_SECONDS.get(name, (None, None))
        if tbuddy.find_extractor():
            _, theirs, proof = tbuddy.refute(cnf, bench.folder, repeat=3)
            their_check = checking(cnf, proof)
        row = [name, theirs, ours, *compared(bench, ours, theirs, PROVING_SHARE)]
        if our_check := checking(cnf, bench.proof):
            both = theirs and theirs + their_check
            row += [both, ours + our_check, *compared(bench, ours + our_check, both, CHECKED_SHARE)]
        yield row


def checking(cnf, proof):
    if not shutil.which("cake_lpr"):
        return None
    result = measure("cake_lpr", cnf, proof)
    if "s VERIFIED UNSAT" not in result.output:
        raise RuntimeError(f"cake_lpr rejects {proof}")
    return result.time


def compared(bench, ours, theirs, most):
    if not theirs:
        return None, None
    return ours / theirs, bench.target(ours <= most * theirs, f"≤ {most}")


def starting(bench):
    for label, arguments, modules, most in (
        ("--help", ["--help"], "click", 2),
        ("a tiny proof", [TINY], "click, lark, networkx", 1.5),
    ):
        ours = measure(*XORTRANS, *arguments, repeat=15).time
        bare = measure(sys.executable, "-c", f"import {modules}", repeat=15).time
        yield label, f"{ours:.3f}", modules, f"{bare:.3f}", *compared(bench, ours, bare, most)
