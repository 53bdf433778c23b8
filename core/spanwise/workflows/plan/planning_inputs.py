"""What a programme or a life-cycle comparison is asked for: its bridges, years and money."""

from collections.abc import Sequence
from numbers import Integral

import numpy as np
import pandas as pd

from spanwise.arrays import BoolArray
from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.planning.lifecycle.lives import lives_of
from spanwise.planning.programme.funds import Fund
from spanwise.planning.programme.network import Network
from spanwise.planning.scope import Scope
from spanwise.wording import counted
from spanwise.workflows.data.scoping import in_scope
from spanwise.workflows.plan.priorities import Priorities
from spanwise.workflows.snapshot import Snapshot

USUAL_YEARS, MAX_YEARS = 10, 50
MAX_BUDGET = 1e18
BUDGET = translatable("budget")  # the fund that a plain budget is

Budget = float | Sequence[float]


def planned_network(snapshot: Snapshot, ranked: Priorities, holds: pd.DataFrame) -> Network:
    lives = snapshot.derive(
        ("lives", *ranked.key), lambda: lives_of(ranked.scores, ranked.order.rows)
    )
    return Network(ranked.detail, lives, holds.reindex(ranked.detail.index).reset_index(drop=True))


def budgets_of(budget: Budget, years: int | None) -> list[float]:
    amounts = np.array(budget, float, ndmin=1)
    for amount in amounts:
        checked_budget(amount)
    if years is None:
        years = USUAL_YEARS if len(amounts) == 1 else len(amounts)
    if len(amounts) not in (1, checked_years(years)):
        raise SpanwiseError(
            tr(
                "There are {amounts} budgets for {years}. Give one, or one for each year.",
                amounts=len(amounts),
                years=counted(years, "{n} years"),
            )
        )
    return np.resize(amounts, years).tolist()


def as_funds(budgets: Sequence[float], first_year: int) -> list[Fund]:
    return [Fund(BUDGET, first_year + year, amount) for year, amount in enumerate(budgets)]


def years_of(funds: Sequence[Fund], years: int | None, first_year: int) -> int:
    """Unless it is given, the programme runs to the last year that a fund names."""
    named = [fund.year for fund in funds if fund.year is not None]
    for fund in funds:
        checked_budget(fund.budget)
        if fund.year is not None and fund.year < first_year:
            raise SpanwiseError(
                tr(
                    "{place}: {year} is before the programme's first year, {first}. Take the row "
                    "out, or plan as of {year}.",
                    place=fund.place or fund.name,
                    year=fund.year,
                    first=first_year,
                )
            )
    if years is None:
        years = max(named) - first_year + 1 if named else USUAL_YEARS
    if not any(fund.year is None or fund.year < first_year + years for fund in funds):
        raise SpanwiseError(tr("No fund has money in the programme's years."))
    return checked_years(years)


def scopes_of(
    snapshot: Snapshot, ranked: Priorities, funds: Sequence[Fund]
) -> dict[Scope, BoolArray]:
    """The bridges that each fund may pay for, in order of rank."""
    found = {Scope(): np.ones(len(ranked), bool)}
    for fund in (fund for fund in funds if fund.scope not in found):
        try:
            chosen = in_scope(snapshot, fund.scope, ranked.about.as_of)
        except SpanwiseError as error:
            raise SpanwiseError(f"{fund.place or fund.name}, where: {error}") from None
        found[fund.scope] = chosen.to_numpy()[ranked.order.rows]
    return found


def checked_budget(amount: float) -> float:
    if not 0 <= amount <= MAX_BUDGET:
        raise SpanwiseError(
            tr("A budget must be an amount of 0 or more, not {given:g}.", given=amount)
        )
    return amount


def checked_years(years: int, most: int = MAX_YEARS) -> int:
    if not (isinstance(years, Integral) and 1 <= years <= most):
        raise SpanwiseError(
            tr("A programme must run for 1 to {most} years, not {given}.", most=most, given=years)
        )
    return years
