"""Each option on each path to a refutation: it takes effect, or it is refused."""

import logging
from pathlib import Path

import pytest

import xortrans
from tests.support import inputs, judges
from tests.support.formulas import pigeons
from xortrans import Proof, XortransError

FORMULA = inputs.SAMPLES / "tseitin-20-4.cnf"


def finish(output, formula=FORMULA, **options):
    return xortrans.translate(Proof(1), output, cnf=formula, finish=True, **options)


def prove(output, formula=FORMULA, **options):
    return xortrans.prove(formula, output, **options).summary


PATHS = {
    "prove": prove,
    "finish": finish,
    "symmetry": lambda output, **options: prove(
        output, inputs.SAMPLES / "ramsey-3-3.cnf", **{"to": "pb", "symmetry": True, **options}
    ),
    "optimiser": lambda output, **options: prove(output, inputs.SAMPLES / "hamming.opb", **options),
}
#: The settings, whether a summary shows their effect, and the paths that must refuse them.
OPTIONS = {
    "to": ({"to": "lrat"}, lambda s: s.format == "lrat", ("symmetry", "optimiser")),
    "strategy": ({"strategy": "split"}, lambda s: s.strategy == "split", ("optimiser",)),
    "binary": ({"binary": True}, lambda _: b"\0" in written(), ("symmetry", "optimiser")),
    "pb_version": (
        {"to": "pb", "pb_version": 2},
        lambda _: b"version 2.0" in written(),
        ("symmetry", "optimiser"),
    ),
    "no_new_variables": (
        {"no_new_variables": True},
        lambda s: s.new_variables == 0,
        ("symmetry", "optimiser"),
    ),
    "check": ({"check": True}, lambda s: s.checker, ()),
    "checker": ({"check": True, "checker": "nobody"}, None, tuple(PATHS)),
    "write_cnf": ({"write_cnf": "saved"}, lambda _: Path("saved").exists(), ("optimiser",)),
    "max_clauses": ({"max_clauses": 1}, None, tuple(PATHS)),
}


def written():
    return Path("proof").read_bytes()


@pytest.mark.parametrize("path", PATHS)
@pytest.mark.parametrize("option", OPTIONS)
def test_no_option_is_ignored(write, path, option):
    settings, shows, refusing = OPTIONS[option]
    if path in refusing:
        with pytest.raises(XortransError):
            PATHS[path]("proof", **settings)
        assert not Path("proof").exists()
    else:
        assert shows(PATHS[path]("proof", **settings))


@pytest.mark.parametrize("path", PATHS)
def test_each_path_goes_through_the_stages(write, caplog, path):
    with caplog.at_level(logging.INFO, "xortrans"):
        PATHS[path]("proof")
    assert {"eliminate", "write"} <= {message.partition(":")[0] for message in caplog.messages}


@pytest.mark.parametrize("path", ["prove", "symmetry", "optimiser"])
def test_no_time_gives_no_refutation(write, path):
    summary = PATHS[path]("proof", timeout=0)
    assert not (summary and summary.refutation)


def test_finish_counts_as_prove_does(write):
    formula = pigeons(12)
    summary = finish("proof", formula, to="pb", timeout=60)
    assert summary.added == prove(None, formula, to="pb").added < 20
    judges.assert_accepted(formula, written(), summary)
