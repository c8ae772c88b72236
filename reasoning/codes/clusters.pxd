cimport cython
from libc.stdint cimport int64_t

from xortrans.reasoning.branching.logger cimport TreeLogger

ctypedef int64_t Int

cdef Int SCALE, FREE, CHOSEN, STOPPED

@cython.final
cdef class _Clusters:
    cdef object _graph, _cube
    cdef TreeLogger _log
    cdef list _word, _rest
    cdef int[::1] _check_starts, _check_columns, _check_ids
    cdef int[::1] _column_starts, _column_checks, _column_entries
    cdef int[::1] _limit_starts, _limit_columns, _limit_ids, _column_limit_starts, _column_limits
    cdef int[::1] _state, _touches, _load, _chosen, _trail
    cdef int[::1] _overlap, _entry, _odd, _places, _weights, _taken
    cdef Int _first_clause, _bound, _weight, _nodes, _most_nodes, _lines_searched
    cdef Int _size, _forbidden, _odds, _weighed

    @cython.locals(log=TreeLogger, column=Int, fact=Int)
    cpdef run(self)
    @cython.locals(total=Int, slack=Int, check=Int, column=Int)
    cdef Int _refute(self, Int inherited) except -1
    @cython.locals(log=TreeLogger, column=Int, place=Int, fact=Int, free=list, facts=list)
    cdef Int _refute_even(self, Int inherited) except -1
    @cython.locals(inherited=Int, fact=Int)
    cdef Int _branch(self, Int column) except -1
    @cython.locals(log=TreeLogger, place=Int)
    cdef Int _suspend(self, Int inherited, list branches) except -1
    @cython.locals(entry=Int, limit=Int, start=Int, end=Int, fact=Int, place=Int)
    cdef int _choose(self, Int column) except -1
    @cython.locals(entry=Int)
    cdef void _undo(self, Int column, Int inherited) noexcept
    cdef inline void _forbid(self, Int column, Int fact) noexcept
    @cython.locals(entry=Int, check=Int, change=int, last=Int, place=Int)
    cdef void _toggle(self, Int column, Int sign) noexcept
    @cython.locals(total=Int, enough=Int, check=Int, most=int, place=Int, column=Int, odd=Int)
    cdef Int _weigh(self) noexcept
    @cython.locals(place=Int)
    cdef inline void _add_load(self, Int check, int weight) noexcept
    @cython.locals(fact=Int, odd=Int, check=Int, place=Int, column=Int)
    cdef Int _forbid_light(self, Int least) except -1
    @cython.locals(best=Int, fewest=Int, odd=Int, check=Int, free=Int, place=Int)
    cdef Int _narrowest(self) noexcept
    @cython.locals(best=Int, place=Int, column=Int)
    cdef Int _next_column(self, Int check) noexcept
    @cython.locals(log=TreeLogger, place=Int)
    cdef Int _violated(self, Int check) except -1
    @cython.locals(log=TreeLogger, is_first=bint, odd=Int, check=Int, place=Int, column=Int,
                   weight=Int, other=Int)
    cdef Int _sum(self) except -1
    @cython.locals(log=TreeLogger, place=Int)
    cdef int _write_clause(self, Int check) except -1
