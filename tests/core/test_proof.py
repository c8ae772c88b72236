import networkx as nx
import pytest

from xortrans import Proof, Xor, XortransError


@pytest.fixture
def proof():
    proof = Proof(4)
    for literals in ([1, 2], [2, 3], [3, 4]):
        proof.given(Xor.of(literals, 0))
    proof.add([1, 2])
    proof.add([4, 3])
    proof.add([2, 3])
    return proof


def test_the_graph_leads_from_a_step_to_its_users(proof):
    assert isinstance(proof.graph, nx.DiGraph)
    assert set(proof.graph.edges) == {(1, 4), (2, 4), (4, 5), (3, 5), (2, 6), (3, 6)}


def test_without_more_the_conclusions_are_the_unused_sums(proof):
    assert proof.conclusions() == [5, 6]


def test_the_first_contradiction_comes_before_unused_sums(proof):
    opposite = proof.given(Xor.of([1, 3], 1))
    first = proof.add([4, opposite])
    proof.add([1, 2, opposite])
    assert proof.conclusions() == [first]


def test_keep_and_clause_lines_come_before_a_contradiction(proof):
    proof.add([4, proof.given(Xor.of([1, 3], 1))])
    clause = proof.clause([1, -2], [1])
    proof.keep([6])
    assert proof.conclusions() == [6, clause]


def test_trimming_drops_what_no_conclusion_needs(proof):
    proof.keep([4])
    assert list(proof.trimmed().steps) == [1, 2, 4]


def test_operands_may_be_added_while_they_are_listed():
    proof = Proof(2)
    last = proof.add(map(proof.given, [Xor.of([1, 2], 0), Xor.of([2], 1)]))
    assert (last, proof.steps[last].xor) == (3, Xor((1,), 1))


def test_a_refused_step_leaves_the_proof_as_it_was(proof):
    with pytest.raises(XortransError, match="sum to 1 3 = 0"):
        proof.add([1, 2], Xor.of([1, 3], 1))
    assert len(proof.steps) == 6


def test_an_xor_that_was_built_by_hand_is_normalised():
    proof = Proof(3)
    first = proof.given(Xor((3, -1, 2, 2), 0))
    assert proof.steps[proof.add([first], Xor((3, 1), 1))].xor == Xor((1, 3), 1)
