"""Large records, the rate of writing, and memory against the size of the output.

With XORTRANS_BASELINE set to the `xortrans` command of commit 0adf3ee, that runs beside us on the
long records. Then the targets are a third of its time and a third of its memory.
"""

import os

import xortrans
from benchmarks import generators
from benchmarks.harness import XORTRANS, measure, table
from xortrans import Xor

HEADER = ("input", "clauses", "seconds", "MiB", "figure", "target")
BASELINE_SHARE, GROWTH_RATIO = 1 / 3, 12


def run(bench):
    table(HEADER, records(bench))
    table(HEADER, [*rate(bench), *streaming(bench)])


def row(label, result, figure=None, target=None):
    return label, result.summary["added"], result.time, round(result.mebibytes), figure, target


def wide_chain(depth):
    """Each premise has four variables, and shares two with each of its neighbours."""
    links = (Xor(tuple(range(first, first + 4)), 0) for first in range(1, 2 * depth - 1, 2))
    return [Xor((1, 2), 1), *links, Xor((2 * depth - 1, 2 * depth), 0)]


def records(bench):
    yield from _kind(bench, "steps, with --cnf", generators.elimination, 360_000, has_cnf=True)
    yield from _kind(bench, "sums in a chain", generators.chain, 1_000_000)
    yield from _kind(bench, "sums of four-variable premises", wide_chain, 150_000)


def _kind(bench, label, generate, size, has_cnf=False):
    def arguments_for(size):
        xors = generate(size)
        arguments = [generators.write_running_sum(xors, bench.folder / "record.xp")]
        if has_cnf:
            arguments += ["--cnf", generators.write_cnf(xors, bench.folder / "record.cnf")]
        return arguments

    small = bench.xortrans(*arguments_for(size // 10), repeat=3)
    yield row(f"{size // 10:,} {label}", small)
    arguments = arguments_for(size)
    large = bench.xortrans(*arguments)
    growth = large.time / small.time
    target = bench.target(growth <= GROWTH_RATIO, f"≤ {GROWTH_RATIO} times")
    yield row(f"{size:,} {label}", large, f"{growth:.1f} times the time", target)
    if baseline := os.environ.get("XORTRANS_BASELINE"):
        old = measure(baseline, *arguments, "-o", bench.proof, "--json")
        shares = large.time / old.time, large.mebibytes / old.mebibytes
        is_met = max(shares) <= BASELINE_SHARE and large.summary["added"] <= old.summary["added"]
        figure = "we take {:.2f} of its time and {:.2f} of its memory".format(*shares)
        yield row("the same, by the baseline", old, figure, bench.target(is_met, "≤ a third"))


def rate(bench):
    log = bench.data / "coprocessor" / "urquhart-li-20.log"
    if not log.exists():
        return
    # Its own narrow steps: the sum that refutes it is out of reach for `direct`.
    record = bench.folder / "urquhart-li-20.xp"
    xortrans.translate(xortrans.read_proof(log).as_logged, record, to="xp", trim=False)
    for strategy in ("auto", "direct", "split"):
        arguments = ("--cnf", bench.formula(log.name), "--no-trim", "--strategy", strategy)
        result = bench.xortrans(record, *arguments, repeat=3)
        whole = round(result.summary["added"] / result.seconds)
        writing = round(result.summary["added"] / writing_seconds(record, arguments))
        figure = f"{writing:,} a second; {whole:,} with start-up and reading"
        target = bench.target(writing >= 100_000, "≥ 100,000")
        yield row(f"{record.name} --no-trim, {strategy}", result, figure, target)


def writing_seconds(record, arguments):
    """`compare` times a translation without the reading. It formats the bytes and drops them."""
    command = (*XORTRANS, "compare", record, *arguments, "--to", "drat")
    return min(measure(*command, "--json").summary[0]["seconds"] for _ in range(3))


def streaming(bench):
    results = []
    for width in (14, 21):
        path = bench.folder / "wide.xp"
        variables = " ".join(map(str, range(1, width + 1)))
        path.write_text(
            f"p xp {width}\n1 given {variables} = 0\n2 given {variables} = 1\n3 add by 1 2\n"
        )
        results.append(bench.xortrans(path, "--strategy", "direct"))
    growth = results[1].mebibytes / results[0].mebibytes
    yield row("direct, u = 14", results[0])
    target = bench.target(growth <= 1.1, "≤ 1.1 times")
    yield row("direct, u = 21", results[1], f"{growth:.2f} times the memory", target)
