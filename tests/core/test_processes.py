"""Child processes answer, pass on their warnings, and never outlive the command."""

import logging
import os
import signal
import subprocess
import sys
from concurrent.futures import BrokenExecutor

import pytest

from tests.support.processes import children, is_running, wait_for, workers
from xortrans import log
from xortrans.errors import XortransError, warn
from xortrans.files.writing import draft
from xortrans.pool import pool
from xortrans.processes import workplace

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="processes are found in /proc")
#: `exec` is a job that any worker can import.
WRITING = f"""
from {draft.__module__} import draft
with draft("out") as output:
    while True:
        output.stream.write(b"x"), __import__("time").sleep(0.01)
"""
#: It holds Python's lock and heeds no signal, as CaDiCaL does.
DEAF = "open('deaf', 'w').close(); sum(range(10**15))"


def test_results_and_errors_come_back_and_a_death_breaks_one_job():
    with pool(2) as executor:
        with pytest.raises(BrokenExecutor):
            executor.submit(os._exit, 1).result()
        with pytest.raises(XortransError, match=r"^f:3: cause$"):
            raising = "import xortrans; raise xortrans.XortransError('cause', 'f', 3)"
            executor.submit(exec, raising, {}).result()
        executor.submit(print, "this must not meet the messages", flush=True).result()
        assert list(executor.map(pow, range(5), [2] * 5)) == [0, 1, 4, 9, 16]


def test_warnings_come_in_the_order_of_the_jobs_and_notes_come_too(write, caplog):
    late = "import os, xortrans.errors as e\nwhile not os.path.exists('go'): pass\ne.warn('first')"
    with caplog.at_level(logging.INFO, "xortrans"), pool(2) as executor:
        first = executor.submit(exec, late, {})
        executor.submit(log.note, "note").result()
        executor.submit(warn, "second").result()
        write("go", "")
        first.result()
        assert caplog.messages == ["note", "first", "second"]


@on_linux
def test_leaving_the_block_stops_the_jobs_and_their_files(write):
    before = children(os.getpid())
    with pool(2) as executor:
        for _ in range(3):
            executor.submit(exec, WRITING, {})
        wait_for(lambda: len(os.listdir()) == 2)
    assert children(os.getpid()) == before and not os.listdir()


@on_linux
def test_a_killed_parent_leaves_neither_workers_nor_their_files(write):
    script = f"""
from xortrans.pool import pool
with pool(2) as executor:
    list(executor.map(exec, [{WRITING!r}, {DEAF!r}], [{{}}] * 2))
"""
    with subprocess.Popen([sys.executable, "-c", script]) as parent:
        try:
            wait_for(lambda: len(os.listdir()) == 2 and len(children(parent.pid)) == 4)
            started = children(parent.pid)
            assert len(workers(parent.pid)) == 2
        finally:
            parent.send_signal(signal.SIGKILL)
    wait_for(lambda: not any(map(is_running, started)))
    assert os.listdir() == ["deaf"]


def test_a_program_gets_its_environment_and_its_seconds():
    with workplace() as place:
        printing = [sys.executable, "-c", "import os; print(os.environ['WORD']); exit(3)"]
        assert place.run(printing, environment={"WORD": "heard"}) == 3
        assert place.output.read_text().strip() == "heard"
        assert place.run([sys.executable, "-c", "import time; time.sleep(99)"], 0.05) is None
    assert not place.folder.exists()
