"""Starting values for three kinds of owner, and where each comes from."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.planning.settings import SPECS, Settings
from spanwise.scales import Scale
from spanwise.wording import listed

US, MUNICIPALITY, EXPRESSWAY = "us", "japan", "japan-expressway"
TITLES = {
    US: translatable("US agency"),
    MUNICIPALITY: translatable("Japanese municipality"),
    EXPRESSWAY: translatable("Japanese expressway"),
}
_JAPAN = Settings(
    preset=MUNICIPALITY,
    currency="¥",
    deck_renewal_per_m2=200_000.0,
    car_minute=49.0,
    truck_minute=102.0,
    car_km=20.0,
    truck_km=46.0,
    assumed_seismic_pf=5e-4,
    seismic_design_year=1997.0,
    inspection_years=5.0,
    inspection_cost=280_000.0,
)
PRESETS = {
    US: Settings(),
    MUNICIPALITY: _JAPAN,
    EXPRESSWAY: replace(_JAPAN, preset=EXPRESSWAY, deck_renewal_per_m2=700_000.0),
}
_BY_SCALE = {"japan4": MUNICIPALITY, "span5": EXPRESSWAY}

_COLLAPSES = translatable("Set to agree with the collapse rates of Cook and Barr (2017)")
_EVERYWHERE = {
    "replace_above": translatable("FHWA prices rehabilitation at 68% of replacement"),
    "beta_floor": translatable("JCSS annual target for minor consequences, where safety is costly"),
    "poor_failure_factor": _COLLAPSES,
    "posted_failure_factor": _COLLAPSES,
    "scour_pf": _COLLAPSES,
}
_IN_JAPAN = dict.fromkeys(
    ("discount_rate", "car_minute", "truck_minute", "car_km", "truck_km"),
    translatable("MLIT cost-benefit manual (2025)"),
)
_SOURCES = {
    US: {
        "deck_renewal_per_m2": translatable(
            "35% of a replacement at $4,570 per m²: FHWA's median of 2017 ($1,825), × 1.95 by its "
            "cost index to 2025, × 1.3 for the items that it leaves out"
        ),
        **dict.fromkeys(
            ("car_minute", "truck_minute", "car_km"),
            translatable("Texas A&M Transportation Institute, road user costs for 2017"),
        ),
    },
    MUNICIPALITY: _IN_JAPAN
    | {
        "deck_renewal_per_m2": translatable(
            "35% of a ¥571,000 replacement: ¥448,000 in MIC's estimating software (about 2011), "
            "× 1.22 by the public works deflator for 2015 to 2023, and rounded up"
        )
    },
    EXPRESSWAY: _IN_JAPAN
    | {
        "deck_renewal_per_m2": translatable(
            "NEXCO's renewal programme: ¥1.76 trillion for 240 km, taken as 10 m wide"
        )
    },
}


def source_of(preset: str, name: str) -> str:
    """Of a preset's value. Empty where it is our assumption."""
    return tr((_EVERYWHERE | _SOURCES[preset]).get(name, ""))


def has_preset_price(settings: Settings) -> bool:
    return settings.replacement_per_m2 == PRESETS[settings.preset].replacement_per_m2


def in_japan(settings: Settings) -> bool:
    return settings.preset in (MUNICIPALITY, EXPRESSWAY)


def resolve_settings(chosen: Mapping[str, Any], scale: Scale | None) -> Settings:
    """The owner's changes over a preset, which follows the rating scale until one is chosen."""
    changes = dict(chosen)
    preset = PRESETS.get(changes.pop("preset", _BY_SCALE.get(scale.name if scale else "", US)))
    if preset is None:
        raise SpanwiseError(tr("The preset must be {names}.", names=listed(list(PRESETS), "or")))
    for name, value in changes.items():
        if name not in SPECS:
            raise SpanwiseError(
                tr('There is no setting "{name}". `spanwise settings` lists them.', name=name)
            )
        try:
            changes[name] = type(getattr(preset, name))(value)
        except (TypeError, ValueError):
            raise SpanwiseError(
                tr('{name} must be a number, not "{value}".', name=name, value=value)
            ) from None
    return replace(preset, **changes)
