"""A toy solver that logs a proof: python logging_solver.py OUT [drat|lrat|pb]

It tries both values of variable 1 and propagates with the sum of its two XORs.
"""

import sys

from xortrans import Formula, ProofLogger, Xor

XORS = [Xor.of([1, 2, 3], 0), Xor.of([2, 3, 4], 1)]
#: The XORs say that 1 and 4 differ, and the clauses that they are equal.
FORMULA = Formula([(1, -4), (-1, 4), *XORS[0].clauses(), *XORS[1].clauses()])


def refute(output: str, format: str = "drat") -> None:
    with ProofLogger(FORMULA, output, to=format) as log:
        row = log.add([log.register(xor) for xor in XORS])
        # With 1 false the row propagates 4, against the first clause. So we learn that 1 is true.
        reason = log.reason([4, 1], by=row)
        learned = log.clause([1], hints=[reason, -1])
        log.delete(reason)
        # Then the row propagates -4, against the second clause.
        reason = log.reason([-4, -1], by=row)
        log.clause([], hints=[learned, reason, -2])


if __name__ == "__main__":
    refute(*sys.argv[1:3])
