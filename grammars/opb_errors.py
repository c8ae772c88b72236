"""Says in a user's words why the grammar refuses a statement of an OPB file."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from xortrans.errors import excerpt

if TYPE_CHECKING:
    from lark import UnexpectedInput

#: A number as other programs print it: 2.0, 1e+20, 1,000, 1_000. It is no part of a name.
FORMATTED = re.compile(
    r"(?<![^\s:=])[-+]?(?:\d*+\.\d++(?:e[-+]?\d++)?|\d++(?:e[-+]?\d++|(?:[,_']\d++)++))(?![^\s;])",
    re.IGNORECASE,
)
TOKEN_NAMES = {
    "SENSE": "`min:`",
    "TERMS": "a term such as `+2 x1`",
    "INTEGER": "a number",
    "RELATION": "one of `>=`, `=`, `<=`",
    "SEMICOLON": "`;`",
}


def explain(error: UnexpectedInput, text: str) -> str:
    if text[0] == "[" or text[:4].lower() == "soft":
        return "soft constraints (WBO) are not supported"
    if text.lower().startswith("preserved"):
        return "`preserved:` is not supported"
    if re.search("<==|==>", text):
        return "implications (`==>`, `<==`) are not supported"
    if foreign := re.search("[^\\x00-\\x7f\\s]", text):
        return f"only a comment may have `{foreign[0]}`, which is not ASCII"
    if strict := re.search("[!=]=|=[<>]|<>", text):
        return f"expected {TOKEN_NAMES['RELATION']}, but found `{strict[0]}`"
    if text.count("=") > 1:
        return "a constraint has one relation: is a `;` missing?"
    if sense := re.match(r"(?i)(min|max)(?:[a-z]++\s*+|\s++):", text):
        return f"expected `{sense[1].lower()}:`, but found `{excerpt(sense[0])}`"
    if odd := FORMATTED.search(text):
        kind = "the fraction " if re.fullmatch(r"[-+]?\d*\.\d+", odd[0]) else ""
        return f"expected an integer in plain digits, but found {kind}`{excerpt(odd[0])}`"
    if name := re.search(r"(?<![^\s~])[a-zA-Z_][-\w^\[\]{}]*+([.,()#$'/])[^\s;]*+", text):
        return f"a variable's name cannot have `{name[1]}`, but found `{excerpt(name[0])}`"
    if starred := re.search(r"(?<![\w~])~?[a-zA-Z_]\w*+\s*+\*\s*+~?\w+", text):
        return f"products of variables are not supported, but found `{excerpt(starred[0])}`"
    token = getattr(error, "token", None)
    before, rest = text[: error.pos_in_stream], text[error.pos_in_stream :]
    if glued := re.search(r"\bx\d+-\d+\s+~?x\d", text):
        return f"`-` can be part of a name, so it needs a blank before it in `{excerpt(glued[0])}`"
    if fraction := re.match(r"[-+]?\d*\.\d+", rest):
        return f"expected an integer, but found the fraction `{excerpt(fraction[0])}`"
    if token is None:
        if not re.match(r"~?\s*[a-zA-Z_]", rest):
            return f"cannot read `{excerpt(rest)}`"
        last = (before.split() or [""])[-1]
        if re.search("[a-zA-Z_]", last) and not last.endswith(":") and last[0] != "@":
            product = excerpt(f"{last} {rest.split()[0].rstrip(';')}")
            return f"products of variables are not supported, but found `{product}`"
        return f"expected a coefficient before `{excerpt(rest)}`"
    expected = getattr(error, "expected", ())
    names = " or ".join(name for kind, name in TOKEN_NAMES.items() if kind in expected)
    if token.type == "$END":
        return f"the constraint ends where {names} should follow: is the file cut off?"
    return f"expected {names or 'the end of the line'}, but found `{excerpt(token.strip())}`"
