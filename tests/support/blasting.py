"""Random circuits, written as the bit-blasters write them.

A circuit is a list of gates `(operation, *operands)`. An operand is the place of an earlier gate.
"""

from itertools import product

from benchmarks import netlists
from xortrans import Formula

STYLES = ("gates", "lean", "yosys", "abc")
OPERATIONS = {
    "xor": lambda a, b: a ^ b,
    "and": lambda a, b: a & b,
    "not": lambda a: 1 - a,
    "if": lambda c, a, b: a if c else b,
    "when": lambda c, a: c & a,
}


class Circuit(list):
    def gate(self, *gate):
        self.append(gate)
        return len(self) - 1

    def sum(self, signals, chance):
        signals = chance.sample(signals, len(signals))
        while len(signals) > 1:
            signals.insert(chance.randrange(len(signals) - 1), self.gate("xor", *signals[-2:]))
            del signals[-2:]
        return signals[0]


def random_miter(chance, is_faulty=False, inputs=None):
    """A circuit, and pairs of its signals that are equal unless it is faulty.

    One side is a random network. The other has, for each output, the sum of its monomials.
    """
    circuit, inputs = Circuit(), inputs or chance.randint(3, 7)
    polynomials = {circuit.gate("input"): {frozenset([i])} for i in range(inputs)}
    for _ in range(chance.randint(3, 5 * inputs)):
        a, b, c = chance.sample(sorted(polynomials), 3)
        kind = chance.choice(["xor"] * 5 + ["and", "when", "if"])
        if kind == "xor":
            gate, result = (kind, a, b), polynomials[a] ^ polynomials[b]
        elif kind == "if":
            gate = (kind, a, circuit.gate("xor", b, c), c)
            result = _times(polynomials[a], polynomials[b]) ^ polynomials[c]
        else:
            gate, result = (kind, a, b), _times(polynomials[a], polynomials[b])
        if result and max(map(len, result)) <= 2:
            polynomials[circuit.gate(*gate)] = result
    pairs = []
    for output in sorted(polynomials)[-chance.randint(1, 4) :]:
        monomials = sorted(map(sorted, polynomials[output]))
        terms = [circuit.gate("and", *m) if len(m) == 2 else m[0] for m in monomials]
        pairs.append((output, circuit.sum(terms, chance)))
    if is_faulty:
        place = chance.choice([p for p, gate in enumerate(circuit) if len(gate) == 3] or [None])
        if place is not None:
            _, a, b = circuit[place]
            circuit[place] = chance.choice([("and", a, b), ("xor", a, b), ("not", a)])
    return circuit, pairs


def _times(first, second):
    result = set()
    for a, b in product(first, second):
        result ^= {a | b}
    return result


def blasted(circuit, pairs, style, chance, is_scrambled=True):
    """That some pair differs."""
    net = netlists.Netlist("any" if style == "gates" else "and", chance)
    encode = _tables if style == "abc" else _gates
    literals = encode(circuit, {s for pair in pairs for s in pair}, style, net)
    differences = [net.xor(literals[a], literals[b]) for a, b in pairs if a != b]
    differences = differences or [net.all(1, -1)]
    net.clauses.append(tuple(differences) if chance.random() < 0.5 else (net.any(*differences),))
    formula = Formula(net.clauses)
    return netlists.scrambled(formula, chance) if is_scrambled else formula


def _gates(circuit, _, style, net):
    literals = []
    for kind, *operands in circuit:
        xs = [literals[operand] for operand in operands]
        if kind == "input":
            literal = net.new()
        elif kind == "not":
            literal = -xs[0]
        elif kind == "xor":
            literal = net.xor(*xs)
        elif kind in ("if", "when") and style == "lean":
            literal = net.new()
            otherwise = -net.xor(literal, xs[2]) if kind == "if" else -literal
            then = net.any(-xs[0], -net.xor(literal, xs[1]))
            net.clauses.append((net.all(then, net.any(xs[0], otherwise)),))
        else:
            literal = net.mux(*xs) if kind == "if" else net.all(*xs)
        if style == "yosys":
            driver, literal = literal, net.new()
            net.clauses.append((-net.xor(literal, driver),))
        literals.append(literal)
    return literals


def _tables(circuit, outputs, _, net):
    """Each gate takes in as many of the gates below it as fit a table of four inputs."""
    literals = {}

    def value(signal, known):
        kind, *operands = circuit[signal]
        if signal in known:
            return known[signal]
        return OPERATIONS[kind](*[value(operand, known) for operand in operands])

    def literal(signal):
        if signal in literals:
            return literals[signal]
        leaves = set(circuit[signal][1:])
        for leaf in sorted(leaves):
            wider = leaves - {leaf} | set(circuit[leaf][1:])
            if circuit[leaf][1:] and len(wider) <= 4 and net.chance.random() < 0.7:
                leaves = wider
        inputs, literals[signal] = list(map(literal, sorted(leaves))), net.new()
        for bits in product((0, 1), repeat=len(inputs)) if inputs else ():
            sign = 1 if value(signal, dict(zip(sorted(leaves), bits))) else -1
            cases = [-x if bit else x for x, bit in zip(inputs, bits)]
            net.clauses.append((sign * literals[signal], *cases))
        return literals[signal]

    return {signal: literal(signal) for signal in sorted(outputs)}


def counted(xors, chance, is_scrambled=True):
    """Each XOR as a unary counter, whose counts of the wrong parity are forbidden."""
    net = netlists.Netlist("and", chance, max(v for xor in xors for v in xor.variables))
    for variables, parity in xors:
        at_least = [variables[0]]
        for x in variables[1:]:
            carried = [x, *[net.all(x, count) for count in at_least]]
            at_least = [*map(net.any, at_least, carried), carried[-1]]
        for count in range(1 - parity, len(variables) + 1, 2):
            net.clauses.append((*[-x for x in at_least[count - 1 : count]], *at_least[count:][:1]))
    formula = Formula(net.clauses)
    return netlists.scrambled(formula, chance) if is_scrambled else formula
