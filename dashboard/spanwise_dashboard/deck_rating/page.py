"""Draws the Deck rating page, from top to bottom."""

import math
from typing import Any

import streamlit as st

from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.reports.tables import Sheet
from spanwise.reports.text.condition import interval_sentence
from spanwise.wording import capitalised, counted, listed, percent, sentences
from spanwise.workflows.forecasts import curves, fit_report
from spanwise.workflows.forecasts.fitting import fitted, norms_of, part_model, samples_of
from spanwise.workflows.forecasts.forecasting import OUTLOOK_YEARS, network_outlook
from spanwise.workflows.terms.decks import (
    ASSUMED,
    DECK,
    DENSITY,
    REPEATED,
    SINGLE,
    AgeFit,
    DamageRatingFit,
    TransitionFit,
    fall_checks,
)
from spanwise_dashboard.common import scope, session
from spanwise_dashboard.common.charts import theme
from spanwise_dashboard.common.downloads import download_buttons
from spanwise_dashboard.common.estimates import cautions, parameter_table
from spanwise_dashboard.common.text import lead, table
from spanwise_dashboard.deck_rating import charts
from spanwise_dashboard.deck_rating.shares import shares_section

snapshot = session.filled_snapshot(
    tr("Deck rating"), tr("Bring ratings, and this page shows how they will change.")
)
st.title(tr("Deck rating"))
horizon, where = session.horizon(), scope.chosen()
with session.working(tr("Fitting the models")) as progress:
    fit = fitted(snapshot, progress=progress)
    outlook = network_outlook(snapshot, horizon, where=where)
scale, spans = snapshot.scale, outlook.spans
samples, subject = samples_of(snapshot), norms_of(snapshot)["subject"]
end_year = int(outlook.mix.index[horizon])


def network_section() -> None:
    used = fit_report.spans_by_model(snapshot)
    lead(
        tr(
            translatable(
                "If nothing is repaired, the share of poor decks goes from "
                "{now} today to {then} in {year}."
            )
            if subject == DECK
            else translatable(
                "If nothing is repaired, the share of poor bridges goes from "
                "{now} today to {then} in {year}."
            ),
            now=percent(outlook.poor_share.iloc[0]),
            then=percent(outlook.poor_share[end_year]),
            year=end_year,
        )
    )
    models = listed([f"**{tr(name)}** ({counted(n, '{n} spans')})" for name, n in used.items()])
    interval = interval_sentence(outlook.poor_low[end_year], outlook.poor_high[end_year], end_year)
    chosen = tr("Forecast by {models}, chosen by what the data holds.", models=models)
    st.markdown(sentences(interval, chosen))
    cautions(fit.model.warnings)
    if outlook.sampled:
        st.caption(
            tr(
                "These shares, the charts and the list are of a fixed random sample of {spans}. "
                "The download has every span.",
                spans=counted(len(spans), "{n} spans"),
            )
        )
    left, right = st.columns(2, gap="large")
    with left:
        st.subheader(tr("The next {outlook_years} years", outlook_years=OUTLOOK_YEARS))
        theme.show(charts.outlook_mix(outlook, scale), tr("Condition mix by year"))
        st.caption(
            tr(
                "Dotted lines hold the 90% interval of the poor share. From ten years after an "
                "inspection, the years in each low grade are capped, since repairs make them look "
                "longer than they are."
            )
        )
    with right:
        st.subheader(tr("Today's order against the future's"))
        theme.show(charts.rank_reversal(spans, end_year), tr("Rank reversal"))
        st.caption(
            tr(
                "Spans that enter the worst tenth by {end_year}: {overtakes:,}. Those in the same "
                "condition today share a place, and only a forecast tells them apart.",
                end_year=end_year,
                overtakes=spans.overtakes.sum(),
            )
        )
    with st.expander(tr("Years until poor, for each span")):
        titles: dict[str, Any] = {
            "bridge_id": tr("Bridge"),
            "span_id": tr("Span"),
            "rating": tr("Rating"),
            "years_until_poor": tr("Years until poor is likelier than not"),
            "p_poor": st.column_config.NumberColumn(
                tr("Poor by {end_year}", end_year=end_year), format="percent"
            ),
        }
        st.dataframe(
            outlook.soonest,
            hide_index=True,
            column_config=titles,
            placeholder=tr("over {years}", years=OUTLOOK_YEARS),
            alt=tr("Years until poor"),
        )
        download_buttons(
            tr("Download"),
            "years-until-poor",
            lambda: [Sheet(tr("Spans"), network_outlook(snapshot, horizon, True, where).soonest)],
        )


def damage_section(link: DamageRatingFit) -> None:
    st.subheader(tr("Ratings from damage"))
    left, right = st.columns([3, 2], gap="large")
    with left:
        title = tr("Defects per m²") if link.measure.chosen == DENSITY else tr("Defects")
        chart = charts.grade_curves(curves.rating_by_damage(link, samples[DECK]), scale, title)
        theme.show(chart, tr("Fitted and observed ratings by damage"))
        st.caption(tr("Lines are fitted. Dots are the shares observed."))
    with right:
        found = link.measure.correlations
        table(
            {
                tr("Measure of damage"): [
                    tr("{name} (used)", name=tr(name)) if name == link.measure.chosen else tr(name)
                    for name in found
                ],
                tr("Spearman with rating"): [
                    tr("not recorded") if math.isnan(r) else f"{r:.3f}" for r in found.values()
                ],
            },
            [tr("Spearman with rating")],
        )
        st.latex(r"\operatorname{logit} P(\text{rating} \le i) = \beta_{i,0} + \beta_{i,1}\,x")
        st.write(
            tr(
                "A slope for each threshold against one for all: likelihood-ratio p = "
                "{parallel_p_value:.2g}. A span keeps its place among those with the same damage "
                "with a probability of {persistence}.",
                parallel_p_value=link.parallel_p_value,
                persistence=percent(link.persistence),
            )
        )
    parameter_table(fit_report.damage_rating_report(link, scale))


def ratings_section(part: str) -> None:
    model = fit.ours if part == DECK else part_model(snapshot, part)
    histories, fitted_ratings = samples[part], model.ratings
    name = tr(PART_NAMES[part])
    heading = tr("Model: **{name}**.", name=tr(model.ratings_name))
    st.markdown(sentences(heading, tr(EXPLANATIONS[model.ratings_name])))
    if part != DECK:
        cautions(model.warnings)
    if isinstance(fitted_ratings, AgeFit):
        chart = charts.grade_curves(
            curves.rating_by_age(fitted_ratings, histories), scale, tr("Age (years)")
        )
        theme.show(chart, tr("Fitted and observed {name} ratings by age", name=name))
        st.caption(tr("Lines are fitted. Dots are the shares observed."))
    elif isinstance(fitted_ratings, TransitionFit):
        left, right = st.columns(2, gap="large")
        with left:
            theme.show(
                charts.years_in_grade(fitted_ratings.estimates, scale),
                tr("Years in each {name} grade", name=name),
            )
            st.caption(tr("With average covariates. Bars show one standard error."))
        if model.ratings_name == REPEATED:
            with right:
                checks = snapshot.settled.derive_from_history(
                    ("falls", part), lambda: fall_checks(fitted_ratings, histories), keep=True
                )
                theme.show(
                    charts.fall_checks(checks, scale),
                    tr("Residual check of the {name} model", name=name),
                )
                st.caption(tr("Residual check: each dot is one grade and one length of interval."))
        if fitted_ratings.favours_recent:
            st.caption(
                tr("The pace has drifted over the years, so recent inspections count for more.")
            )
    assert isinstance(fitted_ratings, AgeFit | TransitionFit)
    parameter_table(fit_report.rating_report(fitted_ratings, model.ratings_name))


PART_NAMES = {
    DECK: translatable("deck"),
    "bridge": translatable("bridge"),
    "superstructure": translatable("superstructure"),
    "substructure": translatable("substructure"),
    "culvert": translatable("culvert"),
    "bearings": translatable("bearings"),
}
EXPLANATIONS = {
    REPEATED: translatable(
        "Each grade is left at a pace of its own. An effect of 0.1 makes that about 10% "
        "faster, and is kept only if it predicts bridges that it was not fitted to."
    ),
    SINGLE: translatable(
        "A cumulative logit on age, started from each one's own rating. It is the weakest "
        "model, because it takes today's old bridges as the future of the young."
    ),
    ASSUMED: translatable("Nothing here is fitted to your data."),
}

if len(spans):
    network_section()
else:
    lead(
        tr(
            "No deck in service has a rating, so there is nothing to forecast. Import a rating "
            "column."
        )
    )
if fit.ours.damage_rating:
    damage_section(fit.ours.damage_rating)
if len(snapshot.filed.elements):
    shares_section(snapshot)
if parts := [part for part, histories in samples.items() if len(histories.rated)]:
    st.subheader(tr("Ratings without counts") if fit.ours.damage_rating else tr("The model"))
    names = [capitalised(tr(PART_NAMES[subject if part == DECK else part])) for part in parts]
    for tab, part in zip(st.tabs(names), parts, strict=True):
        with tab:
            ratings_section(part)
