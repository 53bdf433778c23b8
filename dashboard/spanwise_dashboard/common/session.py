"""What every page shares: the store, the planning period, progress and one-off messages."""

import datetime as dt
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from spanwise.language import LANGUAGES, current_language, set_language, tr
from spanwise.wording import counted
from spanwise.workflows.data.demo import load_demo
from spanwise.workflows.plan import ranking
from spanwise.workflows.plan.priorities import Priorities
from spanwise.workflows.snapshot import Progress, Snapshot, open_store
from spanwise_dashboard import navigation
from spanwise_dashboard.common import memory, networks, scope, sign_in
from spanwise_dashboard.common.text import lead, literal
from spanwise_dashboard.launch import LANGUAGE_VARIABLE

_USUAL_HORIZON = 10
_LARGE = 20_000  # bridges
_LANGUAGE_COOKIE = "spanwise_language"
# For a widget whose value outlives a change of page, a reload and the Back button.
KEPT: dict[str, Any] = {"bind": "query-params", "persist_state": "session"}


def store() -> Path:
    return networks.store()


def choose_language() -> None:
    """A link's comes first, then the last chosen here, the server's --lang and the browser's."""
    spoken = str(st.context.locale).partition("-")[0]
    wishes = st.context.cookies.get(_LANGUAGE_COOKIE), os.environ.get(LANGUAGE_VARIABLE), spoken
    usual = next((code for code in wishes if code in list(LANGUAGES)), "en")
    with st.sidebar:
        st.segmented_control(
            "Language / 言語",
            LANGUAGES.values(),
            default=LANGUAGES[usual],
            required=True,
            key="language",
            **KEPT,
        )
        _set_language()
        # The page's language picks Japanese forms of characters, and a screen reader's voice.
        script = [f'document.documentElement.lang = "{current_language()}"']
        cookies = {memory.COOKIE: memory.browser()}
        if current_language() != usual or st.session_state.get("language chosen"):
            cookies[_LANGUAGE_COOKIE], st.session_state["language chosen"] = (
                current_language(),
                True,
            )
        for name, value in cookies.items():
            script.append(
                f'document.cookie = "{name}={value}; max-age=31536000; samesite=lax; path=/"'
            )
        st.html(
            f"<script>{'; '.join(script)}</script>",
            unsafe_allow_javascript=True,
        )


def apply_language() -> None:
    """Sets the language and the user, and stops the run if that user may not see the store.

    A fragment, a dialog or a callback runs without `app.py`, so it calls this first.
    """
    _set_language()
    if not sign_in.admitted():
        st.stop()


def _set_language() -> None:
    chosen = st.session_state.get("language")
    set_language(next((code for code, name in LANGUAGES.items() if name == chosen), "en"))


def snapshot() -> Snapshot:
    with st.spinner(tr("Opening the store")):
        return open_store(store())


def frame() -> None:
    with st.sidebar:
        networks.picker()
    memory.resume(sign_in.name(), store())
    current = snapshot()
    totals = current.totals
    if totals.bridges:
        with st.sidebar:
            scope.picker(current)
    with st.container():  # always there, so that the page below keeps its place
        if totals.simulated:
            st.info(
                tr(
                    "**Simulated demo network.** None of these bridges exists. Importing your own "
                    "inspections replaces it."
                ),
                icon=":material/science:",
            )
        if totals.bridges:
            scope.banner(current)
        if message := st.session_state.pop("message", None):
            st.success(literal(message), icon=":material/check_circle:")
    if totals.bridges:
        with st.sidebar:
            st.number_input(
                tr("Horizon (years)"), 1, ranking.MAX_HORIZON, _USUAL_HORIZON, key="horizon", **KEPT
            )
            st.number_input(
                tr("As of (year)"),
                1900,
                2200,
                dt.date.today().year,
                key="as_of",
                help=tr("For the ranking. An earlier year uses only what was known by its end."),
                **KEPT,
            )
            st.caption(
                tr(
                    "{bridges}, {inspections}",
                    bridges=counted(totals.bridges, "{n} bridges"),
                    inspections=counted(totals.inspections, "{n} inspections"),
                )
            )


def done(message: str, page: str | None = None) -> None:
    """Redraw after a change to the store, and say what changed."""
    st.session_state["message"] = message
    if page:
        st.switch_page(navigation.script(page))
    st.rerun()


def horizon() -> int:
    return int(st.session_state.get("horizon", _USUAL_HORIZON))


def priorities(current: Snapshot, scoped: bool = True) -> Priorities:
    as_of, where = st.session_state.get("as_of"), scope.chosen() if scoped else []
    with working(tr("Ranking the bridges")) as progress:
        return ranking.priorities(current, horizon(), as_of, 0, progress, where)


def wanted(title: str, bridges: int) -> bool:
    """For a section that takes seconds on a very large network, where it waits to be asked for."""
    return bridges <= _LARGE or st.toggle(title, **memory.held(f"wanted {title}"))


def bridge_url(bridge_id: str) -> str:
    carried = ("horizon", "as_of", "language", "network")
    kept = {key: st.query_params[key] for key in carried if key in st.query_params}
    return f"bridge?{urlencode({'id': bridge_id, **kept, 'where': scope.in_address()}, True)}"


@contextmanager
def working(task: str) -> Iterator[Progress]:
    """A spinner that appears if the work takes a while, with the current step under it."""
    with st.container(), st.spinner(task, show_time=True):
        line = st.empty()

        def report(step: str) -> None:
            line.caption(literal(f"{step}…"))

        try:
            yield report
        finally:
            line.empty()


def filled_snapshot(title: str, needs: str) -> Snapshot:
    """The store. If it is empty, the page says what to bring, offers the demo, and ends."""
    current = snapshot()
    if not current.totals.bridges:
        _invite(title, needs)
        st.stop()
    return current


def _invite(title: str, needs: str) -> None:
    st.title(title)
    lead(needs)
    own, demo = st.columns(2, border=True)
    with own:
        st.subheader(tr("Start with your files"))
        st.write(
            tr(
                "Your own inspection table (CSV, TSV or XLSX), US NBI files or Japanese xROAD "
                "files. A bridge id, a date and a rating are enough. Nothing leaves this machine."
            )
        )
        if st.button(tr("Import your files"), type="primary", icon=":material/upload_file:"):
            st.switch_page(navigation.script("import"))
    with demo:
        st.subheader(tr("Or look around first"))
        st.write(
            tr(
                "A simulated network of 300 multi-span bridges, with ratings, damage counts and "
                "assessments. It makes way as soon as you import inspections of your own."
            )
        )
        if st.button(tr("Load the simulated demo"), icon=":material/science:"):
            with st.spinner(tr("Simulating the network")):
                load_demo(store())
            st.rerun()
