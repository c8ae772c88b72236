"""What release 0.1.0 promised: its programs, command lines and `.xp` files keep working.

released/interface.json is that release's own account of itself. A later one may only add to it.
"""

import copy
import dataclasses
import json

import pytest

import xortrans
from tests.support import interface, judges
from xortrans.writers import format_names

STORED = json.loads((interface.FOLDER / "interface.json").read_text())


def test_names_and_signatures_stay():
    today = interface.names()
    # Now the input chooses this default. The next test holds it for a CNF.
    today["prove"] = today["prove"].replace("to=None", "to='drat'")
    for name, released in STORED["names"].items():
        if not released:
            assert today[name] == "", name
            continue
        positional, keywords = map(str.split, released.split("*"))
        first, rest = map(str.split, today[name].split("*"))
        assert first[: len(positional)] == positional, name
        assert set(keywords) <= {*first, *rest}, name
        assert all("=" in new for new in {*first, *rest} - {*positional, *keywords}), name


def test_a_formula_is_still_refuted_in_drat():
    assert xortrans.prove(xortrans.Formula([(1,), (-1,)])).summary.format == "drat"


def test_commands_and_flags_stay():
    today = interface.flags()
    for name, released in STORED["flags"].items():
        if " " in name:
            assert set(released.split()) <= set(today[name].split()), name
        else:
            assert today[name] == released, name
    new = [name for name in today.keys() - STORED["flags"] if name.split()[0] in STORED["flags"]]
    assert not [name for name in new if "required" in today[name]]


def test_no_helper_of_the_writers_is_offered_as_a_format():
    assert format_names() == ["drat", "lrat", "pb"]


@pytest.mark.parametrize("name", STORED["records"])
def test_a_record_keeps_its_meaning(name):
    assert interface.meaning(interface.FOLDER / name) == STORED["records"][name]
    assert judges.accepted(interface.FOLDER / name, outside=False).added


def test_the_steps_of_a_proof_can_still_be_changed_as_a_dict():
    proof = xortrans.Proof(2)
    first, second = (proof.given(xortrans.Xor.of([v], 1)) for v in (1, 2))
    removed = proof.steps.pop(first)
    assert list(proof.steps) == [second]
    proof.steps[first] = removed
    assert str(proof.steps[proof.add([first, second])].xor) == "1 2 = 0"


def test_assigning_to_a_field_of_a_step_still_changes_the_proof():
    proof = xortrans.Proof(2)
    first, second = (proof.given(xortrans.Xor.of([v], 1)) for v in (1, 2))
    held = proof.steps[first]
    for step in proof.steps.values():
        step.line = 10 * step.id
    held.xor = xortrans.Xor.of([1], 0)
    assert [step.line for _, step in proof.steps.items()] == [10, 20]
    assert str(proof.steps[proof.add([first, second])].xor) == "1 2 = 1"


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, dataclasses.replace])
def test_a_copy_of_a_step_does_not_change_the_proof(duplicate):
    proof = xortrans.Proof(1)
    id = proof.given(xortrans.Xor.of([1], 1), line=3)
    twin = duplicate(proof.steps[id])
    twin.line = 4
    assert (proof.steps[id].line, twin.line) == (3, 4)
