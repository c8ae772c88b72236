"""PySAT's CaDiCaL. This is the only file that knows PySAT.

PySAT's public class attaches its tracer before the format can be chosen, and to a file of its own.
So we call the extension module under it, which is private; pyproject.toml bounds its version.
"""

from __future__ import annotations

import ctypes
import os
from collections.abc import Iterable
from typing import IO

from xortrans.errors import XortransError

_FUNCTIONS = "new set tracepr add_cl solve_lim cbudget model pconn vobserve"
_BUFFER_BYTES = 1 << 15


class Cadical:
    """Writes binary FRAT with hints to `proof`."""

    def __init__(self, proof: IO[bytes], options: dict[str, int]) -> None:
        try:
            import pysolvers

            self._call = {n: getattr(pysolvers, f"cadical300_{n}") for n in _FUNCTIONS.split()}
            self._library = pysolvers.__file__
            self._flush = pysolvers.flushpr
            self._solver = self._call["new"]()
            # Bounded variable addition would take the numbers that our own proof steps use.
            for name, value in {**options, "frat": 1, "factor": 0}.items():
                self._call["set"](self._solver, name, value)
            self._stream = self._call["tracepr"](self._solver, proof)
        except (ImportError, AttributeError, TypeError) as error:
            raise XortransError(
                f"the installed python-sat lacks a part that the search needs ({error}); "
                "install xortrans again, which brings a version that has it"
            ) from None
        #: Whether CaDiCaL may delete the propagator's clauses.
        self.forgets_reasons = False
        self._file = _CFile(self._stream) if os.name == "posix" else None

    def add(self, clauses: Iterable[Iterable[int]]) -> None:
        add, solver = self._call["add_cl"], self._solver
        for clause in clauses:
            add(solver, clause)

    def connect(self, propagator: object, variables: Iterable[int]) -> None:
        self._call["pconn"](self._solver, propagator)
        self.forgets_reasons = _let_forget_reasons(self._library, self._solver, propagator)
        for variable in variables:
            self._call["vobserve"](self._solver, variable)

    def solve(self, assumptions: list[int], conflicts: int) -> bool | None:
        """Whether there is a model, or None if the conflicts run out. 0 allows any number."""
        self._call["cbudget"](self._solver, conflicts)
        status = self._call["solve_lim"](self._solver, assumptions, 0)
        self._flush(self._stream)
        return status > 0 if status else None

    def true_variables(self) -> list[int]:
        return [literal for literal in self._call["model"](self._solver) or () if literal > 0]

    def lost_some_proof(self) -> bool:
        """CaDiCaL does not look whether its writes succeed."""
        return self._file is not None and self._file.has_failed()


def _address(capsule: object) -> ctypes.c_void_p:
    unwrap = ctypes.pythonapi.PyCapsule_GetPointer
    unwrap.restype, unwrap.argtypes = ctypes.c_void_p, [ctypes.py_object, ctypes.c_char_p]
    return ctypes.c_void_p(unwrap(capsule, None))


class _Bridge(ctypes.Structure):
    """The start of the C++ object through which PySAT calls a propagator."""

    _fields_ = (
        ("methods", ctypes.c_void_p),
        ("is_lazy", ctypes.c_bool),
        ("are_reasons_forgettable", ctypes.c_bool),
        ("propagator", ctypes.c_void_p),
    )


def _let_forget_reasons(library: str, solver: object, propagator: object) -> bool:
    """By default CaDiCaL keeps each reason clause for ever, and every conflict gets slower.

    PySAT has no switch for that, so we set CaDiCaL's flag, if the object is laid out as we expect.
    """
    try:
        get = ctypes.CDLL(library)["_ZN10CaDiCaL3006Solver23get_external_propagatorEv"]
    except (AttributeError, OSError):
        return False
    get.restype = ctypes.POINTER(_Bridge)
    bridge = get(_address(solver)).contents
    if bridge.propagator != id(propagator):
        return False
    bridge.are_reasons_forgettable = True
    return True


class _CFile:
    """The C stream that CaDiCaL writes to."""

    def __init__(self, capsule: object) -> None:
        self._libc = ctypes.CDLL(None)
        self._pointer = _address(capsule)
        # PySAT buffers by lines, which in binary is a system call for every byte that is 10.
        self._buffer = ctypes.create_string_buffer(_BUFFER_BYTES)
        self._libc.setvbuf(self._pointer, self._buffer, 0, ctypes.c_size_t(_BUFFER_BYTES))

    def has_failed(self) -> bool:
        return bool(self._libc.ferror(self._pointer))
