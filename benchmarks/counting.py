"""Counting: refutations as the size doubles, giving up, OPB problems, and the encodings' proofs.

Times are CPU seconds. Those of a command include starting Python.
"""

import io
import random
import shutil
import time

import xortrans
from benchmarks.counting_formulas import PROBLEMS, chessboard, pigeonhole, shuffled
from benchmarks.harness import XORTRANS, measure, table
from xortrans.api.inputs import read_problem
from xortrans.encoders import ENCODINGS
from xortrans.reasoning.counting.proving import refute_by_counting
from xortrans.writers.dimacs import write_dimacs

FAMILIES = (
    ("pigeonhole, pairwise", (10, 20, 40, 80), pigeonhole),
    ("pigeonhole, counter", (20, 40, 80, 160), lambda n: pigeonhole(n, "seqcounter")),
    ("three to a hole, counter", (10, 20, 40), lambda n: pigeonhole(n, "seqcounter", 3)),
    ("chessboard", (20, 40, 80), chessboard),
)
OPTIMA = {"stein9": 5, "stein15": 9, "stein27": 18, "p0033": 3089, "p0040": 62027}
OPTIMA |= {"enigma": 0, "bm23": 34}
#: Problems with weights, each with its optimum and the seconds that it may take.
WEIGHTED = {
    "knapsack": (-16628, 5),
    "public/p0291": (7_609_041, 60),
    "public/air01.0.s": (None, 60),
}
#: The variables of each generated problem.
SIZES = {
    "knapsack": (40, 200, 1000),
    "knapsack, five rows": (30, 50),
    "knapsack, correlated": (50, 200),
    "set covering": (500, 2000),
    "set covering, equal costs": (200, 400),
    "set partitioning": (200, 300),
    "assignment with capacities": (100, 200),
}
#: How many constraints, their terms, the greatest coefficient, and the share that must be true.
CONSTRAINTS = {
    "many short": (2000, 10, 1, 0.5),
    "one long": (1, 600, 1, 0.5),
    "long at-most-one": (1, 20_000, 1, 0.99995),
    "weighted": (10, 50, 20, 0.5),
}
REFUTING_SECONDS, PROBLEM_SECONDS, GIVING_UP_SHARE, PROVING_RATIO = 5, 120, 1, 5


def run(bench):
    proof = ("bytes", "prove", "VeriPB")
    table(("formula", "size", "clauses", *proof, "refuted"), doubling(bench))
    table(("formula", "signs", *proof, f"under {REFUTING_SECONDS} s"), real_formulas(bench))
    table(("formula", "clauses", "reading", "giving up", "ratio"), giving_up(bench))
    table(("problem", "answer", *proof, f"right, under {PROBLEM_SECONDS} s"), problems(bench))
    table(("problem", "answer", *proof, "right, and in time"), weighted(bench))
    table(("problem", "variables", "optimum", *proof, "proved"), generated(bench))
    header = (
        "constraints",
        "encoding",
        "clauses",
        "CNF",
        "proof",
        "VeriPB",
        f"ratio, at most {PROVING_RATIO}",
    )
    table(header, encodings(bench))


def proved(bench, path, timeout):
    """The summary, and the cells of the proof. Raises if a checker rejects it."""
    command = (*XORTRANS, "prove", path, "--to", "pb", "--timeout", timeout, "--json")
    ours = measure(*command, "-o", bench.proof, statuses=(0, 10, 20, 30))
    size = ours.summary["bytes"]
    return ours.summary, (size, ours.cpu, checked(bench, path) if size else None)


def checked(bench, path):
    """VeriPB's time, if it is on PATH. Raises if the proof is rejected."""
    bench.checker(path)
    if shutil.which("veripb"):
        return measure("veripb", path, bench.proof, statuses=(0,)).cpu
    return None


def saved(bench, clauses):
    with open(path := bench.folder / "formula.cnf", "wb") as stream:
        write_dimacs(xortrans.Formula(shuffled(clauses, random.Random(bench.seed))), stream)
    return path


def doubling(bench):
    for name, sizes, generate in FAMILIES:
        for size in sizes:
            clauses = generate(size)
            summary, cells = proved(bench, saved(bench, clauses), PROBLEM_SECONDS)
            yield name, size, len(clauses), *cells, bench.target(summary["refutation"])


def real_formulas(bench):
    for path in sorted(bench.data.glob("counting/*.cnf")):
        flipped = saved(bench, xortrans.read_formula(path).clauses)
        for signs, formula in (("as given", path), ("random", flipped)):
            summary, cells = proved(bench, formula, PROBLEM_SECONDS)
            is_met = summary["refutation"] and cells[1] < REFUTING_SECONDS
            yield path.stem, signs, *cells, bench.target(is_met)


def giving_up(bench):
    chance = random.Random(bench.seed)
    points = range(1, 100_001)
    three = [[chance.choice((v, -v)) for v in chance.sample(points, 3)] for _ in range(420_000)]
    edges = [chance.sample(range(0, 25_000, 5), 2) for _ in range(30_000)]
    colouring = [[-u - colour, -v - colour] for u, v in edges for colour in range(1, 6)]
    for point in range(0, 25_000, 5):
        colouring.append([point + colour for colour in range(1, 6)])
        colouring += [[-point - a, -point - b] for a in range(1, 6) for b in range(1, a)]
    for name, clauses in (("random 3-SAT", three), ("5-colouring", colouring)):
        formula, reading = timed(xortrans.read_formula, saved(bench, clauses))
        ending, counting = timed(refute_by_counting, formula, True)
        is_met = ending is None and counting < GIVING_UP_SHARE * reading
        yield (
            name,
            len(clauses),
            reading,
            counting,
            bench.target(is_met, f"{counting / reading:.2f}"),
        )


def problems(bench):
    for path in sorted(bench.data.glob("opb/*.opb")):
        summary, cells = proved(bench, path, PROBLEM_SECONDS)
        if path.stem in OPTIMA:
            expected = ("OPTIMUM FOUND", OPTIMA[path.stem])
        else:
            expected = ("SATISFIABLE" if path.stem.endswith(".s") else "UNSATISFIABLE", None)
        answer = summary["status"], summary["objective"]
        is_met = answer == expected and cells[1] < PROBLEM_SECONDS
        shown = answer[0].lower() if answer[1] is None else answer[1]
        yield path.stem, shown, *cells, bench.target(is_met)


def weighted(bench):
    for name, (optimum, seconds) in WEIGHTED.items():
        for path in bench.data.glob(f"reports/{name}.opb"):
            summary, cells = proved(bench, path, seconds)
            status = "SATISFIABLE" if optimum is None else "OPTIMUM FOUND"
            is_right = (summary["status"], summary["objective"]) == (status, optimum)
            met = bench.target(is_right and cells[1] < seconds, f"{seconds} s")
            yield path.stem, optimum or status.lower(), *cells, met


def generated(bench):
    for name, sizes in SIZES.items():
        for size in sizes:
            cost, constraints = PROBLEMS[name](size, random.Random(bench.seed))
            lines = [f"{spelled(terms)}{relation} {n} ;\n" for terms, relation, n in constraints]
            path = bench.folder / "problem.opb"
            path.write_text("".join([f"min: {spelled(cost)};\n", *lines]))
            summary, cells = proved(bench, path, PROBLEM_SECONDS)
            is_met = summary["status"] == "OPTIMUM FOUND"
            yield name, size, summary["objective"], *cells, bench.target(is_met)


def spelled(terms):
    return "".join(f"{a:+} x{v} " for a, v in terms)


def encodings(bench):
    """The proof's time is that of both files less that of the CNF. Reading is left out of both."""
    chance, opb = random.Random(bench.seed), bench.folder / "problem.opb"
    for name, (count, size, heaviest, share) in CONSTRAINTS.items():
        lines = []
        for _ in range(count):
            terms = [
                (chance.randint(1, heaviest), v) for v in chance.sample(range(1, 50_000), size)
            ]
            degree = round(share * sum(a for a, _ in terms))
            lines.append(f"{spelled(terms)}>= {degree} ;\n")
        opb.write_text("".join(lines))
        reading = fastest(read_problem, opb)[1]
        for encoding in ENCODINGS:
            done, alone = fastest(xortrans.encode, opb, io.BytesIO(), encoding=encoding)
            both = fastest(
                xortrans.encode, opb, io.BytesIO(), proof=bench.proof, encoding=encoding
            )[1]
            checking = checked(bench, opb)
            ratio = (both - alone) / (alone - reading)
            met = bench.target(ratio <= PROVING_RATIO, f"{ratio:.1f}")
            yield name, encoding, done.clauses, alone - reading, both - alone, checking, met


def timed(function, *arguments, **options):
    start = time.process_time()
    return function(*arguments, **options), time.process_time() - start


def fastest(function, *arguments, **options):
    return min((timed(function, *arguments, **options) for _ in range(3)), key=lambda run: run[1])
