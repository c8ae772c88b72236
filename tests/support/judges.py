"""Have proofs judged, always by at least one checker that is not ours."""

import io
import re
import shutil
import tempfile
from collections import Counter
from pathlib import Path

from dratify.cnf import CNF
from dratify.lits import from_dimacs
from dratify.proof import DRATChecker

import xortrans
from xortrans.checkers import pb
from xortrans.reasoning.grounding import formula_of

OUTSIDE = {"drat": ("rate", "drat-trim"), "lrat": ("cake_lpr",), "pb": ("veripb",)}
EVERY_OUTSIDE = {**OUTSIDE, "lrat": ("cake_lpr", "lrat-check")}
#: The settings for each way to write a proof.
FORMAT_SETTINGS = {
    "drat": {},
    "binary": {"binary": True},
    "lrat": {"to": "lrat"},
    "binary lrat": {"to": "lrat", "binary": True},
    **{f"pb{version}": {"to": "pb", "pb_version": version} for version in (1, 2, 3)},
}


def installed(format, among=OUTSIDE):
    return [name for name in among[format] if shutil.which(name)]


def verdict_on(formula, data, checker="built-in"):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "proof").write_bytes(data)
        return xortrans.check(formula, Path(folder, "proof"), checker=checker)


def is_verified(formula, data, checker="built-in"):
    """No verdict counts as no."""
    try:
        return verdict_on(formula, data, checker).status == "VERIFIED"
    except xortrans.XortransError:
        return False


def assert_accepted(formula, data, summary, outside=True):
    """The built-in DRAT checker is dratify. It also judges the clauses of an LRAT proof."""
    # A derivation from contradictory premises may pass through the empty clause.
    expected = ["VERIFIED"] if summary.refutation else ["VERIFIED", "DERIVATION"]
    is_old_pb = data.startswith(b"pseudo-Boolean proof version 1")
    # An empty proof has no format to tell.
    names = installed(summary.format) if outside and data and not is_old_pb else []
    for name in ["built-in", *names]:
        if name == "rate" and () in formula:
            continue  # It crashes on an empty clause beside a unit.
        verdict = verdict_on(formula, data, name)
        assert verdict.status in expected, verdict
    if summary.format == "lrat":
        verdict = verdict_on(formula, lrat_as_drat(formula, data))
        assert verdict.status in expected, verdict


def translated(proof, cnf=None, **settings):
    """The proof's bytes, its summary, and the formula that it must check against."""
    if cnf is not None and not isinstance(cnf, xortrans.Formula):
        cnf = xortrans.read_formula(cnf)
    stream = io.BytesIO()
    summary = xortrans.translate(proof, stream, cnf=cnf, **settings)
    assert summary.bytes == len(stream.getvalue())
    if cnf is None:
        cnf = formula_of(proof if isinstance(proof, xortrans.Proof) else xortrans.read_proof(proof))
    return cnf, stream.getvalue(), summary


def accepted(proof, cnf=None, outside=True, **settings):
    formula, data, summary = translated(proof, cnf, **settings)
    assert_accepted(formula, data, summary, outside)
    return summary


def proved(formula, outside=True, **settings):
    """`prove`'s answer, once its proof is accepted or its model is seen to hold."""
    if not isinstance(formula, xortrans.Formula):
        formula = xortrans.read_formula(formula)
    stream = io.BytesIO()
    answer = xortrans.prove(formula, stream, **settings)
    if answer.summary:
        assert answer.summary.refutation
        assert_accepted(formula, stream.getvalue(), answer.summary, outside)
    if answer.model is not None:
        true = set(answer.model)
        assert not any(-literal in true for literal in true)
        assert all(true.intersection(clause) for clause in formula.clauses)
        assert all(len(true & {*x.variables}) & 1 == x.parity for x in formula.xors)
    return answer


def lrat_as_drat(formula, data):
    clauses = {id: " ".join(map(str, clause)) for id, clause in enumerate(formula, 1)}
    lines = []
    is_binary = data[:1] in (b"a", b"d")
    for line in _unpacked_lrat(data) if is_binary else data.decode().splitlines():
        id, *words = line.split()
        if words[0] == "d":
            lines += [f"d {clauses.pop(int(other))} 0" for other in words[1:-1]]
        else:
            clauses[int(id)] = " ".join(words[: words.index("0")])
            lines.append(f"{clauses[int(id)]} 0")
    return "\n".join(lines).encode()


def _unpacked_lrat(data):
    """Binary LRAT as lines of text, without the help of the package's readers."""

    def numbers(packed):
        for groups in re.findall(rb"[\x80-\xff]*[\x01-\x7f]", packed):
            number = sum((byte & 127) << 7 * place for place, byte in enumerate(groups))
            yield -(number >> 1) if number & 1 else number >> 1

    lists = iter(data.split(b"\0")[:-1])
    for first in lists:
        own = [*numbers(first[1:]), 0]
        words = [0, "d", *own] if first[:1] == b"d" else [*own, *numbers(next(lists)), 0]
        yield " ".join(map(str, words))


def drat_steps(data):
    for line in data.decode().splitlines():
        words = line.split()
        yield words[0] == "d", [int(word) for word in words[:-1] if word != "d"]


def clauses_left(formula, data):
    """What a DRAT derivation leaves. It may be RAT on new variables only, and delete no unit."""
    cnf = CNF()
    for clause in formula:
        cnf.add_dimacs(clause)
    checker = DRATChecker(cnf)
    live = Counter(map(frozenset, formula))
    for deletion, clause in drat_steps(data):
        if deletion:
            assert len(clause) > 1 and live[frozenset(clause)] > 0, clause
        live[frozenset(clause)] += -1 if deletion else 1
        checker.check_rat = bool(clause) and abs(clause[0]) > formula.cnf_variables
        assert checker.check_step("ad"[deletion], list(map(from_dimacs, clause))), clause
    return +live


def constraints_left(formula, data):
    """What a PB derivation leaves, which must be clauses."""
    checker = pb.checker_for(formula, enumerate(data.decode().splitlines(), 1))
    checker.run()
    live = [c for c in checker.database.constraints.values() if c.degree > 0]
    assert all(constraint.degree == 1 for constraint in live)
    return Counter(frozenset(constraint.weights) for constraint in live)
