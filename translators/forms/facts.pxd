cimport cython
from libc.stdint cimport int64_t
from xortrans.intmap cimport IntMap
from xortrans.translators.forms.bitsets cimport FormTable
from xortrans.vector cimport Vector

cdef int NO_FACT, DEFINITION_CLAUSES, CHAIN_LINK, TREE_LINK

@cython.final
cdef class Facts:
    cdef readonly FormTable forms
    cdef Vector kind, named, parts_from, parts, uses, _definitions, _waiting
    cdef dict xors
    cdef readonly int64_t clauses
    cdef public double budget
    cdef IntMap _links

    @cython.locals(parts=Vector, index=int)
    cpdef int imported(self, xor, premises, int u, int v, int64_t clauses) except -1
    @cython.locals(fact=int)
    cpdef list used_premises(self)
    cdef int spend(self, int64_t clauses) except -1
    @cython.locals(index=int)
    cdef int use(self, int fact) except -1
    @cython.locals(lower=int, upper=int, first=int, second=int)
    cdef int definition(self, int form) except -2
    cdef int evaluate(self, int form, Vector order) except -1
    cdef bint has_link(self, int u, int v, int w) except -1
    @cython.locals(fact=int, highest=Vector)
    cpdef int link(self, int u, int v, int w) except -2
    @cython.locals(forms=FormTable, cut=int, spanning=int, lower=int, upper=int, is_naming=bint,
                   of_u=int, of_v=int, of_w=int, part=int, clauses=int, fact=int)
    cdef int _new_link(self, int u, int v, int w) except -2
    cdef inline bint _lacks_name(self, int form, int cut) except -1
    cdef inline bint _is_named(self, int form) except -1
    cdef int _name(self, int form, int definition) except -1
    cdef inline int _cite(self, int part) except -1
    cdef int _add(self, int kind, int64_t clauses, int u, int v, int w) except -1

cdef int64_t _key(int64_t u, int64_t v, int64_t w) noexcept
