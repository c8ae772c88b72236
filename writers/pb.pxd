cimport cython
from libc.stdint cimport int64_t
from xortrans.writers.expression cimport Expression, cited, literal_name, sum_of, unit_axioms

@cython.locals(x=int64_t)
cdef str _spelled(terms, int64_t sign)
@cython.locals(x=int64_t)
cdef str _units(clause)
cdef bint _are_consecutive(ids) except -1
