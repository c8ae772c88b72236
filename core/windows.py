"""Windows ends the processes of a job object when its last handle closes, and only we hold one."""

from __future__ import annotations

import ctypes
import functools
import sys

assert sys.platform == "win32"

EXTENDED_LIMIT_INFORMATION = 9
KILL_ON_JOB_CLOSE = 0x2000
SET_QUOTA_AND_TERMINATE = 0x0101

_kernel = ctypes.WinDLL("kernel32")
_kernel.CreateJobObjectW.restype = _kernel.OpenProcess.restype = ctypes.c_void_p


class _BasicLimits(ctypes.Structure):
    _fields_ = (
        ("times", ctypes.c_int64 * 2),
        ("flags", ctypes.c_uint32),
        ("working_set", ctypes.c_size_t * 2),
        ("processes", ctypes.c_uint32),
        ("affinity", ctypes.c_size_t),
        ("classes", ctypes.c_uint32 * 2),
    )


class _Limits(ctypes.Structure):
    """JOBOBJECT_EXTENDED_LIMIT_INFORMATION."""

    _fields_ = (
        ("basic", _BasicLimits),
        ("transfers", ctypes.c_uint64 * 6),
        ("memory", ctypes.c_size_t * 4),
    )


@functools.cache
def _job() -> ctypes.c_void_p:
    job = ctypes.c_void_p(_kernel.CreateJobObjectW(None, None))
    limits = _Limits(_BasicLimits(flags=KILL_ON_JOB_CLOSE))
    _kernel.SetInformationJobObject(
        job, EXTENDED_LIMIT_INFORMATION, ctypes.byref(limits), ctypes.sizeof(limits)
    )
    return job


def end_with_us(process_id: int) -> None:
    """This covers the processes that it starts from now on, too."""
    process = ctypes.c_void_p(_kernel.OpenProcess(SET_QUOTA_AND_TERMINATE, False, process_id))
    _kernel.AssignProcessToJobObject(_job(), process)
    _kernel.CloseHandle(process)
