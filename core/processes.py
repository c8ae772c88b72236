"""The one launcher of child processes. None of them outlives us, even if we are killed.

A `Worker` runs a module of ours, and a `Workplace` runs other people's programs. A child that is
busy in C cannot look out for its parent's end, so something else must. On POSIX that is a keeper:
a shell that waits for the end of a pipe which only we hold open. On Windows it is a job object.
"""

from __future__ import annotations

import contextlib
import math
import os
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import IO, Any

from xortrans.channel import receive, send
from xortrans.deadline import heed_deadline
from xortrans.errors import XortransError

POLL_SECONDS = 0.02
#: How long a worker that tidies up may take over it.
GRACE_SECONDS = 1
QUEUED_REQUESTS = 64
_START = "import sys; sys.path[:] = sys.argv[2:]; from xortrans.channel import main; main()"
#: What a keeper does once we are gone. `$0` is a worker's id, or a workplace's folder.
_KILL = 'kill -KILL "$0"'
_TERMINATE = (
    f'kill "$0"; n={GRACE_SECONDS * 20}; '
    f'while [ $((n -= 1)) -gt 0 ]; do kill -0 "$0" || exit; command -p sleep 0.05; done; {_KILL}'
)
_CLEAR = 'command -p rm -rf -- "$0"; kill -KILL 0'


class WorkerDied(XortransError):
    """It was killed, it crashed, or it ran out of memory."""


class Worker:
    """A fresh Python that runs `serve(parent: channel.Parent)` of this module.

    `name` is for messages, and `errors` becomes its standard error. One that `tidies_up` gets
    SIGTERM and a moment before it is killed. Waiting heeds Ctrl-C and the enclosing `time_limit`.
    """

    def __init__(
        self,
        module: str,
        name: str,
        errors: IO[bytes] | int | None = None,
        tidies_up: bool = False,
    ) -> None:
        self._name = name
        self._tidies_up = tidies_up
        self._requests: queue.Queue[Any] = queue.Queue(QUEUED_REQUESTS)
        self._answers: queue.SimpleQueue[Any] = queue.SimpleQueue()
        command = [sys.executable, "-c", _START, module, *map(str, sys.path)]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": errors}
        self._keeping = contextlib.ExitStack()
        try:
            self._process = _launch(command, **pipes)
            will = _TERMINATE if tidies_up else _KILL
            self._keeping.enter_context(_keeper(will, str(self._process.pid)))
        except OSError as error:
            raise XortransError(f"cannot start {name}: {error.strerror}") from None
        self._threads = [threading.Thread(target=f, daemon=True) for f in (self._ask, self._listen)]
        for thread in self._threads:
            thread.start()

    def __enter__(self) -> Worker:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def request(self, *message: Any) -> None:
        """Queue a message of plain values, which must not change afterwards."""
        while True:
            heed_deadline()
            with contextlib.suppress(queue.Full):
                return self._requests.put(message, timeout=POLL_SECONDS)

    def answer(self, seconds: float = math.inf) -> tuple[Any, ...] | None:
        """Its next message, or None if the seconds run out first."""
        end = time.monotonic() + seconds
        while True:
            try:
                message: tuple[Any, ...] = self._answers.get(timeout=min(seconds, POLL_SECONDS))
                break
            except queue.Empty:
                heed_deadline()
            if (seconds := end - time.monotonic()) <= 0:
                return None
        if message[0] == "error":
            raise XortransError(message[1])
        if message[0] == "out of memory":
            raise WorkerDied(f"{self._name} ran out of memory")
        if message[0] == "gone":
            raise WorkerDied(f"{self._name} was killed, perhaps for lack of memory")
        return message

    def stop(self) -> None:
        """Tell it to end, without waiting. Any thread may."""
        (self._process.terminate if self._tidies_up else self._process.kill)()

    def close(self) -> None:
        if not self._threads:
            return
        self.stop()
        # The end of its answers shows that it is gone, and keeps its id from being used again.
        self._threads[1].join(GRACE_SECONDS)
        self._process.kill()
        self._keeping.close()
        self._process.wait()
        self._requests.put(None)
        while self._threads:
            self._threads.pop().join()

    def _ask(self) -> None:
        assert self._process.stdin
        messages = iter(self._requests.get, None)
        # If the process is gone, `_listen` says so.
        with contextlib.suppress(OSError), self._process.stdin as stream:
            for message in messages:
                send(stream, message)
        for _ in messages:
            pass

    def _listen(self) -> None:
        assert self._process.stdout
        with contextlib.suppress(EOFError, ValueError), self._process.stdout as stream:
            while True:
                self._answers.put(receive(stream))
        self._answers.put(("gone",))


class Workplace:
    """A temporary folder, and one process group for programs and all that they start."""

    def __init__(self, folder: Path, group: int | None) -> None:
        self.folder = folder
        #: What the last program wrote to its standard output and error.
        self.output = folder / "output"
        self._group = group

    def run(
        self,
        command: Sequence[str],
        seconds: float = math.inf,
        environment: Mapping[str, str] | None = None,
    ) -> int | None:
        """The exit status, or None if the seconds run out. Raises `OSError` if it cannot start."""
        with self.started(command, environment) as program:
            return exit_status(program, seconds)

    @contextlib.contextmanager
    def started(
        self, command: Sequence[str], environment: Mapping[str, str] | None = None
    ) -> Iterator[subprocess.Popen[bytes]]:
        """The program runs beside the block. It gets `environment` on top of ours."""
        with self.output.open("wb") as output:
            program = _launch(
                command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                env={**os.environ, **(environment or {})},
                process_group=self._group,
            )
        try:
            yield program
        finally:
            program.kill()
            program.wait()


@contextlib.contextmanager
def workplace() -> Iterator[Workplace]:
    with (
        tempfile.TemporaryDirectory(prefix="xortrans-") as folder,
        _keeper(_CLEAR, folder) as group,
    ):
        yield Workplace(Path(folder), group)


def exit_status(program: subprocess.Popen[bytes], seconds: float = math.inf) -> int | None:
    """None if the seconds run out. Heeds the enclosing `time_limit`."""
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        heed_deadline()
        with contextlib.suppress(subprocess.TimeoutExpired):
            return program.wait(POLL_SECONDS)
    return None


def _launch(command: Sequence[str], **settings: Any) -> subprocess.Popen[bytes]:
    """The child never sees Ctrl-C: it is we who end it."""
    if sys.platform == "win32":
        from xortrans.windows import end_with_us

        child = subprocess.Popen(
            command, creationflags=subprocess.CREATE_NEW_PROCESS_GROUP, **settings
        )
        end_with_us(child.pid)
        return child
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        return subprocess.Popen(command, **settings)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


@contextlib.contextmanager
def _keeper(will: str, argument: str) -> Iterator[int | None]:
    """Runs the shell's commands `will` if we die inside the block.

    It yields a process group, which is killed at the end of the block.
    """
    if sys.platform == "win32":
        yield None
        return
    shell = ["/bin/sh", "-c", f"read _; {will}", argument]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with _launch(shell, stdin=subprocess.PIPE, process_group=0, **quiet) as keeper:
        try:
            yield keeper.pid
        finally:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(keeper.pid, signal.SIGKILL)
