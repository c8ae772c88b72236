cimport cython
from xortrans.writers.batch cimport Batch, Int, Speller
from xortrans.writers.script cimport Script

cdef class Writer:
    cdef public object formula_clauses, last_id, deleted, bytes, max_clauses, _send
    cdef Speller _speller
    cdef Batch room

    cpdef add(self, clause, hints=*, rat=*)
    cpdef delete(self, ids, clauses)
    @cython.locals(speller=Speller)
    cpdef write_batch(self, batch)
    cpdef play(self, Script script, variables, ids)
    cpdef skip(self, added, deleted)
    cpdef expect(self, clauses)
    cpdef _write(self, data, added=*, deleted=*)

cdef class SpelledWriter(Writer):
    cdef Speller _own
    cdef Batch _batch, _values

    @cython.locals(batch=Batch)
    cpdef add(self, clause, hints=*, rat=*)
    @cython.locals(batch=Batch)
    cpdef delete(self, ids, clauses)
    @cython.locals(values=Batch, first=Int, count=Int, id=Int)
    cpdef play(self, Script script, variables, ids)
    @cython.locals(speller=Speller)
    cdef _write_own(self)
