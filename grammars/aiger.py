"""AIGER, the format of and-inverter graphs, as text or binary. Only combinational ones are read.

A literal is twice its variable, plus 1 if it is negated. The literals 0 and 1 are the constants.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from xortrans.errors import LimitError, XortransError, excerpt
from xortrans.files.reading import encoding_of, split_lines
from xortrans.limits import MAX_LOADED_CLAUSES

HEADER = re.compile(r"\s*(a[ai]g)((?:[ \t]+[0-9]+)+)[ \t]*\r?$", re.IGNORECASE | re.MULTILINE)
SYMBOL = re.compile(r"([ilobcjf])([0-9]{1,18})[ \t]+(\S.*)", re.IGNORECASE)
#: Each gate takes three clauses.
MAX_NODES = MAX_LOADED_CLAUSES // 3


@dataclass
class Aig:
    """The inputs are the variables from 1, and each gate is the next. A gate uses earlier ones."""

    source: str
    inputs: int
    #: The two literals that each gate conjoins.
    gates: list[tuple[int, int]]
    #: With the bad states, which mean the same where there is no latch.
    outputs: list[int]
    #: The literals that are assumed to be true.
    constraints: list[int]
    #: By position, for those that have a name.
    input_names: dict[int, str] = field(default_factory=dict)
    output_names: dict[int, str] = field(default_factory=dict)


class _Header(NamedTuple):
    highest: int
    inputs: int
    latches: int
    outputs: int
    gates: int
    bad: int = 0
    constraints: int = 0
    justice: int = 0
    fairness: int = 0


def is_aiger(head: bytes) -> bool:
    """Whether a file that starts with these bytes is meant to be AIGER."""
    text = head[:256].decode(encoding_of(head), "replace").lstrip("\ufeff")
    return re.match(r"\s*a[ai]g\s", text, re.IGNORECASE) is not None


def read_aiger(data: bytes, source: str) -> Aig:
    is_binary = data[:3] == b"aig"
    file = _BinaryFile(data, source) if is_binary else _TextFile(data, source)
    header = file.header()
    inputs = range(0) if is_binary else range(header.inputs)
    numbering = _Numbering(file)
    for _ in inputs:
        numbering.define(*file.literals("an input", 1, header))
    roots = header.outputs + header.bad + header.constraints
    placed = [(file.literals("an output", 1, header)[0], file.line) for _ in range(roots)]
    if isinstance(file, _BinaryFile):
        gates, outputs = file.gates(header), [literal for literal, _ in placed]
    else:
        for _ in range(header.gates):
            numbering.define(*file.literals("a gate", 3, header))
        gates, outputs = numbering.sorted_gates(), [numbering.literal(*pair) for pair in placed]
    count = header.outputs + header.bad
    circuit = Aig(source, header.inputs, gates, outputs[:count], outputs[count:])
    _read_symbols(file, header, circuit)
    return circuit


class _TextFile:
    def __init__(self, data: bytes, source: str) -> None:
        self.source = source
        self.line = 0
        self._data = data
        self._texts = self._read()

    def _read(self) -> Iterator[str]:
        for line, text in split_lines(iter([self._data]), self.source):
            self.line = line
            yield text

    def __iter__(self) -> Iterator[str]:
        return self._texts

    def error(self, cause: str) -> XortransError:
        return XortransError(cause, self.source, self.line)

    def header(self) -> _Header:
        text = next(self._texts, "")
        words = found[2].split() if (found := HEADER.match(text)) else []
        if not 5 <= len(words) <= 9 or max(map(len, words)) > 18:
            cause = f"expected AIGER's header `aag M I L O A`, but found `{excerpt(text)}`"
            raise self.error(cause)
        header = _Header(*map(int, words))
        if header.latches:
            raise self.error(
                f"the circuit has {header.latches:,} latch{'es' if header.latches > 1 else ''}, "
                "and only combinational ones are read; cut or unroll it first, with ABC's `comb` "
                "or `frames -i`"
            )
        if header.justice or header.fairness:
            raise self.error("justice and fairness properties need a model checker")
        if header.inputs + header.gates + header.outputs + header.bad > MAX_NODES:
            cause = f"the circuit is past the limit of {MAX_NODES:,} inputs, gates and outputs"
            raise LimitError(cause, self.source, self.line)
        return header

    def literals(self, what: str, count: int, header: _Header) -> list[int]:
        text = next(self._texts, "")
        if not text:
            raise self.error(f"the file ends before {what} that its header states: is it cut off?")
        words = text.split()
        is_plain = text.isascii() and all(word.isdigit() and len(word) < 20 for word in words)
        if len(words) != count or not is_plain:
            expected = "one literal" if count == 1 else "three literals"
            raise self.error(f"expected {what}, which is {expected}, but found `{excerpt(text)}`")
        literals = list(map(int, words))
        if max(literals) // 2 > header.highest:
            cause = f"the literal {max(literals)} is above the header's {header.highest} variables"
            raise self.error(cause)
        return literals


class _BinaryFile(_TextFile):
    """Text up to the gates, and again after them."""

    _place = 0

    def _read(self) -> Iterator[str]:
        while self._place < len(self._data):
            end = self._data.find(b"\n", self._place) + 1 or len(self._data)
            text, self._place = self._data[self._place : end], end
            # Past the gates, a line's number would mean nothing.
            self.line += 1 if self.line or self._place == len(text) else 0
            if text := text.strip():
                yield text.decode(errors="replace")

    def header(self) -> _Header:
        header = super().header()
        if self._data[self._place - 2 : self._place] == b"\r\n":
            raise self.error("a binary file with CRLF: converting its line ends has damaged it")
        if header.highest != header.inputs + header.gates:
            raise self.error("the header's variables are not the sum of its inputs and gates")
        return header

    def gates(self, header: _Header) -> list[tuple[int, int]]:
        """Each is two differences: from its own literal to the first, and on to the second."""
        self.line = 0
        gates: list[tuple[int, int]] = []
        try:
            for variable in range(header.inputs + 1, header.highest + 1):
                first = 2 * variable - self._number()
                second = first - self._number()
                if second < 0 or first == 2 * variable:
                    raise self.error(f"gate {len(gates) + 1:,} has no valid inputs: is it damaged?")
                gates.append((first, second))
        except IndexError:
            raise self.error(f"the file ends in gate {len(gates) + 1:,}: is it cut off?") from None
        return gates

    def _number(self) -> int:
        """Groups of seven bits, the lowest first."""
        number = 0
        for shift in range(0, 70, 7):
            byte = self._data[self._place]
            self._place += 1
            number |= (byte & 127) << shift
            if byte < 128:
                return number
        raise self.error("a gate has a number of more than 64 bits: is it damaged?")


class _Numbering:
    """Text may number its variables freely, and use a gate before it is defined."""

    def __init__(self, file: _TextFile) -> None:
        self._file = file
        self._renamed = {0: 0}
        #: Each gate's line and literals, by its variable.
        self._gates: dict[int, tuple[int, tuple[int, ...]]] = {}

    def define(self, literal: int, *operands: int) -> None:
        variable = literal // 2
        if literal % 2 or not variable:
            raise self._file.error(f"{literal} is negated or constant, and so cannot be defined")
        if variable in self._renamed or variable in self._gates:
            raise self._file.error(f"the literal {literal} is defined twice")
        if operands:
            self._gates[variable] = self._file.line, operands
        else:
            self._renamed[variable] = len(self._renamed)

    def literal(self, literal: int, line: int) -> int:
        if literal // 2 not in self._renamed:
            raise XortransError(f"the literal {literal} is not defined", self._file.source, line)
        return 2 * self._renamed[literal // 2] + literal % 2

    def sorted_gates(self) -> list[tuple[int, int]]:
        gates = []
        for root in self._gates:
            # The gates whose operands are being visited. A dict is a stack with a quick `in`.
            path = {} if root in self._renamed else {root: None}
            while path:
                line, operands = self._gates[variable := next(reversed(path))]
                open = [x // 2 for x in operands if x // 2 not in self._renamed]
                if not open or open[0] not in self._gates:
                    gates.append((self.literal(operands[0], line), self.literal(operands[1], line)))
                    self._renamed[variable] = len(self._renamed)
                    path.popitem()
                elif open[0] in path:
                    cause = f"the gate {2 * variable} depends on itself"
                    raise XortransError(cause, self._file.source, line)
                else:
                    path[open[0]] = None
        return gates


def _read_symbols(file: _TextFile, header: _Header, circuit: Aig) -> None:
    counts = {"i": header.inputs, "o": header.outputs, "b": header.bad, "c": header.constraints}
    for text in file:
        symbol = SYMBOL.fullmatch(text)
        # The comments start with a line `c`. ABC goes on in that line, with its own data.
        if not symbol and text[0] in "cC":
            return
        if not symbol:
            found = (
                f", but found `{excerpt(text)}`" if text.isascii() and text.isprintable() else ""
            )
            raise file.error(f"expected a symbol or `c` after the header's gates{found}")
        kind, place, name = symbol[1].lower(), int(symbol[2]), symbol[3]
        if place >= counts.get(kind, 0):
            raise file.error(f"the symbol `{excerpt(text)}` names nothing that the header states")
        if kind == "i":
            circuit.input_names[place] = name
        elif kind != "c":
            circuit.output_names[place + (header.outputs if kind == "b" else 0)] = name
