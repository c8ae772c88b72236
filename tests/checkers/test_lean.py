"""The checker of Lean's rules rejects what Lean rejects, also where that is good LRAT."""

import random
from collections import Counter

import pytest

from tests.support import judges
from tests.support.lean import needs_lean, objection, random_refutation, real_verdicts, rewritten
from xortrans import Formula

SQUARE = [(1, 2), (1, -2), (-1, 2), (-1, -2)]
#: The last clause is of no use. It gives the proofs the variable 3.
ROOMY = Formula([*SQUARE, (-3, 1, 2)])
#: Proofs that other checkers accept, and why Lean 4.33 does not.
UNFIT = {
    "variable 4": (ROOMY, "6 1 4 0 1 2 0\n7 1 0 1 2 6 0\n8 0 7 3 4 0"),
    "no RAT candidate": (ROOMY, "6 -3 1 0 0\n7 1 0 1 2 6 0\n8 0 7 3 4 0"),
    "candidates that Lean holds: 5 6": (
        ROOMY,
        "6 -3 1 0 1 2 0\n6 d 5 0\n7 3 1 0 -6 1 2 0\n8 1 0 6 7 0\n9 0 8 3 4 0",
    ),
    "conflict before": (
        Formula([*SQUARE, (-3, 1), (2,)]),
        "7 3 2 0 -5 1 0\n8 1 0 1 2 7 0\n9 0 8 3 4 0",
    ),
    "needs the id 6": (ROOMY, "7 1 0 1 2 0\n8 0 7 3 4 0"),
}
#: What Lean 4.33 accepts. Its trimmer hides a wrong step, and undoes a deletion.
FIT = [
    (ROOMY, "6 -3 0 0\n7 1 0 1 2 0\n7 d 3 0\n8 0 7 3 4 0"),
    (ROOMY, "6 -3 1 0 1 2 5 0\n7 3 1 0 -6 1 2 0\n8 1 0 6 7 0\n9 0 8 3 4 0"),
]
#: What only later versions reject.
UNFIT_LATER = {
    "satisfied hint 1": (ROOMY, "6 1 0 1 1 2 0\n7 0 6 3 4 0"),
    "not unit": (ROOMY, "6 1 0 1 2 0\n7 0 3 4 6 0"),
}


def encoded(case):
    return case[0], f"{case[1]}\n".encode()


@pytest.mark.parametrize("cause", UNFIT)
def test_good_lrat_that_breaks_a_rule_is_rejected(cause):
    formula, proof = encoded(UNFIT[cause])
    assert judges.is_verified(formula, proof)
    assert cause in objection(formula, proof, later_versions=False)


@pytest.mark.parametrize("case", FIT)
def test_a_proof_is_judged_as_the_trimmer_leaves_it(case):
    assert objection(*encoded(case)) is None


@pytest.mark.parametrize("cause", UNFIT_LATER)
def test_later_versions_have_rules_of_their_own(cause):
    formula, proof = encoded(UNFIT_LATER[cause])
    assert objection(formula, proof, later_versions=False) is None
    assert cause in objection(formula, proof)


@pytest.mark.parametrize(
    ("proof", "cause"),
    [
        ("6 1 0 1 2 0", "no empty clause"),
        ("6 0 1 0", "not unit"),
        ("6 1 0 1 0\n7 0 6 3 4 0", "reach no conflict"),
        ("6 0 6 0", "later clause 6"),
        ("6 3 0 -5 0\n7 1 0 1 2 6 0\n8 0 7 3 4 0", "not RAT"),
        ("6 1 0 1 2", "cut off"),
    ],
)
def test_a_wrong_proof_is_rejected(proof, cause):
    assert cause in objection(ROOMY, proof.encode())


def damaged(chance, lrat):
    """One literal or hint is dropped, negated, moved or replaced. The ids stay in order."""
    lines = [line.split() for line in lrat.decode().splitlines() if " d " not in line]
    words = chance.choice(lines)
    places = [place for place, word in enumerate(words) if place and word != "0"]
    place, other = chance.choice(places), chance.choice(places)
    is_hint = place > words.index("0")
    match chance.randrange(4):
        case 0 if is_hint or words[2] != "0":
            del words[place]
        case 1 if words[1] != "0":
            words[place] = str(-int(words[place]))
        case 2 if is_hint == (other > words.index("0")):
            words[place], words[other] = words[other], words[place]
        case _:
            words[place] = str(chance.randrange(1, int(words[0]) if is_hint else 10))
    return "".join(" ".join(words) + "\n" for words in lines).encode()


@needs_lean
@pytest.mark.long
def test_the_verdicts_are_those_of_lean(tmp_path):
    cases = list(map(encoded, [*UNFIT.values(), *FIT, *UNFIT_LATER.values()]))
    for chance in map(random.Random, range(30)):
        formula, lrat = random_refutation(chance)
        if lrat.count(b"\n") < 2000:
            good = rewritten(formula, lrat)
            cases += [(formula, proof) for proof in (lrat, good)]
            cases += [(formula, damaged(chance, good)) for _ in range(10)]
    ours = [objection(*case, later_versions=False) is None for case in cases]
    assert 0.1 < sum(ours) / len(ours) < 0.9
    verdicts = Counter(zip(ours, real_verdicts(tmp_path, cases)))
    assert not verdicts[True, False]
    # Beside two units that contradict each other, Lean may overlook that a hint is not unit.
    assert verdicts[False, True] < len(cases) / 100
