"""Read what `prove` is given: one file of any kind, or two circuits."""

from __future__ import annotations

from collections.abc import Iterator

from xortrans import log
from xortrans.api.inputs import parse_formula_or_problem
from xortrans.errors import XortransError
from xortrans.files import Path
from xortrans.files.reading import name_of, peek, read_chunks
from xortrans.formula import Formula
from xortrans.grammars.aiger import Aig, is_aiger, read_aiger
from xortrans.grammars.miters import miter_of
from xortrans.problem import Problem


def read_subject(
    first: Formula | Problem | Path, second: Path | None = None
) -> tuple[Formula | Problem, dict[int, str]]:
    """DIMACS, OPB or AIGER, told by the content. For circuits, also their inputs' names."""
    if isinstance(first, Formula | Problem):
        if second is not None:
            raise XortransError("two inputs must both be files in AIGER", name_of(second))
        return first, {}
    if first == second == "-":
        raise XortransError("standard input cannot be both circuits")
    head, chunks = peek(read_chunks(first))
    if second is None and not is_aiger(head):
        return parse_formula_or_problem(chunks, name_of(first)), {}
    circuits = [_circuit(chunks, name_of(first))]
    if second is not None:
        circuits.append(_circuit(read_chunks(second), name_of(second)))
    return miter_of(*circuits)


def _circuit(chunks: Iterator[bytes], source: str) -> Aig:
    head, chunks = peek(chunks)
    if not is_aiger(head):
        raise XortransError("two inputs must both be circuits in AIGER, and this is not", source)
    with log.stage(f"reading {source}") as found:
        circuit = read_aiger(b"".join(chunks), source)
        found.append(f"{circuit.inputs:,} inputs, {len(circuit.gates):,} gates")
    return circuit
