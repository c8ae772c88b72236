import io
import runpy
from pathlib import Path

import pytest
from hypothesis import given

from tests.support import data, inputs, judges, random_proofs
from tests.support.chance import chances
from xortrans import Formula, ProofLogger, Summary, Xor, XortransError

FORMATS = ["drat", "lrat", "pb"]
FORMULA = Formula([(1, 3)], [Xor((1, 2), 0)])


def assert_accepted(formula, data, format, refutation):
    judges.assert_accepted(formula, data, Summary(0, 0, 0, 0, refutation, "", format))


@pytest.mark.parametrize("format", FORMATS)
def test_the_sample_solver_logs_a_refutation(write, format):
    sample = runpy.run_path(inputs.SAMPLES / "logging_solver.py")
    sample["refute"]("out", format)
    assert_accepted(sample["FORMULA"], Path("out").read_bytes(), format, True)


@pytest.mark.parametrize("format", [data.case(f, is_long=f == "drat") for f in FORMATS])
@given(chance=chances)
def test_any_sequence_of_calls_gives_a_valid_proof(format, chance):
    xors, variables = random_proofs.random_contradiction(chance)
    formula, stream = random_proofs.disguised(chance, xors, variables), io.BytesIO()
    with ProofLogger(formula, stream, to=format) as log:
        registered = list(map(log.register, xors))
        last = log.add(registered)
        rows, clauses = list(registered), []
        for _ in range(15):
            row = log.add(chance.choices(rows, k=chance.randint(1, 4)))
            rows.append(row)
            variables, parity = log.xor(row)
            if variables:
                clause = [v * chance.choice((1, -1)) for v in variables]
                clause[0] *= 1 if log.xor(row).implies(clause) else -1
                reason = log.reason(clause, row)
                clauses += [reason, log.clause([*clause, 1], [reason] * parity)]
            for live in (rows, clauses):
                if len(live) > 1 and chance.random() < 0.5:
                    log.delete(live.pop(chance.randrange(len(live))))
        log.reason([], last)
        log.clause([1])
    assert_accepted(formula, stream.getvalue(), format, True)


def test_clauses_are_written_as_they_come():
    stream = io.BytesIO()
    log = ProofLogger(FORMULA, stream)
    log.delete(log.clause([2, 3]))
    assert stream.getvalue() == b"2 3 0\nd 2 3 0\n"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda log: log.register(Xor((1, 3), 0)), "does not follow"),
        (lambda log: log.reason([1, 2], log.register(Xor((1, 2), 0))), "does not imply"),
        (lambda log: log.clause([3]), "unit propagation"),
        (lambda log: log.clause([9]), "variable that the formula lacks"),
        (lambda log: log.add([7]), "live XOR"),
        (lambda log: log.delete(7), "live clause"),
    ],
)
def test_a_wrong_call_is_refused_and_leaves_no_file(write, tmp_path, call, cause):
    with pytest.raises(XortransError, match=cause), ProofLogger(FORMULA, "out", to="lrat") as log:
        call(log)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("format", FORMATS)
def test_an_exactly_one_premise_gets_a_variable_of_its_own(format):
    groups = [range(1, 7), range(7, 13), range(1, 13)]
    clauses = [tuple(group) for group in groups]
    clauses += [(-a, -b) for a in groups[2] for b in groups[2] if a < b]
    formula, stream = Formula(clauses), io.BytesIO()
    with ProofLogger(formula, stream, to=format) as log:
        log.reason([], log.add([log.register(Xor.of(group, 1)) for group in groups]))
    assert_accepted(formula, stream.getvalue(), format, True)
