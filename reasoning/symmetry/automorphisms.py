"""Generators of a coloured graph's automorphism group, from bliss as igraph has it.

bliss may take exponential time, and cannot be interrupted. So it runs in a process of its own: this
file, as a program.
"""

from __future__ import annotations

import contextlib
import marshal
import subprocess
import sys
import time
from collections.abc import Hashable, Sequence
from importlib.util import find_spec

from xortrans import budgets
from xortrans.deadline import deadline, heed_deadline
from xortrans.errors import XortransError, warn

MISSING = "finding symmetries needs igraph: pip install 'xortrans[symmetry]'"
MEMORY_BYTES = 2 * 2**30
_START = f"import sys; sys.path[:] = sys.argv[1:]; import {__name__} as a; a.main()"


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
    request = marshal.dumps(([numbers.setdefault(c, len(numbers)) for c in colours], ends, wanted))
    # Most of a time limit is left to the search.
    stop = time.monotonic() + min(budgets.AUTOMORPHISM_SECONDS, (deadline() - time.monotonic()) / 2)
    answer = _ask(request, stop)
    if not answer:
        heed_deadline()
        cause = "ran out of time" if answer is None else "crashed, perhaps for lack of memory"
        warn(f"the search for symmetries {cause}, so none is used")
        return []
    return [generator for generator in marshal.loads(answer) if generator]


def _ask(request: bytes, stop: float) -> bytes | None:
    """None at the time limit, and empty after a crash."""
    command = [sys.executable, "-c", _START, *map(str, sys.path)]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe) as process:
        try:
            answer, errors = process.communicate(request, max(0, stop - time.monotonic()))
        except subprocess.TimeoutExpired:
            return None
        finally:
            process.kill()
    if b"ImportError" in errors or b"ModuleNotFoundError" in errors:
        raise XortransError(MISSING)
    return answer if process.returncode == 0 else b""


def main() -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
        # This ends the process even if its parent is killed.
        resource.setrlimit(
            resource.RLIMIT_CPU,
            (int(budgets.AUTOMORPHISM_SECONDS) + 2, int(budgets.AUTOMORPHISM_SECONDS) + 2),
        )
    # igraph would spend a second on importing these, to draw with.
    sys.modules.update(dict.fromkeys(("matplotlib", "plotly", "numpy", "cairo")))  # type: ignore[arg-type]
    import igraph

    colours, ends, wanted = marshal.loads(sys.stdin.buffer.read())
    graph = igraph.Graph(len(colours), list(zip(ends[::2], ends[1::2])))
    generators = graph.automorphism_group(sh="fsm", color=colours)
    moves = [{v: w for v, w in enumerate(images[:wanted]) if v != w} for images in generators]
    sys.stdout.buffer.write(marshal.dumps(moves))
