"""The audit accepts a problem just if its solutions are the code's logical operators."""

import itertools
import random
import shutil
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import xortrans
from tests.support.commands import assert_one_error, invoke
from xortrans.checkers import Rejected, codes
from xortrans.problem import Inequality, Objective, Problem

#: What an earlier release of `distance` wrote for samples/steane.json, the surface code of
#: samples/ and hamming.txt.
RELEASED = Path(__file__).parent / "released"
SAMPLES = Path(__file__).resolve().parents[2] / "samples"
SURFACE = ("--checks", SAMPLES / "surface-hx.mtx", "--checks", SAMPLES / "surface-hz.txt")
COLUMNS = 5


def is_odd(word, row):
    return (word & row).bit_count() % 2


def sums(rows):
    found = {0}
    for row in rows:
        found |= {word ^ row for word in found}
    return found


def words_of(question):
    return {
        word
        for word in range(2**question.columns)
        if not any(is_odd(word, row) for row in question.checks)
        and any(is_odd(word, row) for row in question.tests)
    }


@given(st.lists(st.integers(0, 63), max_size=3), st.lists(st.integers(0, 63), max_size=6))
def test_a_css_codes_words_are_its_logical_operators(x_checks, candidates):
    z_checks = [z for z in candidates if not any(is_odd(x, z) for x in x_checks)]
    x_side, z_side = codes.css(6, x_checks, z_checks)
    for side, checks, stabilisers in ((x_side, z_checks, x_checks), (z_side, x_checks, z_checks)):
        even = {word for word in range(64) if not any(is_odd(word, row) for row in checks)}
        assert words_of(side) == even - sums(stabilisers)


@given(st.lists(st.integers(1, 63), min_size=1, max_size=5))
def test_a_stabiliser_codes_words_multiply_to_its_logical_operators(candidates):
    def commute(one, other):
        return not is_odd(one, other >> 3 | (other & 7) << 3)

    def product(word):
        letters = [bits << qubit for qubit in range(3) for bits in (0o01, 0o11, 0o10)]
        chosen = [letter for place, letter in enumerate(letters) if word >> place & 1]
        return next(reversed([0, *itertools.accumulate(chosen, int.__xor__)]))

    generators = []
    for candidate in candidates:
        if all(commute(candidate, other) for other in generators):
            generators.append(candidate)
    logical = {p for p in range(64) if all(commute(p, g) for g in generators)} - sums(generators)
    [question] = codes.stabiliser(3, [(g & 7, g >> 3) for g in generators])
    assert words_of(question) == {word for word in range(512) if product(word) in logical}


def stated_rows(question):
    """Each equality's terms, and the clause's."""
    fresh = itertools.count(COLUMNS + 1)
    rows, clause = [], []
    for place, word in enumerate([*question.checks, *question.tests]):
        rows.append([(1, column + 1) for column in range(COLUMNS) if word >> column & 1])
        rows[-1] += [(-2, next(fresh)) for _ in range(word.bit_count() // 2)]
        if place >= len(question.checks):
            clause.append((1, next(fresh)))
            rows[-1].append((-1, clause[-1][1]))
    return [*rows, clause], next(fresh) - 1


def solutions(problem):
    """The words that extend to one."""
    from pysat.solvers import Solver

    with Solver(name="minisat22") as solver:
        for inequality in problem.inequalities:
            variables = [abs(x) for _, x in inequality.terms]
            for signs in itertools.product((1, -1), repeat=len(variables)):
                literals = [sign * v for sign, v in zip(signs, variables)]
                if not inequality.holds(literals):
                    solver.add_clause([-x for x in literals])
        return {
            word
            for word in range(2**COLUMNS)
            if solver.solve([v if word >> v - 1 & 1 else -v for v in range(1, COLUMNS + 1)])
        }


def test_no_altered_problem_with_other_solutions_passes():
    chance, outcomes = random.Random(1), []
    objective = Objective(tuple((1, v) for v in range(1, COLUMNS + 1)))
    for round in range(600):
        checks, tests = (chance.sample(range(1, 2**COLUMNS), 2) for _ in range(2))
        [question] = codes.error_model(COLUMNS, checks, tests)
        rows, top = stated_rows(question)
        is_altered = round % 20 > 0
        if is_altered:
            row = chance.choice(rows)
            a, v = row.pop(chance.randrange(len(row)))
            new = chance.choice((-4, -2, -1, 1, 2)), chance.choice((1, -1)) * chance.randint(1, top)
            row += chance.choice(([], [(a, new[1])], [(new[0], v)], [(a, v), new]))
        halves = [Inequality.of(row, 0) for row in rows[:-1]]
        pairs = [own for half in halves for own in (half, half.reversed())]
        problem = Problem([*pairs, Inequality.of(rows[-1], 1)], top, objective)
        try:
            codes.require_stated(question, problem)
        except Rejected:
            assert is_altered
            continue
        assert solutions(problem) == words_of(question)
        outcomes.append(is_altered)
    assert 30 < len(outcomes) < 300


@pytest.fixture
def folder(write):
    return shutil.copytree(RELEASED, Path("proofs"))


@pytest.mark.parametrize("code", [[SAMPLES / "steane.json"], SURFACE, [RELEASED / "hamming.txt"]])
def test_the_folders_of_an_earlier_release_are_verified(code):
    result = invoke("check", *code, RELEASED)
    assert result.stdout.endswith("c concludes: 3 <= distance <= 3\ns VERIFIED\n")
    assert "not of this code" in result.stderr


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("X.opb", "+1 x13 ;", "+2 x13 ;", "objective"),
        ("X.opb", "min:", "max:", "objective"),
        ("X.opb", "+1 x1 +1 x2 +1 x10 -2 x15 = 0 ;", "", "leaves out a check"),
        ("X.opb", "-2 x15 = 0 ;", "-2 x15 = 0 ;\n+1 x1 = 0 ;", "a check that the code has not"),
        ("X.opb", "-2 x15", "-2 x16", "shares a digit"),
        ("X.opb", "-2 x17 -4 x18", "-2 x17", "cannot spell"),
        ("X.opb", "+1 x14 >= 1 ;", "+1 x14 >= 1 ;\n+1 x3 >= 1 ;", "2 clauses"),
        ("X.opb", "+1 x14 >= 1 ;", "+1 x14 >= 1 ;\n+1 x3 +1 x4 >= 2 ;", "neither"),
        ("X.opb", "+1 x14 >= 1 ;", "+1 x14 +1 x1 >= 1 ;", "no logical operator"),
        ("X.opb", "+1 x14 >= 1 ;", "+1 x23 >= 1 ;", "no parity"),
        ("X.opb", "+1 x14 >= 1 ;", "what", "surface-X.opb:"),
        ("Z.pbp", "BOUNDS 3", "BOUNDS 4", "surface-Z.pbp:"),
    ],
)
def test_an_altered_file_is_not_verified(name, old, new, cause, folder):
    path = folder / f"surface-{name}"
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    result = invoke("check", *SURFACE, folder)
    assert result.exit_code == 1 and result.stdout.endswith("s NOT VERIFIED\n")
    assert cause in result.stderr.splitlines()[-1]


@pytest.mark.parametrize("name", ["surface-X.opb", "surface-Z.pbp"])
def test_no_file_may_be_missing(name, folder):
    (folder / name).unlink()
    assert not xortrans.check(None, folder, checks=SURFACE[1::2])


def test_another_codes_files_prove_nothing(folder):
    assert not xortrans.check(SAMPLES / "golay.alist", folder)
    shutil.copy(folder / "surface-Z.opb", folder / "steane-Z.opb")
    assert xortrans.check(SAMPLES / "steane.json", folder).source.endswith("steane-Z.opb")


def test_a_logical_operator_may_not_be_left_out(write):
    checks = [[[1, 1, 1, 1]]] * 2
    side = xortrans.distance(checks=checks, output="proofs", symmetry=False).sides[0]
    assert xortrans.check(None, "proofs", checks=checks).lower == 2
    *lines, clause = Path(side.problem).read_text().splitlines()
    write(side.problem, "\n".join([*lines, clause.split(" ", 2)[2], ""]))
    assert "leaves out a logical" in xortrans.check(None, "proofs", checks=checks).cause


def test_bounds_that_do_not_meet_are_verified_as_bounds(folder):
    proof = "rup >= 0;\noutput NONE;\nconclusion BOUNDS 0 INF;\nend pseudo-Boolean proof;\n"
    (folder / "surface-X.pbp").write_text(
        f"pseudo-Boolean proof version 3.0\nrup 1 x1 >= 0;{proof}"
    )
    verdict = xortrans.check(None, folder, checks=SURFACE[1::2])
    assert (verdict.status, verdict.lower, verdict.upper) == ("VERIFIED", 0, 3)
    assert not xortrans.check(None, folder, checks=SURFACE[1::2], refutation=True)


@pytest.mark.parametrize(
    ("name", "content", "distance"),
    [
        ("five.txt", "XZZXI\nIXZZX\nXIXZZ\nZXIXZ\n", 3),
        ("chain.dem", "error(0.1) D0\nerror(0.1) D0 D1\nerror(0.1) D1 L0\nerror(0.1) D2 L1\n", 3),
    ],
)
def test_the_other_kinds_of_code_are_verified(name, content, distance, write):
    if name.endswith(".dem"):
        pytest.importorskip("stim", reason="stim is not installed")
    xortrans.distance(write(name, content), "proofs", symmetry=False)
    verdict = xortrans.check(name, "proofs")
    assert (verdict.status, verdict.lower, verdict.upper) == ("VERIFIED", distance, distance)
    assert not xortrans.check(write(name, content.partition("\n")[2]), "proofs")


def test_a_mistyped_folder_is_named(write):
    assert_one_error(invoke("check", SAMPLES / "steane.json", "gone"), "gone: cannot read")


def test_matrices_that_are_no_code_are_an_error(folder, write):
    result = invoke("check", "--checks", write("x", "1 0\n"), "--checks", "x", folder)
    assert_one_error(result, "do not commute")
