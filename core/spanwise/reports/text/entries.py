"""What an entry did, in words: for the history, and for its bridge's page."""

from typing import Any

from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.planning.actions import shown_action
from spanwise.planning.settings import Settings
from spanwise.store.entries import CORRECTION, DETAILS, INSPECTION, STRUCK, WORK, Entry
from spanwise.wording import money

# The columns that can be entered: those of one inspection, and those of the bridge.
FINDINGS = {
    "inspection_date": translatable("Date"),
    "rating": translatable("Rating"),
    "superstructure_rating": translatable("Superstructure"),
    "substructure_rating": translatable("Substructure"),
    "culvert_rating": translatable("Culvert"),
    "bearings_rating": translatable("Bearings"),
    "damage_count": translatable("Defects"),
    "damage_area_m2": translatable("Damaged area"),
    "status": translatable("Status"),
    "load_limit_t": translatable("Load limit (t)"),
    "planned_work": translatable("Planned work"),
}
FACTS = {
    "name": translatable("Name"),
    "owner": translatable("Owner"),
    "region": translatable("Region"),
    "year_built": translatable("Year built"),
    "year_renewed": translatable("Year of deck renewal"),
    "deck_area_m2": translatable("Deck area"),
    "traffic": translatable("Vehicles a day"),
    "heavy_traffic": translatable("Heavy vehicles a day"),
    "detour_km": translatable("Detour"),
    "latitude": translatable("Latitude (°)"),
    "longitude": translatable("Longitude (°)"),
    "scour_code": translatable("Scour code (NBI item 113)"),
}
TITLES = FINDINGS | FACTS
METRIC_UNITS = {"damage_area_m2": "m²", "deck_area_m2": "m²", "detour_km": "km"}
_STATUSES = {
    "open": translatable("open to traffic"),
    "posted": translatable("load posted"),
    "posting recommended": translatable("posting recommended"),
    "temporarily shored": translatable("temporarily shored"),
    "temporary structure": translatable("temporary structure"),
    "not yet open": translatable("not yet open"),
    "closed": translatable("closed"),
    "removed": translatable("removed"),
}


def status_text(status: str) -> str:
    """An owner's own word stays as it is."""
    return tr(_STATUSES[status]) if status in _STATUSES else status


def value_text(name: str, value: Any, settings: Settings) -> str:
    if value is None:
        return tr("empty")
    if isinstance(value, str):
        return status_text(value) if name == "status" else value
    if name in METRIC_UNITS:
        unit, factor = settings.shown_units.converted(METRIC_UNITS[name])
        return f"{value * factor:,.6g} {unit}"
    return f"{value:.10g}"


def described(entry: Entry, settings: Settings) -> str:
    """Without its bridge."""

    def cell(name: str) -> str:
        new = value_text(name, entry.cells[name], settings)
        old = f"{value_text(name, entry.was[name], settings)} → " if name in entry.was else ""
        return f"{tr(TITLES[name])} {old}{new}"

    cells = tr(", ").join(cell(name) for name in entry.cells if name in TITLES)
    date = entry.on_date or tr("undated")
    if entry.kind == WORK:
        text = tr(
            "Work done on {date}: {action}", date=date, action=shown_action(entry.cells["action"])
        )
        if (cost := entry.cells["cost"]) is not None:
            text += tr(", ") + money(cost, settings.currency)
    elif entry.kind in _TEMPLATES:
        text = tr(_TEMPLATES[entry.kind], date=date, cells=cells)
    else:
        text = tr("Photograph {name}", name=entry.photograph) if entry.photograph else tr("Note")
    if entry.span_id:
        text = tr("{text} ({note})", text=text, note=tr("span {span}", span=entry.span_id))
    return tr("{text}. “{note}”", text=text, note=entry.note) if entry.note else text


_TEMPLATES = {
    CORRECTION: translatable("Corrected the inspection of {date}: {cells}"),
    DETAILS: translatable("Corrected the details: {cells}"),
    STRUCK: translatable("Struck out the inspection of {date}"),
    INSPECTION: translatable("Entered an inspection of {date}: {cells}"),
}
