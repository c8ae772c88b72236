# cython: boundscheck=False
"""Branch and bound for a light word, which grows as a cluster: one column at a time.

At a node some columns are chosen and some forbidden. A check that the chosen ones overlap oddly
needs one more of its free columns, and that is a clause. The node gives these clauses weights, so
that no free column carries more than `SCALE`. Their weighted sum, with the bound on the word's
weight, is one line of the proof. It conflicts, or else forbids the columns that carry too little.
The node then branches on the odd check with the fewest free columns, and forbids each of them after
its subtree. If no check is odd, the cluster is a word, or it is trivial and needs another column of
the logical rows.
"""

from __future__ import annotations

from array import array

from xortrans.reasoning.branching.logger import TreeLogger
from xortrans.reasoning.codes.tanner import CAPACITY, Cube, Searched, Tanner

#: The same number, with a C type.
SCALE = CAPACITY
#: The state of a column that is not forbidden. A forbidden one has the fact that forbids it.
FREE, CHOSEN = 0, -1
#: In place of a fact: the search has found a word, or spent its nodes.
STOPPED = 0


def search(graph: Tanner, cube: Cube, nodes: int) -> Searched:
    """Refute the cube, or find a word in it. After so many nodes, the rest comes back as cubes."""
    return _Clusters(graph, cube, nodes).run()


def _zeros(count: int) -> array[int]:
    return array("i", bytes(4 * count + 4))


class _Clusters:
    def __init__(self, graph: Tanner, cube: Cube, nodes: int) -> None:
        self._graph, self._cube = graph, cube
        self._check_starts, self._check_columns = graph.checks.starts, graph.checks.columns
        self._column_starts, self._column_checks = graph.checks.column_starts, graph.checks.rows
        self._column_entries = graph.checks.entries
        self._limit_starts, self._limit_columns = graph.limits.starts, graph.limits.columns
        self._column_limit_starts = graph.limits.column_starts
        self._column_limits = graph.limits.rows
        self._check_ids, self._limit_ids = graph.checks.ids, graph.limits.ids
        self._first_clause = graph.first_clause
        self._bound, self._weight = cube.step.bound, cube.step.weight
        self._nodes, self._most_nodes = 0, nodes
        self._log = TreeLogger()
        length, checks = graph.length, len(graph.checks.starts)
        #: For each column: its state, the odd checks that it is in, and their weight.
        self._state, self._touches, self._load = _zeros(length), _zeros(length), _zeros(length)
        self._chosen, self._size = _zeros(length), 0
        #: The columns that were forbidden below the roots, in order.
        self._trail, self._forbidden = _zeros(length), 0
        #: For each check its chosen columns: how many, and the XOR of their entries in the matrix.
        self._overlap, self._entry = _zeros(checks), _zeros(checks)
        #: The odd checks, the place of each among them, and by that place their weights.
        self._odd, self._places, self._odds = _zeros(checks), _zeros(checks), 0
        self._weights, self._weighed = _zeros(checks), 0
        self._taken = _zeros(len(graph.limits.starts))
        self._word: list[int] = []
        self._rest: list[Cube] = []
        self._lines_searched = 0

    def run(self) -> Searched:
        log, cube = self._log, self._cube
        log.decide(cube.step.guard)
        for column in self._graph.order[: cube.excluded]:
            self._state[column] = log.labelled(column)
        for column in cube.forbidden:
            self._forbid(column, log.labelled(column))
        for column in cube.chosen:
            self._choose(column)
        fact = self._refute(len(cube.forbidden))
        if fact != STOPPED:
            self._lines_searched = log.lines
            log.need(fact)
            log.close(cube.chosen[len(cube.chosen) - 1] if cube.chosen else self._graph.length)
        log.delete_first(self._lines_searched)
        text, added, deleted = log.take()
        return Searched(text, added, deleted, self._nodes, self._word, self._rest)

    def _refute(self, inherited: int) -> int:
        """A fact that conflicts at this node. So much of the trail is from the nodes above."""
        self._nodes += 1
        if not self._odds:
            return self._refute_even(inherited)
        total = self._weigh()
        if total < 0:
            return self._violated(self._odd[-1 - total])
        slack = SCALE * (self._weight - self._size) - total
        if slack < 0:
            return self._sum()
        if self._nodes > self._most_nodes:
            return self._suspend(inherited, [])
        if slack < SCALE:
            self._forbid_light(SCALE - slack)
        check = self._narrowest()
        while (column := self._next_column(check)) >= 0:
            if self._branch(column) == STOPPED:
                return self._suspend(inherited, self._still_free(check, column))
        return self._violated(check)

    def _refute_even(self, inherited: int) -> int:
        graph, log = self._graph, self._log
        chosen = list(self._chosen[: self._size])
        if graph.is_word(chosen):
            self._word = chosen
            return STOPPED
        if self._size == self._weight:
            facts = [log.known(self._bound)]
        else:
            free = [column for column in graph.logical_columns if self._state[column] == FREE]
            for place, column in enumerate(free):
                if self._branch(column) == STOPPED:
                    return self._suspend(inherited, free[place:])
            facts = [self._state[column] for column in graph.logical_columns]
        for fact in facts + [log.known(id) for id in graph.logical_ids]:
            if fact != CHOSEN:
                log.need(fact)
        return log.known(graph.nontrivial)

    def _branch(self, column: int) -> int:
        """Refute the child that has this column, and then forbid the column."""
        inherited = self._forbidden
        self._choose(column)
        fact = self._refute(inherited)
        self._undo(column, inherited)
        if fact == STOPPED:
            self._log.retract()
        else:
            self._forbid(column, self._log.close_leaf(fact))
        return fact

    def _suspend(self, inherited: int, branches: list[int]) -> int:
        """Label what this node has forbidden. The first branch has left its own cubes."""
        if self._word:
            return STOPPED
        log = self._log
        if not self._rest:
            self._lines_searched = log.lines
        for place in range(inherited, self._forbidden):
            log.decide(self._trail[place] + 1)
            log.need(self._state[self._trail[place]])
            log.close(self._trail[place])
        chosen, forbidden = list(self._chosen[: self._size]), list(self._trail[: self._forbidden])
        for place in range(1, len(branches)):
            self._leave([*chosen, branches[place]], forbidden + branches[:place])
        self._leave(chosen, forbidden + branches)
        return STOPPED

    def _leave(self, chosen: list[int], forbidden: list[int]) -> None:
        self._rest.append(self._cube._replace(chosen=chosen, forbidden=forbidden))

    def _choose(self, column: int) -> int:
        self._log.decide(column + 1)
        self._state[column] = CHOSEN
        self._chosen[self._size] = column
        self._size += 1
        self._toggle(column, 1)
        for entry in range(
            self._column_limit_starts[column], self._column_limit_starts[column + 1]
        ):
            limit = self._column_limits[entry]
            start, end = self._limit_starts[limit], self._limit_starts[limit + 1]
            self._taken[limit] += 1
            if self._taken[limit] == (end - start) // 2:
                fact = self._log.known(self._limit_ids[limit])
                for place in range(start, end):
                    if self._state[self._limit_columns[place]] == FREE:
                        self._forbid(self._limit_columns[place], fact)
        return 0

    def _undo(self, column: int, inherited: int) -> None:
        while self._forbidden > inherited:
            self._forbidden -= 1
            self._state[self._trail[self._forbidden]] = FREE
        for entry in range(
            self._column_limit_starts[column], self._column_limit_starts[column + 1]
        ):
            self._taken[self._column_limits[entry]] -= 1
        self._toggle(column, -1)
        self._size -= 1
        self._state[column] = FREE

    def _forbid(self, column: int, fact: int) -> None:
        self._state[column] = fact
        self._trail[self._forbidden] = column
        self._forbidden += 1

    def _toggle(self, column: int, sign: int) -> None:
        """The column's checks change their parity."""
        for entry in range(self._column_starts[column], self._column_starts[column + 1]):
            check = self._column_checks[entry]
            self._overlap[check] += sign
            self._entry[check] ^= self._column_entries[entry]
            if self._overlap[check] & 1:
                self._places[check], self._odd[self._odds] = self._odds, check
                change = 1
            else:
                last = self._odd[self._odds - 1]
                self._places[last], self._odd[self._places[check]] = self._places[check], last
                change = -1
            self._odds += change
            for place in range(self._check_starts[check], self._check_starts[check + 1]):
                self._touches[self._check_columns[place]] += change

    def _weigh(self) -> int:
        """The total weight of the first `_weighed` odd checks: as few as conflict, or all.

        If one has no free column, the result is -1 less its place.
        """
        total, enough = 0, SCALE * (self._weight - self._size)
        self._weighed = 0
        while self._weighed < self._odds and total <= enough:
            check, most = self._odd[self._weighed], 0
            for place in range(self._check_starts[check], self._check_starts[check + 1]):
                column = self._check_columns[place]
                self._load[column] = 0
                if self._state[column] == FREE:
                    most = max(most, self._touches[column])
            if not most:
                return -1 - self._weighed
            self._weights[self._weighed] = SCALE // most
            total += SCALE // most
            self._weighed += 1
        for odd in range(self._weighed):
            self._add_load(self._odd[odd], self._weights[odd])
        for odd in range(self._weighed):
            if total > enough:
                break
            check, most = self._odd[odd], 0
            for place in range(self._check_starts[check], self._check_starts[check + 1]):
                column = self._check_columns[place]
                if self._state[column] == FREE:
                    most = max(most, self._load[column])
            if most < SCALE:
                self._add_load(check, SCALE - most)
                self._weights[odd] += SCALE - most
                total += SCALE - most
        return total

    def _add_load(self, check: int, weight: int) -> None:
        for place in range(self._check_starts[check], self._check_starts[check + 1]):
            self._load[self._check_columns[place]] += weight

    def _forbid_light(self, least: int) -> int:
        """A column that carries less would leave the rest too much to carry."""
        fact = 0
        for odd in range(self._odds):
            check = self._odd[odd]
            for place in range(self._check_starts[check], self._check_starts[check + 1]):
                column = self._check_columns[place]
                if self._state[column] == FREE and self._load[column] < least:
                    fact = fact or self._sum()
                    self._forbid(column, fact)
        return fact

    def _narrowest(self) -> int:
        best, fewest = 0, len(self._state)
        for odd in range(self._odds):
            check, free = self._odd[odd], 0
            for place in range(self._check_starts[check], self._check_starts[check + 1]):
                free += self._state[self._check_columns[place]] == FREE
            if free < fewest:
                best, fewest = check, free
        return best

    def _next_column(self, check: int) -> int:
        best = -1
        for place in range(self._check_starts[check], self._check_starts[check + 1]):
            column = self._check_columns[place]
            if self._state[column] == FREE and (
                best < 0 or self._touches[column] > self._touches[best]
            ):
                best = column
        return best

    def _still_free(self, check: int, first: int) -> list[int]:
        columns = self._check_columns[self._check_starts[check] : self._check_starts[check + 1]]
        return [first, *[c for c in columns if self._state[c] == FREE and c != first]]

    def _violated(self, check: int) -> int:
        """The clause of an odd check without a free column."""
        log = self._log
        for place in range(self._check_starts[check], self._check_starts[check + 1]):
            if self._state[self._check_columns[place]] != CHOSEN:
                log.need(self._state[self._check_columns[place]])
        if self._overlap[check] == 1:
            return log.known(self._first_clause + self._entry[check])
        log.write(b"pol")
        self._write_clause(check)
        return log.end_sum()

    def _sum(self) -> int:
        """The weighted clauses and the bound. It needs the overloaded forbidden columns."""
        log, is_first = self._log, True
        log.write(b"pol")
        for odd in range(self._weighed):
            check = self._odd[odd]
            for place in range(self._check_starts[check], self._check_starts[check + 1]):
                column = self._check_columns[place]
                if self._state[column] > FREE and self._load[column] > SCALE:
                    log.need(self._state[column])
            if weight := self._weights[odd]:
                self._write_clause(check)
                for other in range(odd + 1, self._weighed):
                    if self._weights[other] == weight:
                        self._weights[other] = 0
                        self._write_clause(self._odd[other])
                        log.write(b" +")
                log.write_number(weight)
                log.write(b" *" if is_first else b" * +")
                is_first = False
        log.write_number(self._bound)
        log.write(b" +")
        return log.end_sum()

    def _write_clause(self, check: int) -> int:
        """Not just these columns: their odd number is rounded up in the check's equality."""
        log = self._log
        if self._overlap[check] == 1:
            return log.write_number(self._first_clause + self._entry[check])
        log.write_number(self._check_ids[check])
        for place in range(self._check_starts[check], self._check_starts[check + 1]):
            if self._state[self._check_columns[place]] == CHOSEN:
                log.write_literal(self._check_columns[place] + 1)
                log.write(b" w")
        log.write(b" 2 d 2 *")
        log.write_number(self._check_ids[check] + 1)
        return log.write(b" +")
