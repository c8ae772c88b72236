"""`prove --to lrat` on miters as Yosys and ABC write them, beside Kissat and ABC's `&cec -m`,
which write no proof here. Targets: 1.5 times Kissat's time and a second, or 10 s where Kissat needs
more than 6; on XORs that are spelt as unary counters, 3 times CryptoMiniSat's time. cake_lpr judges
each proof. Every run gets a minute at most.
"""

import lzma
import shutil
import sys
from importlib.util import find_spec

from benchmarks.harness import measure, table
from xortrans.api.circuits import read_subject
from xortrans.writers.dimacs import write_dimacs

LONGEST = 60
#: What `timeout` exits with when the time has run out.
TIMED_OUT = 124
CRYPTOMINISAT = """
import sys
from pycryptosat import Solver
from pysat.formula import CNF
solver = Solver()
solver.add_clauses(CNF(from_file=sys.argv[1]).clauses)
print("s SATISFIABLE" if solver.solve()[0] else "s UNSATISFIABLE")
"""


def run(bench):
    if missing := [name for name in ("kissat", "cake_lpr", "timeout") if not shutil.which(name)]:
        print(f"This needs {' and '.join(missing)} on PATH.")
        return
    header = ("file", "Kissat, seconds", "ABC", "ours", "clauses", "cake_lpr, seconds", "target")
    table(header, miters(bench))
    counters = bench.data / "reports" / "counter-parity.cnf"
    if counters.exists() and find_spec("pycryptosat"):
        header = ("file", "CryptoMiniSat, seconds", *header[3:])
        table(header, [beside_cryptominisat(bench, counters)])
    else:
        print(f"\nThe comparison with CryptoMiniSat needs {counters} and pycryptosat.")


def limit(bench):
    return min(LONGEST, bench.timeout)


def peer(bench, answer, *command):
    """Its seconds, or None if they run out. It must give this answer."""
    result = measure("timeout", limit(bench), *command, statuses=(0, 20, TIMED_OUT))
    if answer in result.output:
        return result.time
    assert result.seconds >= limit(bench), result.output
    return None


def shown(bench, seconds):
    return f"over {limit(bench):g}" if seconds is None else seconds


def refute(bench, path, cnf):
    """Our seconds, the proof's clauses and cake_lpr's seconds, or None for each."""
    ours = bench.xortrans("prove", path, "--to", "lrat", "--timeout", limit(bench))
    if ours.summary["status"] == "UNKNOWN":
        return None, None, None
    checking = measure("cake_lpr", cnf, bench.proof)
    assert ours.summary["refutation"] and "s VERIFIED UNSAT" in checking.output, path
    return ours.time, ours.summary["added"], checking.time


def plain_cnf(bench, path):
    cnf = bench.folder / "formula.cnf"
    if path.suffix == ".xz":
        # ABC ends its file with an empty line, which cake_lpr cannot read.
        cnf.write_bytes(lzma.decompress(path.read_bytes()).rstrip() + b"\n")
    else:
        with cnf.open("wb") as stream:
            write_dimacs(read_subject(path)[0], stream)
    return cnf


def miters(bench):
    folder = bench.data / "hardware"
    for path in sorted([*folder.glob("*.aig"), *folder.glob("*.cnf.xz")]):
        cnf = plain_cnf(bench, path)
        kissat = peer(bench, "s UNSATISFIABLE", "kissat", "-q", cnf)
        abc = None
        if path.suffix == ".aig" and shutil.which("yosys-abc"):
            script = f'&r "{path}"; &cec -m'
            abc = shown(bench, peer(bench, "Networks are equivalent", "yosys-abc", "-c", script))
        seconds, *figures = refute(bench, path if path.suffix == ".aig" else cnf, cnf)
        allowed = 10 if kissat is None or kissat > 6 else 1.5 * kissat + 1
        target = bench.target(seconds is not None and seconds <= allowed)
        name = path.name.removesuffix(".xz")
        yield name, shown(bench, kissat), abc, shown(bench, seconds), *figures, target


def beside_cryptominisat(bench, cnf):
    theirs = peer(bench, "s UNSATISFIABLE", sys.executable, "-c", CRYPTOMINISAT, cnf)
    seconds, *figures = refute(bench, cnf, cnf)
    target = bench.target(seconds is not None and seconds <= 3 * (theirs or limit(bench)))
    return cnf.name, shown(bench, theirs), shown(bench, seconds), *figures, target
