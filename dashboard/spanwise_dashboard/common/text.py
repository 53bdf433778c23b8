"""The one place where text reaches the page. A user's text is never Markdown or HTML."""

import re
from collections.abc import Mapping, Sequence
from html import escape

import pandas as pd
import streamlit as st

from spanwise.language import tr


class Html(str):
    """Markup built here from escaped text. Anything else is escaped on its way in."""


def literal(text: str) -> str:
    """For Streamlit's labels and messages, which render Markdown.

    Escapes do not stop links and emoji being made of `http://x` and `:x:`. A word joiner does.
    A comma is no markup and is left alone, since a screen reader speaks a label's backslashes.
    """
    unlinked = re.sub(r"(?<=\S)(?=[:@]\S)|(?<=www)(?=\.)", "\u2060", text)
    return re.sub(r"([!-+\-./:-@\[-`{-~])", r"\\\1", unlinked).replace("\n", "  \n")


def markup(*parts: object) -> Html:
    """Joins the parts, escaping all but `Html`. Missing values are left out."""
    return Html(
        "".join(p if isinstance(p, Html) else "" if pd.isna(p) else escape(str(p)) for p in parts)
    )


def tag(name: str, *content: object, **attributes: str) -> Html:
    """`class_` stands for `class`."""
    pairs = "".join(f' {key.rstrip("_")}="{escape(value)}"' for key, value in attributes.items())
    return Html(f"<{name}{pairs}>{markup(*content)}</{name}>")


def quiet(*content: object) -> Html:
    return tag("div", *content, class_="sw-quiet")


def lead(sentence: str) -> None:
    """The answer that a page opens with."""
    st.html(tag("p", sentence, class_="sw-lead"))


def table(
    columns: Mapping[str, Sequence[object] | pd.Series],
    numbers: Sequence[str] = (),
    name: str = "",
    stacked: bool = False,
) -> None:
    """Wraps its text and holds real links, which Streamlit's own grid does not.

    On a phone, each row of a `stacked` table becomes a card.
    """

    def row(cell: str, values: Sequence[object]) -> Html:
        cells = (
            tag(
                cell,
                value,
                class_="sw-number" * (title in numbers),
                **{"data-title": title} if stacked else {},
            )
            for title, value in zip(columns, values, strict=True)
        )
        return tag("tr", *cells)

    body = tag("tbody", *(row("td", values) for values in zip(*columns.values(), strict=True)))
    whole = tag(
        "table",
        tag("thead", row("th", list(columns))),
        body,
        class_="sw-table" + " sw-stacked" * stacked,
        **{"aria-label": name},
    )
    st.html(tag("div", whole, class_="sw-scroll"))


def figures(values: pd.Series, form: str) -> pd.Series:
    return values.map(lambda value: "–" if pd.isna(value) else format(value, form))


def dates(values: pd.Series, precisions: pd.Series) -> list[str]:
    """Each only as precise as it was given."""
    forms = {"year": "%Y", "month": "%Y-%m", "assumed": "%Y (" + tr("assumed") + ")"}
    return [
        tr("undated") if pd.isna(date) else date.strftime(forms.get(precision, "%Y-%m-%d"))
        for date, precision in zip(values, precisions, strict=True)
    ]


def cards(entries: Sequence[tuple[str, str, str]]) -> None:
    """A row of figures, each with its label and a note."""
    columns = st.container(key=f"cards {entries[0][0]}").columns(len(entries), border=True)
    for column, (label, value, note) in zip(columns, entries, strict=True):
        column.metric(label, literal(value))
        column.html(quiet(note))
