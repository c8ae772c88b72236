"""Goals for Lean's `bv_decide`, written the ways that programmers write bit tricks."""

import re
from typing import NamedTuple

CRC_32, CRC_32C, CRC_64 = 0xEDB88320, 0x82F63B78, 0xC96C5795D7870F42


class Goal(NamedTuple):
    text: str
    is_true: bool = True


def goal(definitions, statement, is_true=True):
    """`statement` is what follows the theorem's name. The proof unfolds the definitions."""
    names = ", ".join(re.findall(r"^def (\w+)", "\n".join(definitions), re.MULTILINE))
    lines = ["import Std.Tactic.BVDecide", "set_option maxRecDepth 100000", *definitions]
    lines.append(f"theorem goal {statement} := by")
    if names:
        lines.append(f"  simp only [{names}] at *")
    return Goal("\n".join([*lines, "  bv_decide", ""]), is_true)


def function(name, arguments, width, steps, result, result_width=None):
    """A definition whose arguments have one width, and whose body is a row of `let` steps."""
    head = f"def {name} ({arguments} : BitVec {width}) : BitVec {result_width or width} :="
    return "\n  ".join([head, *[f"let {step}" for step in steps], result])


def repeated(name, width, step, rounds):
    """Two definitions: the step, which is an expression in `c`, and its rounds."""
    steps = [f"c := {name}Step c"] * rounds
    return (
        function(f"{name}Step", "c", width, [], step)
        + "\n"
        + function(name, "c", width, steps, "c")
    )


def xor_of(terms):
    return " ^^^ ".join(f"({term})" for term in terms)


def mask(word, bit, width):
    """All ones if the bit is set."""
    return f"(-(({word} >>> {bit}) &&& 1#{width}))"


def linear(name, width):
    return f"(a b : BitVec {width}) : {name} (a ^^^ b) = {name} a ^^^ {name} b"


def equal(left, right, width):
    return f"(x : BitVec {width}) : {left} x = {right} x"


def crc(name, width, polynomial, rounds, style="if"):
    """A CRC that takes one bit a round. Only the style `high` shifts to the left."""
    k = f"{polynomial:#x}#{width}"
    step = {
        "if": f"if c.getLsbD 0 then (c >>> 1) ^^^ {k} else c >>> 1",
        "mask": f"(c >>> 1) ^^^ ({k} &&& {mask('c', 0, width)})",
        "product": f"(c >>> 1) ^^^ ((c &&& 1#{width}) * {k})",
        "high": f"(c <<< 1) ^^^ ({k} &&& c.sshiftRight {width - 1})",
    }[style]
    return repeated(name, width, step, rounds)


def crc_value(value, polynomial, rounds):
    for _ in range(rounds):
        value = value >> 1 ^ (polynomial if value & 1 else 0)
    return value


def crc_by_table(name, width, polynomial, bits, rounds):
    """The table has an entry for each value of the lowest `bits`."""
    index = f"c &&& {2**bits - 1}#{width}"
    entries = [f"{crc_value(i, polynomial, bits):#x}#{width}" for i in range(2**bits)]
    table = "".join(f"if {index} == {i}#{width} then {e} else " for i, e in enumerate(entries[:-1]))
    return repeated(name, width, f"(c >>> {bits}) ^^^ ({table}{entries[-1]})", rounds // bits)


def by_columns(name, width, columns):
    """A linear map as the sum of its matrix's columns."""
    terms = [f"{c:#x}#{width} &&& {mask('x', i, width)}" for i, c in enumerate(columns)]
    return function(name, "x", width, [], xor_of(terms))


def crc_goals():
    """With masks, Lean itself needs time that doubles with each round, so 16 are enough."""
    serial = crc("serial", 32, CRC_32, 16)
    columns = [crc_value(1 << i, CRC_32C, 16) for i in range(32)]
    ccitt = crc("crc", 16, 0x1021, 16, "high")
    return {
        "crc32c-mask-16": goal([crc("crc", 32, CRC_32C, 16, "mask")], linear("crc", 32)),
        "crc32-product-16": goal([crc("crc", 32, CRC_32, 16, "product")], linear("crc", 32)),
        "crc16-high-16": goal([ccitt], linear("crc", 16)),
        "crc64-if-24": goal([crc("crc", 64, CRC_64, 24)], linear("crc", 64)),
        "crc32-if-mask": goal(
            [serial, crc("masked", 32, CRC_32, 16, "mask")], equal("serial", "masked", 32)
        ),
        "crc32-table-2": goal(
            [serial, crc_by_table("table", 32, CRC_32, 2, 16)], equal("serial", "table", 32)
        ),
        "crc32-table-4": goal(
            [serial, crc_by_table("table", 32, CRC_32, 4, 16)], equal("serial", "table", 32)
        ),
        "crc32-table-linear": goal([crc_by_table("crc", 32, CRC_32, 4, 16)], linear("crc", 32)),
        "crc32c-columns": goal(
            [crc("serial", 32, CRC_32C, 16, "mask"), by_columns("matrix", 32, columns)],
            equal("serial", "matrix", 32),
        ),
        "crc16-injective": goal([ccitt], "(a b : BitVec 16) (h : crc a = crc b) : a = b"),
        "crc32-hypothesis": goal(
            [crc("crc", 32, CRC_32, 16, "mask")],
            "(a b c : BitVec 32) (h : a ^^^ b = c) (g : crc a = crc b) : crc c = 0#32",
        ),
        "false-crc32-columns": goal(
            [
                crc("serial", 32, CRC_32C, 16, "mask"),
                by_columns("matrix", 32, [*columns[:-1], columns[-1] ^ 4]),
            ],
            equal("serial", "matrix", 32),
            False,
        ),
        "false-crc32-preimage": goal(
            [crc("crc", 32, CRC_32, 32)], "(x : BitVec 32) : crc x ≠ 0xdeadbeef#32", False
        ),
    }


def rotations(name, width, amounts):
    return function(name, "x", width, [], xor_of(f"x.rotateLeft {n}" for n in amounts))


def inverse_rotations(width, amounts):
    """A sum of an odd number of rotations is undone by the `width - 1`th power of itself."""
    power = {0}
    for _ in range(width - 1):
        product = set()
        for amount in amounts:
            product ^= {(n + amount) % width for n in power}
        power = product
    return sorted(power)


def undone(width, amounts):
    inverse = rotations("back", width, inverse_rotations(width, amounts))
    statement = f"(x : BitVec {width}) : back (mix x) = x"
    return goal([rotations("mix", width, amounts), inverse], statement)


def cipher_goals():
    sm4, ascon = (0, 2, 10, 18, 24), (0, 45, 36)
    temper = function(
        "temper",
        "y",
        32,
        [
            "y := y ^^^ (y >>> 11)",
            "y := y ^^^ ((y <<< 7) &&& 0x9d2c5680#32)",
            "y := y ^^^ ((y <<< 15) &&& 0xefc60000#32)",
        ],
        "y ^^^ (y >>> 18)",
    )
    doubled = "((x &&& 0x7f7f7f7f#32) <<< 1) ^^^ (((x >>> 7) &&& 0x01010101#32) * 0x1b#32)"
    column = "twice (x ^^^ x.rotateRight 8) ^^^ " + xor_of(
        f"x.rotateRight {n}" for n in (8, 16, 24)
    )
    aes = [function("twice", "x", 32, [], doubled), function("mix", "x", 32, [], column)]
    injective = "(a b : BitVec {}) (h : mix a = mix b) : a = b"
    return {
        "sm4-inverse": undone(32, sm4),
        "sm4-injective": goal([rotations("mix", 32, sm4)], injective.format(32)),
        "ascon-inverse": undone(64, ascon),
        "ascon-injective": goal([rotations("mix", 64, ascon)], injective.format(64)),
        "twister-linear": goal([temper], linear("temper", 32)),
        "twister-injective": goal([temper], "(a b : BitVec 32) (h : temper a = temper b) : a = b"),
        "aes-packed-order": goal(aes, "(x : BitVec 32) : mix (mix (mix (mix x))) = x"),
        "aes-packed-linear": goal(aes, linear("mix", 32)),
        "false-rotations-injective": goal(
            [rotations("mix", 64, (0, 7, 19, 40))], injective.format(64), False
        ),
    }


def folded_parity(name, width):
    shifts = [width >> level for level in range(1, width.bit_length())]
    return function(
        name, "x", width, [f"x := x ^^^ (x >>> {n})" for n in shifts], f"x &&& 1#{width}"
    )


def hamming(width):
    """The syndrome is the sum of the set bits' positions. Bit 0 is not part of the word."""
    checks = range(width.bit_length() - 1)
    rows = [sum(1 << i for i in range(width) if i >> check & 1) for check in checks]
    terms = [f"parity (x &&& {row:#x}#{width}) <<< {check}" for check, row in enumerate(rows)]
    flips = [f"(((syndrome x) >>> {check}) &&& 1#{width}) <<< {1 << check}" for check in checks]
    return [
        folded_parity("parity", width),
        function("syndrome", "x", width, [], xor_of(terms)),
        function("encode", "x", width, [], xor_of(["x", *flips])),
    ]


def code_goals():
    scrambled = xor_of(f"x >>> {i * 27 % 64}" for i in range(64))
    lookup = "(0x6996#32 >>> (x &&& 15#32)) &&& 1#32"
    folds = [f"x := x ^^^ (x >>> {n})" for n in (16, 8, 4)]
    serial = function(
        "serial", "x", 32, [], f"({xor_of(f'x >>> {i}' for i in range(32))}) &&& 1#32"
    )
    return {
        "hamming-32-encode": goal(hamming(32), "(x : BitVec 32) : syndrome (encode x) = 0#32"),
        "hamming-64-encode": goal(hamming(64), "(x : BitVec 64) : syndrome (encode x) = 0#64"),
        "hamming-32-locate": goal(
            hamming(32),
            "(x i : BitVec 32) (h : i < 32#32) : syndrome (encode x ^^^ (1#32 <<< i)) = i",
        ),
        "hamming-64-columns": goal(
            [*hamming(64)[:2], by_columns("matrix", 64, range(64))], equal("syndrome", "matrix", 64)
        ),
        "parity-scrambled-64": goal(
            [
                folded_parity("parity", 64),
                function("other", "x", 64, [], f"({scrambled}) &&& 1#64"),
            ],
            equal("parity", "other", 64),
        ),
        "parity-lookup-32": goal(
            [serial, function("lookup", "x", 32, folds, lookup)], equal("serial", "lookup", 32)
        ),
        "parity-rotated-64": goal(
            [folded_parity("parity", 64)],
            "(x y : BitVec 64) : parity (x.rotateLeft 13 ^^^ y) = parity x ^^^ parity y.reverse",
        ),
        "false-parity-sum": goal(
            [folded_parity("parity", 32)],
            "(x y : BitVec 32) : parity (x + y) = parity x ^^^ parity y",
            False,
        ),
    }


def field_product(name, width, polynomial, by_horner=False):
    """In GF(2^width), with masks. Horner's rule starts at the highest bit."""

    def doubled(x):
        return f"({x} <<< 1) ^^^ ({polynomial:#x}#{width} &&& {mask(x, width - 1, width)})"

    steps = [f"r := 0#{width}"]
    for bit in range(width):
        if by_horner:
            steps.append(f"r := {doubled('r')} ^^^ (a &&& {mask('b', width - 1 - bit, width)})")
        else:
            steps += [f"r := r ^^^ (a &&& {mask('b', bit, width)})", f"a := {doubled('a')}"]
    return function(name, "a b", width, steps if by_horner else steps[:-1], "r")


def field_goals():
    goals = {}
    for width, polynomial in ((4, 0x3), (8, 0x1D), (16, 0x2B)):
        mul = field_product("mul", width, polynomial)
        horner = field_product("horner", width, polynomial, True)
        words = f"(a b : BitVec {width}) :"
        goals[f"gf{width}-mask-comm"] = goal([mul], f"{words} mul a b = mul b a")
        goals[f"gf{width}-horner"] = goal([mul, horner], f"{words} mul a b = horner a b")
        goals[f"gf{width}-square"] = goal(
            [mul], f"{words} mul (a ^^^ b) (a ^^^ b) = mul a a ^^^ mul b b"
        )
    goals["false-gf8-polynomials"] = goal(
        [field_product("mul", 8, 0x1B), field_product("other", 8, 0x1D, True)],
        "(a b : BitVec 8) : mul a b = other a b",
        False,
    )
    return goals


def arithmetic_goals():
    """XOR reasoning does not help with these, so it must not cost."""
    count = function(
        "count",
        "x",
        32,
        [
            "x := x - ((x >>> 1) &&& 0x55555555#32)",
            "x := (x &&& 0x33333333#32) + ((x >>> 2) &&& 0x33333333#32)",
            "x := (x + (x >>> 4)) &&& 0x0f0f0f0f#32",
            "x := x + (x >>> 8)",
        ],
        "(x + (x >>> 16)) &&& 0x3f#32",
    )
    naive = function("naive", "x", 32, [], " + ".join(f"((x >>> {i}) &&& 1#32)" for i in range(32)))
    statements = {
        "sum-carries-64": "(x y : BitVec 64) : x + y = (x ^^^ y) + ((x &&& y) <<< 1)",
        "sum-or-and-256": "(x y : BitVec 256) : (x ||| y) + (x &&& y) = x + y",
        "sum-assoc-32": "(x y z : BitVec 32) : (x + y) - z = (x - z) + y",
        "sum-four-16": "(w x y z : BitVec 16) : (w + x) + (y + z) = (z + x) + (y + w)",
        "shift-twice-32": "(x i j : BitVec 32) : (x <<< i) <<< j = (x <<< j) <<< i",
        "shift-sum-16": "(x y i : BitVec 16) : (x + y) <<< i = (x <<< i) + (y <<< i)",
        "product-distrib-4": "(x y z : BitVec 4) : x * (y + z) = x * y + x * z",
        "product-distrib-5": "(x y z : BitVec 5) : x * (y + z) = x * y + x * z",
        "product-split-7": "(x y : BitVec 7) : "
        "(x &&& y) * (x ||| y) + (x &&& ~~~y) * (~~~x &&& y) = x * y",
        "product-constant-32": "(x : BitVec 32) : x * 13#32 = (x <<< 4) - x - x - x",
        "less-transitive-128": "(x y z : BitVec 128) (h : x < y) (g : y ≤ z) : x < z",
        "less-average-64": "(x y : BitVec 64) (h : x ≤ y) : x ≤ (x &&& y) + ((x ^^^ y) >>> 1)",
        "division-8": "(x y : BitVec 8) : (x / y) * y + x % y = x",
        "remainder-16": "(x y : BitVec 16) (h : 0#16 < y) : x % y < y",
        "division-constant-16": "(x : BitVec 16) : "
        "x / 10#16 = ((x.zeroExtend 32 * 52429#32) >>> 19).truncate 16",
    }
    false = {
        "false-sum-overflow": "(x y : BitVec 64) : x ≤ x + y",
        "false-division-32": "(x y : BitVec 32) (h : 3#32 < y) : (x * y) / y = x",
        "false-prime-32": "(x y : BitVec 16) : x.zeroExtend 32 * y.zeroExtend 32 ≠ 3089529253#32",
    }
    return {
        "popcount-32": goal([count, naive], equal("count", "naive", 32)),
        **{name: goal([], statement) for name, statement in statements.items()},
        **{name: goal([], statement, False) for name, statement in false.items()},
    }


def goals():
    return crc_goals() | cipher_goals() | code_goals() | field_goals() | arithmetic_goals()
