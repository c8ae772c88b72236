"""Miters whose XORs are written as three ANDs, beside the same miters with XOR gates, as written
and scrambled. A checker accepts each proof. Target, for parity and CRC: at most twice the time and
twice the clauses.

With XORTRANS_BASELINE set to the `xortrans` command of commit 0adf3ee, that runs beside us on the
CRC-32 miters of `tools/miter.py` beside the data folder. Target: a third of its time, and no more
clauses.
"""

import os
import random
import sys

from benchmarks import netlists
from benchmarks.harness import measure, table

#: A run that is shorter than this many seconds is repeated, for its time is mostly noise.
NOISY_SECONDS = 1.5
BASELINE_SHARE = 1 / 3


def run(bench):
    header = ("CRC-32, to LRAT", "clauses", "seconds", "baseline: clauses", "seconds", "ratio")
    table((*header, "target"), beside_baseline(bench))
    header = ("miter", "XOR gates: clauses", "seconds", "AND gates: clauses", "seconds")
    for format in ("pb", "lrat"):
        print(f"\n--to {format}")
        table((*header, "ratio of clauses", "of time", "target"), miters(bench, format))
    table(("exactly-one", "LRAT clauses", "seconds", "PB lines", "seconds"), matchings(bench))


def beside_baseline(bench):
    tool, cnf = bench.data.parent / "tools" / "miter.py", bench.folder / "miter.cnf"
    if not tool.exists():
        return
    for bits in (256, 512):
        for gates in ("xor", "and"):
            cnf.write_text(measure(sys.executable, tool, "crc", bits, gates).output)
            arguments = "prove", cnf, "--to", "lrat"
            ours = bench.xortrans(*arguments, repeat=2)
            bench.checker(cnf)
            row = [f"{bits} bits, {gates.upper()} gates", ours.summary["added"], ours.time]
            if baseline := os.environ.get("XORTRANS_BASELINE"):
                old = measure(baseline, *arguments, "-o", bench.proof, "--json")
                ratio, added = ours.time / old.time, old.summary["added"]
                is_met = ratio <= BASELINE_SHARE and ours.summary["added"] <= added
                row += [added, old.time, ratio, bench.target(is_met, "≤ a third")]
            yield row


def circuits(bench):
    """Each with its name, its size and whether it has a target."""
    return (
        (f"parity {bench.size}", netlists.parity, bench.size, True),
        ("CRC-32 of 512 bits", netlists.crc, 512, True),
        ("MixColumns", netlists.mix_columns, 4, False),
        ("GF(2^8) multipliers", netlists.field_multiplier, 8, False),
        ("64-bit adders", netlists.adders, 64, False),
        ("counters of 201 bits", netlists.counters, 201, False),
    )


def miters(bench, format):
    for name, circuit, size, has_target in circuits(bench):
        for is_scrambled in (False, True):
            runs = []
            for style in ("xor", "and"):
                chance = random.Random(bench.seed)
                formula = circuit(netlists.Netlist(style, chance), size)
                formula = netlists.scrambled(formula, chance) if is_scrambled else formula
                runs.append(refuted(bench, formula, format))
            (few, quick), (many, slow) = runs
            ratios = many / few, slow / quick
            target = bench.target(max(ratios) <= 2) if has_target else None
            label = f"{name}, scrambled" if is_scrambled else name
            yield label, few, quick, many, slow, *ratios, target


def matchings(bench):
    for nodes in (17, 33):
        for encoding in netlists.EXACTLY_ONES:
            chance = random.Random(bench.seed)
            formula = netlists.matching(netlists.Netlist("xor", chance), nodes, encoding)
            formula = netlists.scrambled(formula, chance)
            figures = *refuted(bench, formula, "lrat"), *refuted(bench, formula, "pb")
            yield f"matching of {nodes} nodes, {encoding}", *figures


def refuted(bench, formula, format):
    cnf = netlists.write(formula, bench.folder / "miter.cnf")
    arguments = "prove", cnf, "--to", format, "--timeout", bench.timeout
    ours = bench.xortrans(*arguments)
    if ours.time < NOISY_SECONDS:
        ours = min(ours, bench.xortrans(*arguments), key=lambda run: run.time)
    assert ours.summary["refutation"], "the time ran out"
    bench.checker(cnf)
    return ours.summary["added"], ours.time
