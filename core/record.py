"""A DAG of steps that are known to be valid: what the stages hand to each other."""

from __future__ import annotations

import copy
from collections.abc import (
    ItemsView,
    Iterable,
    Iterator,
    KeysView,
    Mapping,
    MutableMapping,
    ValuesView,
)
from dataclasses import fields, replace
from functools import partial
from itertools import count
from operator import attrgetter
from typing import TYPE_CHECKING, Self

from xortrans.errors import LimitError
from xortrans.limits import MAX_VARIABLE
from xortrans.step import CLAUSE, GIVEN, RUP, Step
from xortrans.table import StepTable, as_table

if TYPE_CHECKING:
    import networkx as nx

    from xortrans.formula import Formula

_fields = attrgetter(*[field.name for field in fields(Step)])


class _StoredStep(Step):
    """A step as users get it: assigning to a field also changes the record that it came from."""

    _record: Record | None = None

    @classmethod
    def at(cls, record: Record, place: int) -> Self:
        step = cls(*_fields(record.table.step(place)))
        step._record = record
        return step

    def __setattr__(self, name: str, value: object) -> None:
        if self._record is not None and self.id in self._record.steps:
            # Read again, since another field may have been changed through another object.
            table = self._record.table
            stored = table.step(table.place(self.id))
            setattr(stored, name, value)
            table.append(stored)
        super().__setattr__(name, value)

    def __reduce__(self) -> tuple[object, ...]:
        """A copy belongs to no record."""
        return _StoredStep, _fields(self)


class StepsById(MutableMapping[int, Step]):
    """A record's table seen as a dict, for users. The stages read the table itself."""

    def __init__(self, record: Record) -> None:
        self._record = record

    @property
    def table(self) -> StepTable:
        return self._record.table

    def __setitem__(self, id: int, step: Step) -> None:
        self.table.append(replace(step, id=id))

    def __delitem__(self, id: int) -> None:
        steps = self.copy()
        del steps[id]
        self._record.steps = steps

    def __or__(self, other: Mapping[int, Step]) -> dict[int, Step]:
        return {**self.copy(), **other}

    def __getitem__(self, id: int) -> Step:
        if id not in self:
            raise KeyError(id)
        return _StoredStep.at(self._record, self.table.place(id))

    def __contains__(self, id: object) -> bool:
        return hasattr(id, "__index__") and self.table.place(id.__index__()) >= 0

    def __len__(self) -> int:
        return len(self.table)

    def __iter__(self) -> Iterator[int]:
        return map(self.table.id, range(len(self)))

    def __reversed__(self) -> Iterator[int]:
        return map(self.table.id, reversed(range(len(self))))

    def __repr__(self) -> str:
        return repr(self.copy())

    def copy(self) -> dict[int, Step]:
        return dict(zip(self, self.values()))

    def keys(self) -> KeysView[int]:
        return dict.fromkeys(self).keys()

    def items(self) -> ItemsView[int, Step]:
        return self.copy().items()

    def values(self) -> _Steps:
        return _Steps(self)


class _Steps(ValuesView[Step]):
    def __init__(self, steps: StepsById) -> None:
        super().__init__(steps)
        self._step = partial(_StoredStep.at, steps._record)

    def __iter__(self) -> Iterator[Step]:
        return map(self._step, range(len(self)))

    def __reversed__(self) -> Iterator[Step]:
        return map(self._step, reversed(range(len(self))))


class Record:
    """The model behind the public `Proof`, which adds steps and checks them."""

    def __init__(self, variables: int, source: str = "") -> None:
        if not 0 <= variables <= MAX_VARIABLE:
            raise LimitError(f"variables are numbered up to {MAX_VARIABLE:,}", source)
        self.variables = variables
        self.source = source
        self.table = StepTable()
        self.kept: list[int] = []
        #: The formula that the record itself states, as FRAT does.
        self.formula: Formula | None = None
        #: Why the record has no conclusion, if a reader found that it has none.
        self.nothing_because = ""
        #: If a reader carried the record on to a contradiction, the derivation before that.
        self.as_logged: Self | None = None
        #: The variables that `def`, `rup` and `rat` steps bring in.
        self.new_variables: set[int] = set()
        self._only_kept = False
        self._last_id = 0

    @property
    def steps(self) -> StepsById:
        """Each step by its id, in the record's order."""
        return StepsById(self)

    @steps.setter
    def steps(self, steps: Mapping[int, Step]) -> None:
        self.table = StepTable(steps.values())

    @property
    def graph(self) -> nx.DiGraph[int]:
        """The inference DAG over step ids: an edge leads from a step to one that uses it."""
        import networkx as nx

        dag: nx.DiGraph[int] = nx.DiGraph()
        dag.add_nodes_from(self.steps)
        for place, id in enumerate(self.steps):
            dag.add_edges_from((other, id) for other in self.table.by(place))
        return dag

    def conclusions(self) -> list[int]:
        """The steps that a translation must reach. A contradiction stands alone."""
        if self._only_kept or self.nothing_because:
            return list(self.kept)
        table = self.table
        named = self.kept + [
            table.id(place)
            for place in table.places_of((CLAUSE, RUP))
            if table.rule(place) is CLAUSE or table.is_contradiction(place)
        ]
        places = map(table.place, named) if named else range(len(table))
        for place in filter(table.is_contradiction, places):
            return [table.id(place)]
        if named:
            return list(dict.fromkeys(named))
        return [table.id(place) for place in table.unused() if table.rule(place) is not GIVEN]

    def free_ids(self) -> Iterator[int]:
        """The ids above those of the steps."""
        return count(self.table.last_id() + 1)

    def trimmed(self) -> Self:
        """The proof without the steps that no conclusion needs."""
        conclusions = self.conclusions()
        return self.with_steps(self.table.trimmed(conclusions), conclusions)

    def with_steps(self, steps: Iterable[Step], kept: Iterable[int]) -> Self:
        """A record like this one, of other steps, that concludes `kept` alone."""
        result = copy.copy(self)
        result.table = as_table(steps)
        result.kept = list(kept)
        result.new_variables = set(self.new_variables)
        result._only_kept = True
        result._last_id = max(self._last_id, result.table.last_id())
        return result


def refutes(record: Record) -> bool:
    """Whether the record concludes a contradiction."""
    table = record.table
    return any(table.is_contradiction(table.place(id)) for id in record.conclusions())
