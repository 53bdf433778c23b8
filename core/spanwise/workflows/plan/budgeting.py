"""From money to a programme of work, and from a wanted condition to its budget."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from spanwise.api import public
from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.planning.programme.funds import Fund
from spanwise.planning.programme.goals import CONDITION, COUNT, LOSS, Goal
from spanwise.planning.programme.planner import least_budget, rounded_up
from spanwise.planning.scope import Where
from spanwise.results.plans import Programme
from spanwise.workflows.plan.funds import FundSource, read_funds
from spanwise.workflows.plan.planning import MIN_RETURN, Planning, Terms
from spanwise.workflows.plan.planning_inputs import (
    USUAL_YEARS,
    Budget,
    as_funds,
    budgets_of,
    checked_budget,
    checked_years,
    years_of,
)
from spanwise.workflows.plan.priorities import Priorities
from spanwise.workflows.plan.ranking import priorities
from spanwise.workflows.snapshot import (
    Progress,
    StorePath,
    checked_year,
    open_filled_store,
    quietly,
)

_USUAL_SHARE = 0.005  # of the network's replacement cost, each year
_CURVE_MULTIPLES = (0, 0.25, 0.5, 0.75, 1, 1.5, 2, 3)


@public
def plan(
    store: StorePath,
    budget: Budget | None = None,
    years: int | None = None,
    *,
    funds: FundSource | None = None,
    goal: str = LOSS,
    by: str = COUNT,
    carry_over: bool = False,
    inspections: bool = False,
    horizon: int = 10,
    as_of: int | None = None,
    min_return: float = MIN_RETURN,
    where: Where = None,
    progress: Progress = quietly,
) -> Programme:
    """The work that does most for a goal, after safety and committed work, from the year `as_of`.

    Parameters
    ----------
    budget : float or list of float
        In the store's currency: the same for each year, or an amount for each.
    years : int, optional
        By default 10, or as many as there are amounts.
    funds : path or DataFrame, optional
        In place of a budget, or beside it: `fund`, `year`, `budget`, and optionally `where` and
        `work_type`.

    Returns
    -------
    Programme
        The work, year by year, and why the rest is not funded.

    Examples
    --------
    >>> programme = spanwise.plan("demo.duckdb", budget=2e9, years=3)
    >>> bool(programme.table.groupby("year")["cost"].sum().max() <= 2e9)
    True
    """
    if budget is None and funds is None:
        raise SpanwiseError(tr("Give a budget, or a table of funds."))
    first_year = checked_year(as_of, tr("The as-of year"))
    given: tuple[Fund, ...] = ()
    if funds is not None:
        given = read_funds(funds, currency=open_filled_store(store).settings.currency)
    if budget is None or (given and years is None and np.size(budget) == 1):
        years = years_of(given, years, first_year)
    sources = [*given, *([] if budget is None else as_funds(budgets_of(budget, years), first_year))]
    how = Terms(Goal(goal, by), carry_over, inspections, horizon, as_of, min_return, where)
    planning = Planning(store, years_of(sources, years, first_year), how, progress, sources)
    return planning.programme(sources, tuple(sources) if given else ())


@public
def plan_for_condition(
    store: StorePath,
    poor_share: float,
    years: int = USUAL_YEARS,
    *,
    goal: str = CONDITION,
    by: str = COUNT,
    carry_over: bool = False,
    inspections: bool = False,
    horizon: int = 10,
    as_of: int | None = None,
    min_return: float = MIN_RETURN,
    where: Where = None,
    progress: Progress = quietly,
) -> Programme:
    """The programme of the least equal yearly budget that reaches a condition.

    Parameters
    ----------
    poor_share : float
        From 0 to 1: the most that may be poor at the end, by each bridge's lowest part.
    years : int
        The length of the programme.

    Returns
    -------
    Programme
        Its `years` table has the budget.

    Examples
    --------
    >>> len(spanwise.plan_for_condition("demo.duckdb", 0.4, years=2).years)
    2
    """
    if not 0 <= poor_share <= 1:
        raise SpanwiseError(
            tr("The poor share must be from 0 to 1, such as 0.1, not {given:g}.", given=poor_share)
        )
    how = Terms(Goal(goal, by), carry_over, inspections, horizon, as_of, min_return, where)
    planning = Planning(store, checked_years(years), how, progress)

    def reached(budget: float) -> float:
        return float(planning.outcome(budget)[f"poor_by_{by}"])

    floor = rounded_up(planning.inspection_costs.max())
    ample = rounded_up(
        floor + planning.planner.cost_of_all(planning.network.plannable, dearest=True)
    )
    if np.isnan(untouched := reached(floor)):
        raise SpanwiseError(tr("No bridge in service has a rating, so there is no share to hold."))
    if untouched <= poor_share:
        return planning.programme(planning.equal(floor))
    if (lowest := reached(ample)) > poor_share:
        raise SpanwiseError(
            tr(
                "No budget brings the poor share down to {wanted:.1%}. With all worthwhile work "
                "funded it is {lowest:.2%}.",
                wanted=poor_share,
                lowest=lowest,
            )
        )
    budget = least_budget(lambda amount: amount > floor and reached(amount) <= poor_share, ample)
    step = 0.005
    # The full search may trade a little condition for more loss avoided.
    while True:
        programme = planning.programme(planning.equal(budget))
        if programme.poor["programme"].iloc[-1] <= poor_share or budget >= ample:
            return programme
        budget, step = min(rounded_up(budget * (1 + step)), ample), 2 * step


@public
def budget_curve(
    store: StorePath,
    budgets: Sequence[float] | None = None,
    years: int = USUAL_YEARS,
    *,
    goal: str = LOSS,
    by: str = COUNT,
    carry_over: bool = False,
    inspections: bool = False,
    horizon: int = 10,
    as_of: int | None = None,
    min_return: float = MIN_RETURN,
    where: Where = None,
    progress: Progress = quietly,
) -> pd.DataFrame:
    """What each of several yearly budgets achieves.

    Parameters
    ----------
    budgets : list of float, optional
        In the store's currency, for each year. By default a range that suits the network.
    years : int
        The length of each programme.

    Returns
    -------
    DataFrame
        A row for each `budget`: `cost`, `benefit` and `expected_loss` over the years, the shares
        `poor_by_count` and `poor_by_area` at the end, and `safety_unfunded`.

    Examples
    --------
    >>> len(spanwise.budget_curve("demo.duckdb", [1e9, 3e9], years=2))
    2
    """
    how = Terms(Goal(goal, by), carry_over, inspections, horizon, as_of, min_return, where)
    planning = Planning(store, checked_years(years), how, progress)
    if budgets is None:
        ranked = priorities(open_filled_store(store), horizon, as_of, where=where)
        budgets = curve_around(usual_budget(ranked))
    amounts = sorted({checked_budget(float(amount)) for amount in budgets})
    least = planning.inspection_costs.max()
    enough = [amount for amount in amounts if amount >= least] or [least]
    return pd.DataFrame([planning.outcome(amount) for amount in enough])


def curve_around(budget: float) -> list[float]:
    return [multiple * budget for multiple in _CURVE_MULTIPLES]


def usual_budget(ranked: Priorities) -> float:
    """A round figure to start from."""
    value = ranked.unordered("replacement_cost")["replacement_cost"].sum()
    return float(f"{_USUAL_SHARE * value:.1g}")
