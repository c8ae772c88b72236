"""The folder that gets a problem and a proof for each side, and may hold those of other codes."""

from __future__ import annotations

import hashlib
import os
import re
from collections.abc import Sequence

from xortrans.errors import XortransError, warn
from xortrans.reasoning.codes.model import Side
from xortrans.reasoning.gf2 import ones

#: The comment by which an OPB file names its code.
MARK = "The code's fingerprint is "


def label(name: str, side: str) -> str:
    return f"{name}-{side}" if side else name


def paths_of(folder: str, name: str, side: str) -> tuple[str, str]:
    """Of the problem and the proof."""
    stem = os.path.join(folder, label(name, side))
    return f"{stem}.opb", f"{stem}.pbp"


def make_folder(folder: str) -> None:
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise XortransError(f"cannot make this folder: {error.strerror}", folder or '""') from None


def fingerprint(sides: Sequence[Side]) -> str:
    """It only tells one code's files from another's. No verdict relies on it."""
    side, digest = sides[0], hashlib.sha256()
    for rows in ([side.length], side.checks, side.stabilisers, side.observables):
        digest.update(f"{side.kind} {' '.join(map(hex, rows))};".encode())
    return digest.hexdigest()[:16]


def free_name(folder: str, name: str, sides: Sequence[Side]) -> str:
    """The name itself, unless the folder has files of that name that are not this code's."""
    own = fingerprint(sides)
    for candidate in (name, f"{name}-{own[:8]}", f"{name}-{own}"):
        if all(_may_replace(*paths_of(folder, candidate, side.name), side, own) for side in sides):
            if candidate != name:
                warn(f"other files have the name {name}, so this code's are {candidate}", folder)
            return candidate
    raise XortransError(f"other files have each name that {name} could get", folder)


def _may_replace(problem: str, proof: str, side: Side, own: str) -> bool:
    if not os.path.isfile(problem):
        return not os.path.isfile(proof)
    try:
        with open(problem, encoding="ascii", errors="replace") as file:
            head = file.read(1000)
            if MARK in head:
                return MARK + own in head
            return head.startswith("* #variable=") and _has_checks(head + file.read(), side)
    except OSError:
        return False


def _has_checks(text: str, side: Side) -> bool:
    """Earlier versions wrote no fingerprint. Their checks are the equalities without a -1."""
    lines = [line for line in text.splitlines() if not line.startswith("*")]
    sums = [
        line for line in lines if line.startswith("min:") or (" = " in line and "-1 " not in line)
    ]
    stated = [[int(v) - 1 for v in re.findall(r"\+1 x(\d{1,9})", line)] for line in sums]
    return stated == [list(range(side.length)), *[ones(row) for row in side.checks if row]]
