"""The buttons that give a ranking or a programme as files."""

import streamlit as st

from spanwise.language import tr
from spanwise.reports.ranking import sheets
from spanwise.reports.tables import csv_bytes
from spanwise.reports.workbook import funded_sheet
from spanwise.results.plans import Programme
from spanwise.results.ranking import Ranking
from spanwise.workflows.plan import reporting
from spanwise.workflows.plan.priorities import Priorities
from spanwise_dashboard.common import memory, session
from spanwise_dashboard.common.downloads import download_button


def report_downloads(source: Priorities | Programme) -> None:
    """With the choices last made on the Reports page."""
    store = session.store()
    planned, ranking = (
        (True, source.ranking) if isinstance(source, Programme) else (False, source.about)
    )
    kind = "programme" if planned else "priorities"
    stem = f"{'simulated-' * ranking.simulated}{kind}-{ranking.as_of}"
    choices = (
        *(memory.recall("report title", ""), memory.recall("report owner", "")),
        *(
            memory.recall("report sheets", reporting.USUAL_SHEETS),
            memory.recall("full list", False),
        ),
    )

    def result() -> Ranking | Programme:
        return source if isinstance(source, Programme) else source.ranking

    def first_sheet() -> bytes:
        sheet = funded_sheet(source) if isinstance(source, Programme) else sheets(source.ranking)[0]
        return csv_bytes(sheet.table)

    makers = {
        "PDF": lambda: reporting.report_pdf(store, result(), *choices),
        "XLSX": lambda: reporting.report_workbook(store, result()),
        "CSV": first_sheet,
    }
    with st.container(horizontal=True, width="content"):
        for form, make in makers.items():
            label = tr("{label} {kind}", label=tr("Download"), kind=form)
            download_button(label, f"{stem}.{form.lower()}", make, primary=form == "PDF")
