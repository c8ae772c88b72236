"""Run another program in a folder of its own, and leave neither a process nor a file behind."""

from __future__ import annotations

import contextlib
import os
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

from xortrans.deadline import heed_deadline

POLL_SECONDS = 0.02
#: If we are killed, this shell's input ends. It then tidies up, and kills its process group.
_KEEPER = 'read _; command -p rm -rf -- "$0"; kill -KILL 0'


class Workplace:
    def __init__(self, folder: Path, group: int | None) -> None:
        self.folder = folder
        #: What the last program wrote to its standard output and error.
        self.output = folder / "output"
        self._group = group

    def run(self, command: Sequence[str], seconds: float = float("inf")) -> int | None:
        """The exit status, or None if the seconds run out. Heeds the enclosing `time_limit`."""
        end = time.monotonic() + seconds
        with self.output.open("wb") as output:
            process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                process_group=self._group,
            )
        try:
            while time.monotonic() < end:
                heed_deadline()
                with contextlib.suppress(subprocess.TimeoutExpired):
                    return process.wait(POLL_SECONDS)
            return None
        finally:
            process.kill()
            process.wait()


@contextlib.contextmanager
def workplace() -> Iterator[Workplace]:
    """A program may be a script that starts others, so all of them share one process group."""
    with tempfile.TemporaryDirectory(prefix="xortrans-") as folder:
        if os.name != "posix":
            yield Workplace(Path(folder), None)
            return
        shell = ["/bin/sh", "-c", _KEEPER, folder]
        with subprocess.Popen(shell, stdin=subprocess.PIPE, process_group=0) as keeper:
            try:
                yield Workplace(Path(folder), keeper.pid)
            finally:
                with contextlib.suppress(ProcessLookupError, PermissionError):
                    os.killpg(keeper.pid, signal.SIGKILL)
