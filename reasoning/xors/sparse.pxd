cimport cython
from libc.stdint cimport int64_t
from xortrans.vector cimport SparseVector, Vector

cdef int TOLD_HOLDERS

@cython.final
cdef class _Occurrences:
    cdef SparseVector slots
    cdef Vector starts, holders

    @cython.locals(slot=int, place=int)
    cdef _gather(self, list xors)
    cdef inline int count(self, int slot) except -1
    cdef inline int holder(self, int slot, int index) except -1

@cython.locals(occurrences=_Occurrences, is_taken=Vector, counts=Vector, sums=list, component=list,
               rest=list, start=int, slot=int, index=int, other=int)
cpdef list forced_sums(list xors)
@cython.locals(counts=Vector, lonely=Vector, slot=int, index=int, place=int, other=int)
cdef Vector _drop_lonely(list xors, _Occurrences occurrences, Vector is_dropped)
@cython.locals(occurrences=_Occurrences, growth=Vector, is_taken=Vector, is_in_sum=Vector,
               queue=list, ordered=list, queued=int64_t, count=int, place=int, slot=int, index=int,
               other=int)
cpdef list in_narrow_order(list xors)
@cython.locals(own=int64_t)
cdef int64_t _queued(Vector growth, int place) except? -1
