"""Formulas and records of any size. The formulas are lists of XORs that contradict each other."""

import random

import networkx as nx

from xortrans import Formula, Xor


def tseitin(graph):
    """A variable for each edge and an XOR for each node, of which one is odd."""
    edges = {frozenset(edge): number for number, edge in enumerate(graph.edges, 1)}
    return [
        Xor.of([edges[frozenset(edge)] for edge in graph.edges(node)], int(place == 0))
        for place, node in enumerate(graph)
    ]


def regular_tseitin(nodes, degree, seed):
    return tseitin(nx.random_regular_graph(degree, nodes + nodes % 2, seed))


def parity(variables, seed):
    """Chew and Heule's: the same variables summed in two orders, to different parities."""
    orders = [list(range(1, variables + 1)) for _ in range(2)]
    random.Random(seed).shuffle(orders[1])
    xors, top = [], variables
    for odd, (carry, *middle, before_last, last) in enumerate(orders):
        for variable in middle:
            top += 1
            xors.append(Xor.of([carry, variable, top], 0))
            carry = top
        xors.append(Xor.of([carry, before_last, last], odd))
    return xors


def random_xors(variables, width, seed):
    """So many more XORs than variables that a model is next to impossible."""
    chance = random.Random(seed)
    return [
        Xor.of(chance.sample(range(1, variables + 1), width), chance.getrandbits(1))
        for _ in range(variables * 11 // 10 + 20)
    ]


def families(size, seed):
    return {
        f"parity-{size}": parity(size, seed),
        f"tseitin-{size}-3": regular_tseitin(size, 3, seed),
        f"tseitin-{size}-4": regular_tseitin(size, 4, seed),
        f"tseitin-{size // 2}-6": regular_tseitin(max(size // 2, 8), 6, seed),
        f"grid-{round(size**0.5)}": tseitin(nx.grid_2d_graph(*[round(size**0.5)] * 2)),
        f"random-{size // 2}-3": random_xors(size // 2, 3, seed),
        f"random-{size // 5}-4": random_xors(max(size // 5, 4), 4, seed),
    }


def encoded(xors):
    return Formula(clause for xor in xors for clause in xor.clauses())


def write_cnf(xors, path):
    formula = encoded(xors)
    with open(path, "w") as file:
        print("p cnf", formula.variables, len(formula.clauses), file=file)
        file.writelines(f"{' '.join(map(str, clause))} 0\n" for clause in formula)
    return path


def write_running_sum(xors, path):
    """A record that adds the XORs one by one: twice as many steps as XORs."""
    with open(path, "w") as file:
        print("p xp", max(variable for xor in xors for variable in xor.variables), file=file)
        print(f"1 given {xors[0]}", file=file)
        for place, xor in enumerate(xors[1:], 1):
            print(f"{2 * place} given {xor}", file=file)
            print(f"{2 * place + 1} add by {2 * place - 1} {2 * place}", file=file)
    return path


def elimination(steps):
    """A strip four nodes wide. Its XORs have mean width 3.5, like the premises of real records."""
    return tseitin(nx.grid_2d_graph(steps // 8, 4))


def chain(depth):
    links = (Xor((variable, variable + 1), 0) for variable in range(1, depth))
    return [Xor((1,), 1), *links, Xor((depth,), 0)]
