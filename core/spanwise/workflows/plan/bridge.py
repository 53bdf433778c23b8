"""Everything about one bridge: its record, its forecast, and what each option would be worth."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from spanwise.deck.forecast import Forecast, Forecaster, interval
from spanwise.deck.histories import Histories
from spanwise.deck.models import DeckModel
from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.network.spans import DECK, Network, rating_column
from spanwise.network.works import works_done
from spanwise.planning.actions import REPLACEMENT
from spanwise.planning.appraisal import Appraisal
from spanwise.planning.case import Case
from spanwise.planning.needs import Needs
from spanwise.scales import Scale
from spanwise.workflows.forecasts.fitting import known_until, part_model, part_of_network
from spanwise.workflows.forecasts.forecasting import (
    OUTLOOK_YEARS,
    latest_grades,
    seeded,
    years_until_poor,
)
from spanwise.workflows.plan.priorities import Priorities
from spanwise.workflows.snapshot import Snapshot

_DRAWS = 200


@dataclass(frozen=True)
class Track:
    """One span's deck, or another rated part. Its forecast assumes that nothing is repaired."""

    label: str
    model: str
    area_m2: float
    grade: float
    years_until_poor: float
    history: pd.DataFrame  # time, grade and count of each inspection, and on an index its value
    forecast: pd.DataFrame  # by year: p_poor and count, each with its low and high
    grades: pd.DataFrame  # by year: the probability of each grade

    def rating(self, scale: Scale) -> str | None:
        """As it stands now: on an index the last number, unless work has changed the grade."""
        if np.isnan(self.grade):
            return None
        last = self.history.tail(1)
        same = "value" in last and (last["grade"] == self.grade).any()
        return scale.shown(self.grade, last["value"].item() if same else np.nan)


@dataclass(frozen=True)
class BridgeRecord:
    row: pd.Series  # of the ranking's detail
    tracks: list[Track]  # the one most at risk first
    options: pd.DataFrame  # action, cost, loss_avoided, ratio
    inspections: pd.DataFrame
    assessments: pd.DataFrame
    works: pd.DataFrame
    replaced: int | None  # the year, where recorded work replaced it after the year built


def listed_id(priorities: Priorities, bridge_id: str) -> str:
    """A border bridge may be listed under its other owner's id."""
    if not bridge_id or priorities.place(bridge_id) is not None:
        return bridge_id
    twins = priorities.unordered("twin")
    return next(iter(twins.index[twins["twin"] == bridge_id]), bridge_id)


def bridge_record(snapshot: Snapshot, priorities: Priorities, bridge_id: str) -> BridgeRecord:
    ranking, place = priorities.about, priorities.place(bridge_id)
    if place is None:
        raise SpanwiseError(tr('There is no bridge "{id}" in this store.', id=bridge_id))
    records = snapshot.records_of([bridge_id])
    network = part_of_network(snapshot, records, ranking.as_of)
    years = ranking.as_of + np.arange(max(OUTLOOK_YEARS, ranking.horizon) + 1)
    tracks = []
    for part, histories in network.parts.items():
        spans = network.spans[network.present(part)]
        own = histories.take(np.isin(histories.span, spans.index))
        own = replace(own, spans=len(spans), span=np.searchsorted(spans.index, own.span))
        name = tr(network.subject if part == DECK else part)
        labels = [
            tr("{part}, span {span}", part=name, span=span) if span else name
            for span in spans["span_id"]
        ]
        if len(own):
            found = _tracks(part_model(snapshot, part, ranking.as_of), own, labels, years)
            if network.scale.bands:
                found = _with_values(found, network, part, spans.index[own.span[own.latest]])
            tracks += sorted(
                found, key=lambda t: -t.forecast["p_poor"].fillna(0).iloc[ranking.horizon]
            )
    row, done = (
        priorities.rows([place]).iloc[0],
        works_done(records.works, known_until(ranking.as_of)),
    )
    new = done.loc[(done["action"] == REPLACEMENT) & (done["span_id"] == ""), "work_date"].dt.year
    return BridgeRecord(
        row,
        tracks,
        _options(priorities.case.take(priorities.order.rows[[place]])),
        records.inspections,
        records.assessments,
        records.works,
        int(new.max()) if len(new) and not new.max() <= row["year_built"] else None,
    )


def _tracks(model: DeckModel, own: Histories, labels: list[str], years: np.ndarray) -> list[Track]:
    forecaster = Forecaster(model, own, years + 0.5)
    central, grade = forecaster.central(), latest_grades(own)
    draws = list(Forecast.poor_of(list(forecaster.draws(_DRAWS, seeded(0)))))
    chances = (central.p_poor, *interval(central.p_poor, draws))
    poor = (grade >= model.scale.poor_index)[:, None]
    columns = {
        name: np.where(poor, 1.0, values)
        for name, values in zip(("p_poor", "p_poor_low", "p_poor_high"), chances, strict=True)
    }
    columns |= {
        "count": central.expected_count,
        "count_low": forecaster.count_quantile(0.025),
        "count_high": forecaster.count_quantile(0.975),
    }
    until = years_until_poor(columns["p_poor"])
    history = pd.DataFrame({"time": own.time, "grade": own.grade, "count": own.count})
    return [
        Track(
            labels[span],
            forecaster.model_names[span],
            own.area_m2[row],
            grade[span],
            until[span],
            history[(own.span == span) & own.observed],
            pd.DataFrame({name: values[span] for name, values in columns.items()}, index=years),
            pd.DataFrame(central.probabilities[span], years, model.scale.grades),
        )
        for row, span in zip(own.latest, own.span[own.latest], strict=True)
    ]


def _with_values(tracks: list[Track], network: Network, part: str, spans: pd.Index) -> list[Track]:
    def valued(track: Track, span: int) -> Track:
        rows = network.rows[network.rows["span"] == span]
        values = pd.to_numeric(rows[rating_column(part)], "coerce").groupby(rows["time"]).last()
        return replace(track, history=track.history.assign(value=track.history["time"].map(values)))

    return list(map(valued, tracks, spans))


def _options(case: Case) -> pd.DataFrame:
    """Of a case of one bridge: its action first, and then the others by their return."""
    appraisal = Appraisal(case)
    needs = Needs(appraisal)
    rows = [
        (option.names[0], option.cost[0], option.benefit(appraisal)[0])
        for option in (needs.action, needs.own, *needs.alternatives())
        if option.any[0]
    ]
    table = pd.DataFrame(rows, columns=["action", "cost", "loss_avoided"]).drop_duplicates("action")
    table["ratio"] = table["loss_avoided"] / table["cost"]
    first = int(needs.action.any[0])
    return pd.concat([table[:first], table[first:].sort_values("ratio", ascending=False)])
