from xortrans.writers.base cimport Writer
from xortrans.writers.script cimport Script

cdef class Counter(Writer):
    cpdef add(self, clause, hints=*, rat=*)
    cpdef delete(self, ids, clauses)
    cpdef play(self, Script script, variables, ids)
