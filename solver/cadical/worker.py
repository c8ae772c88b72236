"""The process in which CaDiCaL runs, for `Search`.

CaDiCaL holds Python's lock and heeds no signal while it searches, and stopping it every so often
costs it its schedule. In a process of its own it has a core to itself, and can be killed.

Requests come on standard input and answers go to standard output, both marshalled. The file that
the process gets as standard error is for the proof.
"""

from __future__ import annotations

import contextlib
import gc
import marshal
import os
import select
import signal
import sys
from collections.abc import Iterator
from functools import partial
from typing import IO, Any

from xortrans.errors import XortransError
from xortrans.solver.cadical.library import Cadical


def send(stream: IO[bytes], *message: Any) -> None:
    data = marshal.dumps(message, 2)  # Later versions spend time on finding shared objects.
    stream.write(len(data).to_bytes(8) + data)
    stream.flush()


def receive(stream: IO[bytes]) -> Any:
    """Raises `EOFError` once the other side is gone."""
    return marshal.loads(stream.read(int.from_bytes(stream.read(8))))


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.disable()
    answers = os.fdopen(os.dup(1), "wb")
    proof = os.fdopen(os.dup(2), "r+b")
    for descriptor in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
    proof.seek(0)
    proof.truncate()  # Python may have warned of something while it started.
    try:
        _serve(sys.stdin.buffer, answers, proof)
    except XortransError as error:
        send(answers, "error", error.cause)
    except MemoryError:
        send(answers, "error", "the solver ran out of memory")
    finally:
        os._exit(0)  # CaDiCaL would first list all of its clauses.


def _serve(requests: IO[bytes], answers: IO[bytes], proof: IO[bytes]) -> None:
    options, columns, rows = receive(requests)
    solver = Cadical(proof, options)
    propagator = None
    if rows:
        from xortrans.solver.cadical.gauss_jordan import GaussJordan

        propagator = GaussJordan(columns, rows, partial(send, answers, "ticks"))
        solver.connect(propagator, columns)
    while True:
        request, *arguments = receive(requests)
        if request == "add":
            solver.add(*arguments)
            continue
        with _ending_with_the_parent():
            status = solver.solve(*arguments)
        if propagator:
            send(answers, "ticks", propagator.ticks)
        true = solver.true_variables() if status else []
        send(answers, "answer", status, true, solver.lost_some_proof())


@contextlib.contextmanager
def _ending_with_the_parent() -> Iterator[None]:
    """If it is killed, its end of our input closes. That raises SIGIO, which kills us too."""
    if sys.platform != "linux":
        yield
        return
    import fcntl

    flags = fcntl.fcntl(0, fcntl.F_GETFL)
    fcntl.fcntl(0, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(0, fcntl.F_SETFL, flags | os.O_ASYNC)
    # It may have closed already, while we were busy with the requests before.
    hangup = select.poll()
    hangup.register(0, select.POLLHUP)
    if hangup.poll(0):
        raise EOFError
    yield
    fcntl.fcntl(0, fcntl.F_SETFL, flags)
