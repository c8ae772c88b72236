"""Binary DRAT and LRAT. A step is `a` or `d` and lists of numbers, each ended by a zero byte.

The number n is 2n and -n is 2n + 1, in groups of seven bits from the lowest. An addition has one
list in DRAT. In LRAT it has two: its id and literals, and its hints.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from xortrans.checkers import Rejected
from xortrans.files.reading import Line

RECORD = re.compile(rb"(o|x[oaci])[^\0]+\0(?:[oadlfrtx][^\0]|\Z)")


def is_binary(head: bytes) -> bool:
    # A `d` and a zero byte start a deletion in UTF-16.
    return head[:1] in (b"a", b"d") and 0 in head and not head.startswith(b"d\0 \0")


def is_record(head: bytes) -> bool:
    """Whether it starts as binary FRAT does, or as binary XLRUP does with an XOR."""
    return RECORD.match(head) is not None


def tell_format(head: bytes, formula_clauses: int) -> str:
    """LRAT if the first addition reads as its id, its literals and then its hints."""
    lists = head.split(b"\0")[:-1]
    first = next((place for place, part in enumerate(lists) if part[:1] != b"d"), len(lists))
    if len(lists) < first + 2 or len(lists[first]) < 2:
        # An empty deletion is common in LRAT, and means nothing in DRAT.
        return "lrat" if b"d" in lists else "drat"
    try:
        id = _numbers(lists[first][1:], 0)[0]
    except Rejected:
        return "drat"
    if any(part[:1] not in (b"a", b"d") for part in lists[first + 1 : first + 200]):
        return "lrat" if id > 0 else "drat"
    # Each list of hints may start with clause 50 or -48, which are these two letters.
    is_lrat = id > max(formula_clauses, 48) and b"a" not in lists and _ids_rise(lists[first:][:200])
    return "lrat" if is_lrat else "drat"


def _ids_rise(lists: list[bytes]) -> bool:
    try:
        steps = [text.split() for _, text in decoded([b"\0".join([*lists, b""])], "lrat")]
    except Rejected:
        return False
    additions = [list(map(int, words)) for words in steps if words[1] != "d"]
    ids = [step[0] for step in additions]
    cites_earlier = all(max(map(abs, s[s.index(0) :])) < s[0] for s in additions)
    return cites_earlier and ids == sorted(set(ids)) and any(s[1] == 0 for s in additions)


def decoded(chunks: Iterable[bytes], format: str) -> Iterator[Line]:
    """Each step as its text, with its number."""
    step, rest, latest = 1, b"", 0
    words: list[object] = []
    for chunk in chunks:
        *lists, rest = (rest + chunk).split(b"\0")
        for part in lists:
            if words:
                words += _numbers(part, step)
            elif part[:1] == b"d":
                words = [latest, "d"] if format == "lrat" else ["d"]
                words += _numbers(part[1:], step)
            elif part[:1] == b"a":
                words = [*(values := _numbers(part[1:], step))]
                if format == "lrat":
                    latest = abs(values[0]) if values else 0
                    words.append(0)
                    continue
            elif part[:1] in (b"o", b"l", b"f", b"x"):
                raise Rejected("this step is binary FRAT or XLRUP, which no checker reads", step)
            else:
                raise Rejected("a binary step must start with `a` or `d`", step)
            yield step, " ".join(map(str, [*words, 0]))
            step, words = step + 1, []
    if words or rest:
        raise Rejected("the last step has no final 0: is the file cut off?", step)


def _numbers(data: bytes, step: int) -> list[int]:
    values = []
    number = shift = 0
    for byte in data:
        number |= (byte & 127) << shift
        shift += 7
        if byte < 128:
            values.append(-(number >> 1) if number & 1 else number >> 1)
            number = shift = 0
        elif shift > 63:
            raise Rejected("a number has more than 64 bits", step)
    if shift:
        raise Rejected("a number is cut off", step)
    if 0 in values:
        raise Rejected("a number is minus zero", step)
    return values
