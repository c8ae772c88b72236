"""Solvers do not look whether their proofs get written. This tells what has stopped one."""

from __future__ import annotations

import shutil
import sys
import tempfile

from xortrans.errors import XortransError

#: With less than this left, a disk counts as full.
LEAST_FREE_BYTES = 1 << 20
AT_LIMIT = "a limit on the size of files stopped it"


def why_unwritable(size: int) -> str:
    """Why a temporary file of this size cannot grow, if it cannot."""
    if shutil.disk_usage(tempfile.gettempdir()).free < LEAST_FREE_BYTES:
        return "the disk is full"
    if sys.platform != "win32":
        import resource

        limit, _ = resource.getrlimit(resource.RLIMIT_FSIZE)
        if limit != resource.RLIM_INFINITY and size >= limit:
            return AT_LIMIT
    return ""


def lost_proof() -> XortransError:
    return XortransError(
        f"the solver could not write its proof there: {why_unwritable(0) or AT_LIMIT}; "
        "TMPDIR names another folder",
        tempfile.gettempdir(),
    )
