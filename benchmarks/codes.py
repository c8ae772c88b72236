"""The distance of the codes and error models in the data, all sides together, as given and with
shuffled qubits and checks. Seconds are the lesser of the clock and the CPU time of all processes.
VeriPB checks the proofs of the code as given. The peer is the cluster method of dist-m4ri, if
`dist_m4ri` is on PATH: one thread, one side's lower bound, no proof, and at most `--timeout`."""

import json
import random
import shutil

from benchmarks.harness import XORTRANS, measure, table
from xortrans.api.code_inputs import code_inputs
from xortrans.reasoning.codes.model import ErrorModel
from xortrans.reasoning.gf2 import ones

#: In seconds. Each other code has 15. Those with None only report their bounds after two minutes.
TARGETS = {
    "144-12-12": 2,
    "154-6-16": 60,
    "288-12-18": 60,
    "25-1-5": 60,
    "49-1-7": None,
    "90-21-10": None,
}
#: For all proofs of a code that has a target.
CHECK_SECONDS, MEGABYTES = 240, 500
#: We must be faster than the peer wherever it takes longer than this.
PEER_SECONDS = 2


def check_seconds(formula, proof):
    """Raises if the proof is rejected."""
    checker = ("veripb",) if shutil.which("veripb") else (*XORTRANS, "check")
    return measure(*checker, formula, proof).cpu


def run(bench):
    paths = [*bench.data.glob("*codes/*.json"), *bench.data.glob("*codes/*.dem*")]
    paths.sort(key=lambda path: (".dem" in path.name, int(path.name.split("-")[0])))
    header = ("code", "distance", "seconds", "shuffled", "MiB", "proofs, MB", "VeriPB", "dist-m4ri")
    table((*header, "target"), (row(bench, path) for path in paths))


def row(bench, path):
    name = path.name.split(".")[0]
    target = TARGETS.get(name, 15)
    runs = [proved(bench, shuffled(bench, path))] if path.suffix == ".json" else []
    runs.insert(0, proved(bench, path))
    result = runs[0].summary
    checking = sum(check_seconds(side["problem"], side["proof"]) for side in result["sides"])
    size = sum(side["summary"]["bytes"] for side in result["sides"]) / 1e6
    peer = peer_seconds(bench, path, result["lower"] - 1)
    slowest = max(run.time for run in runs)
    is_met = (
        all(run.summary["distance"] == int(name.split("-")[2]) for run in runs)
        and slowest <= (target or 0)
        and checking <= CHECK_SECONDS
        and size <= MEGABYTES
        and (peer is None or peer <= PEER_SECONDS or slowest < peer)
    )
    return (
        name,
        result["distance"] or f"{result['lower']} to {result['upper']}",
        runs[0].time,
        runs[1].time if runs[1:] else None,
        round(runs[0].mebibytes),
        size,
        checking,
        f"over {bench.timeout:g}" if peer == float("inf") else peer,
        target and bench.target(is_met, f"{target} s"),
    )


def proved(bench, path):
    shutil.rmtree(folder := bench.folder / "codes", ignore_errors=True)
    return measure(*XORTRANS, "distance", path, "-o", folder, "--timeout", 120, "--json")


def shuffled(bench, path):
    code, chance = json.loads(path.read_text()), random.Random(bench.seed)
    images = chance.sample(range(code["n"]), code["n"])

    def moved(check):
        if isinstance(check, dict):
            return {kind: moved(part) for kind, part in check.items()}
        return [images[qubit] for qubit in check]

    checks = {
        kind: list(map(moved, chance.sample(own, len(own)))) for kind, own in code["checks"].items()
    }
    (bench.folder / path.name).write_text(json.dumps({"n": code["n"], "checks": checks}))
    return bench.folder / path.name


def peer_seconds(bench, path, weight):
    """To rule out all words up to this weight. None if it is absent, or cannot read the code."""
    code = code_inputs(path)[0].read()
    if isinstance(code, ErrorModel):
        length, matrices = code.columns, {"finH": code.detectors, "finL": code.observables}
    elif isinstance(code, list):
        length, matrices = code[0].columns, {"finH": code[0].rows, "finG": code[1].rows}
    else:
        return None
    if not shutil.which("dist_m4ri"):
        return None
    for key, rows in matrices.items():
        entries = [f"{i} {j + 1} 1\n" for i, row in enumerate(rows, 1) for j in ones(row)]
        head = "%%MatrixMarket matrix coordinate integer general\n"
        text = f"{head}{len(rows)} {length} {len(entries)}\n{''.join(entries)}"
        (bench.folder / f"{key}.mtx").write_text(text)
    files = [f"{key}={bench.folder / key}.mtx" for key in matrices]
    limits = (f"wmax={weight}", f"timeout={bench.timeout}", "smax=0", "threads=1", "debug=0")
    ran = measure("dist_m4ri", "method=2", *files, *limits)
    return ran.time if int(ran.output.split()[-3]) > weight else float("inf")
