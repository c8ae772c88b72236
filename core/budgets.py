"""How much work each kind of reasoning may spend before it gives up.

Giving up never makes an answer wrong: a later stage takes over, or the proof gets longer. Work is
counted in operations wherever it can be, so that an input gives the same proof under any load.
Limits whose passing is an error are in limits.py.
"""

from __future__ import annotations

from xortrans import log

# XORs

#: Word operations of Gaussian elimination before a search: about a minute's worth.
ELIMINATION = 3e10
#: The same in a translation, where elimination only proves a premise or finds a shortcut.
SHORTCUT_ELIMINATION = 2e9
#: Rows times columns. A full matrix of this size takes 1 GB.
MATRIX_BITS = 8e9
#: A propagator over more rows would cost the solver more than it could gain.
PROPAGATOR_ROWS = 3000
#: Implications followed in the look for exactly-one constraints: from one literal, for each
#: literal of its clause; and in all, for each clause of the formula and once.
IMPLICATIONS_PER_LITERAL = 24
IMPLICATIONS_PER_CLAUSE = 20
IMPLICATIONS = 2_000_000
#: Words read by one round of comparisons, for every sum, in the look for sums to build on.
SHARING = 400_000_000

# Simplifying

#: A formula with more clauses, or higher variables, is not simplified. It would take gigabytes.
SIMPLIFIED_CLAUSES = 2_000_000
#: Nor is one with more clauses than some in any case, and some for each XOR of elimination.
SIMPLIFIED_WITHOUT_XORS = 30_000
SIMPLIFIED_PER_XOR = 1000
#: How often the simplifier starts again with its cheapest means.
SIMPLIFYING_ROUNDS = 60
#: Pairs of triples that the rules for short relations look at: some in any case, and for each XOR.
TRIPLES = 100_000
TRIPLES_PER_XOR = 100
#: Products that are broken down into sums: some in any case, and for each gate below them.
PRODUCTS = 10_000
PRODUCTS_PER_GATE = 5
#: Rows of the tables that projection joins, and the gates that it is tried on at all.
PROJECTION = 300_000
PROJECTED_GATES = 20_000

# Counting

#: Steps of each search for cardinality constraints: some in any case, and some for each clause.
CARDINALITY = 300_000
CARDINALITY_PER_CLAUSE = 10
#: The linear relaxation: some seconds at most, and a tenth of one where it can only give advice.
RELAXATION = 3e8
RELAXATION_FOR_ADVICE = 1e7
#: Nor does advice justify going through more clauses than this.
CLAUSES_FOR_ADVICE = 100_000
#: Terms visited in the look for a point by hand. More take as long as to load HiGHS.
REPAIR = 200_000

# Optimising

#: Conflicts for each question of CaDiCaL's first turn. Each turn has twice the work of the last.
FIRST_CONFLICTS = 2000
#: The first turn of branch and bound, in units of about a microsecond, with and without weights.
HEAVY_BRANCHING = 3_000_000
LIGHT_BRANCHING = 100_000
#: A heavy sum is dear to encode. The tree first does this much work for each of its terms.
BRANCHING_PER_HEAVY_TERM = 3000
#: After a turn of the tree, HiGHS's own search gets a node for so much of that work. It cannot
#: count the work at its root, so it is also held to about four times the turn's seconds.
WORK_PER_HIGHS_NODE = 10_000
WORK_PER_HIGHS_SECOND = 250_000

# Symmetry and codes

#: bliss cannot count its work, so this one budget is in seconds.
AUTOMORPHISM_SECONDS = 10.0
#: Images looked up to choose the symmetries to break. A few million take a second.
PERMUTATIONS = 15_000_000
#: Of all lex-leader chains together, and the digits and constraints that they cost a checker.
LEX_COMPARISONS = 30_000
SYMMETRY_PROOF = 50_000_000
#: Numbers that the proofs of all of a code's symmetries together may hold.
CODE_SYMMETRY_PROOF = 3_000_000
#: Additions of short words in the look for a code's light words. Ten million take a second.
LIGHT_WORDS = 30_000_000
#: Vertices and edges visited in the look for a code's symmetries without bliss: about a second.
REFINEMENT = 10_000_000
#: Checks eliminated in the look for disjoint forms of the logical rows: about a second.
CUTS = 300_000
#: Nodes of a first search for clusters, without symmetry: a twentieth of a second.
PLAIN_CLUSTERS = 30_000
#: Stabilisers whose overlap with a lightest word is limited. Each takes a millisecond and 10 kB.
LIMITED_STABILISERS = 3000


def ran_out(name: str) -> None:
    """Tell a user of `-v` that the budget of this name is spent."""
    log.note(f"the budget {name} ran out")
