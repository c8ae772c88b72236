"""Small random codes of each kind against brute force, with every part of the search forced."""

import random
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, product
from pathlib import Path

import pytest
from hypothesis import given, settings

import xortrans
from benchmarks.harness import DATA
from tests.api.test_distance import assert_proved
from tests.support import codes
from tests.support.chance import chances
from tests.support.commands import invoke
from tests.support.data import needs_data
from xortrans import budgets
from xortrans.api import code_proving, code_sides
from xortrans.reasoning.codes import cuts, scheduling, symmetry
from xortrans.reasoning.codes.model import independent, kernel

#: The [[48,6,8]] code of Panteleev and Kalachev.
BICYCLE = codes.bicycle({0, 2, 8, 15}, {0, 2, 12, 17}, 24)


def heavy_basis(side, patience):
    """So that the search has to find the lightest word."""
    words = sorted(kernel(side.checks, side.length), key=int.bit_count, reverse=True)
    return independent(filter(side.has, words), side.stabilisers)


def forced(chance, path, folder):
    """Codes as small as these would else be closed by the first, plain search."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(code_sides, "suits_clusters", lambda *_: True)
        patch.setattr(budgets, "PLAIN_CLUSTERS", chance.choice((0, 0, 10, 10**6)))
        patch.setattr(scheduling, "NODES_PER_CUBE", chance.choice((1, 3, 10, 10**6)))
        patch.setattr(cuts, "FEWEST", chance.choice((1, 100, 100)))
        if chance.getrandbits(1):
            patch.setattr(symmetry, "has_igraph", lambda: False)
        if chance.getrandbits(1):
            patch.setattr(code_proving, "light_logicals", heavy_basis)
            patch.setattr(code_proving, "with_cycles", lambda side, basis, *_: basis)
        result = xortrans.distance(path, folder, symmetry=chance.random() < 0.7)
    assert_proved(result)
    return result


def check_matrices(chance, folder):
    matrices = codes.random_code(chance)
    words = codes.nontrivial_words(matrices)
    if all(words.values()):
        text = codes.as_plain(*matrices) if len(matrices) == 1 else codes.as_json(*matrices)
        (folder / "code").write_text(text)
        for side in forced(chance, folder / "code", folder).sides:
            assert side.distance == min(map(sum, words[side.side]))


def commute(first, second):
    return sum("I" != a != b != "I" for a, b in zip(first, second)) % 2 == 0


def times(first, second):
    return "".join("IXZY"["IXZY".index(a) ^ "IXZY".index(b)] for a, b in zip(first, second))


def check_stabilisers(chance, folder):
    qubits = chance.randint(2, 6)
    operators = ["".join(letters) for letters in product("IXYZ", repeat=qubits)]
    generators, group, is_cyclic = [], {"I" * qubits}, chance.getrandbits(1)
    for operator in chance.choices(operators, k=60):
        new = [operator[i:] + operator[:i] for i in range(qubits if is_cyclic else 1)]
        if all(commute(a, b) for a in new for b in generators + new):
            grown = group
            for own in new:
                grown = grown | {times(own, known) for known in grown}
            if len(group) < len(grown) < 2**qubits:
                generators, group = generators + new, grown
    if generators:
        logicals = {o for o in operators if all(commute(o, g) for g in generators)} - group
        (folder / "code").write_text("\n".join(generators))
        result = forced(chance, folder / "code", folder)
        assert result.distance == min(qubits - own.count("I") for own in logicals)
        assert (result.length, 2**result.dimension) == (qubits, 2**qubits // len(group))
        letters = dict(zip(result.word, result.sides[0].letters or result.side * qubits))
        assert "".join(letters.get(qubit, "I") for qubit in range(qubits)) in logicals


def check_error_model(chance, folder):
    detectors = [f"D{number}" for number in range(chance.randint(3, 7))]
    errors = [
        {*chance.sample(detectors, chance.choice((1, 2, 2, 3)))}
        | {name for name in ("L0", "L1") if chance.random() < 0.15}
        for _ in range(chance.randint(4, 11))
    ]

    def is_logical(chosen):
        flipped = set()
        for error in chosen:
            flipped ^= error
        return bool(flipped) and flipped.isdisjoint(detectors)

    sizes = (n for n in range(1, 12) if any(map(is_logical, combinations(errors, n))))
    text = "".join(f"error(0.1) {' '.join(sorted(error))}\n" for error in errors)
    (folder / "code").write_text(text)
    if distance := next(sizes, None):
        result = forced(chance, folder / "code", folder)
        assert result.distance == distance and is_logical([errors[i] for i in result.word])
    else:
        with pytest.raises(xortrans.XortransError, match="flips an observable"):
            xortrans.distance(folder / "code")


KINDS = pytest.mark.parametrize("check", [check_matrices, check_stabilisers, check_error_model])


@KINDS
@settings(max_examples=3)
@given(chance=chances)
def test_random_codes(tmp_path, check, chance):
    pytest.importorskip("stim", reason="stim is not installed")
    check(chance, tmp_path)


@pytest.mark.long
@KINDS
def test_many_random_codes(tmp_path, check):
    pytest.importorskip("stim", reason="stim is not installed")
    for seed in range(40):
        check(random.Random(seed), tmp_path)


def test_an_executor_changes_no_byte(tmp_path, monkeypatch):
    monkeypatch.setattr(budgets, "PLAIN_CLUSTERS", 0)
    monkeypatch.setattr(scheduling, "NODES_PER_CUBE", 20)
    monkeypatch.setattr(scheduling, "NODES_FOR_WORKERS", 0)
    checks = [codes.golay()]
    monkeypatch.setattr(code_sides, "suits_clusters", lambda *_: True)
    alone = xortrans.distance(checks=checks, output=tmp_path / "a", symmetry=False)
    with ThreadPoolExecutor(3) as executor:
        submit, jobs = executor.submit, []
        executor.submit = lambda *call: jobs.append(call) or submit(*call)
        shared = xortrans.distance(
            checks=checks, output=tmp_path / "b", symmetry=False, executor=executor
        )
    assert shared.distance == 7 and len(jobs) > 20
    assert Path(alone.sides[0].proof).read_bytes() == Path(shared.sides[0].proof).read_bytes()


@pytest.mark.long
def test_a_tree_in_pieces_with_orbits_and_limits(tmp_path, monkeypatch):
    monkeypatch.setattr(budgets, "PLAIN_CLUSTERS", 0)
    monkeypatch.setattr(scheduling, "NODES_PER_CUBE", 30)
    result = xortrans.distance(checks=codes.shuffled(BICYCLE, random.Random(0)), output=tmp_path)
    assert result.distance == 8 and "del range" in Path(result.sides[0].proof).read_text()
    assert_proved(result)


@pytest.mark.parametrize(("matrices", "distance"), [(codes.surface(9, 9), 9), (codes.toric(8), 8)])
def test_disjoint_rows_close_a_surface(tmp_path, monkeypatch, matrices, distance):
    monkeypatch.delattr(code_sides, "Premises")
    result = xortrans.distance(checks=codes.shuffled(matrices, random.Random(1)), output=tmp_path)
    assert [side.distance for side in result.sides] == [distance] * 2
    assert_proved(result)


def test_the_optimiser_never_lowers_a_proved_bound(tmp_path, monkeypatch):
    monkeypatch.setattr(budgets, "PLAIN_CLUSTERS", 300)
    monkeypatch.setattr(code_sides, "suits_clusters", lambda *_: False)
    monkeypatch.setattr(code_sides, "deadline", lambda: 0)
    result = xortrans.distance(checks=[codes.golay()], output=tmp_path, timeout=100)
    assert 3 <= result.lower < result.upper == 7
    assert_proved(result)


def test_a_limit_on_the_proof_ends_a_timed_search(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(budgets, "PLAIN_CLUSTERS", 0)
    monkeypatch.setattr(code_sides, "suits_clusters", lambda *_: True)
    settings = {"output": tmp_path, "symmetry": False, "max_clauses": 300}
    result = xortrans.distance(checks=[codes.golay()], timeout=100, **settings)
    assert 1 < result.lower < 7 and "--max-clauses" in caplog.text
    assert_proved(result)


def test_codes_of_one_name_keep_their_files(write):
    """The name is the same because the files' names are, or because rows have none."""
    Path("other").mkdir()
    paths = [write("h.txt", "110\n011\n"), write("other/h.txt", "1100\n0110\n0011\n")]
    first, second, again = [xortrans.distance(path, "out") for path in [*paths, paths[1]]]
    assert first.name == "h" != second.name == again.name
    assert len(list(Path("out").iterdir())) == 4
    for result in (first, second):
        assert_proved(result)


def test_files_without_a_fingerprint_are_replaced_only_by_their_own_code(tmp_path):
    for side in xortrans.distance(checks=codes.toric(3), output=tmp_path).sides:
        lines = Path(side.problem).read_text().splitlines(keepends=True)
        Path(side.problem).write_text("".join(own for own in lines if "fingerprint" not in own))
    assert xortrans.distance(checks=codes.toric(2), output=tmp_path).name != "code"
    assert xortrans.distance(checks=codes.toric(3), output=tmp_path).name == "code"


@needs_data
def test_the_reported_codes(tmp_path):
    reports = DATA / "reports"
    for size, distance in ((18, 3), (32, 4)):
        flags = [f"--checks={reports}/H{kind}_{size}.mtx" for kind in "XZ"]
        assert f"{size}: distance {distance}" in invoke("distance", *flags, "-o", tmp_path).stdout
    assert len(list(tmp_path.iterdir())) == 8
    pauli = xortrans.distance(reports / "pauli.txt", check=True)
    assert (pauli.length, pauli.dimension, pauli.distance) == (18, 2, 3)
    assert xortrans.distance(reports / "toric16.json", timeout=200).distance == 16
    assert xortrans.distance(reports / "rows-first.alist", alist="rows").distance == 4
    for name in ("sparse.npz", "dense.npy", "one-line.txt"):
        assert xortrans.distance(reports / name).distance == 4
