cimport cython
from xortrans.table cimport StepTable
from xortrans.vector cimport SparseVector, Vector

cdef int FALSE, TRUE, WIDEST

cpdef Py_ssize_t cycles(StepTable steps, int place) except -1
@cython.locals(ends=Py_ssize_t, index=int)
cdef Py_ssize_t _surplus(StepTable steps, int place) except? -1
@cython.locals(total=double, place=int, count=Py_ssize_t)
cpdef double weight(StepTable steps) except -1
@cython.locals(nested=Py_ssize_t, citations=Py_ssize_t, place=int, index=int)
cpdef tuple nested_operands(StepTable steps)
@cython.locals(stays=Vector, uses=Vector, opener=_Opener, flat=StepTable, place=int, index=int)
cpdef StepTable flatten(StepTable steps, goals, bint keeps_shared, double work)
@cython.locals(stays=Vector, uses=Vector, place=int, index=int, other=int)
cpdef bint may_gain_by_dissolving(StepTable steps, goals) except -1
@cython.locals(stays=Vector, place=int, index=int)
cdef Vector _anchors(StepTable steps, goals)
@cython.locals(index=int)
cdef bint _all_stay(StepTable steps, int place, Vector stays) except -1

@cython.final
cdef class _Opener:
    cdef StepTable _steps
    cdef Vector _stays, _operands, _starts, ends, _arrivals

    @cython.locals(steps=StepTable, arrivals=Vector, operands=Vector, waiting=list, work=Py_ssize_t,
                   start=int, end=int, opened=int, other=int, index=int, times=int)
    cdef Py_ssize_t open(self, int place) except -1
    @cython.locals(start=int, end=int, index=int, operands=list)
    cdef list operands_of(self, int place)

@cython.locals(index=int, other=int)
cpdef bint is_forest_of_premises(StepTable steps, int place) except -1
@cython.locals(values=SparseVector, latest=SparseVector, operands=Vector, earlier=Vector,
               unknown=Vector, ready=Vector, hints=list, count=int, index=int, premise=int, at=int,
               variable=int, done=int, assignment=int, free=int, free_bit=int, is_wrong=int,
               occurrence=int)
cpdef list propagate(StepTable steps, int place, clause)
