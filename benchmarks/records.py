"""Real runs, where search and elimination mix: CryptoMiniSat 5.17's fresh proofs.

The proofs come from `tools/cms_xlrup.py` beside the data folder, which needs pycryptosat 5.17.
Targets: no longer than the prototype of `forms` and than `cycle`; mdp-28-10-unsat to PB in the
solver's time and to LRAT in twice that, within 400 MiB; each smaller record to PB in three and to
LRAT in five times the solver's time, and half a second; hashed-60's DRAT checked in 30 s; ten times
the reasons in twelve times the time.
"""

import random
import sys

import xortrans
from benchmarks import noisy
from benchmarks.harness import XORTRANS, measure, table

#: Clauses of the first implementation of `forms`, for the record and for `prove`.
PROTOTYPE = {
    "formulas/hashed-60": (134_921, 94_710),
    "public/mdp-28-10-unsat": (1_020_640, 158_763),
    "search/or-of-xors-21": (607_548, None),
}
FRAT_PROTOTYPE = 122_247
MEBIBYTES, CHECK_SECONDS = 400, 30
#: Times the solver's time, for LRAT and for PB. A small record also has some seconds to start.
LARGE_RATIOS, SMALL_RATIOS, START_SECONDS = (2, 1), (5, 3), 0.5
GROWTH_RATIO = 12


def run(bench):
    if not _tool(bench).exists():
        print(f"\nLeft out: there is no {_tool(bench)}.")
        return
    header = ("record", "`cycle`", "`auto`", "chosen", "PB lines", "solver, s", "LRAT, s", "PB, s")
    targets = ("length and memory", "LRAT's time", "PB's time")
    table((*header, "MiB", "checker", *targets), _records(bench))
    table(("formula", "source", "`cycle`", "`auto`", "prototype", "target"), _other_sources(bench))
    table(("hashed-60, DRAT", "seconds", "target"), _drat(bench))
    table(("reasons", "clauses", "seconds", "ratio", "target"), _growth(bench))


def generated(seed):
    return {
        "hashing-56": noisy.hashing(56, 36, seed),
        "hashing-70": noisy.hashing(70, 44, seed),
        "decoding-48": noisy.decoding(48, 28, 5, seed),
        "decoding-60": noisy.decoding(60, 32, 5, seed),
        "sparse-decoding-70": noisy.decoding(70, 38, 5, seed, width=5),
    }


def _tool(bench):
    return bench.data.parent / "tools" / "cms_xlrup.py"


def _solve(bench, cnf):
    record = bench.folder / "record.xlrup"
    return measure(sys.executable, _tool(bench), cnf, record), record


def _by_cycle(record, cnf):
    """Counted, since writing it takes minutes."""
    from xortrans.api.inputs import load, prepare
    from xortrans.translators.planning.task import make_task
    from xortrans.translators.predictor import Predictor, strategy_type

    proof, formula = load(record, cnf, 3, True)
    return Predictor(make_task(prepare(proof, formula), formula)).count(strategy_type("cycle"))


def _records(bench):
    formulas = [(bench.data / f"{name}.cnf", own) for name, (own, _) in PROTOTYPE.items()]
    for name, formula in generated(bench.seed).items():
        formulas.append((noisy.write_with_xors(formula, bench.folder / f"{name}.cnf"), None))
    for cnf, prototype in formulas:
        solver, record = _solve(bench, cnf)
        if "UNSAT" not in solver.output:
            continue
        pb = bench.xortrans(record, "--cnf", cnf, "--to", "pb", repeat=2)
        lrat = bench.xortrans(record, "--cnf", cnf, "--to", "lrat", repeat=2)
        checker, added, cycle = bench.checker(cnf), lrat.summary["added"], _by_cycle(record, cnf)
        peak = round(max(lrat.mebibytes, pb.mebibytes))
        ratios, start = (LARGE_RATIOS, 0) if "mdp" in cnf.name else (SMALL_RATIOS, START_SECONDS)
        targets = [bench.target(added <= min(cycle, prototype or cycle) and peak <= MEBIBYTES)]
        for result, ratio in zip((lrat, pb), ratios):
            allowed = ratio * solver.cpu + start
            targets.append(bench.target(result.cpu <= allowed, f"≤ {allowed:.2f}"))
        sizes = cycle, added, lrat.summary["strategy"], pb.summary["added"]
        yield cnf.stem, *sizes, solver.cpu, lrat.cpu, pb.cpu, peak, checker, *targets


def _other_sources(bench):
    frat, hashed = bench.data / "cryptominisat" / "hashed-60.frat", bench.formula("hashed-60")
    cases = [(hashed, "CryptoMiniSat 5.14", (frat, "--cnf", hashed), FRAT_PROTOTYPE)]
    for name, (_, prototype) in PROTOTYPE.items():
        cnf = bench.data / f"{name}.cnf"
        cases += [(cnf, "`prove`", ("prove", cnf), prototype)] * bool(prototype)
    for cnf, source, arguments, prototype in cases:
        cycle = bench.xortrans(*arguments, "--strategy", "cycle").summary["added"]
        added = bench.xortrans(*arguments, "--to", "lrat").summary["added"]
        bench.checker(cnf)
        yield cnf.stem, source, cycle, added, prototype, bench.target(added <= prototype)


def _drat(bench):
    cnf = bench.formula("hashed-60")
    bench.xortrans(_solve(bench, cnf)[1], "--cnf", cnf)
    check = measure(*XORTRANS, "check", cnf, bench.proof)
    name = check.output.split("\n")[0].partition("by ")[2]
    yield name, check.cpu, bench.target(check.cpu <= CHECK_SECONDS)


def _growth(bench):
    """Clauses of random rows of one dense matrix, as a record."""
    chance, earlier = random.Random(bench.seed), None
    formula = noisy.hashing(40, 22, bench.seed)
    cnf = noisy.write_with_xors(formula, bench.folder / "growth.cnf")
    for reasons in (2_000, 20_000):
        proof = xortrans.Proof(formula.variables)
        premises = list(map(proof.given, formula.xors))
        for _ in range(reasons):
            row = proof.add(chance.sample(premises, len(premises) // 2))
            clause = list(proof.steps[row].xor.variables)
            clause[0] *= 1 if proof.steps[row].xor.parity else -1
            proof.clause(clause, [row])
        xortrans.translate(proof, record := bench.folder / "growth.xp", cnf=formula, to="xp")
        result = bench.xortrans(record, "--cnf", cnf, "--to", "lrat")
        ratio = earlier and result.cpu / earlier.cpu
        target = ratio and bench.target(ratio <= GROWTH_RATIO)
        yield reasons, result.summary["added"], result.cpu, ratio, target
        earlier = result
