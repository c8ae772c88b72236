"""Run TBUDDY (Bryant, github.com/rebryant/tbuddy-artifact), or recall its figures."""

import re
import shutil
import sys
from pathlib import Path
from typing import NamedTuple

from benchmarks.harness import measure

#: Added clauses of its refutations.
RECORDED_CLAUSES = {
    "Urquhart-s5-b1.shuffled": 27_095,
    "Urquhart-s5-b2.shuffled": 28_426,
    "Urquhart-s5-b3.shuffled": 43_569,
    "Urquhart-s5-b4.shuffled": 34_237,
    "chew-heule-0050": 13_889,
    "chew-heule-0500": 207_805,
    "chew-heule-1000": 457_735,
    "chew-heule-5000": 2_771_873,
    "urquhart-li-03": 14_553,
    "urquhart-li-10": 254_183,
    "urquhart-li-15": 622_585,
    "urquhart-li-20": 1_186_591,
    "tseitin-50-5": 26_971,
    "tseitin-500-5": 378_043,
    "randxor-3-1000": 1_403_959,
}
#: Seconds to extract and solve, and cake_lpr's to check, on another machine with 2 cores.
RECORDED_SECONDS = {
    "chew-heule-1000": (0.57, 1.43),
    "chew-heule-5000": (3.8, 19.1),
    "urquhart-li-20": (1.2, 5.2),
    "tseitin-500-5": (0.52, 1.19),
}


class Refutation(NamedTuple):
    added: int
    seconds: float
    proof: Path


def find_extractor():
    """xor_extractor.py, if it and `tbsat` are there: on PATH, or as TBUDDY's build leaves them."""
    if not (solver := shutil.which("tbsat")):
        return None
    built = Path(solver).resolve().parents[1] / "tools" / "xor_extractor.py"
    return built if built.exists() else shutil.which("xor_extractor.py")


def say_which():
    print(
        "\nTBUDDY runs beside us."
        if find_extractor()
        else "\n`tbsat` and its xor_extractor.py are not on PATH: comparing with recorded figures."
    )


def refute(cnf, folder, repeat=1):
    schedule, proof = folder / "tbuddy.schedule", folder / "tbuddy.lrat"
    extraction = measure(sys.executable, find_extractor(), "-i", cnf, "-o", schedule, repeat=repeat)
    solving = measure("tbsat", "-v", 1, "-i", cnf, "-s", schedule, "-o", proof, repeat=repeat)
    with open(proof) as lines:
        added = sum(bool(re.match(r"\d+ +[-\d]", line)) for line in lines)
    return Refutation(added, extraction.time + solving.time, proof)
