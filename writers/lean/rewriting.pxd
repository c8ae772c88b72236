cimport cython
from xortrans.writers.lean.numbers cimport Numbers
from xortrans.writers.lean.steps cimport Int, Ints, Steps
from xortrans.writers.lean.trimming cimport Trimmer

@cython.final
cdef class Rewriter:
    cdef Steps _steps
    cdef Numbers _numbers
    cdef object _out, _array
    cdef dict _rat_hints, _cases
    cdef list _given
    cdef Ints _last_use, _first_dying, _next_dying, _new_ids, _batch
    cdef Int _last_id, _anchor, _decoy_id, _decoy_pivot, _size
    cdef bint _renames

    @cython.locals(id=Int, last_use=Int)
    cdef _schedule_deletions(self, Trimmer trimmer)
    @cython.locals(numbers=Numbers, id=Int, dying=Int)
    cpdef require_numbers(self)
    @cython.locals(id=Int)
    cpdef write(self, out)
    cdef _open(self)
    @cython.locals(dying=Int)
    cdef _write_step(self, Int id)
    @cython.locals(literal=Int, hint=Int, first_id=Int, case_id=Int)
    cdef Int _add_cases(self, Int id) except -1
    cdef Int _add_with_decoy(self, Int id) except -1
    cdef _drop_decoy(self)
    @cython.locals(latest=Int, other=Int)
    cdef _choose_anchor(self, Int id)
    cdef list _clause(self, Int id)
    cdef Int _add(self, list clause, list hints, bint rat=*) except -1
    @cython.locals(steps=Steps, first=Int, middle=Int, end=Int, place=Int)
    cdef Int _add_rup(self, Int id) except -1
    cdef int _begin(self, Int width, Int hints) except -1
    cdef int _delete(self, Int new_id) except -1
    cdef inline int _reserve(self, Int numbers) except -1
    cdef inline int _put(self, Int number) except -1
    cdef _flush(self)
