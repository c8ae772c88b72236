"""The readers' quick ways through usual lines agree with their full ones."""

import pytest
from hypothesis import given
from lark import UnexpectedInput

import xortrans
from tests.support import inputs
from tests.support.chance import chances
from xortrans.grammars import xp
from xortrans.grammars.entry import spaced_numbers

WORDS = ["1", "-2", "+3", "0", "07", "9" * 18, "9" * 19, "-", "--4", "5-", "٣", "=", "6=", "by7"]
LINES = ["# given # = #", "# add # = # by #", "# add by #", "# rup # by #", "keep #", "p xp #"]


def parsed(parser, text):
    try:
        return parser.parse(text)
    except UnexpectedInput:
        return None


@given(chance=chances)
def test_a_known_layout_is_read_as_lark_reads_it(chance):
    parser = xp._line_parser()
    for _ in range(20):
        layout = chance.choice(LINES)
        assert parser.parse(layout.replace("#", "1"))
        text = layout
        while "#" in text:
            words = chance.choices(WORDS if chance.random() < 0.3 else WORDS[:6], k=2)
            text = text.replace("#", chance.choice([" ", "\t ", ""]).join(words), 1)
        try:
            expected = parser._parse_anew(text, ("?",))
        except UnexpectedInput:
            expected = None
        assert parsed(parser, text) == expected, text


@given(chance=chances)
def test_numbers_between_single_spaces(chance):
    numbers = [chance.randrange(-(10**n), 10**n) for n in chance.choices(range(1, 18), k=9)]
    text = " ".join(map(str, [*numbers, 4095, -4096, 0]))
    assert spaced_numbers(f"x {text}", 2) == [*numbers, 4095, -4096, 0]
    for damage in ("-", "x", " ", "1-1", "--1", "1.5"):
        assert spaced_numbers(f"{text} {damage} 0", 0) is None


@pytest.mark.parametrize("trim", [True, False])
def test_lines_keep_their_numbers_across_blocks(write, trim):
    padding = ("c " + "-" * 500 + "\n\n") * 700
    first, rest = inputs.XLRUP.split("\n", 1)
    cnf = write("f", inputs.CNF)

    def lines(text):
        return [
            s.line for s in xortrans.read_proof(write("a", text), cnf, trim=trim).steps.values()
        ]

    expected = [line + 1400 * (line > 1) for line in lines(inputs.XLRUP)]
    assert lines(f"{first}\n{padding}{rest}") == expected
