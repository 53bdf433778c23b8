"""The ranking as it leaves spanwise: its columns, and the workbook that explains them."""

import datetime as dt
import os
from importlib.metadata import version

import pandas as pd

from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.planning.risks import RISKS
from spanwise.planning.risks.risk import SCREENING
from spanwise.reports.assumptions import settings_table
from spanwise.reports.readable import readable
from spanwise.reports.tables import Sheet, save
from spanwise.reports.text import accuracy
from spanwise.results.ranking import Ranking

_MONEY, _CHANCE, _TINY = "#,##0", "0.0%", "0.0E+00"
_LOSSES = {f"loss_{kind.column}": (kind.meaning, _MONEY) for kind in RISKS}
# Column -> its meaning, and its number format in a workbook.
COLUMNS: dict[str, tuple[str, str]] = {
    "rank": (translatable("Place in the list."), "0"),
    "bridge_id": (translatable("The bridge."), "@"),
    "name": (translatable("Its name."), "@"),
    "tier": (translatable("safety, committed, ranked, unconfirmed, no data or retired."), "@"),
    "score": (
        translatable("The loss, from all risks, that a new bridge would avoid, over its cost."),
        "0.00",
    ),
    "rating": (
        translatable("The deck's grade alone, in its worst span, after any recorded work."),
        "@",
    ),
    "p_poor": (
        translatable("Chance that the deck alone is poor at the horizon, in its worst span."),
        _CHANCE,
    ),
    "beta": (translatable("Reliability index as assessed. Empty where it is assumed."), "0.00"),
    "seismic_annual_pf": (
        translatable("Seismic failure probability as assessed. Empty without a study."),
        _TINY,
    ),
    "action": (
        translatable("The project that it needs, or its pinned work. + joins treatments."),
        "@",
    ),
    "cost": (translatable("Estimated cost of that action."), _MONEY),
    "reason": (translatable("Why the bridge is here."), "@"),
    "flags": (translatable("Closed, load posted, scour critical, overdue and the like."), "@"),
    "assumed": (translatable("The inputs that were not given, and come from the settings."), "@"),
    "rank_low": (
        translatable("Best rank within the fit's 95% uncertainty, or among its equals."),
        "0",
    ),
    "rank_high": (translatable("The worst such rank."), "0"),
    "worst_first_rank": (
        translatable("Place by the lowest rating alone. Equal ratings share a place."),
        "0",
    ),
    "p_poor_low": (translatable("Lower end of the 95% interval of p_poor."), _CHANCE),
    "p_poor_high": (translatable("Its upper end."), _CHANCE),
    "best_action": (
        translatable("The option with the highest return, which may not be `action`."),
        "@",
    ),
    "best_action_cost": (translatable("Its estimated cost."), _MONEY),
    "loss_avoided": (
        translatable("The discounted expected loss that it avoids over the horizon."),
        _MONEY,
    ),
    **dict(list(_LOSSES.items())[:4]),  # columns keep their places, so later ones follow below
    "worst_span": (translatable("The span that `rating` is of."), "@"),
    "structure_part": (translatable("The worst of the other rated parts."), "@"),
    "structure_rating": (translatable("Its grade."), "@"),
    "p_poor_structure": (
        translatable("Chance that the other part most at risk is poor by then."),
        _CHANCE,
    ),
    "beta_period_years": (translatable("The reference period of beta."), "General"),
    "limit_state": (translatable("What beta is for, where the assessment names it."), "@"),
    "beta_at_horizon": (translatable("The annual β at the horizon, after any decline."), "0.00"),
    "seismic_capacity_ratio": (
        translatable("Seismic capacity over design demand, as assessed."),
        "0.00",
    ),
    "structural_pf_used": (translatable("Annual failure probability in the as-of year."), _TINY),
    "structural_basis": (translatable("Whether its β was assessed or assumed."), "@"),
    "seismic_pf_used": (translatable("Annual seismic failure probability in the score."), _TINY),
    "seismic_basis": (
        translatable("Whether it was assessed, assumed, or found by screening its class."),
        "@",
    ),
    "hazus_class": (translatable("The Hazus class of a bridge that has a hazard curve."), "@"),
    "model": (translatable("The model that forecast the worst span."), "@"),
    "last_inspected": (
        translatable("The latest inspection. A year alone shows as 1 July."),
        "yyyy-mm-dd",
    ),
    "region": (translatable("As imported."), "@"),
    "owner": (translatable("As imported."), "@"),
    "year_built": (translatable("As imported."), "0"),
    "area_m2": (translatable("Deck area of all spans, m²."), "#,##0"),
    "traffic": (translatable("Vehicles a day. Empty where it is assumed."), "#,##0"),
    "lowest_rating": (translatable("The lowest grade of any part."), "@"),
    "lowest_part": (translatable("The part that has it."), "@"),
    "condition": (translatable("good, fair or poor, by that grade."), "@"),
    "p_poor_bridge": (translatable("Chance that any part is poor at the horizon."), _CHANCE),
    "action_return": (
        translatable("The loss that `action` avoids over the horizon, over its cost."),
        "0.00",
    ),
    "poor_after": (translatable("True if `action` leaves a part poor."), "General"),
    **_LOSSES,
    "loss_if_new": (
        translatable("What a new bridge on the site would lose, from all these."),
        _MONEY,
    ),
    "replacement_cost": (translatable("The cost of that new bridge."), _MONEY),
    **{
        f"score_{kind.column}": (
            translatable("This risk's part of the score. The parts add."),
            "0.000",
        )
        for kind in RISKS
    },
    "scour_code": (
        translatable("NBI item 113, as given or as the owner's word for it is taken."),
        "@",
    ),
    "scour_pf_used": (translatable("Annual chance of failure by scour in the score."), _TINY),
    "scour_basis": (
        translatable("Whether its scour was assessed, or is unknown and assumed."),
        "@",
    ),
    "restriction_basis": (
        translatable("Whether the traffic that it turns away is counted or assumed."),
        "@",
    ),
    "own_share": (
        translatable("The owner's share of a border bridge, at which its sums are given."),
        "0%",
    ),
}
_FOR_PEOPLE = (
    *("rank", "bridge_id", "name", "region", "tier", "lowest_rating", "lowest_part", "score"),
    *("action", "cost", "action_return", "reason", "flags", "last_inspected", "year_built"),
    *("area_m2", "traffic", "assumed"),
)
SIMULATED = translatable("Simulated demo network: none of these bridges exists.")
CAUTION = translatable(
    "spanwise supports an engineer's judgement. It replaces no inspection or load rating."
)
SCREENING_NOTE = translatable(
    "Where seismic_basis is screening, the seismic risk comes from the bridge's Hazus class and "
    "its hazard curve, not from a study. Confirm it before designing a retrofit."
)


def save_ranking(ranking: Ranking, path: str | os.PathLike[str]) -> None:
    save(path, *sheets(ranking))


def sheets(ranking: Ranking, selection: str = "") -> list[Sheet]:
    """`selection` describes the filter, where the table is only part of the list."""
    table = ranking.table.assign(data="simulated") if ranking.simulated else ranking.table
    formats = {name: number_format for name, (_, number_format) in COLUMNS.items()}
    meanings = [(name, tr(meaning)) for name, (meaning, _) in COLUMNS.items()]
    about = _about(ranking, selection)
    notes = about.set_axis([tr("Item"), tr("Record")], axis=1)
    return [
        Sheet(tr("Priorities"), table, formats, frozen_columns=2),
        Sheet(tr("About"), about),
        Sheet(tr("Assumptions"), settings_table(ranking.settings)),
        Sheet(tr("Columns"), pd.DataFrame(meanings, columns=["column", "meaning"])),
        readable(tr("Priority list"), table, _FOR_PEOPLE, ranking.settings),
        Sheet(tr("Notes on the list"), notes, for_people=True),
    ]


def _about(ranking: Ranking, selection: str) -> pd.DataFrame:
    scale, test = ranking.scale, ranking.backtest
    rating = tr(
        "Of the {subject}: {scale}, urgent from {grade}",
        subject=tr(ranking.subject),
        scale=scale.description,
        grade=scale.urgent,
    )
    period = tr(
        "Mid-{start} to mid-{end}", start=ranking.as_of, end=ranking.as_of + ranking.horizon
    )
    tested = accuracy.headline(test, ranking.subject) if test else tr("Not tested")
    made = tr("{date} by spanwise {version}", date=dt.date.today(), version=version("spanwise"))
    screened = (ranking.table["seismic_basis"] == SCREENING).any()
    lines = [
        (tr("Data"), tr(SIMULATED) if ranking.simulated else ""),
        (tr("Scope"), ranking.scope.description),
        (tr("Selection"), selection),
        (tr("Period"), period),
        (tr("Rating"), rating),
        (tr("Currency"), ranking.settings.currency),
        (tr("Forecast model"), tr(ranking.model)),
        (tr("Forecast accuracy"), tested),
        (tr("Screening"), tr(SCREENING_NOTE) if screened else ""),
        *((tr("Warning"), warning) for warning in ranking.warnings),
        (tr("Made"), made),
        (tr("Store revision"), ranking.revision),
        (tr("Use"), tr(CAUTION)),
    ]
    return pd.DataFrame([line for line in lines if line[1]], columns=["item", "value"])
