"""VeriPB's lexicographic order, and the `dom` rule that breaks a symmetry in it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from xortrans.problem import Inequality, Term
from xortrans.writers.expression import literal_name
from xortrans.writers.pb import PbWriter


class LexOrder:
    """Assignments compare as the binary numbers that these literals spell, highest bit first."""

    def __init__(self, out: PbWriter, literals: Sequence[int], base: int = 2) -> None:
        """Define the order and load it. All constraints so far become the core.

        In the base 1 an assignment's number is the count of its true literals.
        """
        self._out = out
        #: The weight of each literal.
        self.weights = {x: base**place for place, x in enumerate(reversed(literals))}
        places = range(len(literals), 0, -1)
        u, v, w = (" ".join([f"{letter}{place}" for place in places]) for letter in "uvw")
        terms = " ".join([f"{base ** (p - 1)} v{p} -{base ** (p - 1)} u{p}" for p in places])
        out._line(
            f"def_order lex\nvars\nleft {u};\nright {v};\naux;\nend;\ndef\n{terms} >= 0;\nend;\n"
            f"transitivity\nvars\nfresh_right {w};\nend;\n"
            "proof\nproofgoal #1\npol 1 2 + 3 +;\nqed : -1;\nqed;\nend;\nend;\n"
            f"load_order lex {' '.join(map(literal_name, literals))};"
        )

    def at_most_image(self, witness: Mapping[int, int]) -> int:
        """Add that the assignment is at most its image under the witness, and return the id.

        If it is larger, the image satisfies the core too and is less, so it dominates.
        """
        terms: list[Term] = []
        for x, image in witness.items():
            if weight := self.weights.get(x):
                terms += (weight, image), (-weight, x)
        normal, degree = Inequality.of(terms, 0)
        total = "".join([f"{a} {literal_name(x)} " for a, x in normal])
        # The subproof takes three ids: the negation, the goal's premise and their sum.
        return self._out._line(
            f"dom {total}>= {degree} : {_mapping(witness)} : subproof\n"
            "proofgoal #2\npol -1 -2 +;\nqed : -1;\nqed;",
            4,
        )

    def moved_by(self, witness: Mapping[int, int]) -> list[int]:
        """The order's literals that it moves, the most significant first."""
        return sorted(self.weights.keys() & witness.keys(), key=self.weights.__getitem__)[::-1]

    def implied(self, clause: Sequence[int], id: int) -> int:
        """Add a clause that one constraint propagates."""
        terms = "".join([f"1 {literal_name(x)} " for x in clause])
        return self._out._line(f"rup {terms}>= 1 : ~ {id};", 1)

    def unload(self) -> None:
        """While an order is loaded, each `red` costs a checker its length."""
        self._out._line("load_order;")


def at_most_half(out: PbWriter, variables: Sequence[int], witness: Mapping[int, int]) -> int:
    """Add that at most half of these variables are true, and return the id.

    Each costs 1 and the witness flips them, which would else be cheaper. No order may be loaded.
    """
    terms = "".join([f"1 ~x{v} " for v in variables])
    return out._line(
        f"dom {terms}>= {(len(variables) + 1) // 2} : {_mapping(witness)} : subproof\n"
        "proofgoal #1\npol -1 -2 2 * +;\nqed : -1;\nqed;",
        4,
    )


def _mapping(witness: Mapping[int, int]) -> str:
    return " ".join([f"x{v} {literal_name(image)}" for v, image in witness.items() if v > 0])
