cimport cython
from libc.stdint cimport int64_t
from xortrans.grammars.entry cimport Entry
from xortrans.reasoning.hints.trace cimport Trace

@cython.locals(literal=int64_t)
cdef bint _is_within(list literals, int64_t top) except -1

@cython.final
cdef class XorTrace:
    cdef public object request, formula, line
    cdef public dict clauses
    cdef dict _xors, _xor_of, _deleted, _sums, _units
    cdef set _new, _input_xors
    cdef Trace _trace
    cdef object _goal, _masks, _inputs

    @cython.locals(kind=str)
    cpdef take(self, Entry entry)
    cdef _lemma(self, id, list literals, list hints)
    cdef _xor_sum(self, id, list literals, list xors, units)
    cdef _clause_from_xors(self, id, list literals, list xors)
    cdef _name(self, dict names, id, meaning)
    cdef tuple _clause(self, list literals)
    cdef _xor(self, list literals)
    cdef list _renumbered(self, list literals)
    cdef _sum(self, tuple steps)
    cdef list _clause_references(self, ids)
    cdef tuple _xor_steps(self, list ids)
    cdef list _look_up(self, dict names, ids, kind)
