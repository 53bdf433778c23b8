"""Draws the Forecast accuracy page, from top to bottom."""

import streamlit as st

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.reports.text import accuracy
from spanwise.wording import counted, percent
from spanwise.workflows.forecasts.fitting import backtest, fitted, norms_of
from spanwise_dashboard import navigation
from spanwise_dashboard.common import session
from spanwise_dashboard.common.charts import theme
from spanwise_dashboard.common.text import figures, lead, literal, table
from spanwise_dashboard.forecast_accuracy import charts
from spanwise_dashboard.forecast_accuracy.ranking_test import ranking_test_section

NEEDS = translatable(
    "With two or more rounds of inspections, this page fits the models on the earlier ones and "
    "shows how well they foretold the later."
)

snapshot = session.filled_snapshot(tr("Forecast accuracy"), tr(NEEDS))
st.title(tr("Forecast accuracy"))
with session.working(tr("Fitting the models")) as progress:
    fit = fitted(snapshot, progress=progress)
if fit.check is None:
    lead(tr("The forecast cannot be tested yet: too few spans were inspected in different years."))
    st.write(tr(NEEDS))
    st.page_link(
        navigation.script("import"),
        label=tr("Import an earlier round"),
        icon=":material/upload_file:",
    )
    st.stop()

answer, norms = st.container(), norms_of(snapshot)
subject, first_year = norms["subject"], int(norms["first year"])
cutoff = st.number_input(
    tr("Fit on inspections up to (year)"),
    first_year,
    fit.check.last_year,
    fit.check.cutoff,
    width=240,
    key=f"cutoff {snapshot.revision}",
)
try:
    with session.working(tr("Fitting on the past and testing on what followed")):
        test = backtest(session.store(), cutoff)
except SpanwiseError as error:
    st.warning(literal(str(error)))
    st.stop()
with answer:
    lead(accuracy.headline(test, subject))
    st.write(accuracy.verdict(test))
    if fit.model is not fit.ours:
        st.warning(str(fit.model.notes[0]))
    if test.ratings and test.model != fit.ours.name:
        st.info(
            tr(
                "The data up to {cutoff} allowed only the model of **{model}**, so that is what is "
                "tested here. Your forecasts use **{name}**, on all the data.",
                cutoff=test.cutoff,
                model=tr(test.model),
                name=tr(fit.ours.name),
            )
        )

if test.ratings:
    scores = accuracy.rating_scores(test)
    left, right = st.columns(2, gap="large")
    with left:
        st.subheader(
            tr(
                translatable("Newly poor bridges")
                if subject == "bridge"
                else translatable("Newly poor decks")
            )
        )
        predicted = dict(zip(scores["model"], scores["newly_poor_predicted"], strict=True))
        chart = charts.predicted_against_observed(
            predicted,
            test.newly_poor,
            tr("Became poor by {last_year}", last_year=test.last_year),
            (test.ratings[0].newly_poor_low, test.ratings[0].newly_poor_high),
        )
        theme.show(chart, tr("Predicted and observed newly poor"))
    with right:
        st.subheader(tr("Calibration"))
        theme.show(charts.calibration(test), tr("Predicted chance against observed share"))
    numbers = {
        tr("Error (RPS)"): figures(scores["rps"], ".4f"),
        tr("Newly poor, predicted"): figures(scores["newly_poor_predicted"], ",.0f"),
        tr("90% interval"): [
            f"{score.newly_poor_low:,.0f}–{score.newly_poor_high:,.0f}" for score in test.ratings
        ],
        tr("Observed"): figures(scores["newly_poor_observed"], ","),
        tr("Caught by the top tenth"): [
            f"{caught:.0f} ({percent(caught / test.newly_poor)})" if test.newly_poor else "–"
            for caught in scores["caught_in_top_tenth"]
        ],
    }
    table({tr("Method"): scores["model"].map(tr), **numbers}, list(numbers), name=tr("Scores"))
    st.caption(
        tr(
            "RPS, the ranked probability score, sums the squared errors of the cumulative grade "
            "probabilities: lower is better. Each span is tested on its last inspection. The top "
            'tenth is of those not yet poor; under "nothing changes" it is worst-first. Left out '
            "because their rating improved: {spans}, of which {poor_then_improved:,} had become "
            "poor first. Repairs hide such failures, so a good forecast for doing nothing lies "
            "somewhat above what was observed.",
            spans=counted(test.improved, "{n} spans"),
            poor_then_improved=test.poor_then_improved,
        )
    )
    ranking_test_section(test.cutoff, norms["spans"])

if test.counts:
    st.subheader(tr("Damage counts"))
    scores = accuracy.count_scores(test)
    numbers = {
        tr("Error (Poisson deviance per span)"): figures(scores["poisson_deviance"], ".3f"),
        tr("New defects, predicted"): figures(scores["new_defects_predicted"], ",.0f"),
        tr("Observed"): figures(scores["new_defects_observed"], ","),
    }
    if not test.ratings:
        predicted = dict(zip(scores["model"], scores["new_defects_predicted"], strict=True))
        theme.show(
            charts.predicted_against_observed(predicted, test.new_defects, tr("New defects")),
            tr("Predicted and observed new defects"),
        )
    table(
        {tr("Method"): scores["model"].map(tr), **numbers}, list(numbers), name=tr("Count scores")
    )
    st.caption(
        tr(
            "On {spans} with no repair in between. Lower is better.",
            spans=counted(test.counted_spans, "{n} spans"),
        )
    )
