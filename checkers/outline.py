"""Follow the blocks of a PB proof, and notice the shapes with which VeriPB 3.0.2 can be misled.

- In a proof by contradiction, it takes a `proofgoal` for any old constraint as the contradiction.
- It does not see that the variables of a transitivity proof are fresh, and so accepts any order.
- In version 2 it lets any rule stand in an order's definition, where its database is empty. There a
  false solution passes, and the definition can still grow after its transitivity is proved.
"""

from __future__ import annotations

import re

from xortrans.checkers import NoVerdict
from xortrans.checkers.pb_syntax import CLOSING, OPENERS, fields

DECLARING = ("left", "right", "fresh_right", "aux", "fresh_aux_1", "fresh_aux_2")
#: What the proofs in an order's definition may use.
IN_PROOFS = frozenset({"pol", "rup", "ia", "i", "e", "ea", "red", "pbc", "proofgoal", *CLOSING})
WITH_SUBPROOFS = frozenset({"red", "dom", "pbc", "del", "delc", "deld", "d", "obju"})
UNCLEAR = "it is not clear where it takes a subproof to begin"
_REFLEXIVITY = "(reflexivity proof end end )?"
ORDER = re.compile(
    "def_order vars left right (aux )?end (spec end )?def (constraint )*end "
    f"{_REFLEXIVITY}transitivity vars fresh_right (fresh_aux_1 )?(fresh_aux_2 )?end proof end end "
    f"{_REFLEXIVITY}end"
)


class Outline:
    """Raises `NoVerdict` at such a shape."""

    def __init__(self) -> None:
        #: The rules that opened the present blocks. Each without a witness counts as `pbc`.
        self.open: list[str] = []
        #: Whether the latest statement was part of an order's definition.
        self.in_order = False
        #: The latest order's rules outside its proofs, and the variables that it declares.
        self.order: list[str] = []
        self._declared: dict[str, list[str]] = {}

    def follow(self, words: list[str]) -> None:
        name = words[0]
        if name == "def_order" and not self.open:
            self.order, self._declared = [], {}
        self.in_order = (self.open or [name])[0] == "def_order"
        if name in CLOSING and words[1:2] != ["pseudo-Boolean"]:
            self.open.pop()
        if self.in_order:
            self._follow_order(words)
        if name == "proofgoal" and words[1][0] != "#" and self.open[-1] == "pbc":
            raise NoVerdict("it takes any proof goal for the contradiction that is to be shown")
        if name in OPENERS:
            self.open.append(name)
        elif words[-2:] == [":", "subproof"]:
            if name not in WITH_SUBPROOFS:
                raise NoVerdict(UNCLEAR)
            has_witness = any(set(field) - {"->"} for field in fields(words)[1:-1])
            self.open.append(name if has_witness else "pbc")
        elif name in WITH_SUBPROOFS and words.count(":") > 1 and any(fields(words)[2:]):
            # Version 2 opens a subproof at anything that starts with `begin`.
            raise NoVerdict(UNCLEAR)

    def _follow_order(self, words: list[str]) -> None:
        name = words[0]
        if "proof" in self.open or "spec" in self.open:
            is_usual = name in IN_PROOFS
        else:
            is_constraint = ">=" in words or "<=" in words
            if is_constraint and (not name[0].isalpha() or "==>" in words or "<==" in words):
                name = "constraint"
            self.order.append("end" if name in CLOSING else name)
            if name in DECLARING:
                self._declared[name] = words[1:]
            is_usual = bool(self.open) or name == "def_order" or self._is_usual_order()
        if not is_usual:
            raise NoVerdict("it checks too little of an order that is defined in this way")

    def _is_usual_order(self) -> bool:
        lists = [self._declared.get(name, []) for name in DECLARING]
        variables = [variable for own in lists for variable in own]
        lengths = list(map(len, lists))
        return (
            ORDER.fullmatch(" ".join(self.order)) is not None
            and len(set(variables)) == len(variables)
            and len(set(lengths[:3])) == len(set(lengths[3:])) == 1
        )
