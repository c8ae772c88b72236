"""Generators of a coloured graph's automorphism group, from bliss as igraph has it.

bliss may take exponential time, and cannot be interrupted. So it runs in a process of its own, in
which `serve` answers.
"""

from __future__ import annotations

import contextlib
import os
import sys
import time
from collections.abc import Hashable, Sequence
from importlib.util import find_spec

from xortrans import budgets
from xortrans.channel import Parent
from xortrans.deadline import deadline
from xortrans.errors import XortransError, warn
from xortrans.processes import Worker, WorkerDied

MISSING = "finding symmetries needs igraph: pip install 'xortrans[symmetry]'"
MEMORY_BYTES = 2 * 2**30


def has_igraph() -> bool:
    return find_spec("igraph") is not None


def require_igraph() -> None:
    if not has_igraph():
        raise XortransError(MISSING)


def automorphisms(
    colours: Sequence[Hashable], ends: list[int], wanted: int
) -> list[dict[int, int]]:
    """`ends` has the two vertices of each edge in turn.

    A generator maps those of the first `wanted` vertices that it moves. If bliss needs too long,
    there are none, with a warning.
    """
    numbers: dict[Hashable, int] = {}
    classes = [numbers.setdefault(colour, len(numbers)) for colour in colours]
    # Most of a time limit is left to the search.
    seconds = min(budgets.AUTOMORPHISM_SECONDS, (deadline() - time.monotonic()) / 2)
    try:
        with Worker(__name__, "bliss") as worker:
            worker.request(classes, ends, wanted)
            if answer := worker.answer(max(0, seconds)):
                return [generator for generator in answer[1] if generator]
        budgets.ran_out("AUTOMORPHISM_SECONDS")
        cause = "ran out of time"
    except WorkerDied:
        cause = "crashed, perhaps for lack of memory"
    warn(f"the search for symmetries {cause}, so none is used")
    return []


def serve(parent: Parent) -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
    # igraph would spend a second on importing these, to draw with.
    sys.modules.update(dict.fromkeys(("matplotlib", "plotly", "numpy", "cairo")))  # type: ignore[arg-type]
    try:
        import igraph
    except ImportError:
        raise XortransError(MISSING) from None

    colours, ends, wanted = parent.request()
    graph = igraph.Graph(len(colours), list(zip(ends[::2], ends[1::2])))
    generators = graph.automorphism_group(sh="fsm", color=colours)
    moves = [{v: w for v, w in enumerate(images[:wanted]) if v != w} for images in generators]
    parent.answer("generators", moves)
