"""The tables of the Bridge page."""

import math

import pandas as pd
import streamlit as st

from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.results.ranking import Ranking
from spanwise.units import Units
from spanwise.wording import capitalised, money, odds, percent, sentences
from spanwise.workflows.forecasts.forecasting import OUTLOOK_YEARS
from spanwise.workflows.plan.bridge import BridgeRecord
from spanwise.workflows.terms.files import COMPONENTS
from spanwise.workflows.terms.priorities import SCREENING, shown_action
from spanwise_dashboard.common.chips import grade_chip, project
from spanwise_dashboard.common.text import dates, figures, literal, table

_DAMAGE = {
    "annual_p_slight": translatable("Slight or worse"),
    "annual_p_moderate": translatable("Moderate or worse"),
    "annual_p_extensive": translatable("Extensive or worse"),
    "annual_p_complete": translatable("Complete damage"),
}


def description(record: BridgeRecord, units: Units) -> str:
    row = record.row

    def given(name: str, template: str) -> str | None:
        return template.format(n=row[name]) if pd.notna(row[name]) else None

    area, detour = units.area_text(row["area_m2"]), units.distance_text(row["detour_km"])
    facts = [
        row.name if pd.notna(row["name"]) else None,
        row["region"],
        row["owner"] if row["owner"] != row["region"] else None,
        given("year_built", tr("built {n:.0f}")),
        tr("replaced {year}", year=record.replaced) if record.replaced else None,
        tr("{text} ({note})", text=area, note=tr("assumed")) if row["area_assumed"] else area,
        given("traffic", tr("{n:,.0f} vehicles a day")),
        given("detour_km", tr("{distance} detour", distance=detour)),
    ]
    return " · ".join(str(fact) for fact in facts if pd.notna(fact))


def years_text(years: float) -> str:
    if math.isnan(years):
        return tr("over {n}", n=OUTLOOK_YEARS)
    return f"{years:.0f}" if years else tr("now")


def options_table(record: BridgeRecord, currency: str) -> None:
    options = record.options
    numbers = {
        tr("Cost"): [money(cost, currency) for cost in options["cost"]],
        tr("Loss avoided"): [money(loss, currency) for loss in options["loss_avoided"]],
        tr("Return"): figures(options["ratio"], ",.2f"),
    }
    table(
        {tr("Option"): [project(action) for action in options["action"]], **numbers},
        list(numbers),
        name=tr("Actions"),
    )


def tracks_table(record: BridgeRecord, ranking: Ranking) -> None:
    tracks = [track for track in record.tracks if track.model]
    ends = [track.forecast.iloc[ranking.horizon] for track in tracks]
    units = ranking.settings.shown_units
    numbers = {
        units.area_title: [f"{units.area(track.area_m2):,.0f}" for track in tracks],
        tr("Poor by {year}", year=ranking.as_of + ranking.horizon): [
            percent(end["p_poor"]) for end in ends
        ],
        tr("95% interval"): [
            tr("rated poor")
            if end["p_poor_low"] == 1
            else f"{end['p_poor_low']:.0%}–{end['p_poor_high']:.0%}"
            for end in ends
        ],
        tr("Years until poor"): [years_text(track.years_until_poor) for track in tracks],
    }
    columns = {
        tr("Part"): [track.label for track in tracks],
        tr("Rating"): [grade_chip(t.rating(ranking.scale), ranking.scale) for t in tracks],
        **numbers,
        tr("Model"): [tr(track.model) for track in tracks],
    }
    if tracks:
        table(columns, list(numbers), name=tr("Forecast of each part"))


def assessments_table(record: BridgeRecord) -> None:
    row, found = record.row, record.assessments
    used = tr(
        "The score uses {structural} a year for structural failure ({structural_basis}) and "
        "{seismic} a year for earthquakes ({seismic_basis}).",
        structural=odds(row["structural_pf_used"]),
        structural_basis=tr(row["structural_basis"]),
        seismic=odds(row["seismic_pf_used"]),
        seismic_basis=tr(row["seismic_basis"]),
    )
    st.write(sentences("" if len(found) else tr("None imported."), used))
    numbers = {
        "β": figures(found["beta"], ".2f"),
        tr("Period of β (years)"): figures(found["beta_period_years"], "g"),
        tr("Seismic failure (a year)"): figures(found["seismic_annual_pf"], ".2g"),
        tr("Capacity ÷ demand"): figures(found["seismic_capacity_ratio"], ".2f"),
    }
    if len(found):
        when = dates(found["assessed_date"], found["date_precision"])
        table(
            {
                tr("Date"): when,
                tr("Limit state"): found["limit_state"],
                **numbers,
                tr("Source"): found["source"],
            },
            list(numbers),
            tr("Assessments"),
        )


def screening_table(row: pd.Series) -> None:
    if pd.isna(row["hazard"]):
        return
    text = sentences(
        tr(
            "Seismic screening, not a study: Hazus class {kind} under the hazard curve {source}.",
            kind=row["hazus_class"],
            source=row["hazard"],
        ),
        tr("The class is partly assumed.") if row["class_assumed"] else "",
        "" if row["seismic_basis"] == SCREENING else tr("The score uses the study instead."),
    )
    st.write(literal(text))
    chances = {tr(title): [odds(row[name])] for name, title in _DAMAGE.items()}
    chances[tr("Repairs, as a share of replacement")] = [f"{row['annual_damage_ratio']:.3%}"]
    table({tr("Damage"): [tr("in a year")], **chances}, list(chances), name=tr("Screening"))


def records_tables(record: BridgeRecord, ranking: Ranking) -> None:
    rows = record.inspections.sort_values("inspection_date", ascending=False, kind="stable")
    columns = {
        tr("Date"): dates(rows["inspection_date"], rows["date_precision"]),
        tr("Span"): rows["span_id"],
    }
    for part in ("", *COMPONENTS):
        if (grades := rows[f"{part}_rating" if part else "rating"]).notna().any():
            columns[capitalised(tr(part or ranking.subject))] = [
                grade_chip(g, ranking.scale) for g in grades
            ]
    units = ranking.settings.shown_units
    damage = {
        tr("Defects"): rows["damage_count"],
        tr("{what} ({unit})", what=tr("Damaged area"), unit=units.area_unit): units.area(
            rows["damage_area_m2"]
        ),
    }
    columns |= {title: figures(own, ",.6g") for title, own in damage.items() if own.count()}
    if (rows["span_id"] == "").all():
        del columns[tr("Span")]
    with st.expander(tr("Inspections ({n})", n=len(rows))):
        table(columns, list(damage), name=tr("Inspections"))
    if len(works := record.works):
        with st.expander(tr("Recorded work ({n})", n=len(works)), expanded=True):
            done = {
                tr("Date"): dates(works["work_date"], works["date_precision"]),
                tr("Action"): works["action"].map(shown_action),
                tr("Span"): works["span_id"].replace("", tr("all spans")),
                tr("Cost"): [money(cost, ranking.settings.currency) for cost in works["cost"]],
            }
            table(done, [tr("Cost")], name=tr("Recorded work"))
