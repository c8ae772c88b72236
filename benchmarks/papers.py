"""The papers' own figures beside ours. Every proof here is checked."""

import math

import xortrans
from benchmarks import generators
from benchmarks.harness import table
from xortrans.translators.moves.chain import halve
from xortrans.translators.moves.piece import Piece
from xortrans.translators.moves.prover import Prover, Variables
from xortrans.translators.planning import paper
from xortrans.writers.drat import DratWriter

#: Philipp and Rebola-Pardo, Table 2: the shortest and longest BDD prefix, by width.
BDD_PREFIXES = {
    3: (209, 216),
    5: (1_704, 1_879),
    7: (15_436, 16_507),
    9: (151_855, 156_914),
    11: (1_633_456, 1_668_015),
    13: (19_384_645, 19_523_431),
}
#: Gocht and Nordström, Table 1, in KiB.
PB_SIZES = {"b1": 80.8, "b2": 84.0, "b3": 123.5, "b4": 99.8}
#: Chew and Heule's rParSort.
SORT_LENGTHS = {50: 14_673, 200: 94_005, 1000: 671_877, 5000: None}


def run(bench):
    header = ("width", "their BDD, least", "their BDD, most", "our bdd", "their T", "our split")
    table(header, prefixes(bench))
    table(("formula", "Gocht and Nordström, KiB", "xortrans, KiB", "ratio", "target"), pb(bench))
    table(("n", "rParSort", "sort --no-new-vars", "by n log2 n", "target"), sorting(bench))


def bdd_prefix(width):
    """The strategy builds a premise's BDD at once, whether or not a sum follows."""
    proof = xortrans.Proof(width)
    proof.keep([proof.given(xortrans.Xor.of(range(1, width + 1), 1))])
    return xortrans.translate(proof, strategy="bdd", check=True).added


def split_prefix(width, path):
    xor = xortrans.Xor.of(range(1, width + 1), 1)
    formula = xortrans.Formula(xor.clauses())
    with open(path, "wb") as stream:
        writer = DratWriter(stream, formula.cnf_clauses)
        premise = Piece(*xor, range(1, formula.cnf_clauses + 1), owned=False)
        halve(Prover(writer, Variables(width), stop_at_empty=False), premise, xor.variables)
    if not xortrans.check(formula, path):
        raise RuntimeError(f"the prefix of width {width} is rejected")
    return writer.added


def prefixes(bench):
    for width, theirs in BDD_PREFIXES.items():
        ours = split_prefix(width, bench.proof)
        yield width, *theirs, bdd_prefix(width), paper.exact_prefix(width), ours


def pb(bench):
    for name, theirs in PB_SIZES.items():
        if cnf := bench.formula(f"Urquhart-s5-{name}.shuffled"):
            ours = xortrans.prove(cnf, to="pb", check=True).summary.bytes / 1024
            yield cnf.stem, theirs, ours, ours / theirs, bench.target(ours <= 0.6 * theirs, "≤ 0.6")


def sorting(bench):
    for n, theirs in SORT_LENGTHS.items():
        cnf = bench.formula(f"chew-heule-{n:04}") or generators.encoded(
            generators.parity(n, bench.seed)
        )
        answer = xortrans.prove(cnf, to="lrat", strategy="sort", no_new_variables=True, check=True)
        ours = answer.summary.added
        yield n, theirs, ours, ours / (n * math.log2(n)), theirs and bench.target(ours <= theirs)
