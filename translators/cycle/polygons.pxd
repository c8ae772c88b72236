cimport cython
from xortrans.intmap cimport IntMap
from xortrans.translators.cycle.faces cimport Faces
from xortrans.vector cimport Vector

cdef int NO_SIDE, RING, PREMISE, HUB, CROSSED

@cython.final
cdef class PolygonGraph:
    cdef Vector mate, owner, place, variable, start, size, sides, kind, region, degree, toll
    cdef Vector _others, _leaving, _waiting, _joining
    cdef Faces faces
    cdef IntMap _last

    cdef clear(self)
    @cython.locals(start=int, side=int)
    cdef add_premise(self, variables, known)
    @cython.locals(index=int, last=int, before=int)
    cdef join(self)
    cdef inline int side(self, int polygon, int place) except -1
    @cython.locals(is_seen=bytearray, waiting=Vector, twice_rank=cython.long, start=int,
                   polygon=int, place=int, mate=int)
    cdef long cycle_rank(self) except -1
    @cython.locals(count=int, step=int, polygon=int)
    cdef int cycles_through_hubs(self, Vector cycle) except -1
    @cython.locals(oldest_new=int, ring=int, step=int, start=int, place=int)
    cdef remove(self, Vector cycle)
    @cython.locals(faces=Faces, remaining=list, polygon=int, kind=int, region=int, size=int,
                   place=int, inner=int)
    cdef list finish(self)
    @cython.locals(near=int)
    cdef int new_chord(self) except -1
    @cython.locals(polygon=int, others=Vector, start=int, size=int, is_parted=bint, first=int,
                   middle=int, place=int, side=int)
    cdef _cross(self, int entry, int exit)
    @cython.locals(side=int, place=int, kind=int, region=int)
    cdef _leave(self, int polygon, int first, int end, int room)
    cdef int _new_side(self, int variable, int mate) except -1
    @cython.locals(ends=Vector, start=int, side=int, spoke=int)
    cdef _new_hub(self, int last)
    @cython.locals(place=int, side=int)
    cdef _new_polygon(self, int start, int size, int kind, int region)
    @cython.locals(leaves=Vector, polygon=int, place=int, leaf=int, side=int, mate=int,
                   neighbour=int)
    cdef _prune(self, int oldest_new)
