cimport cython
from xortrans.vector cimport SparseVector, Vector

cdef int ID, LINE, RULE, PARITY, HINTING, CLAUSE_AT, BY_AT, HINTS_AT, END, VARIABLES_AT
cdef int UNHINTED, LISTED, RANGE, LARGE
cdef tuple _RULES
cdef object _new_tuple, _BELOW, _ABOVE

@cython.final
cdef class StepTable:
    cdef readonly int size
    cdef Vector _numbers, _rows, _counts
    cdef SparseVector _places
    cdef int _highest
    cdef list _large
    cdef dict _codes, _resolvents

    @cython.locals(table=StepTable)
    cpdef StepTable derived(self, bint shares_rows=*)
    @cython.locals(wanted=int, place=int)
    cpdef list places_of(self, tuple rules)

    cpdef append(self, step)
    @cython.locals(hinting=int, numbers=Vector, row=Py_ssize_t)
    cpdef add(self, id, rule, xor, clause, by, line, hints)
    @cython.locals(row=int, start=int)
    cpdef take(self, StepTable source, int place)
    @cython.locals(place=int)
    cpdef take_all(self, StepTable source)
    cpdef take_citing(self, StepTable source, int place, by)
    @cython.locals(code=int, known=int)
    cdef _enter(self, int row)

    cpdef last_id(self)
    cpdef int place(self, id) except -2
    cpdef step(self, int place)
    cpdef id(self, int place)
    cpdef line(self, int place)
    cpdef rule(self, int place)
    cpdef bint is_xor(self, int place) except -1
    cpdef bint is_contradiction(self, int place) except -1
    cpdef int parity(self, int place) except -1
    cpdef int width(self, int place) except -1
    cpdef int variable(self, int place, int index) except? -1
    cpdef tuple variables(self, int place)
    cpdef xor(self, int place)
    cpdef int clause_width(self, int place) except -1
    cpdef tuple clause(self, int place)
    cpdef int citations(self, int place) except -1
    cpdef int cited(self, int place, int index) except -2
    cpdef tuple by(self, int place)
    cpdef bint has_hints(self, int place) except -1
    @cython.locals(hints=list)
    cpdef hints(self, int place)
    cpdef resolvents(self, int place)
    cdef inline int _field(self, int place, int offset) except? -1
    @cython.locals(row=int)
    cdef tuple _literals(self, int place, int start, int end)
    @cython.locals(row=int, codes=list)
    cdef list _decoded(self, int place, int start, int end)
    cdef int _code(self, number) except? -1
    cdef _number(self, int code)

    @cython.locals(counts=Vector, place=int, index=int, other=int)
    cpdef Vector uses(self)
    @cython.locals(found=set, place=int, offset=int, variable=int)
    cpdef new_variables(self, int top)
    @cython.locals(counts=Vector, place=int)
    cpdef list unused(self)
    @cython.locals(wanted=Vector, place=int, index=int, other=int, table=StepTable)
    cpdef StepTable trimmed(self, goals)

cdef bint _are_small(numbers) except -1
@cython.locals(number=int)
cdef int _number_of(rule) except -1
