"""The cubes of one tree on any executor, with their results in the order of the proof.

A cube that outlasts its nodes comes back as smaller ones, which take its place in the queue. So
each result is short, the work divides itself where it is, and the bytes are the same anywhere.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Generator, Iterable
from concurrent.futures import Executor, Future
from itertools import islice

from xortrans.reasoning.codes.clusters import search
from xortrans.reasoning.codes.tanner import Cube, Searched, Tanner

#: About 40 ms and 2 MB of proof.
NODES_PER_CUBE = 25_000
#: A smaller tree is done before a worker has started.
NODES_FOR_WORKERS = 300_000
#: So many cubes from the front of the queue are under way, for each worker.
CUBES_PER_WORKER = 8


def results(
    graph: Tanner, top: Iterable[Cube | Searched], executor: Executor | None, expected_nodes: float
) -> Generator[Searched, None, None]:
    queue: deque[Cube | Searched | Future[Searched]] = deque(top)
    # The standard executors say how many workers they have, though not in public.
    window = CUBES_PER_WORKER * getattr(executor, "_max_workers", 8)
    nodes = 0
    try:
        while queue:
            if executor and max(nodes, expected_nodes) > NODES_FOR_WORKERS:
                for place, item in enumerate(list(islice(queue, window))):
                    if isinstance(item, Cube):
                        queue[place] = executor.submit(search, graph, item, NODES_PER_CUBE)
            first = queue.popleft()
            if isinstance(first, Cube):
                first = search(graph, first, NODES_PER_CUBE)
            result = first if isinstance(first, Searched) else first.result()
            queue.extendleft(reversed(result.rest))
            nodes += result.nodes
            yield result
    finally:
        for item in queue:
            if not isinstance(item, Cube | Searched):
                item.cancel()
