"""The values behind a ranking. Every default is a placeholder for the owner's own figure."""

import math
from dataclasses import dataclass, field, fields
from typing import Any

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.scales import Scale
from spanwise.units import METRIC, UNITS, Units
from spanwise.wording import listed, unit_price

REFERENCE_AREA_M2 = 500.0  # the bridge that durations and assumed traffic are stated for


@dataclass(frozen=True)
class Spec:
    """How a setting is shown and checked. Its words go through `tr`. Text has no bounds."""

    group: str
    label: str
    unit: str = ""  # ¤ stands for the currency
    low: float = 0.0
    high: float = math.inf


def _setting(default: Any, *spec: Any) -> Any:
    return field(default=default, metadata={"spec": Spec(*spec)})


_COSTS, _EFFECTS, _USERS = (
    translatable("Costs"),
    translatable("What work achieves"),
    translatable("Road users"),
)
_LOSSES, _SAFETY = translatable("Consequences"), translatable("Safety floors")
_UNKNOWN, _SCREENING = translatable("Where data is missing"), translatable("Screening")
_SCALE, _RECORDS, _MONEY = (
    translatable("Rating scale"),
    translatable("Records"),
    translatable("Programme"),
)
_SHARE, _DAYS = translatable("share of replacement"), translatable("days, for 500 m²")
_OF_COST, _TIMES = translatable("share of cost"), translatable("times")
_VEHICLES = translatable("as vehicles a day")


@dataclass(frozen=True)
class Settings:
    """The defaults are the US preset. `presets` has the others, and the sources."""

    preset: str = "us"
    currency: str = _setting("$", _COSTS, translatable("Currency symbol"))
    deck_renewal_per_m2: float = _setting(
        1600.0, _COSTS, translatable("Deck renewal"), translatable("¤ per m²"), 0.01
    )
    discount_rate: float = _setting(
        0.04, _COSTS, translatable("Discount rate"), translatable("per year"), 0, 0.3
    )
    deck_repair_share: float = _setting(
        0.10, _COSTS, translatable("Deck repair"), _SHARE, 0.001, 10
    )
    deck_renewal_share: float = _setting(
        0.35, _COSTS, translatable("Deck renewal"), _SHARE, 0.001, 10
    )
    bridge_repair_share: float = _setting(
        0.15, _COSTS, translatable("Bridge repair"), _SHARE, 0.001, 10
    )
    strengthening_share: float = _setting(
        0.25, _COSTS, translatable("Strengthening"), _SHARE, 0.001, 10
    )
    retrofit_share: float = _setting(
        0.20, _COSTS, translatable("Seismic retrofit"), _SHARE, 0.001, 10
    )
    removal_share: float = _setting(0.15, _COSTS, translatable("Removal"), _SHARE, 0.001, 10)
    traffic_control_share: float = _setting(
        0.10, _COSTS, translatable("Traffic control, which a project pays once"), _OF_COST, 0, 0.9
    )

    inflation: float = _setting(
        0.0, _MONEY, translatable("Inflation"), translatable("per year"), -0.1, 0.5
    )
    inspection_cost: float = _setting(
        2500.0, _MONEY, translatable("An inspection"), translatable("¤ per bridge"), 0, 1e12
    )
    longest_project_years: float = _setting(
        5.0,
        _MONEY,
        translatable("A large project is paid over at most"),
        translatable("years"),
        1,
        50,
    )
    contract_km: float = _setting(
        3.0, _MONEY, translatable("Jobs share a contract within"), "km", 0, 1000
    )
    contract_saving: float = _setting(
        0.05, _MONEY, translatable("A job that joins a contract saves"), _OF_COST, 0, 0.9
    )
    little_used: float = _setting(
        100.0,
        _MONEY,
        translatable("Price removal for a bridge with up to"),
        translatable("vehicles a day"),
        0,
        1e6,
    )

    replace_above: float = _setting(
        0.68,
        _EFFECTS,
        translatable("Replace where a project would cost more than"),
        _SHARE,
        0.01,
        1,
    )
    least_return: float = _setting(
        0.5,
        _EFFECTS,
        translatable("Propose preventive work that avoids at least"),
        _OF_COST,
        0.01,
        100,
    )
    repair_effect: float = _setting(
        0.4, _EFFECTS, translatable("A repair removes"), translatable("share of risk"), 0, 1
    )
    repair_years: float = _setting(
        10.0, _EFFECTS, translatable("A repair lasts"), translatable("years"), 0, 50
    )
    retrofit_effect: float = _setting(
        0.8, _EFFECTS, translatable("A retrofit removes"), translatable("share of risk"), 0, 1
    )

    beta_floor: float = _setting(
        3.1, _SAFETY, translatable("Lowest acceptable β"), translatable("annual"), 0, 8
    )
    capacity_floor: float = _setting(
        0.8, _SAFETY, translatable("Lowest seismic capacity"), translatable("× demand"), 0, 5
    )

    car_minute: float = _setting(
        0.48, _USERS, translatable("A car's time"), translatable("¤ per minute")
    )
    truck_minute: float = _setting(
        0.60, _USERS, translatable("A truck's time"), translatable("¤ per minute")
    )
    car_km: float = _setting(
        0.36, _USERS, translatable("A car's running cost"), translatable("¤ per km")
    )
    truck_km: float = _setting(
        0.65, _USERS, translatable("A truck's running cost"), translatable("¤ per km")
    )
    detour_speed: float = _setting(50.0, _USERS, translatable("Speed on a detour"), "km/h", 1, 130)
    longest_detour: float = _setting(
        30.0, _USERS, translatable("Longest detour counted"), "km", 0, 1000
    )
    delay_minutes: float = _setting(
        5.0, _USERS, translatable("Delay at road works"), translatable("minutes"), 0, 120
    )
    lasting_detour_share: float = _setting(
        0.5, _USERS, translatable("A lasting detour, once users adapt"), _OF_COST, 0.01, 1
    )
    truck_weight_t: float = _setting(
        15.0,
        _USERS,
        translatable("Half of all trucks weigh more than"),
        translatable("tonnes"),
        1,
        200,
    )
    emergency_route_factor: float = _setting(
        2.0, _USERS, translatable("Closing an emergency route costs"), _TIMES, 1, 100
    )
    railway_traffic: float = _setting(
        5000.0, _USERS, translatable("A railway beneath"), _VEHICLES, 0, 1e6
    )
    road_beneath_traffic: float = _setting(
        2000.0, _USERS, translatable("A road beneath"), _VEHICLES, 0, 1e6
    )

    emergency_premium: float = _setting(
        0.5, _LOSSES, translatable("Emergency premium"), _OF_COST, 0, 10
    )
    upkeep_share: float = _setting(
        0.03,
        _LOSSES,
        translatable("Patching while poor"),
        translatable("share of cost a year"),
        0,
        1,
    )
    emergency_days: float = _setting(
        7.0, _LOSSES, translatable("Closure on becoming poor"), _DAYS, 0, 365
    )
    patching_days: float = _setting(
        10.0, _LOSSES, translatable("Road works a year while poor"), _DAYS, 0, 365
    )
    posting_days: float = _setting(
        30.0, _LOSSES, translatable("Truck detours a year, poor structure"), _DAYS, 0, 365
    )
    closure_days: float = _setting(
        30.0, _LOSSES, translatable("Closure a year, a part at the worst grade"), _DAYS, 0, 365
    )
    failure_days: float = _setting(
        365.0, _LOSSES, translatable("Closure after a failure"), _DAYS, 0, 3650
    )
    seismic_damage: float = _setting(
        0.7,
        _LOSSES,
        translatable("Seismic failure costs"),
        translatable("share of a collapse"),
        0,
        1,
    )

    assumed_beta: float = _setting(
        4.0, _UNKNOWN, translatable("β where not assessed"), translatable("annual"), 0, 8
    )
    poor_failure_factor: float = _setting(
        10.0, _UNKNOWN, translatable("A poor structure fails more often"), _TIMES, 1, 100
    )
    posted_failure_factor: float = _setting(
        2.0, _UNKNOWN, translatable("A posted bridge fails more often"), _TIMES, 1, 100
    )
    fracture_failure_factor: float = _setting(
        2.0, _UNKNOWN, translatable("A fracture-critical bridge fails more often"), _TIMES, 1, 100
    )
    failed_element_harm: float = _setting(
        0.25,
        _UNKNOWN,
        translatable("Harm from a failed joint, coating or bearing"),
        translatable("of its repair, per year"),
        0,
        5,
    )
    scour_pf: float = _setting(
        5e-4,
        _UNKNOWN,
        translatable("Failure of a scour-critical bridge"),
        translatable("per year"),
        0,
        0.02,
    )
    assumed_seismic_pf: float = _setting(
        2e-4,
        _UNKNOWN,
        translatable("Seismic probability where not assessed"),
        translatable("per year"),
        0,
        1,
    )
    hazard_slope: float = _setting(
        2.5,
        _UNKNOWN,
        translatable("Hazard slope, for capacity ratios"),
        translatable("log-log"),
        0.5,
        6,
    )
    assumed_traffic: float = _setting(
        5000.0,
        _UNKNOWN,
        translatable("Daily traffic"),
        translatable("vehicles a day, for 500 m²"),
        0,
        1e6,
    )
    assumed_truck_share: float = _setting(
        0.08, _UNKNOWN, translatable("Trucks"), translatable("share of traffic"), 0, 1
    )
    restricted_traffic_share: float = _setting(
        0.05,
        _UNKNOWN,
        translatable("Traffic that meets a posting or closure"),
        translatable("share of traffic"),
        0,
        1,
    )
    assumed_detour: float = _setting(5.0, _UNKNOWN, translatable("Detour"), "km", 0, 1000)

    seismic_design_year: float = _setting(
        1990.0,
        _SCREENING,
        translatable("Designed for earthquakes if built from"),
        translatable("calendar year"),
        1900,
        2200,
    )
    beta_doubt: float = _setting(
        0.6,
        _SCREENING,
        translatable("Doubt about a worn bridge's β"),
        translatable("standard deviation"),
        0.01,
        3,
    )
    seismic_doubt: float = _setting(
        3.0,
        _SCREENING,
        translatable("Doubt about a seismic probability"),
        translatable("factor for one standard deviation"),
        1,
        100,
    )

    inspection_years: float = _setting(
        2.0, _RECORDS, translatable("An inspection is due every"), translatable("years"), 0.1, 50
    )
    retire_before: float = _setting(
        0.0,
        _RECORDS,
        translatable("Retire bridges last seen before"),
        translatable("year; 0 for never"),
        0,
        2200,
    )

    poor_from: str = _setting("", _SCALE, translatable("Poor from grade"))
    urgent_from: str = _setting("", _SCALE, translatable("Urgent from grade"))
    panel_grades: str = _setting("", _SCALE, translatable("Panel grades, best to worst"))
    panel_rule: str = _setting("", _SCALE, translatable("Span rating from panels"))

    units: str = _setting(METRIC, translatable("Units"), translatable("Units on pages and reports"))

    def __post_init__(self) -> None:
        if self.units not in UNITS:
            raise SpanwiseError(tr("The units must be {names}.", names=listed(list(UNITS), "or")))
        for name, spec in SPECS.items():
            value = getattr(self, name)
            if isinstance(value, str) or (math.isfinite(value) and spec.low <= value <= spec.high):
                continue
            message = tr(
                translatable("{label} ({name}) must be at least {low:g}, not {value:g}.")
                if math.isinf(spec.high)
                else translatable(
                    "{label} ({name}) must be between {low:g} and {high:g}, not {value:g}."
                ),
                label=tr(spec.label),
                name=name,
                low=spec.low,
                high=spec.high,
                value=value,
            )
            raise SpanwiseError(message)

    @property
    def replacement_per_m2(self) -> float:
        return self.deck_renewal_per_m2 / self.deck_renewal_share

    @property
    def shown_units(self) -> Units:
        return UNITS[self.units]

    def price_by_area(self, per_m2: float) -> str:
        """`$4,570 per m²`, or `$425 per ft²`."""
        units = self.shown_units
        price = unit_price(per_m2 * units.m2, self.currency)
        return tr("{price} per {unit}", price=price, unit=units.area_unit)

    def unit(self, name: str) -> str:
        return tr(SPECS[name].unit).replace("¤", self.currency)

    def thresholds(self, scale: Scale) -> Scale:
        poor, urgent = self.poor_from or scale.poor, self.urgent_from or scale.urgent
        return scale.with_thresholds(scale.grade(poor) or poor, scale.grade(urgent) or urgent)


SPECS: dict[str, Spec] = {f.name: f.metadata["spec"] for f in fields(Settings) if f.metadata}
SCALE_SETTINGS = {name for name, spec in SPECS.items() if spec.group == _SCALE}
# The assumed values that a score rests on. The rest are policy, or bear only on projects.
DOUBTED = [
    *("deck_renewal_per_m2", "deck_renewal_share", "strengthening_share", "discount_rate"),
    *(name for name, spec in SPECS.items() if spec.group in (_USERS, _LOSSES, _UNKNOWN)),
]
