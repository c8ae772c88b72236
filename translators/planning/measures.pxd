cimport cython
from xortrans.table cimport StepTable

@cython.final
cdef class Additions:
    cdef readonly Py_ssize_t max_u
    cdef readonly object widest_line, sizes, count
    cdef dict _counts

    @cython.locals(running=list, other=list, index=int, at=Py_ssize_t, widths=Py_ssize_t,
                   head=Py_ssize_t, tail=Py_ssize_t, u=Py_ssize_t, d=Py_ssize_t, is_last=bint,
                   gives_clause=bint)
    cdef _measure(self, StepTable steps, int place, rank)

cdef list _ordered(StepTable steps, int place, rank)
@cython.locals(steps=StepTable, place=int)
cpdef list widths(task, rule)
