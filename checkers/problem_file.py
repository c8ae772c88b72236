"""The OPB file for VeriPB: where possible the user's own, so that not even our reader is trusted.

VeriPB reads one statement a line, and silently stops at a line that is not UTF-8.
"""

from __future__ import annotations

import os
import re
from typing import IO

from xortrans import limits
from xortrans.problem import Problem

TERMS = rb"(?:[-+]?+\d++[ \t]++~?+[A-Za-z_][-\w\[\]{}^]++[ \t]*+)*+"
NUMBER = rb"[-+]?+\d++[ \t]*+"
OBJECTIVE = rb"m(?:in|ax):[ \t]*+%s(?:%s)?+;" % (TERMS, NUMBER)
#: VeriPB takes no label on an equality.
CONSTRAINT = rb"(?:@\w++[ \t]++(?=[^=]*[<>]=))?+%s[<>]?+=[ \t]*+%s;" % (TERMS, NUMBER)
PLAIN_LINE = re.compile(rb"[ \t]*+(?:\*[\t -~]*+|%s|%s|)[ \t]*+\r?\n?" % (OBJECTIVE, CONSTRAINT))
LABEL = re.compile(r"@[\w^\[\]{}]+", re.ASCII)


def is_plain_opb(path: str) -> bool:
    if not os.path.isfile(path) or not os.path.getsize(path):
        return False
    with open(path, "rb") as file:
        lines = iter(lambda: file.readline(limits.MAX_LINE_LENGTH), b"")
        return all(map(PLAIN_LINE.fullmatch, lines))


def write_labelled(problem: Problem, stream: IO[bytes]) -> None:
    """The inequalities, each on a line of its own, with those labels that VeriPB can read."""
    labels = {id: f"{label} " for label, id in problem.labels.items() if LABEL.fullmatch(label)}
    for id, (terms, degree) in enumerate(problem.inequalities, 1):
        text = "".join([f"{a} {'~' if x < 0 else ''}{problem.name(abs(x))} " for a, x in terms])
        stream.write(f"{labels.get(id, '')}{text}>= {degree} ;\n".encode())
