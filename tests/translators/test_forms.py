import io
import logging
import random

import pytest
from hypothesis import assume, given, settings

import xortrans
from benchmarks import noisy
from tests.support import data, judges
from tests.support.chance import chances
from tests.support.searching import Search, XlrupLog, random_noisy
from xortrans import Proof, ProofLogger, Summary, Xor
from xortrans.api import output
from xortrans.translators.forms import columns, covers, live, matrix


def searched(formula, chance, write):
    """The name of the record, or None if the formula has a model."""
    log = XlrupLog(formula)
    return Search(formula, log, chance).refute() and write("a.xlrup", "\n".join(log.lines))


def random_rows(chance, variables, xors, rows, first=1):
    """Premises, and clauses of random sums of them, each with its operands' places."""
    block = range(first, first + variables)
    premises = [
        Xor.of(chance.sample(block, chance.randint(2, min(6, variables))), chance.getrandbits(1))
        for _ in range(xors)
    ]
    reasons = []
    for _ in range(rows):
        places = chance.sample(range(xors), chance.randint(1, xors))
        row = xortrans.xor.total(premises[place] for place in places)
        for _ in range(chance.choice((1, 1, 2, 6)) if row.variables else 0):
            clause = [v * chance.choice((1, -1)) for v in row.variables]
            clause[0] *= 1 if row.implies(clause) else -1
            reasons.append((clause, places))
    return premises, reasons


def record_of(variables, *matrices):
    proof = Proof(variables)
    for premises, reasons in matrices:
        ids = list(map(proof.given, premises))
        for clause, places in reasons:
            proof.clause(clause, [ids[place] for place in places])
    return proof


@pytest.fixture(params=[2, columns.WIDEST_LEAF], ids=["deep tree", "usual tree"])
def trees(request, monkeypatch):
    """Narrow leaves give small matrices the guarded lemmas of large ones."""
    monkeypatch.setattr(columns, "WIDEST_LEAF", request.param)
    monkeypatch.setattr(covers, "INDEXED_SETS", 8 * request.param)


@settings(max_examples=25)
@given(chance=chances)
def test_a_search_with_late_premises_is_accepted_and_predicted(write, trees, chance):
    formula = random_noisy(chance)
    assume(record := searched(formula, chance, write))
    to, outside = chance.choice(("drat", "lrat", "pb")), chance.random() < 0.3
    summary = judges.accepted(record, formula, outside, strategy="forms", to=to)
    assert summary.refutation
    if chance.random() < 0.1:
        assert xortrans.predict(record, cnf=formula).lengths["forms"].clauses == summary.added


@settings(max_examples=15)
@given(chance=chances)
def test_a_derivation_leaves_its_clauses_and_nothing_else(trees, chance):
    variables = chance.randint(6, 24)
    premises, reasons = random_rows(chance, variables, chance.randint(4, variables), 12)
    proof = record_of(variables, (premises, reasons))
    formula, drat, summary = judges.translated(proof, strategy="forms")
    judges.assert_accepted(formula, drat, summary, outside=chance.random() < 0.2)
    left = {clause for clause in judges.clauses_left(formula, drat) if len(clause) > 1}
    expected = {frozenset(clause) for clause in [*formula, *(clause for clause, _ in reasons)]}
    assert left == {clause for clause in expected if len(clause) > 1}


@settings(max_examples=15)
@given(chance=chances)
def test_the_logger_may_change_to_a_matrix_at_any_time(trees, monkeypatch, chance):
    monkeypatch.setattr(live, "FIRST_TRIAL", chance.randint(1, 300))
    monkeypatch.setattr(
        live, "Matrix", lambda premises, rows, *_: matrix.Matrix(premises, rows, 1e9)
    )
    formula, stream, to = random_noisy(chance), io.BytesIO(), chance.choice(("drat", "lrat"))
    with ProofLogger(formula, stream, to=to) as log:
        Search(formula, log, chance).refute()
    summary = Summary(0, 0, 0, 0, log.refuted, "", to)
    judges.assert_accepted(formula, stream.getvalue(), summary, outside=chance.random() < 0.2)


@pytest.mark.long
def test_the_logger_is_far_shorter_with_a_matrix(monkeypatch):
    def lines():
        formula, stream = noisy.hashing(34, 22, 1), io.BytesIO()
        with ProofLogger(formula, stream, to="lrat") as log:
            assert Search(formula, log, random.Random(1)).refute()
        return stream.getvalue().count(b"\n")

    with_matrix = lines()
    monkeypatch.setattr(live, "FIRST_TRIAL", 10**9)
    assert 2 * with_matrix < lines()


@pytest.mark.parametrize("format", judges.FORMAT_SETTINGS.values(), ids=judges.FORMAT_SETTINGS)
def test_a_matrix_is_accepted_in_every_format(format):
    proof = record_of(16, random_rows(random.Random(1), 16, 12, 20))
    summary = judges.accepted(proof, strategy="forms", **format)
    assert summary.added != xortrans.translate(proof, strategy="cycle", **format).added


def test_auto_takes_forms_for_a_dense_matrix_and_cycle_for_a_few_rows():
    chance = random.Random(1)
    many, few = (record_of(24, random_rows(chance, 24, 18, rows)) for rows in (400, 2))
    auto = xortrans.translate(many)
    assert auto.strategy == "forms"
    assert 1.5 * auto.added < xortrans.translate(many, strategy="cycle").added
    assert xortrans.translate(few).added < xortrans.translate(few, strategy="forms").added


def test_each_matrix_gets_the_strategy_that_suits_it():
    chance = random.Random(1)
    dense, rare = random_rows(chance, 24, 18, 300), random_rows(chance, 40, 36, 2, first=25)
    apart = [xortrans.translate(record_of(64, own)) for own in (dense, rare)]
    assert [summary.strategy == "forms" for summary in apart] == [True, False]
    together = judges.accepted(record_of(64, dense, rare), to="lrat")
    assert together.added <= 1.05 * sum(summary.added for summary in apart)


@pytest.mark.long
def test_prove_uses_forms_on_a_hashing_formula():
    assert judges.proved(noisy.hashing(48, 32, 1), to="lrat").summary.strategy == "forms"


def test_a_long_proof_mentions_pb_once(monkeypatch, caplog):
    proof = record_of(24, random_rows(random.Random(1), 24, 18, 200))
    with caplog.at_level(logging.WARNING, "xortrans"):
        xortrans.translate(proof, strategy="cycle")
        monkeypatch.setattr(output, "LONG_PROOF", 1000)
        monkeypatch.setattr(output, "PB_ADVANTAGE", 3)
        xortrans.translate(proof, to="pb")
        assert not caplog.messages
        added = xortrans.translate(proof, strategy="cycle").added
    [message] = caplog.messages
    assert "--to pb would take about" in message
    assert int(message.split()[2].replace(",", "")) < added


@data.needs_data
@pytest.mark.long
@pytest.mark.parametrize(
    ("record", "prototype"),
    [("xlrup/hashed-60.xlrupb", 134_921), ("cryptominisat/hashed-60.frat", 122_247)],
)
def test_real_records_are_shorter_than_the_prototypes(record, prototype):
    formula = xortrans.read_formula(data.formula("hashed-60"))
    assert judges.accepted(data.DATA / record, formula, to="lrat").added < 0.65 * prototype
