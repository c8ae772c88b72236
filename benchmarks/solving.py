"""`prove` beside the solvers that it stands in for. Targets: without XORs, 1.5 times the time of
PySAT's CaDiCaL with its proof on; on an easy formula of a million clauses, twice the time that
PySAT takes to read and solve it; with XORs and `--to pb`, three times CryptoMiniSat's time and half
a second. A checker accepts the text LRAT proofs of the first table and the PB proofs of the last.
"""

import random
import sys
from importlib.util import find_spec
from itertools import pairwise

from benchmarks import netlists, noisy, records
from benchmarks.harness import measure, table
from xortrans import Formula

FORMATS = ("drat", "drat --binary", "lrat", "lrat --binary", "pb")
WITH_XORS = ("hashed-60", "or-of-xors-21", "mdp-28-10-unsat", "mdp-28-14-unsat", "mdp-32-10-unsat")
PYSAT = """
import sys
from pysat.formula import CNF
from pysat.solvers import Cadical300
clauses = CNF(from_file=sys.argv[1]).clauses
print(Cadical300(bootstrap_with=clauses, with_proof=sys.argv[2] == "True").solve())
"""


def run(bench):
    header = ("formula", "--to", "CaDiCaL, seconds", "ours", "ratio", "proof, MiB", "memory, MiB")
    table((*header, "target"), without_xors(bench))
    table(("a million clauses", "PySAT, seconds", "ours", "ratio", "target"), easy(bench))
    tool = bench.data.parent / "tools" / "cms_xlrup.py"
    if tool.exists() and find_spec("pycryptosat"):
        header = ("formula", "CryptoMiniSat, seconds", "ours", "ratio", "PB lines", "target")
        table(header, with_xors(bench, tool))
    else:
        print(f"\nThe comparison with CryptoMiniSat needs {tool} and pycryptosat 5.17.")


def pysat(cnf, with_proof, repeat=1):
    return measure(sys.executable, "-c", PYSAT, cnf, with_proof, repeat=repeat)


def without_xors(bench):
    generated = random_clauses(random.Random(bench.seed), 270, 1190)
    formulas = bench.formula("random-280"), netlists.write(generated, bench.folder / "random-270")
    for cnf in filter(None, formulas):
        theirs = pysat(cnf, with_proof=True)
        for format in FORMATS:
            ours = bench.xortrans("prove", cnf, "--to", *format.split())
            assert ours.summary["refutation"] == (theirs.output.strip() == "False")
            if ours.summary["refutation"] and format == "lrat":
                bench.checker(cnf)
            ratio, sizes = ours.time / theirs.time, (ours.summary["bytes"] >> 20, ours.mebibytes)
            figures = theirs.time, ours.time, ratio, *map(round, sizes)
            yield cnf.stem, format, *figures, bench.target(ratio <= 1.5)


def easy(bench):
    for name, make in EASY.items():
        cnf = netlists.write(make(random.Random(bench.seed), 1000 * bench.size), bench.folder / "f")
        theirs = pysat(cnf, with_proof=False)
        ours = bench.xortrans("prove", cnf, "--to", "lrat")
        assert ours.summary["refutation"] == (theirs.output.strip() == "False")
        ratio = ours.time / theirs.time
        yield name, theirs.time, ours.time, ratio, bench.target(ratio <= 2)


def with_xors(bench, tool):
    for cnf in [*filter(None, map(bench.formula, WITH_XORS)), *generated_with_xors(bench)]:
        theirs = measure(sys.executable, tool, cnf, bench.proof)
        ours = bench.xortrans("prove", cnf, "--to", "pb", "--timeout", bench.timeout)
        if ours.summary["refutation"]:
            bench.checker(cnf)
        agrees = theirs.output.split()[-1] == ours.summary["status"]
        target = bench.target(agrees and ours.time <= 3 * theirs.time + 0.5)
        ratio = ours.time / theirs.time
        yield cnf.stem, theirs.time, ours.time, ratio, ours.summary["added"] or None, target


def generated_with_xors(bench):
    for name, formula in records.generated(bench.seed).items():
        yield noisy.write_with_xors(formula, bench.folder / f"{name}.cnf")


def random_clauses(chance, variables, count):
    chosen = (chance.sample(range(1, variables + 1), 3) for _ in range(count))
    return Formula([v * chance.choice((1, -1)) for v in own] for own in chosen)


def loose(chance, count):
    return random_clauses(chance, count // 2, count)


def implications(chance, count):
    order = chance.sample(range(1, count), count - 1)
    return Formula([(order[0],), *[(-a, b) for a, b in pairwise(order)], (-order[-1],)])


def small_core(chance, count):
    return Formula(loose(chance, count - 400).clauses + random_clauses(chance, 50, 400).clauses)


def circuit(chance, count):
    """Random AND gates, of which a third are in XORs."""
    net = netlists.Netlist("and", chance)
    signals = net.inputs(1000)
    while len(net.clauses) < count:
        a, b = (x * chance.choice((1, -1)) for x in chance.sample(signals[-1000:], 2))
        signals.append(net.xor(a, b) if chance.random() < 1 / 7 else net.all(a, b))
    return Formula(net.clauses)


EASY = {
    "random, satisfiable": loose,
    "random, with a small core": small_core,
    "a chain of implications": implications,
    "a circuit, satisfiable": circuit,
}
