"""The cubes of one tree on any executor, with their results in the order of the proof.

A cube that outlasts its nodes comes back as smaller ones, which take its place in the queue. So
each result is short, the work divides itself where it is, and the bytes are the same anywhere.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from itertools import islice

from xortrans.reasoning.codes.clusters import search
from xortrans.reasoning.codes.tanner import Cube, Searched, Tanner

#: About 40 ms and 2 MB of proof.
NODES_PER_CUBE = 25_000
#: A smaller tree is done before a worker has started.
NODES_FOR_WORKERS = 300_000
#: For each worker: the cubes under way, and how far from the front of the queue they may be, in
#: places and in bytes of proof that must wait for their turn.
CUBES, PLACES, BYTES = 2, 100, 8 << 20

Queue = deque[Cube | Searched | Future[Searched]]


def results(
    graph: Tanner, top: Iterable[Cube | Searched], executor: Executor | None, expected_nodes: float
) -> Generator[Searched, None, None]:
    queue: Queue = deque(top)
    nodes = 0
    try:
        while queue:
            if executor and max(nodes, expected_nodes) > NODES_FOR_WORKERS:
                while not isinstance(queue[0], Searched):
                    futures = _advanced(queue, graph, executor)
                    _collect(queue, wait(futures, return_when=FIRST_COMPLETED).done)
            first = queue.popleft()
            if isinstance(first, Cube):
                first = search(graph, first, NODES_PER_CUBE)
            assert isinstance(first, Searched)
            queue.extendleft(reversed(first.rest))
            nodes += first.nodes
            yield first
    finally:
        for item in queue:
            if isinstance(item, Future):
                item.cancel()


def _advanced(queue: Queue, graph: Tanner, executor: Executor) -> list[Future[Searched]]:
    """Submit cubes from the front. Returns the futures there."""
    # The standard executors say how many workers they have, though not in public.
    workers = getattr(executor, "_max_workers", 8)
    futures, waiting = [], 0
    for place, item in enumerate(list(islice(queue, PLACES * workers))):
        if isinstance(item, Cube):
            item = queue[place] = executor.submit(search, graph, item, NODES_PER_CUBE)
        if isinstance(item, Searched):
            waiting += len(item.text)
        else:
            futures.append(item)
        if len(futures) >= CUBES * workers or waiting > BYTES * workers:
            break
    return futures


def _collect(queue: Queue, futures: Collection[Future[Searched]]) -> None:
    """Each of these gives way to its result and its rest."""
    for future in futures:
        place, result = queue.index(future), future.result()
        queue[place] = result._replace(rest=[])
        for cube in reversed(result.rest):
            queue.insert(place + 1, cube)
