"""A network made ready for planning, so that many budgets can be tried on it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.planning.lifecycle.schedules import find_schedules
from spanwise.planning.programme.funds import Fund
from spanwise.planning.programme.goals import LOSS, Goal
from spanwise.planning.programme.planner import Plan, Planner, least_budget
from spanwise.planning.programme.prospects import Prospects
from spanwise.planning.programme.purse import Purse
from spanwise.planning.programme.result import figures_of
from spanwise.planning.scope import Where
from spanwise.results.plans import Programme
from spanwise.store import kept
from spanwise.wording import money
from spanwise.workflows.plan.planning_inputs import (
    as_funds,
    planned_network,
    scopes_of,
)
from spanwise.workflows.plan.ranking import priorities
from spanwise.workflows.plan.scenarios import basis_of, current_holds
from spanwise.workflows.snapshot import (
    Progress,
    StorePath,
    open_filled_store,
)

MIN_RETURN = 0.1


@dataclass(frozen=True)
class Terms:
    goal: Goal
    carry_over: bool = False
    inspections: bool = False
    horizon: int = 10
    as_of: int | None = None
    min_return: float = MIN_RETURN
    where: Where = None

    def __post_init__(self) -> None:
        if not 0 <= self.min_return <= 1000:
            raise SpanwiseError(
                tr(
                    "The least return must be from 0 to 1,000, not {given:g}.",
                    given=self.min_return,
                )
            )


class Planning:
    """All that does not depend on the amounts of money."""

    def __init__(
        self,
        store: StorePath,
        years: int,
        terms: Terms,
        progress: Progress,
        funds: Sequence[Fund] = (),
    ) -> None:
        snapshot, holds = open_filled_store(store), current_holds(store)
        ranked = priorities(snapshot, terms.horizon, terms.as_of, 0, progress, terms.where)
        self._terms, self._progress, self._ranking = terms, progress, ranked.ranking
        self._years = range(ranked.ranking.as_of, ranked.ranking.as_of + years)
        self._scopes, self._basis = scopes_of(snapshot, ranked, funds), basis_of(snapshot, holds)
        kept.let_go()  # a nation's ranking leaves much behind
        self.network = planned_network(snapshot, ranked, holds)
        self.inspection_costs = self.network.inspection_costs(years) * terms.inspections
        self.planner, self._prospects = self._planner(terms.goal), Prospects(self.network, years)

    def equal(self, budget: float) -> list[Fund]:
        return as_funds([budget] * len(self._years), self._years[0])

    def chosen(self, funds: Sequence[Fund], quick: bool = False) -> Plan:
        total = money(self._purse(funds).budgets.mean(), self._ranking.settings.currency)
        step = tr("Choosing the work for {amount} a year", amount=total)
        self._progress(step)
        return self.planner.plan(self._for_work(funds), quick, lambda: self._progress(step))

    def outcome(self, budget: float) -> dict[str, float]:
        work, schedules = self.chosen(self.equal(budget), quick=True).funded, self.planner.schedules
        course = self._prospects.course(schedules.work(work))
        left = self.network.safety & (self.network.not_before < len(self._years))
        left[schedules.steps.bridge[work]] = False
        return {
            "budget": budget,
            "cost": float(self.planner.cost[work].sum()),
            "benefit": float(schedules.steps.benefit[work].sum(dtype=float)),
            "expected_loss": float(course["loss"][:-1].sum()),
            "poor_by_count": float(course["count"].iloc[-1]),
            "poor_by_area": float(course["area"].iloc[-1]),
            "safety_unfunded": int(left.sum()),
        }

    def programme(self, funds: Sequence[Fund], shown: tuple[Fund, ...] = ()) -> Programme:
        terms, plan, purse = self._terms, self.chosen(funds), self._purse(funds)
        # Under another goal, the bound on the loss avoided takes a search of its own.
        by_loss = self.planner if terms.goal.name == LOSS else self._loss_planner
        best = plan if by_loss is self.planner else by_loss.plan(self._for_work(funds), quick=True)
        self._progress(tr("Replaying the programme in simulation"))
        figures = figures_of(
            *(self.network, self.planner, self._prospects, plan, purse, terms.goal),
            self._ranking.model,
            by_loss.saving(best.funded) + best.slack,
        )
        return Programme(
            **vars(figures),
            safety_budget=self._safety_budget,
            min_return=terms.min_return,
            funds=shown,
            carry_over=terms.carry_over,
            pays_inspections=terms.inspections,
            ranking=self._ranking,
            basis=self._basis,
        )

    def _planner(self, goal: Goal) -> Planner:
        def report(share: float) -> None:
            self._progress(tr("Valuing each bridge's schedules: {share:.0%}", share=share))

        aim, years = goal.aim(self.network), len(self._years)
        found = find_schedules(self.network.lives, years, aim, self._terms.min_return, report)
        return Planner(self.network, found)

    @cached_property
    def _loss_planner(self) -> Planner:
        return self._planner(Goal())

    def _purse(self, funds: Sequence[Fund]) -> Purse:
        return Purse.of(funds, self._years, self._scopes, self._terms.carry_over)

    def _for_work(self, funds: Sequence[Fund]) -> Purse:
        purse, currency = self._purse(funds), self._ranking.settings.currency
        for year, cost, budget in zip(
            self._years, self.inspection_costs, purse.budgets, strict=True
        ):
            if cost > budget:
                raise SpanwiseError(
                    tr(
                        "The inspections of {year} cost {cost}, more than its budget of {budget}.",
                        year=year,
                        cost=money(cost, currency),
                        budget=money(budget, currency),
                    )
                )
        return purse.less(self.inspection_costs)

    @cached_property
    def _safety_budget(self) -> float:
        """The equal yearly budget that covers the safety tier within the period."""

        def covers(budget: float) -> bool:
            self._progress(tr("Finding the budget that safety needs"))
            return self.planner.covers_safety(
                self._purse(self.equal(budget)).less(self.inspection_costs)
            )

        network, costs = self.network, self.inspection_costs
        least = self.planner.cost_of_all(network.safety, dearest=False) / len(self._years)
        ample = self.planner.cost_of_all(network.called_first, dearest=True) + costs.max()
        return least and least_budget(covers, ample, least + costs.mean())
