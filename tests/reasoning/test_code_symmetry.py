import random

import pytest

from tests.support import codes
from xortrans.reasoning.codes import symmetry
from xortrans.reasoning.codes.light_words import light_logicals
from xortrans.reasoning.codes.model import Matrix, sides_of
from xortrans.reasoning.codes.symmetry import Symmetries
from xortrans.reasoning.symmetry.permutations import Orbits, elements

#: The [[48,6,8]] code of Panteleev and Kalachev.
BICYCLE = codes.bicycle({0, 2, 8, 15}, {0, 2, 12, 17}, 24)


def sides(matrices):
    words = [[sum(1 << c for c in row) for row in codes.supports(rows)] for rows in matrices]
    return sides_of([Matrix(len(matrices[0][0]), own) for own in words])


def code_generators(side):
    symmetries = Symmetries(side)
    return symmetries.evident + symmetries.hidden


def test_decoding_finds_a_lightest_word_and_a_basis():
    for side in sides(codes.shuffled(BICYCLE, random.Random(0))):
        logicals = light_logicals(side)
        assert len(logicals) == 6 and logicals[0].bit_count() == 8 and all(map(side.has, logicals))


def test_the_group_is_the_codes_even_if_the_checks_hide_it():
    pytest.importorskip("igraph", reason="igraph is not installed")
    assert 1 + len(elements(code_generators(sides([codes.hamming(3)])[0]), 1000)) == 168
    x, z = codes.toric(3)
    orders = [len(elements(code_generators(sides([x[i:], z[i:]])[0]), 1000)) for i in (0, 1)]
    assert orders == [71, 71]


def test_the_orbits_are_found_without_igraph(monkeypatch):
    monkeypatch.setattr(symmetry, "has_igraph", lambda: False)
    for matrices, count in ((BICYCLE, 2), (codes.toric(4), 1), (codes.surface(3, 3), 5)):
        [side, _] = sides(codes.shuffled(matrices, random.Random(0)))
        orbits = Orbits(Symmetries(side).evident)
        assert len(set(map(orbits.of, range(1, side.length + 1)))) == count
