"""What the planner has asked of the Programme page, and the programme that answers it."""

from dataclasses import dataclass, field
from typing import Any

from spanwise.language import current_language
from spanwise.reports.text.programme_summary import MILLION
from spanwise.results.plans import Programme
from spanwise.results.ranking import Ranking
from spanwise.workflows.plan import budgeting as planning
from spanwise.workflows.plan.planning_inputs import MAX_BUDGET
from spanwise.workflows.plan.priorities import Priorities
from spanwise.workflows.plan.scenarios import basis_of, current_holds
from spanwise.workflows.snapshot import Progress, Snapshot
from spanwise.workflows.terms.budgets import Fund, Goal
from spanwise_dashboard.common import jobs, session

MOST_MILLIONS = MAX_BUDGET / MILLION

CURVE, _PROGRAMME = "budget curve", "programme"


@dataclass(frozen=True)
class Options:
    goal: Goal = field(default_factory=Goal)
    carry_over: bool = False
    inspections: bool = False
    min_return: float = planning.MIN_RETURN

    def arguments(self, ranking: Ranking) -> dict[str, Any]:
        """As the programme's workflows take them, for the bridges and years of `ranking`."""
        return vars(self) | {"goal": self.goal.name, "by": self.goal.by} | ranked_as(ranking)


@dataclass(frozen=True)
class Request:
    """With a `poor_share` or with `funds`, the budgets give only the number of years."""

    budgets: tuple[float, ...]
    options: Options = Options()
    poor_share: float | None = None
    funds: tuple[Fund, ...] = ()


def ranked_as(ranking: Ranking) -> dict[str, Any]:
    return {"horizon": ranking.horizon, "as_of": ranking.as_of, "where": ranking.scope.texts}


def basis(snapshot: Snapshot, priorities: Priorities) -> tuple[object, ...]:
    """Changes with anything that an answer rests on, its request apart."""
    stored = basis_of(snapshot, current_holds(snapshot.path))
    return stored, priorities.key, current_language()


def ask_for(request: Request) -> None:
    jobs.question(CURVE).ask(None)
    jobs.question(_PROGRAMME).ask(request)


def last_request() -> Request | None:
    return jobs.question(_PROGRAMME).request


def current_programme(snapshot: Snapshot, priorities: Priorities) -> Programme | None:
    """The answer to the last request. Until there is one, its progress or its error is drawn."""
    if (request := last_request()) is None:
        return None
    store, years = session.store(), len(request.budgets)
    how = request.options.arguments(priorities.about)

    def make(progress: Progress) -> Programme:
        if request.poor_share is not None:
            share = request.poor_share
            return planning.plan_for_condition(store, share, years, **how, progress=progress)
        if request.funds:
            return planning.plan(store, None, years, funds=request.funds, **how, progress=progress)
        return planning.plan(store, request.budgets, **how, progress=progress)

    return jobs.question(_PROGRAMME).answer((request, basis(snapshot, priorities)), make)


def is_being_made() -> bool:
    return jobs.question(_PROGRAMME).watched


def is_for_condition() -> bool:
    request = last_request()
    return request is not None and request.poor_share is not None
