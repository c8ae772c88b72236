cimport cython
from xortrans.table cimport StepTable
from xortrans.vector cimport SparseVector, Vector

cdef int FALSE, TRUE, WIDEST

@cython.locals(ends=Py_ssize_t, index=int)
cpdef Py_ssize_t cycles(StepTable steps, int place) except -1
@cython.locals(total=double, place=int, count=Py_ssize_t)
cpdef double weight(StepTable steps) except -1
@cython.locals(nested=Py_ssize_t, citations=Py_ssize_t, place=int, index=int)
cpdef tuple nested_operands(StepTable steps)
@cython.locals(stays=Vector, flat=StepTable, place=int, index=int)
cpdef StepTable flatten(StepTable steps, goals, bint keeps_shared, double work)
@cython.locals(index=int)
cdef bint _all_stay(StepTable steps, int place, Vector stays) except -1
@cython.locals(waiting=list, work=Py_ssize_t, other=int, index=int)
cdef Py_ssize_t _open(StepTable steps, int place, Vector stays, list operands) except -1
@cython.locals(index=int, other=int)
cpdef bint is_forest_of_premises(StepTable steps, int place) except -1
@cython.locals(values=SparseVector, latest=SparseVector, operands=Vector, earlier=Vector,
               unknown=Vector, ready=Vector, hints=list, count=int, index=int, premise=int, at=int,
               variable=int, done=int, assignment=int, free=int, free_bit=int, is_wrong=int,
               occurrence=int)
cpdef list propagate(StepTable steps, int place, clause)
