"""Formulas that counting refutes, and problems that a linear program helps to optimise."""

from functools import partial
from itertools import combinations

from pysat.card import CardEnc, EncType


def pigeonhole(holes, encoding="direct", capacity=1, excess=1):
    """`encoding` is `direct`, or the name of one in PySAT, such as `seqcounter`."""
    pigeons = holes * capacity + excess
    top = pigeons * holes
    clauses = [list(range(first, first + holes)) for first in range(1, top + 1, holes)]
    for hole in range(1, holes + 1):
        sitting = range(hole, pigeons * holes + 1, holes)
        if encoding == "direct":
            clauses += combinations([-x for x in sitting], capacity + 1)
        else:
            cnf = CardEnc.atmost(list(sitting), capacity, top, encoding=getattr(EncType, encoding))
            clauses += cnf.clauses
            top = max(top, cnf.nv)
    return clauses


def chessboard(side):
    """Dominoes cover a board that lacks two opposite corners."""
    covering = {(i, j): [] for i in range(side) for j in range(side)}
    del covering[0, 0], covering[side - 1, side - 1]
    pairs = [((i, j), other) for i, j in covering for other in ((i + 1, j), (i, j + 1))]
    for domino, squares in enumerate([pair for pair in pairs if pair[1] in covering], 1):
        for square in squares:
            covering[square].append(domino)
    at_most_one = [(-x, -y) for own in covering.values() for x, y in combinations(own, 2)]
    return [*covering.values(), *at_most_one]


def shuffled(clauses, chance):
    """Renamed, with random signs, and with the clauses and their literals in random order."""
    variables = sorted({abs(x) for clause in clauses for x in clause})
    names = {}
    for old, new in zip(variables, chance.sample(variables, len(variables))):
        names[old] = chance.choice((new, -new))
        names[-old] = -names[old]
    renamed = [chance.sample([names[x] for x in clause], len(clause)) for clause in clauses]
    return chance.sample(renamed, len(renamed))


# A problem is a cost to minimise and constraints, each of them (terms, relation, number).


def knapsack(items, chance, rows=1, spread=1000):
    """An item's profit lies within `spread` above its mean size. A small spread is the hardest."""
    sizes = [[(chance.randint(1, 1000), v) for v in range(1, items + 1)] for _ in range(rows)]
    means = [sum(a for a, _ in column) // rows for column in zip(*sizes)]
    cost = [(-mean - chance.randint(0, spread), v) for v, mean in enumerate(means, 1)]
    return cost, [(terms, "<=", sum(a for a, _ in terms) // 2) for terms in sizes]


def covering(sets, chance, relation=">=", dearest=100):
    """Some sets partition the points, so that there is a solution."""
    points = range(max(3, sets // 10))
    members = [set(points[start::3]) for start in range(3)]
    members += [
        chance.sample(points, chance.randint(1, min(8, len(points)))) for _ in range(3, sets)
    ]
    cost = [(chance.randint(1, dearest), v) for v in range(1, sets + 1)]
    rows = [[(1, v) for v, own in enumerate(members, 1) if point in own] for point in points]
    if sets > 10:
        cost[:3] = [(dearest * len(points), v) for v in (1, 2, 3)]
    return cost, [(terms, relation, 1) for terms in rows]


def assignment(variables, chance):
    """Each job goes to one machine, and each machine has a capacity."""
    machines = 2 if variables < 50 else 5
    jobs = [range(v, v + machines) for v in range(1, variables - machines + 2, machines)]
    loads = [[(chance.randint(5, 25), v) for v in machine] for machine in zip(*jobs)]
    constraints = [([(1, v) for v in job], "=", 1) for job in jobs]
    constraints += [(load, "<=", sum(a for a, _ in load) * 4 // (5 * machines)) for load in loads]
    return [(chance.randint(10, 50), v) for job in jobs for v in job], constraints


PROBLEMS = {
    "knapsack": knapsack,
    "knapsack, five rows": partial(knapsack, rows=5),
    "knapsack, correlated": partial(knapsack, spread=100),
    "set covering": covering,
    "set covering, equal costs": partial(covering, dearest=1),
    "set partitioning": partial(covering, relation="="),
    "assignment with capacities": assignment,
}
