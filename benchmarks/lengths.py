"""Added clauses of `prove`, beside TBUDDY's. Each LRAT proof is checked. Target: a sixth."""

from benchmarks import generators, tbuddy
from benchmarks.harness import table


def run(bench):
    tbuddy.say_which()
    table(("formula", "TBUDDY", "xortrans", "ratio", "checker", "target"), rows(bench))


def rows(bench):
    formulas = {name: bench.formula(name) for name in tbuddy.RECORDED_CLAUSES}
    for name, xors in generators.families(bench.size, bench.seed).items():
        formulas[f"{name} (generated)"] = generators.write_cnf(xors, bench.folder / f"{name}.cnf")
    for name, cnf in formulas.items():
        if cnf is None:
            continue
        ours = bench.xortrans("prove", cnf, "--to", "lrat").summary["added"]
        theirs = tbuddy.RECORDED_CLAUSES.get(name)
        if tbuddy.find_extractor():
            theirs = tbuddy.refute(cnf, bench.folder).added
        ratio = theirs and theirs / ours
        yield name, theirs, ours, ratio, bench.checker(cnf), ratio and bench.target(ratio >= 6)
