"""Lean's `bv_decide` with `xortrans-lean` and default settings, beside Lean's own CaDiCaL.

Each solver is timed on the formula that Lean makes of the goal, with the flags that Lean passes.
`Lean` is the whole run with our solver. An empty time is one past Lean's limit of 10 s.
"""

import shlex
import shutil
import signal
import sys
from pathlib import Path

from benchmarks.harness import measure, table
from benchmarks.lean_goals import Goal, goals

SOLVER = Path(sys.executable).with_name("xortrans-lean")
FLAGS = ("--lrat", "--binary=true", "--quiet", "--shrink=0", "--unsat")
SOLVER_SECONDS, LEAN_SECONDS = 10, 60
#: Where CaDiCaL answers, we may take so many times its time, and so many seconds more.
RATIO, ALLOWANCE = 1.5, 1.0
#: Of the goals in the data, these have no target.
ONLY_REPORTED = ("gf256-assoc",)
HEADER = ["goal", "clauses", "CaDiCaL, s", "xortrans-lean, s", "Lean, s", "outcome", "target"]


def run(bench):
    if not shutil.which("lean"):
        print("\n`lean` is not on PATH.")
        return
    cadical = Path(measure("lean", "--print-prefix").output.strip(), "bin", "cadical")
    stored = {path.stem: Goal(path.read_text()) for path in sorted(bench.data.glob("lean/*.lean"))}
    required = set(stored).difference(ONLY_REPORTED)
    for group in filter(None, (stored, goals())):
        table(HEADER, (_row(bench, cadical, *pair, pair[0] in required) for pair in group.items()))


def _limited(seconds, *command):
    """The limit is on CPU time, which a loaded machine does not stretch."""
    statuses = (0, 1, 10, 20, -signal.SIGKILL, -signal.SIGXCPU)
    return measure("sh", "-c", f'ulimit -t {seconds}; exec "$@"', "sh", *command, statuses=statuses)


def _solver_time(solver, cnf, proof):
    run = _limited(SOLVER_SECONDS, solver, cnf, proof, *FLAGS)
    return run.time if run.output.startswith("s ") and run.time <= SOLVER_SECONDS else None


def _lean(bench, goal, cnf):
    """Lean's run with our solver, which leaves a copy of its formula."""
    source, solver = bench.folder / "goal.lean", bench.folder / "solver"
    source.write_text(goal.text + '#print "done"\n')
    copy, ours = shlex.quote(str(cnf)), shlex.quote(str(SOLVER))
    solver.write_text(f'#!/bin/sh\ncp "$1" {copy}\nexec {ours} "$@"\n')
    solver.chmod(0o700)
    return _limited(2 * LEAN_SECONDS, "lean", f"-Dweak.sat.solver={solver}", source)


def _outcome(output):
    if "counterexample" in output:
        return "counterexample"
    if "timed out" in output or "done" not in output:
        return "too slow"
    return "error" if "error" in output else "proved"


def _row(bench, cadical, name, goal, is_required):
    cnf = bench.folder / f"{name}.cnf"
    lean = _lean(bench, goal, cnf)
    outcome = _outcome(lean.output)
    theirs, ours = (_solver_time(solver, cnf, bench.proof) for solver in (cadical, SOLVER))
    is_met = outcome == ("proved" if goal.is_true else "counterexample")
    is_met = is_met and ours is not None and lean.time <= LEAN_SECONDS
    if theirs is not None:
        is_met = is_met and ours <= RATIO * theirs + ALLOWANCE
    has_target = is_required or theirs is not None or outcome == "error"
    clauses = int(cnf.read_text().split(None, 4)[3])
    target = bench.target(is_met) if has_target else None
    return name, clauses, theirs, ours, lean.time, outcome, target
