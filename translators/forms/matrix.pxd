cimport cython
from xortrans.intmap cimport IntMap
from xortrans.translators.forms.bitsets cimport FormTable
from xortrans.translators.forms.covers cimport Covers
from xortrans.translators.forms.facts cimport Facts
from xortrans.vector cimport Vector

cdef int CLAUSE_SPLITS

@cython.final
cdef class Guarded:
    cdef int u, v, guard, start, end

@cython.final
cdef class Recipe:
    cdef int start, main, end
    cdef list lemmas

@cython.final
cdef class Matrix:
    cdef readonly set used
    cdef readonly list variables
    cdef readonly Facts facts
    cdef dict _columns, _splits
    cdef int _free
    cdef FormTable _forms
    cdef Covers _covers
    cdef object _elimination
    cdef Vector orders, _evaluated, _between
    cdef IntMap _equals, _last_facts

    @cython.locals(basic=int, orders=Vector, first=int, second=int, u=int, v=int, start=int,
                   lemmas=list, splits=int, main=int, index=int)
    cpdef Recipe recipe(self, row, clauses, bint may_guard=*)
    @cython.locals(column=int)
    cdef int _basic_columns(self, tuple variables) except -1
    @cython.locals(basic=int)
    cdef _split_all(self, list basics, list clauses)
    @cython.locals(first=int)
    cdef int _split(self, int basic, bint in_full) except -1
    @cython.locals(form=int, part=int, u=int, v=int, fact=int)
    cdef int _equal_form(self, int basic) except -1
    @cython.locals(part=int, fact=int)
    cdef _list_chain(self, int basic)
    @cython.locals(index=int)
    cdef _list_path(self, int evaluated, int between)
    @cython.locals(forms=FormTable, facts=Facts, link=int, cut=int, u_spans=bint, v_spans=bint,
                   lower=int, upper=int)
    cdef int _relate(self, int u, int v, int w, int spare, list lemmas) except -1
    @cython.locals(evaluated=int, between=int, start=int)
    cdef _guard(self, int u, int v, int w, list lemmas)
