"""Formulas that parity alone does not decide: `prove`, with its checked LRAT proof or its model,
beside CaDiCaL alone, which writes no proof."""

import time

from pysat.solvers import Cadical300

import xortrans
from benchmarks.harness import table

FORMULAS = ("planted-40", "mixed-80", "hashed-60", "mdp-28-10-sat", "mdp-28-10-unsat")
ANSWERS = {True: "SATISFIABLE", False: "UNSATISFIABLE", None: "UNKNOWN"}


def run(bench):
    table(("formula", "answer", "clauses", "seconds", "CaDiCaL alone", "seconds"), rows(bench))


def rows(bench):
    for cnf in filter(None, map(bench.formula, FORMULAS)):
        ours = bench.xortrans("prove", cnf, "--to", "lrat", "--timeout", bench.timeout)
        if ours.summary["refutation"]:
            bench.checker(cnf)
        answer = ours.summary["status"], ours.summary["added"] or None, ours.seconds
        yield cnf.stem, *answer, *alone(cnf, bench.timeout)


def alone(cnf, timeout):
    start, answer = time.perf_counter(), None
    with Cadical300(bootstrap_with=map(list, xortrans.read_formula(cnf))) as solver:
        while answer is None and time.perf_counter() - start < timeout:
            solver.conf_budget(100_000)
            answer = solver.solve_limited()
    return ANSWERS[answer], time.perf_counter() - start
