"""The process in which CaDiCaL runs, for `Search`.

CaDiCaL holds Python's lock and heeds no signal while it searches, and stopping it every so often
costs it its schedule. In a process of its own it has a core to itself, and can be killed.

The file that the process gets as standard error is for the proof.
"""

from __future__ import annotations

import gc
import os
from functools import partial

from xortrans.channel import Parent
from xortrans.solver.cadical.library import Cadical


def serve(parent: Parent) -> None:
    gc.disable()
    proof = os.fdopen(os.dup(2), "r+b")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    proof.seek(0)
    proof.truncate()  # Python may have warned of something while it started.
    options, columns, rows = parent.request()
    solver = Cadical(proof, options)
    propagator = None
    if rows:
        from xortrans.solver.cadical.gauss_jordan import GaussJordan

        propagator = GaussJordan(columns, rows, partial(parent.answer, "ticks"))
        solver.connect(propagator, columns)
    while True:
        request, *arguments = parent.request()
        if request == "add":
            solver.add(*arguments)
            continue
        status = solver.solve(*arguments)
        if propagator:
            parent.answer("ticks", propagator.ticks)
        true = solver.true_variables() if status else []
        parent.answer("answer", status, true, solver.lost_some_proof())
