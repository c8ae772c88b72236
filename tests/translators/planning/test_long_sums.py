"""What planning and predicting do only for long sums, tried on short ones too."""

import networkx as nx
import pytest
from hypothesis import given

import xortrans
from benchmarks import generators, scale
from tests.support import judges, properties, random_proofs
from tests.support.chance import chances
from xortrans import Proof, Xor
from xortrans.api.inputs import load, prepare
from xortrans.translators import predictor
from xortrans.translators.planning import regrouping, sampling
from xortrans.translators.planning.task import make_task

CYCLE, DIRECT = map(predictor.strategy_type, ("cycle", "direct"))


def task_of(record, cnf=None, **settings):
    record, formula = load(record, cnf, 3, True)
    return make_task(prepare(record, formula), formula, **settings)


def running_sum(xors):
    proof = Proof(max((v for xor in xors for v in xor.variables), default=0))
    row, *others = map(proof.given, xors)
    for other in others:
        row = proof.add([row, other])
    return proof


def joined(first, second):
    graph = nx.disjoint_union(first, second)
    graph.add_edge(len(first) - 1, len(first))
    return graph


def random_tree(chance):
    """XORs that share variables along the edges of a tree. Up to three variables do not cancel."""
    nodes = [[] for _ in range(chance.randrange(2, 12))]
    for node in range(1, len(nodes)):
        nodes[node].append(node)
        nodes[chance.randrange(node)].append(node)
    for variable in range(len(nodes), len(nodes) + chance.randrange(4)):
        chance.choice(nodes).append(variable)
    chance.shuffle(nodes)
    return [Xor.of(variables, chance.getrandbits(1)) for variables in nodes]


@given(chance=chances)
def test_a_sum_without_a_cycle_is_proved_by_propagation(chance):
    xors = random_tree(chance)
    proof = running_sum(xors)
    last = proof.steps[len(proof.steps)]
    if last.xor.variables and chance.random() < 0.5:
        proof.clause(chance.choice([*last.xor.clauses()]), [last.id])
    formula = random_proofs.disguised(chance, xors, proof.variables)
    settings = {"to": chance.choice(["drat", "lrat", "pb"]), "outside": chance.random() < 0.2}
    usual = judges.accepted(proof, formula, **settings).added
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(regrouping, "LONG_SUM", 2)
        assert judges.accepted(proof, formula, **settings).added <= usual


@given(chance=chances)
def test_any_record_stays_right_when_its_sums_count_as_long(chance):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(regrouping, "LONG_SUM", 2)
        variant = {"strategy": "cycle", "to": chance.choice(["drat", "lrat"])}
        properties.random_record_is_accepted(chance, variant, outside=False)


@pytest.mark.parametrize("format", ["lrat", "pb"])
def test_a_long_chain_is_one_clause(format):
    proof = running_sum(generators.chain(regrouping.LONG_SUM))
    assert judges.accepted(proof, to=format).added == 1


@given(chance=chances)
def test_the_closed_form_of_direct_is_its_length(chance):
    xors, _ = random_proofs.random_contradiction(chance, widest=3)
    for proof in (random_proofs.random_proof(chance), running_sum(xors[:8] or [Xor((1,), 1)])):
        task = task_of(proof, exhaustive=chance.random() < 0.1)
        if DIRECT.has_closed_form(task):
            assert DIRECT.estimate(task) == predictor._count(DIRECT, task)


def test_a_chain_has_that_closed_form():
    task = task_of(proof := running_sum(scale.wide_chain(100)))
    assert DIRECT.has_closed_form(task)
    assert DIRECT.estimate(task) == xortrans.translate(proof, strategy="direct").added


@pytest.mark.long
@pytest.mark.parametrize(
    "graph",
    [
        nx.grid_2d_graph(1400, 4),
        nx.circulant_graph(5000, [1, 2]),
        joined(nx.grid_2d_graph(3000, 2), nx.grid_2d_graph(500, 6)),
    ],
    ids=["strip", "ring", "two strips"],
)
def test_a_sample_brackets_the_length_and_auto_takes_the_least(graph):
    proof = running_sum(generators.tseitin(graph))
    plan = CYCLE.plan(task_of(proof))
    low, high = sampling.sampled_length(plan, lambda part: predictor._count(CYCLE, part))
    assert low <= predictor._count(CYCLE, plan) <= high
    named = [xortrans.translate(proof, strategy=name).added for name in ("cycle", "mixed")]
    assert xortrans.translate(proof).added <= min(named)


def test_no_sample_stands_for_a_sum_with_distant_cycles(monkeypatch):
    monkeypatch.setattr(sampling, "LONG_SUM", 1200)
    xors, proof = generators.regular_tseitin(1300, 3, 1), Proof(1950)
    proof.add(map(proof.given, xors))
    assert sampling.sampled_length(task_of(proof), lambda _: pytest.fail("counted")) is None


def test_a_limit_that_counting_passes_names_the_file(write):
    variables = " ".join(map(str, range(1, 13)))
    lines = [f"1 given {variables} = 0", f"2 given {variables} = 1", "3 add by 1 2"]
    with pytest.raises(xortrans.XortransError, match=r"^a\.xp: .*variables above the limit"):
        xortrans.translate(write("a.xp", "\n".join(["p xp 2147483647", *lines])))
