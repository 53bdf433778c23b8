"""Download buttons. A file is only made when its button is pressed."""

import mimetypes
from collections.abc import Callable, Sequence
from contextvars import copy_context

import streamlit as st

from spanwise.language import tr
from spanwise.reports.tables import Sheet, csv_bytes, xlsx_bytes

_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "geojson": "application/geo+json",
}


def download_button(
    label: str, name: str, content: Callable[[], bytes], primary: bool = False, key: str = ""
) -> None:
    context = copy_context()  # the language and the user, since the file is made in another thread

    def make() -> bytes:
        return context.copy().run(content)

    st.download_button(
        label,
        make,
        name,
        _TYPES.get(name.rpartition(".")[2]) or mimetypes.guess_type(name)[0],
        key=f"download {key or name}",
        on_click="ignore",
        type="primary" if primary else "secondary",
        icon=":material/download:",
    )


def download_buttons(
    label: str, stem: str, sheets: Callable[[], Sequence[Sheet]], primary: bool = False
) -> None:
    """The workbook, and its first sheet as CSV."""
    xlsx, csv = (tr("{label} {kind}", label=label, kind=kind) for kind in ("XLSX", "CSV"))
    with st.container(horizontal=True, width="content"):
        download_button(xlsx, f"{stem}.xlsx", lambda: xlsx_bytes(*sheets()), primary)
        download_button(csv, f"{stem}.csv", lambda: csv_bytes(sheets()[0].table))
