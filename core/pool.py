"""An executor over `processes.Worker`, for `--jobs` and for work that a stage spreads over cores.

The standard process pool would fork a program that may have threads, or import the user's main
module again. Its workers also outlive a parent that is killed, and keep their warnings.
"""

from __future__ import annotations

import contextlib
import gc
import logging
import os
import pickle
import signal
import threading
import traceback
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any, NoReturn

from xortrans.channel import Parent
from xortrans.errors import XortransError
from xortrans.processes import Worker, WorkerDied

_logger = logging.getLogger("xortrans")


def cores() -> int:
    """How many this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextlib.contextmanager
def pool(jobs: int) -> Iterator[Executor | None]:
    """Up to this many workers, each started when it is first needed, or None for one job.

    A job is a function of an importable module, with arguments and a result that can be pickled.
    If its worker dies, that job alone raises `BrokenExecutor`. Jobs that are unfinished at the end
    of the block are stopped, and remove their unfinished files.
    """
    if jobs <= 1:
        yield None
        return
    executor = _Pool(jobs)
    try:
        yield executor
    finally:
        executor.close()


@dataclass
class _Job:
    warnings: list[str] = field(default_factory=list)
    has_ended: bool = False


class _Pool(ThreadPoolExecutor):
    """Each thread hands its job to an idle worker, and waits."""

    def __init__(self, jobs: int) -> None:
        super().__init__(jobs)
        self._lock = threading.RLock()
        self._workers: list[Worker] = []
        self._idle: list[Worker] = []
        self._is_closed = False
        #: From the first job that has not ended.
        self._jobs: deque[_Job] = deque()

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        call = pickle.dumps((fn, args, kwargs))
        self._jobs.append(job := _Job())
        future = super().submit(self._run, job, call)
        future.add_done_callback(lambda _: self._end(job))
        return future

    def close(self) -> None:
        self.shutdown(wait=False, cancel_futures=True)
        with self._lock:
            self._is_closed = True
        for worker in self._workers:
            worker.stop()
        for worker in self._workers:
            worker.close()
        self.shutdown()

    def _run(self, job: _Job, call: bytes) -> Any:
        worker = self._take_worker()
        try:
            worker.request(call, _logger.getEffectiveLevel())
            while (message := worker.answer()) and message[0] == "log":
                self._log(job, *message[1:])
        except WorkerDied as death:
            raise BrokenExecutor(str(death)) from None
        finally:
            self._end(job)
        self._idle.append(worker)
        assert message
        outcome = pickle.loads(message[1])
        if message[0] == "raised":
            raise outcome
        return outcome

    def _take_worker(self) -> Worker:
        with self._lock:
            if self._is_closed:
                raise BrokenExecutor("the pool is closed")
            if self._idle:
                return self._idle.pop()
            self._workers.append(Worker(__name__, "a worker", tidies_up=True))
            return self._workers[-1]

    def _log(self, job: _Job, level: int, text: str) -> None:
        if level < logging.WARNING:
            _logger.log(level, "%s", text)
        else:
            job.warnings.append(text)
            self._pass_on_warnings()

    def _end(self, job: _Job) -> None:
        job.has_ended = True
        self._pass_on_warnings()

    def _pass_on_warnings(self) -> None:
        """In the order of the jobs, as one process would give them."""
        with self._lock:
            while self._jobs:
                first = self._jobs[0]
                has_ended = first.has_ended
                while first.warnings:
                    _logger.warning("%s", first.warnings.pop(0))
                if not has_ended:
                    return
                self._jobs.popleft()


class _Relay(logging.Handler):
    def __init__(self, parent: Parent) -> None:
        super().__init__()
        self._parent = parent

    def emit(self, record: logging.LogRecord) -> None:
        self._parent.answer("log", record.levelno, record.getMessage())


def serve(parent: Parent) -> None:
    """In the worker."""
    signal.signal(signal.SIGTERM, _unwind)
    # A proof is millions of small objects without cycles, which collections would scan in vain.
    gc.set_threshold(200_000, 50, 100)
    _logger.addHandler(_Relay(parent))
    while True:
        call, level = parent.request()
        _logger.setLevel(level)
        try:
            function, arguments, keywords = pickle.loads(call)
            parent.answer("returned", pickle.dumps(function(*arguments, **keywords)))
        except Exception as error:
            if not isinstance(error, XortransError):
                error.add_note(traceback.format_exc())
            parent.answer("raised", pickle.dumps(error))


def _unwind(number: int, _: object) -> NoReturn:
    signal.signal(number, signal.SIG_IGN)
    raise SystemExit
