"""The part of the Settings page that attaches and removes hazard curves."""

import pandas as pd
import streamlit as st

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.wording import listed, sentences
from spanwise.workflows.data import hazards
from spanwise.workflows.snapshot import Snapshot
from spanwise.workflows.terms.files import SourceFile
from spanwise_dashboard.common import session
from spanwise_dashboard.common.charts import theme
from spanwise_dashboard.common.downloads import download_button
from spanwise_dashboard.common.estimates import cautions
from spanwise_dashboard.common.text import literal, markup, quiet, tag
from spanwise_dashboard.settings.charts import attached_curves

_MOST_DRAWN, _MOST_NAMED, _MOST_FILES = 8, 4, 20


def hazard_section(snapshot: Snapshot) -> None:
    st.subheader(tr("Hazard curves for seismic screening"))
    st.write(
        tr(
            "With a hazard curve, a bridge that has no seismic study takes the fragility of its "
            "Hazus class instead of the assumed probability. Its own curve comes first, then its "
            "region's, then the network's."
        )
    )
    if not snapshot.totals.bridges:
        st.caption(tr("Import inspections first."))
        return
    cautions(st.session_state.pop("hazard warnings", ()))
    form, attached = st.columns(2, gap="large")
    with form:
        _attach_form(snapshot)
    with attached:
        if len(curves := snapshot.lists.curves):
            _attached(curves)
        else:
            st.info(tr("No hazard curve is attached, so seismic risk is assumed."))
            if snapshot.totals.simulated and st.button(tr("Attach simulated curves to the demo")):
                _done(hazards.attach_hazard(session.store(), hazards.example_file()))
        example = hazards.example_file()
        download_button(tr("Example file (simulated)"), example.name, lambda: example.data)


def _attach_form(snapshot: Snapshot) -> None:
    with st.form("hazard"):
        upload = st.file_uploader(tr("Curves of Sa(1.0 s)"), ["csv", "tsv", "txt", "xlsx", "json"])
        st.caption(
            literal(
                tr(
                    "Columns intensity_gal and annual_exceedance, with region or bridge_id for "
                    "several curves; or USGS's table with a row for each period. With no region "
                    "or bridge, a curve is for the whole network."
                )
            )
        )
        left, right = st.columns(2)
        regions = hazards.regions_of(snapshot)
        region = left.selectbox(tr("For this region"), regions, None, placeholder=tr("Optional"))
        bridge_id = right.text_input(tr("Or for this bridge id"), placeholder=tr("Optional"))
        ratio = left.number_input(
            tr("Sa(1.0 s) ÷ PGA"),
            0.1,
            5.0,
            None,
            0.1,
            placeholder=tr("Only for curves of PGA"),
            help=tr("Curves of peak ground acceleration are scaled by this ratio for your ground."),
        )
        marks = {"point": "1,234.5", "comma": "1.234,5"}
        decimal = right.selectbox(
            tr("Decimal mark"), marks, None, marks.__getitem__, placeholder=tr("As the file shows")
        )
        amplification = left.number_input(
            tr("Site amplification (ARV)"), 0.3, 5.0, None, 0.1, placeholder=tr("Only for J-SHIS")
        )
        if not st.form_submit_button(tr("Attach the curves"), type="primary"):
            return
        if upload is None:
            st.warning(tr("Choose a file first."))
            return
        try:
            result = hazards.attach_hazard(
                session.store(),
                SourceFile(upload.name, upload.getvalue()),
                region=region,
                bridge_id=bridge_id.strip() or None,
                sa_per_pga=ratio,
                decimal=decimal,
                amplification=amplification,
            )
        except SpanwiseError as error:
            st.error(literal(str(error)))
        else:
            _done(result)


def _done(result: hazards.Attached) -> None:
    st.session_state["hazard warnings"] = result.warnings
    attached = tr("Hazard curves attached: {n:,}.", n=result.curves)
    session.done(sentences(attached, tr("The ranking now uses them.")))


def _attached(curves: pd.DataFrame) -> None:
    names = curves["site"].replace("", tr("Whole network"))
    chart = attached_curves(curves.head(_MOST_DRAWN), names.head(_MOST_DRAWN))
    theme.show(chart, tr("Hazard curves for seismic screening"))
    if len(curves) > _MOST_DRAWN:
        st.caption(tr("The first {n} of {total:,} curves.", n=_MOST_DRAWN, total=len(curves)))
    for source, sites in list(names.groupby(curves["source"], sort=False))[:_MOST_FILES]:
        more = [tr("{n:,} more", n=len(sites) - _MOST_NAMED)] * (len(sites) > _MOST_NAMED)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.html(markup(tag("b", source), quiet(listed([*sites[:_MOST_NAMED], *more]))))
            if st.button(tr("Remove"), key=f"remove hazard {source}"):
                removed = hazards.remove_hazards(session.store(), source=source)
                session.done(tr("Hazard curves removed: {n:,}.", n=removed))
