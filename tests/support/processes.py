"""Start the command as a process, limit it, and watch the processes that it starts."""

import signal
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from tests.support.commands import PROGRAM

INTERRUPTS = (signal.SIGINT, signal.SIGTERM)


def capped(**limits):
    import resource

    def apply():
        for name, value in limits.items():
            resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (value, value))

    return apply


def heed_interrupts():
    """A shell's background job ignores Ctrl-C, and its children inherit that."""
    for number in INTERRUPTS:
        signal.signal(number, signal.SIG_DFL)


@contextmanager
def start(*arguments, **settings):
    """A failed test kills the process, which might otherwise write gigabytes."""
    command = [*PROGRAM, *map(str, arguments)]
    with subprocess.Popen(command, preexec_fn=heed_interrupts, **settings) as process:
        try:
            yield process
        except BaseException:
            process.kill()
            raise


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def _status(id):
    """Its state and its parent. A process that is gone counts as a zombie."""
    with suppress(OSError):
        state, parent, *_ = Path(f"/proc/{id}/stat").read_text().rpartition(")")[2].split()
        return state, int(parent)
    return "Z", 0


def children(id):
    ids = sorted(int(path.name) for path in Path("/proc").glob("[0-9]*"))
    return [other for other in ids if _status(other)[1] == id]


def workers(id):
    """Its children that run Python, without the shells that keep them."""

    def is_worker(child):
        with suppress(OSError):
            return b"xortrans.channel" in Path(f"/proc/{child}/cmdline").read_bytes()

    return list(filter(is_worker, children(id)))


def is_running(id):
    return _status(id)[0] != "Z"
