"""One small, clean file of each input format."""

from pathlib import Path

SAMPLES = Path(__file__).resolve().parents[2] / "samples"

CNF = """\
c a formula
p cnf 6 7
1 2 0
-1 -2 0
x1 3 4 5 6 0
x 2 3 4 0
x-5 6 0
-5 -3 0
5 3 1 0
"""
#: The XORs sum to 1 + 2 = 0, against the first two clauses.
FRAT = """\
c a proof
o 1 1 2 0
o 2 -1 -2 0
o 3 -5 -3 0
o x 1 1 3 4 5 6 0
o x 2 2 3 4 0
o x 3 -5 6 0
a x 4 -1 2 0 l 1 2 3 0
i 5 1 -2 0 l 4 0
a 6 1 0 l 5 1 0
d 5 1 -2 0
a 7 -2 0
i x 5 -2 0 l 7 0
a x 6 0 l 4 5 0 u 6 0
d x 4 -1 2 0
i 8 0 l 6 0
f 8 0
"""
XLRUP = """\
c a proof
o x 1 1 3 4 5 6 0
o x 2 2 3 4 0
o x 3 -5 6 0
x 4 -1 2 0 1 2 3 0
i cx 5 1 -2 0 4 0
6 1 0 5 1 0
6 d 5 0
7 -2 0 6 2 0
i x 5 -2 0 7 0
x 6 0 4 5 u 6 0
x d 4 0
i cx 8 0 6 0
"""
XP = """\
c a record
p xp 6
1 given 1 3 4 5 6 = 1
2 given 2 3 4 = 1
3 given -5 6 = 1
4 def 20 1 2 = 0
5 add 20 = 0 by 1 2 3 4
6 add by 5 4
7 clause 1 -2 by 6
8 rup 1 by 7
keep 6 8
"""
LOG = """\
c a log
c found XOR 1 3 4 5 6
c found XOR 2 3 4
c found XOR -5 6
c eliminate 3 with XOR  + 2 + 3 + 4 +  == 1
c change XOR  + 1 + 3 + 4 + 5 + 6 +  == 1
c       into  + 1 + 2 + 5 + 6 +  == 0
c eliminate 5 with XOR  + 5 + 6 +  == 0
c change XOR  + 1 + 2 + 5 + 6 +  == 0
c       into  + 1 + 2 +  == 0
"""
RECORDS = {"xp": XP, "log": LOG, "frat": FRAT, "xlrup": XLRUP}
