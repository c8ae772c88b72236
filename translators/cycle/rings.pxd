cimport cython
from xortrans.translators.cycle.faces cimport Faces
from xortrans.translators.cycle.polygons cimport PolygonGraph
from xortrans.translators.moves.piece cimport Piece
from xortrans.translators.moves.prover cimport Prover
from xortrans.vector cimport Vector

@cython.final
cdef class RingWriter:
    cdef PolygonGraph _graph
    cdef Faces _faces
    cdef list _premises, _of_face, _behind
    cdef Vector _face_of, _halves, _leaving, _upward

    cpdef load(self, list pieces, known)
    @cython.locals(faces=Faces, rings=int, ring=int, pieces=list)
    cpdef list write(self, Prover prover)
    @cython.locals(faces=Faces, root=int, face=int, place=int)
    cdef int _index_faces(self, int ring) except -1
    @cython.locals(faces=Faces, face_of=Vector, turn=int, face=int, half=int)
    cdef _split_quadrangles(self, int ring)
    @cython.locals(faces=Faces, latest=list, turn=int, face=int, half=int)
    cdef list _gather(self, Prover prover, int ring)
    @cython.locals(place=int, side=int)
    cdef list _visit(self, Prover prover, int face, int first, int end, list latest)
    @cython.locals(faces=Faces, upward=Vector, root=int, turn=int)
    cdef _write_ring(self, Prover prover, int ring)
    @cython.locals(place=int, side=int)
    cdef _descend(self, int face, int up)
    @cython.locals(face=int, inputs=list, place=int, side=int)
    cdef _write_face(self, Prover prover, int up, int root)
    @cython.locals(place=int, side=int)
    cdef list _collect(self, int face, list parts)
    cdef int _variable(self, int side) except -1
    cdef _name(self, int chord, int variable)
    @cython.locals(faces=Faces, region=int, triangles=list, last=int)
    cdef list _pieces(self, Prover prover, int face)
    @cython.locals(width=int, below=dict, chord=int, least=int, sides=list, faces=list, place=int)
    cdef _halve(self, Prover prover, list pieces, list triangles, int last)

cdef list _taken(list shelf, int index)
