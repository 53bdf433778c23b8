"""Draws the Damage growth page, from top to bottom."""

from contextlib import suppress

import streamlit as st

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.wording import percent
from spanwise.workflows.forecasts import curves, fit_report
from spanwise.workflows.forecasts.damage import damage_growth
from spanwise.workflows.forecasts.fitting import fitted, named_model, network_of, samples_of
from spanwise.workflows.terms.decks import DECK, OURS, PUBLISHED, count_residuals
from spanwise_dashboard import navigation
from spanwise_dashboard.common import session
from spanwise_dashboard.common.charts import theme
from spanwise_dashboard.common.estimates import cautions, parameter_table
from spanwise_dashboard.common.text import lead
from spanwise_dashboard.damage_growth import charts
from spanwise_dashboard.damage_growth.shares import paces_section, shares_section

NEEDS = translatable(
    "This page needs element inspections, or a damage_count column: the defects found on each "
    "span up to each inspection. With counts, a forecast sees trouble before the rating changes."
)
DESCRIPTIONS = {
    OURS: translatable(
        "Fitted to the rises between inspections. Each span has its own gamma-distributed "
        "multiple of λ, learned from its own counts. Defects are counted from its last count."
    ),
    PUBLISHED: translatable(
        "Ninomiya and Kaito: every count is an independent Poisson total, λ is linear in the "
        "covariates, and a forecast ignores the span's own count."
    ),
}

snapshot = session.filled_snapshot(tr("Damage growth"), tr(NEEDS))
st.title(tr("Damage growth"))
with session.working(tr("Fitting the models")) as progress:
    fit = fitted(snapshot, progress=progress)
histories, ours = samples_of(snapshot)[DECK], fit.ours.counts
has_elements = len(snapshot.filed.elements) > 0
if ours is None and (has_elements or damage_growth(snapshot.settled).model):
    shares_section(snapshot, session.horizon())
    paces_section(snapshot)
    st.stop()
if ours is None:
    if len(histories.counted):
        lead(tr("There are too few damage counts to fit their growth."))
        cautions(fit.ours.notes)
    else:
        lead(
            tr(
                "Your data has no damage counts, so forecasts use the model of {name}.",
                name=tr(fit.model.name),
            )
        )
        st.write(tr(NEEDS))
    st.page_link(
        navigation.script("import"),
        label=tr("Import counts, or get the template"),
        icon=":material/upload_file:",
    )
    st.stop()

fits = {OURS: ours}
with suppress(SpanwiseError), session.working(tr("Fitting the published model")):
    if published := named_model(snapshot, "paper").counts:
        fits[PUBLISHED] = published

horizon = session.horizon()
now, then = snapshot.derive_from_history(
    ("damage", horizon),
    lambda: curves.network_damage(fits[OURS], network_of(snapshot).deck, horizon),
    keep=True,
)
lead(
    tr(
        "Inspectors last counted {now:,.0f} defects. If nothing is repaired, expect {then:,.0f} in "
        "{horizon} years.",
        now=now,
        then=then,
        horizon=horizon,
    )
)
cautions(ours.warnings)
left, right = st.columns(2, gap="large")
with left:
    st.subheader(tr("Damage by age"))
    chart = charts.growth(curves.observed_damage(histories), curves.growth_curves(fits, histories))
    theme.show(chart, tr("Counts and fitted damage by age"))
with right:
    st.subheader(tr("New damage between inspections"))
    theme.show(
        charts.growth_rates(curves.growth_rates(fits, histories)), tr("Observed and fitted growth")
    )

st.latex(r"E[N(t)] = \lambda A \left(1 - e^{-\mu t^{\alpha}}\right)")
st.caption(
    tr("N is the number of defects on a deck of area A (m²) at the age of t years."),
    text_alignment="center",
)
for column, (name, counts) in zip(st.columns(2, gap="large"), fits.items(), strict=False):
    with column:
        st.subheader(tr("spanwise (default)") if name == OURS else tr("As published"))
        st.write(tr(DESCRIPTIONS[name]))
        residuals = count_residuals(counts, histories)
        inside = percent(residuals["inside"].mean())
        theme.show(charts.residuals(residuals), tr("Residuals of {name}", name=tr(name)))
        st.caption(
            tr(
                "Residual check: {inside} of counts lie between the dotted lines. If the model is "
                "right, 95% do.",
                inside=inside,
            )
        )
        parameter_table(fit_report.count_report(counts))
if has_elements or damage_growth(snapshot).model:
    st.divider()
    shares_section(snapshot, horizon)
    paces_section(snapshot)
