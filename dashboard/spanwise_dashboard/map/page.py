"""Draws the Map page, from top to bottom."""

import streamlit as st

from spanwise.atlas import Area
from spanwise.language import tr
from spanwise.wording import counted, sentences
from spanwise.workflows.plan.mapping import MapView, features, map_view
from spanwise.workflows.plan.scenarios import programme_years, scenario_names
from spanwise_dashboard import navigation
from spanwise_dashboard.common import session
from spanwise_dashboard.common.downloads import download_button
from spanwise_dashboard.common.filters import filters
from spanwise_dashboard.common.text import lead
from spanwise_dashboard.map import charts

NEEDS = tr(
    "The map needs the columns latitude and longitude, in decimal degrees. NBI and xROAD files "
    "bring their own."
)
COLOURINGS = {
    "priority": tr("Priority"),
    "condition": tr("Condition"),
    "year": tr("Programme year"),
}


def headline(view: MapView) -> str:
    if not view.placed:
        return tr("None of these bridges has a position.") if view.unplaced else ""
    shown = tr(
        "The map shows {bridges}, with {n:,} in the safety tier.",
        bridges=counted(view.placed, "{n} bridges"),
        n=view.safety,
    )
    if not view.hot_spot:
        return shown
    region, most = view.hot_spot
    return sentences(
        shown, tr("No region has more of those than {region}, with {n:,}.", region=region, n=most)
    )


def look_at(area: Area | None) -> None:
    session.apply_language()
    st.session_state["map area"] = area


snapshot = session.filled_snapshot(tr("Map"), NEEDS)
st.title(tr("Map"))
priorities = session.priorities(snapshot)
ranking, lead_place = priorities.about, st.container()
selection = filters(snapshot, priorities)

bar, years = st.container(horizontal=True, vertical_alignment="bottom"), None
colouring = bar.segmented_control(
    tr("Colour by"),
    COLOURINGS,
    format_func=COLOURINGS.__getitem__,
    default="priority",
    required=True,
    key="colour",
    **session.KEPT,
)
if colouring == "year":
    if names := scenario_names(session.store()):
        scenario = bar.selectbox(
            tr("Scenario"), names, len(names) - 1, key="map scenario", width=240
        )
        years = programme_years(session.store(), scenario)
    else:
        st.info(tr("Save a scenario on the Programme page, and its years can be shown here."))
bar.space("stretch")
tiles = bar.toggle(
    tr("Street tiles"),
    key="tiles",
    help=tr("Fetched from OpenStreetMap, which then learns where you are looking."),
)
with bar:
    name = f"{'simulated-' * ranking.simulated}bridges-{ranking.as_of}.geojson"
    download_button(tr("Download GeoJSON"), name, lambda: features(priorities, selection, years))

area = st.session_state.get("map area")
view = map_view(priorities, selection, area, years)
with lead_place:
    lead(headline(view) or tr("No bridge matches these filters."))
if area:
    st.button(
        tr("Show the whole network"), on_click=look_at, args=[None], icon=":material/zoom_out:"
    )
if not view.placed:
    if view.unplaced:
        st.info(NEEDS)
    st.stop()
if len(view.groups):
    st.info(
        tr(
            "Too many to draw singly: the first {n:,} are in colour, and the grey circles count "
            "them all. Click a circle, or use the filters, to see every bridge there.",
            n=len(view.points),
        )
    )

if years is not None:
    layers = charts.by_year(view.points)
elif colouring == "condition":
    layers = charts.by_condition(view.points, ranking.scale)
else:
    layers = charts.by_priority(view.points)
event = st.plotly_chart(
    charts.bridge_map(view, layers, tiles, ranking.settings.shown_units),
    key=f"map {view.frame} {tiles}",
    on_select="rerun",
    selection_mode="points",
    config={"scrollZoom": True, "displaylogo": False},
    alt=tr("Map of the bridges"),
)
if points := event["selection"]["points"]:
    if isinstance(target := charts.clicked(points[0]), str):
        st.switch_page(navigation.script("bridge"), query_params={"id": target})
    look_at(target)
    st.rerun()
lacking = tr("Without a position: {bridges}.", bridges=counted(view.unplaced, "{n} bridges"))
strays = tr(
    "Far from the rest, and outside the frame: {bridges}. Zoom out to see them.",
    bridges=counted(view.beyond, "{n} bridges"),
)
st.caption(
    sentences(
        tr("Click a bridge to open its page. Scroll to zoom, and drag to move."),
        lacking if view.unplaced else "",
        strays if view.beyond else "",
        "" if tiles else tr("Coasts and boundaries: GSHHG and the US Census Bureau."),
    )
)
