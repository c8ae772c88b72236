"""The papers' own figures beside ours. Every proof here is checked."""

import math

import xortrans
from benchmarks import generators
from benchmarks.harness import table
from xortrans.translators.planning import paper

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
    table(header, prefixes())
    table(("formula", "Gocht and Nordström, KiB", "xortrans, KiB", "ratio", "target"), pb(bench))
    table(("n", "rParSort", "sort --no-new-vars", "by n log2 n", "target"), sorting(bench))


def prefix_length(width, strategy):
    """What it takes to bring one premise into the strategy's form. Adding 0 = 0 forces that."""
    proof = xortrans.Proof(width)
    premise = proof.given(xortrans.Xor.of(range(1, width + 1), 1))
    proof.add([premise, proof.given(xortrans.Xor((), 0))])
    proof.keep([premise])
    return xortrans.translate(proof, strategy=strategy, trim=False, check=True).added


def prefixes():
    for width, theirs in BDD_PREFIXES.items():
        bdd, split = (prefix_length(width, strategy) for strategy in ("bdd", "split"))
        yield width, *theirs, bdd, paper.prefix(width), split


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
