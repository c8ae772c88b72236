cimport cython

@cython.locals(false=set, used=list, waiting=list, stuck=list)
cpdef follow_hints(clause, hints, lookup)
@cython.locals(hints=list)
cdef list _without_idle(list used, conflict, set needed)
