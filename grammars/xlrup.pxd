cimport cython
from libc.stdint cimport int64_t

cdef tuple _usual_start(str text)
@cython.locals(kind=str, start=Py_ssize_t, end=Py_ssize_t, id=int64_t)
cpdef _text_name(str text)
@cython.locals(kind=str, numbers=list, hints=list, end=Py_ssize_t)
cpdef _text_entry(line, str text, source)
