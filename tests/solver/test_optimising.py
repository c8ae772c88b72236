import io
import itertools
import random
from itertools import combinations
from types import SimpleNamespace

import pytest
from hypothesis import given, settings

import xortrans
from benchmarks.counting import OPTIMA
from tests.support.chance import chances
from tests.support.data import needs_data, records
from tests.support.judges import installed
from tests.support.problems import Drawn, assert_solved, conclusions, random_problem, total
from xortrans import XortransError, budgets, deadline
from xortrans.api.inputs import read_problem
from xortrans.api.optimising import prove_problem
from xortrans.api.output import Settings
from xortrans.encoders import ENCODINGS
from xortrans.problem import Inequality
from xortrans.solver.optimiser import optimising


def weights(encoding):
    return (1, 3, 8) if encoding == "totalizer" else (1, 3, 8, 1000, 10**25)


def direct(opb, stream, **options):
    return prove_problem(read_problem(opb), stream, Settings(to="pb"), **options)


def units(literals):
    return [(1, x) for x in literals]


@pytest.mark.parametrize("encoding", ["auto", *ENCODINGS])
@settings(max_examples=8)
@given(chances)
def test_the_answer_is_that_of_brute_force(encoding, chance):
    chance.seed(f"{encoding} {chance.random()}")
    assert_solved(random_problem(chance, weights(encoding)), encoding=encoding)


@pytest.mark.long
@settings(max_examples=600)
@given(chances)
def test_many_answers_are_those_of_brute_force(chance):
    encoding = chance.choice(["auto", *ENCODINGS])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(budgets, "FIRST_CONFLICTS", chance.choice((1, 2000)))
        patch.setattr(optimising, "TREE_MAGNITUDE", chance.choice((0, 2**52)))
        patch.setattr(optimising, "LIGHT_SUM", chance.choice((0, 1000)))
        assert_solved(random_problem(chance, weights(encoding), most=10), encoding=encoding)


@settings(max_examples=25)
@given(chances)
def test_the_relaxation_changes_no_answer(chance):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(optimising, "_is_heavy", lambda _: True)
        patch.setattr(optimising, "TREE_MAGNITUDE", 0)
        assert_solved(random_problem(chance, weights("auto")))


def knapsack(chance):
    items = range(1, 11)
    sizes = [(chance.randint(5, 30), x) for x in items]
    parity = [*units(chance.sample(items, 3)), (-2, 11)]
    constraints = [(sizes, "<=", 80), (units(items), ">=", 3), (parity, "=", 1)]
    sense, sign = chance.choice((("max", 1), ("min", -1), ("min", 1)))
    return Drawn(11, constraints, sense, [(sign * chance.randint(1, 9), x) for x in items])


@settings(max_examples=15)
@given(chances)
def test_reduced_costs_rule_out_no_optimum(chance):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(optimising, "LIGHT_SUM", 0)
        patch.setattr(optimising, "TREE_MAGNITUDE", 0)
        assert_solved(knapsack(chance))


def test_a_heavy_cost_has_the_relaxations_bound_before_any_better_solution(write):
    costs, heard = [(1000 + x, x) for x in range(1, 10)], []
    drawn = Drawn(9, [(units(range(1, 10)), ">=", 4)], "min", costs)
    xortrans.prove(write("f.opb", drawn.text()), check=True, on_bounds=lambda *b: heard.append(b))
    assert heard[-1] == (4010, 4010, 4010) and len(heard) <= 3


def test_a_refutation_stands_although_the_relaxation_has_a_bound():
    constraints = [([(3, 1), (5, 2), (6, 3)], "=", 7)]
    assert_solved(Drawn(3, constraints, "min", [(2000, 1), (3000, 2), (5000, 3)]))


@pytest.mark.parametrize("moves", range(6))
def test_a_timeout_leaves_a_proof_of_the_bounds(write, monkeypatch, moves):
    """The clock jumps once the bounds have moved so often."""
    drawn, stream, heard = knapsack(random.Random(moves)), io.BytesIO(), []
    problem = read_problem(write("f.opb", drawn.text()))
    ticks = itertools.count()
    clock = SimpleNamespace(monotonic=lambda: 9 * (next(ticks) > 0 and len(heard) >= moves))
    monkeypatch.setattr(deadline, "time", clock)
    monkeypatch.setattr(budgets, "FIRST_CONFLICTS", 1)
    answer = prove_problem(
        problem, stream, Settings(to="pb"), timeout=1, on_bounds=lambda *b: heard.append(b)
    )
    lower = "-INF" if answer.lower is None else answer.lower
    upper = "INF" if answer.upper is None else answer.upper
    assert float(lower) <= drawn.optimum() <= float(upper)
    assert conclusions("f.opb", stream.getvalue()) == {f"{lower} <= objective <= {upper}"}
    assert (answer.status == "OPTIMUM FOUND") == (lower == upper)
    assert (answer.status == "UNKNOWN") == (answer.model is None)
    assert moves or answer.status == "UNKNOWN"
    if answer.model:
        true = {x for x in answer.model if x > 0}
        assert drawn.holds(true) and total(drawn.objective, true) == answer.objective
        assert heard[-1] == (answer.objective, answer.lower, answer.upper)


def test_a_timeout_without_an_objective_writes_nothing(write, tmp_path):
    opb = write("f.opb", "+1 x1 +1 x2 +1 x3 >= 2 ;\n")
    assert direct(opb, "f.pbp", timeout=0).status == "UNKNOWN"
    assert [path.name for path in tmp_path.iterdir()] == ["f.opb"]


@settings(max_examples=12)
@given(chances)
def test_any_solution_will_do_as_a_start(chance):
    drawn = random_problem(chance)
    if solutions := drawn.solutions():
        assert_solved(drawn, direct, start=chance.choice(solutions))


def test_a_start_that_is_no_solution_is_refused(write):
    with pytest.raises(XortransError, match="known solution is none"):
        direct(write("f.opb", "min: +1 x1 ;\n+1 x1 +1 x2 >= 1 ;\n"), None, start=set())


@pytest.mark.parametrize("start", [None, {2, 3}, {1, 2, 3}])
def test_the_search_gets_what_a_preamble_derives(start):
    def preamble(out, variables):
        [v] = variables.take(1)
        out.reify(units([1, 2]), [(1, v)])
        return [(out.last_id, Inequality(((2, v), (1, -1), (1, -2)), 2))]

    drawn = Drawn(3, [(units([1, 2, 3]), ">=", 2)], "min", [(2, 1), (3, 2), (4, 3)])
    assert assert_solved(drawn, direct, preamble=preamble, start=start).objective == 5


def test_xors_with_slack_contradict_in_one_line(write):
    rows = ["+1 x1 +1 x2 +1 x3 -2 x9 = 0", "+1 x3 +1 x4 +1 x5 -2 x10 = 1"]
    rows += ["+1 x1 +1 x2 +1 x4 +1 x5 -2 x11 -2 x12 = 0"]
    answer = xortrans.prove(write("f.opb", " ;\n".join([*rows, ""])), check=True)
    assert (answer.status, answer.summary.added) == ("UNSATISFIABLE", 1)


def test_the_lightest_word_of_the_golay_code_has_weight_seven(write):
    checks = [[i + j + 1 for j in (0, 2, 5, 8, 9, 10, 11, 12)] for i in range(11)]
    slack = [[(-2, 24 + 3 * i), (-4, 25 + 3 * i), (-8, 26 + 3 * i)] for i in range(11)]
    word = units(range(1, 24))
    constraints = [(units(own) + rest, "=", 0) for own, rest in zip(checks, slack)]
    opb = write("f.opb", Drawn(56, [*constraints, (word, ">=", 1)], "min", word).text())
    assert xortrans.prove(opb, stream := io.BytesIO()).objective == 7
    assert conclusions(opb, stream.getvalue()) == {"7 <= objective <= 7"}


@pytest.mark.parametrize("pairwise", [False, True])
def test_pigeons_are_counted(write, pairwise):
    holes = 14
    seats = [range(first, first + holes) for first in range(1, holes * (holes + 1), holes)]
    groups = [g for hole in zip(*seats) for g in (combinations(hole, 2) if pairwise else [hole])]
    constraints = [(units(own), ">=", 1) for own in seats] + [(units(g), "<=", 1) for g in groups]
    opb = write("f.opb", Drawn(holes * (holes + 1), constraints).text())
    assert xortrans.prove(opb, stream := io.BytesIO(), timeout=60).summary.added < 20
    assert conclusions(opb, stream.getvalue()) == {"unsatisfiable"}


def test_an_assignment_problem_is_settled_by_its_relaxation(write):
    """With costs i * j, the best assignment reverses the order."""
    size = 9
    rows = [range(first, first + size) for first in range(1, size * size, size)]
    costs = [(i * j, x) for i, row in enumerate(rows, 1) for j, x in enumerate(row, 1)]
    constraints = [(units(line), "=", 1) for line in [*rows, *zip(*rows)]]
    opb = write("f.opb", Drawn(size * size, constraints, "min", costs).text())
    answer = xortrans.prove(opb, stream := io.BytesIO(), timeout=60)
    best = sum(i * (size + 1 - i) for i in range(1, size + 1))
    assert conclusions(opb, stream.getvalue()) == {f"{best} <= objective <= {best}"}
    assert answer.summary.added == 3


@pytest.mark.long
@needs_data
@pytest.mark.skipif(not installed("pb"), reason="veripb is not on PATH")
@pytest.mark.parametrize("path", records("opb/*.opb"))
def test_real_problems_get_their_known_answers(path):
    answer = xortrans.prove(path, check=True, checker="veripb", timeout=120)
    if path.stem in OPTIMA:
        assert (answer.status, answer.objective) == ("OPTIMUM FOUND", OPTIMA[path.stem])
    else:
        assert answer.status == ("SATISFIABLE" if path.stem.endswith(".s") else "UNSATISFIABLE")
