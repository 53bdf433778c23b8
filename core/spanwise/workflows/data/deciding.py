"""The owner's decisions: settings, and work that is pinned, deferred or excluded."""

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

from spanwise.api import public
from spanwise.deck.panels import panel_rule
from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.planning.actions import JOINT, pinned_work
from spanwise.planning.presets import resolve_settings
from spanwise.planning.settings import SCALE_SETTINGS, SPECS, Settings
from spanwise.scales import find_scale
from spanwise.store import choices, programmes, records
from spanwise.wording import counted
from spanwise.workflows.plan.scenarios import programme_transaction
from spanwise.workflows.snapshot import StorePath, checked_year, open_filled_store, open_store
from spanwise.workflows.transactions import transaction

_LARGEST_COST = 1e15
_NAMED = 50  # bridges, in a line of the history
Ids = str | Sequence[str]


@public
def change_settings(store: StorePath, changes: Mapping[str, Any]) -> Settings:
    """Change prices, thresholds and assumed values.

    Parameters
    ----------
    changes : dict
        By the names of `Settings`. None returns a setting to its default. A `preset` also resets
        costs and floors.

    Returns
    -------
    Settings
        As they now stand.

    Examples
    --------
    >>> spanwise.change_settings("demo.duckdb", {"discount_rate": 0.02}).discount_rate
    0.02
    """
    with transaction(store, _describe(store, changes)) as db:
        name, chosen = records.totals(db).scale, choices.settings(db)
        scale = find_scale(name) if name else None
        if "preset" in changes:
            chosen = {key: chosen[key] for key in chosen.keys() & {*SCALE_SETTINGS, "units"}}
        chosen = {
            key: value for key, value in (chosen | dict(changes)).items() if value is not None
        }
        settings = resolve_settings(chosen, scale)
        if scale:
            panel_rule(settings.thresholds(scale), settings.panel_grades, settings.panel_rule)
        elif any(getattr(settings, key) for key in SCALE_SETTINGS):
            raise SpanwiseError(tr("The store has no rating scale yet. Import ratings first."))
        if any("¤" in SPECS[key].unit or key == "currency" for key in chosen if key != "preset"):
            chosen["preset"] = settings.preset  # or an amount would change currency with the scale
        usual = resolve_settings({"preset": settings.preset}, scale)
        changed = [k for k in chosen if k == "preset" or getattr(settings, k) != getattr(usual, k)]
        choices.replace_settings(db, {key: getattr(settings, key) for key in changed})
        return settings


@public
def pin(
    store: StorePath,
    bridge_id: Ids,
    action: str,
    reason: str,
    *,
    year: int | None = None,
    cost: float | None = None,
) -> None:
    """Commit a bridge to work, which lists it straight after the safety tier.

    A safety need that the work does not meet stays. A new pin takes the place of the bridge's
    earlier one, with its year and cost.

    Parameters
    ----------
    bridge_id : str or list of str
        One bridge, or several at once.
    action : str
        A name from `treatments`, or several joined by +.
    year : int, optional
        The calendar year in which the work starts.
    cost : float, optional
        What the owner pays for all of it, in the store's currency. It outranks the table of
        treatments and any imported estimate.

    Examples
    --------
    >>> spanwise.pin("demo.duckdb", "SIM-007", "deck renewal", "Contract let", cost=9e7)
    """
    actions = dict.fromkeys(_ids(store, bridge_id), action)
    pin_each(store, actions, reason, year, cost)


def pin_each(
    store: StorePath,
    actions: Mapping[str, str],
    reason: str,
    year: int | None = None,
    cost: float | None = None,
) -> None:
    """Each bridge to its own action, all together or not at all."""
    ids, known = (
        _ids(store, list(actions)),
        {a: known_action(store, a) for a in {*actions.values()}},
    )
    reason, year = _given(reason), None if year is None else _pinned_year(year)
    cost, currency = (
        None if cost is None else checked_cost(cost),
        open_store(store).settings.currency,
    )
    work = tr("; ").join(pinned_work(own, year, cost, currency) for own in sorted(known.values()))
    what = tr("Committed {id} to {action}: {reason}", id=_named(ids), action=work, reason=reason)
    with transaction(store, what) as db:
        choices.pin(db, {own: known[actions[own]] for own in ids}, reason, year=year, cost=cost)


def known_action(store: StorePath, action: str) -> str:
    table = open_store(store).treatments
    names = {name.strip() for name in action.split("+")}
    if names == {""}:
        raise SpanwiseError(tr("Choose at least one treatment."))
    if unknown := names - set(table.names):
        raise SpanwiseError(
            tr(
                '"{action}" is not an action. Use one of: {actions}.',
                action=min(unknown),
                actions=", ".join(table.names),
            )
        )
    if len(names) > 1 and (whole := [name for name in names if table[name].ends_bridge]):
        raise SpanwiseError(tr("No other work goes with {action}.", action=tr(whole[0])))
    return JOINT.join(name for name in table.names if name in names)


@public
def unpin(store: StorePath, bridge_id: Ids) -> None:
    """End a bridge's commitment.

    Parameters
    ----------
    bridge_id : str or list of str
        One bridge, or several at once.

    Examples
    --------
    >>> spanwise.pin("demo.duckdb", "SIM-007", "deck renewal", "Contract let")
    >>> spanwise.unpin("demo.duckdb", "SIM-007")
    """
    ids = _ids(store, bridge_id)
    with transaction(store, tr("Withdrew the commitment on {id}", id=_named(ids))) as db:
        choices.unpin(db, ids)


@public
def defer(store: StorePath, bridge_id: Ids, until: int, reason: str) -> None:
    """Keep a bridge out of every programme for a time. Its rank does not change.

    Parameters
    ----------
    bridge_id : str or list of str
        One bridge, or several at once.
    until : int
        The first calendar year in which it may get work.

    Examples
    --------
    >>> spanwise.defer("demo.duckdb", "SIM-007", 2060, "Waits for the bypass")
    """
    ids = _ids(store, bridge_id)
    year, reason = checked_year(until, tr("The year")), _given(reason)
    what = tr("Deferred {id} to {year}: {reason}", id=_named(ids), year=year, reason=reason)
    with programme_transaction(store, what) as db:
        programmes.hold(db, ids, year, reason)


@public
def exclude(store: StorePath, bridge_id: Ids, reason: str) -> None:
    """Keep a bridge out of every programme, even if it is pinned. Its rank does not change.

    Parameters
    ----------
    bridge_id : str or list of str
        One bridge, or several at once.

    Examples
    --------
    >>> spanwise.exclude("demo.duckdb", "SIM-007", "Passes to the county")
    """
    ids, reason = _ids(store, bridge_id), _given(reason)
    with programme_transaction(
        store, tr("Excluded {id}: {reason}", id=_named(ids), reason=reason)
    ) as db:
        programmes.hold(db, ids, None, reason)


@public
def release(store: StorePath, bridge_id: Ids) -> None:
    """End a deferral or an exclusion.

    Parameters
    ----------
    bridge_id : str or list of str
        One bridge, or several at once.

    Examples
    --------
    >>> spanwise.exclude("demo.duckdb", "SIM-007", "Passes to the county")
    >>> spanwise.release("demo.duckdb", "SIM-007")
    """
    ids = _ids(store, bridge_id)
    with programme_transaction(store, tr("Ended the hold on {id}", id=_named(ids))) as db:
        if not programmes.release(db, ids):
            raise SpanwiseError(tr("{id} is neither deferred nor excluded.", id=_named(ids)))


def withdraw(store: StorePath, bridge_ids: Sequence[str]) -> None:
    """Ends whatever was decided of these bridges: pins, deferrals and exclusions."""
    ids = _ids(store, bridge_ids)
    what, pins = tr("Withdrew the decisions on {id}", id=_named(ids)), open_store(store).lists.pins
    if pins["bridge_id"].isin(ids).any():
        with transaction(store, what) as db:
            choices.unpin(db, ids)
            programmes.release(db, ids)
    else:
        release(store, ids)


def require_bridge(store: StorePath, *bridge_ids: str) -> None:
    if unknown := set(bridge_ids) - open_filled_store(store).known(bridge_ids):
        raise SpanwiseError(tr('There is no bridge "{id}" in this store.', id=min(unknown)))


def _ids(store: StorePath, given: Ids) -> list[str]:
    if not (ids := [given] if isinstance(given, str) else list(dict.fromkeys(given))):
        raise SpanwiseError(tr("Choose at least one bridge."))
    require_bridge(store, *ids)
    return ids


def _named(ids: Sequence[str]) -> str:
    if len(ids) == 1:
        return ids[0]
    some = ", ".join([*ids[:_NAMED], *"…" * (len(ids) > _NAMED)])
    return tr("{text} ({note})", text=counted(len(ids), "{n} bridges"), note=some)


def _describe(store: StorePath, changes: Mapping[str, Any]) -> str:
    before = vars(open_store(store).settings)
    said = [
        f"{name}={'' if value is None else value}"
        for name, value in changes.items()
        if value != before.get(name)
    ]
    return tr("Changed the settings: {changes}", changes=", ".join(said) or "–")


def _pinned_year(year: object) -> int:
    if not (number := _number(year)).is_integer():
        message = tr("The year must be a whole number such as 2030, not {given}.", given=repr(year))
        raise SpanwiseError(message)
    return checked_year(int(number), tr("The year"))


def checked_cost(cost: object) -> float:
    if not 0 < (number := _number(cost)) < _LARGEST_COST:
        message = tr(
            "The cost must be an amount above 0, such as 1250000, not {given}.",
            given=repr(cost),
        )
        raise SpanwiseError(message)
    return number


def _number(value: object) -> float:
    """NaN for anything else, such as text or True."""
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        return math.nan
    try:
        return float(value)
    except (OverflowError, ValueError):
        return math.nan


def _given(reason: str) -> str:
    if not reason.strip():
        raise SpanwiseError(tr("Give a reason: it is printed with the list."))
    return reason.strip()
