"""The list in order. Its rows are only put together when they are asked for."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from spanwise.arrays import IntArray
from spanwise.network.records import rows_of
from spanwise.planning.ranking import reasons
from spanwise.planning.ranking.order import Order
from spanwise.planning.ranking.scores import Scores
from spanwise.reports.ranking import COLUMNS
from spanwise.results.ranking import Ranking
from spanwise.threads import side_by_side
from spanwise.workflows.plan.scoring import Scored

_BY_ORDER = ("rank", "ties", "rank_low", "rank_high", "worst_first_rank")
Places = IntArray | Sequence[int]  # in the list, from 0


class Priorities:
    """A ranking, with the working that pages and reports draw on.

    `about` has its terms and no rows. `ranking`, `detail` and `scores` have every row, and take
    seconds on a nation's bridges, so a page asks for `columns`, or for the `rows` that it shows.
    """

    def __init__(self, about: Ranking, scored: Scored, order: Order) -> None:
        self.about, self.order, self.merits = about, order, scored.merits
        self.case, self.by_id, self._multiples = scored.merits.case, scored.table, scored.multiples
        self._columns: dict[str, pd.Series] = {}

    def __len__(self) -> int:
        return len(self.order.rows)

    @property
    def key(self) -> tuple[Hashable, ...]:
        """Names it among the results of one snapshot."""
        return self.about.as_of, self.about.horizon, self.about.scope

    @cached_property
    def places(self) -> IntArray:
        """In the list, of each row of `by_id`. It is -1 for a bridge that is not listed."""
        places = np.full(len(self.by_id), -1)
        places[self.order.rows] = np.arange(len(self))
        return places

    def place(self, bridge_id: str) -> int | None:
        found = self.places[rows_of(self.by_id.index, [bridge_id])]
        return int(found[0]) if len(found) and found[0] >= 0 else None

    def unordered(self, *names: str) -> pd.DataFrame:
        """Of the listed bridges, by id. Enough for a count or a sum, and quicker than `columns`."""
        table = self.by_id[list(names)]
        return table if len(self) == len(table) else table[self.places >= 0]

    def columns(self, *names: str) -> pd.DataFrame:
        """Of every listed bridge, in order."""
        if missing := [name for name in names if name not in self._columns]:
            self._columns |= self._cells(np.arange(len(self)), missing, self._columns)
        return pd.DataFrame({name: self._columns[name] for name in names}, copy=False)

    def rows(self, places: Places, *names: str) -> pd.DataFrame:
        """These rows of `detail`, or only some columns of them."""
        at, wanted = np.asarray(places, int), ["bridge_id", *(names or self._names)]
        worded = self._columns.get("reason") if "reason" in wanted else None
        known = {} if worded is None else {"reason": worded.take(at).reset_index(drop=True)}
        own = self._cells(at, wanted, known)
        table = {name: own[name] for name in names or self._names}
        return pd.DataFrame(table, copy=False).set_axis(pd.Index(own["bridge_id"]))

    def listed(self, places: Places) -> Ranking:
        """With only these rows."""
        return replace(self.about, table=self.rows(places, *COLUMNS).reset_index(drop=True))

    @cached_property
    def ranking(self) -> Ranking:
        return replace(self.about, table=self.columns(*COLUMNS))

    @cached_property
    def detail(self) -> pd.DataFrame:
        """Every column, indexed by bridge_id and in order of rank."""
        return self.columns("bridge_id", *self._names).set_index("bridge_id")

    @cached_property
    def scores(self) -> Scores:
        """Of the whole network."""
        return Scores(self.case)

    @property
    def _names(self) -> list[str]:
        return [*self.by_id.columns, *_BY_ORDER, "reason"]

    def _cells(
        self, places: IntArray, names: Iterable[str], known: dict[str, pd.Series]
    ) -> dict[str, pd.Series]:
        rows, wanted = self.order.rows[places], set(names)
        if "reason" in (wanted := wanted - known.keys()):
            wanted |= set(reasons.NEEDED) - known.keys()

        def taken(name: str) -> pd.Series:
            cells = self.by_id.index if name == "bridge_id" else self.by_id[name]
            return pd.Series(cells.array.take(rows), name=name, copy=False)

        own = sorted(wanted - {*_BY_ORDER, "reason"})
        found = known | dict(zip(own, side_by_side(taken, own, len(rows)), strict=True))
        if wanted & set(_BY_ORDER[1:]):
            found |= dict(self.order.table(self._multiples, places).items())
        found["rank"] = pd.Series(places + 1)
        if "reason" in wanted:
            facts = pd.DataFrame({name: found[name] for name in reasons.NEEDED}, copy=False)
            found["reason"] = reasons.reasons(facts, self.case, rows)
        return found
