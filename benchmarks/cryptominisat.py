"""CryptoMiniSat's proofs, translated and checked. Targets: 60 s and 1 GiB each, and twice the
length of `prove` where the XORs alone are contradictory."""

from benchmarks.harness import table

#: Their XORs have a model, so the solver's search is needed.
SEARCHED = ("hashed-60", "mixed-80")


def run(bench):
    header = ("proof", "LRAT clauses", "seconds", "MiB", "PB lines", "seconds", "`prove`, LRAT")
    table((*header, "target"), rows(bench))


def rows(bench):
    for record in sorted(bench.data.glob("cryptominisat/*")):
        cnf = bench.formula(record.name)
        results = []
        for format in ("lrat", "pb"):
            results.append(bench.xortrans(record, "--cnf", cnf, "--to", format))
            bench.checker(cnf)
        lrat, pb = results
        added, proved = lrat.summary["added"], bench.xortrans("prove", cnf).summary["added"]
        is_short = cnf.stem in SEARCHED or added <= 2 * proved
        target = bench.target(is_short and lrat.seconds <= 60 and lrat.mebibytes <= 1024)
        sizes = (added, lrat.seconds, round(lrat.mebibytes), pb.summary["added"], pb.seconds)
        yield record.name, *sizes, proved, target
