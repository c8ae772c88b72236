cimport cython
from libc.stdint cimport int64_t
from xortrans.translators.cycle.polygons cimport PolygonGraph
from xortrans.vector cimport Vector

ctypedef int64_t Int

cdef int COMPARED_CYCLES, AT_ROOT, UNREACHED

@cython.final
cdef class CycleSearch:
    cdef PolygonGraph _graph
    cdef Vector _roots, _entries, _reached, _now, _soon, _later, _meetings, _down, _up, _cycle

    @cython.locals(graph=PolygonGraph, polygon=int, excess=Int, oldest_new=int)
    cpdef remove_cycles(self, int spared)
    @cython.locals(graph=PolygonGraph, ranked=list, count=Int, polygon=int, rank=Int)
    cdef _add_roots(self, int oldest_new)
    @cython.locals(graph=PolygonGraph, best=int, least=int, index=int, length=int)
    cdef _find_cycle(self)
    @cython.locals(graph=PolygonGraph, turn=int, way=int, start=int, place=int)
    cdef _advance(self)
    @cython.locals(entry=int, polygon=int)
    cdef inline int _leave_by(self, int side) except -1
    @cython.locals(graph=PolygonGraph, place=int, size=int)
    cdef int _enter(self, int polygon, int entry) except -1
    @cython.locals(down=Vector, up=Vector, cycle=Vector, end=int, index=int)
    cdef _close(self, int side)
    @cython.locals(entry=int)
    cdef inline int _climb(self, int side, Vector path) except -1
    cdef inline int _entry_beside(self, int side) except -3
    @cython.locals(graph=PolygonGraph, cycle=Vector, length=int, step=int, entry=int, exit=int,
                   polygon=int, gap=int)
    cdef int _length(self) except -1
