"""Three ways to run a network, each followed through simulated futures.

Unlike a programme, a policy sees each year's grades and answers them.
"""

from collections.abc import Callable
from concurrent.futures import CancelledError, ThreadPoolExecutor
from dataclasses import dataclass
from threading import Event

import numpy as np
import pandas as pd

from spanwise.arrays import BoolArray, FloatArray, IntArray
from spanwise.notes import translatable
from spanwise.planning import actions
from spanwise.planning.lifecycle.lives import Lives
from spanwise.planning.lifecycle.menus import tidied
from spanwise.planning.lifecycle.simulator import Fleet
from spanwise.planning.lifecycle.states import States
from spanwise.planning.lifecycle.values import LEAVE, ROUND_YEARS, Values
from spanwise.planning.projects import closure_cost, project_cost, work_types
from spanwise.planning.treatments import WORK_TYPES

PREVENTIVE, WHEN_POOR, WHEN_URGENT = POLICIES = (
    translatable("preventive"),
    translatable("repair when poor"),
    translatable("replace when urgent"),
)
_FUTURES, _RUNS = 100_000, (4, 200)  # bridges × runs


@dataclass(frozen=True)
class Outcome:
    """Means over the runs. The four totals are discounted, and all is at today's prices."""

    owner_cost: float
    other_loss: float
    error: float  # the standard error of their total
    remaining: float  # the whole-life cost of the network as it is left
    yearly: pd.DataFrame  # spent, in all and by work type, expected_loss, and the poor shares
    runs: int

    @property
    def total(self) -> float:
        return self.owner_cost + self.other_loss


def follow_all(
    lives: Lives,
    weights: dict[str, FloatArray],
    budgets: FloatArray,
    seed: int,
    report: Callable[[int], None],
) -> dict[str, Outcome]:
    """Side by side. Only the caller's thread reports, and if that raises, the others stop too."""
    terms, stopped = (Values(lives), lives, weights, budgets, seed), Event()

    def go_on(year: int) -> None:
        if stopped.is_set():
            raise CancelledError

    with ThreadPoolExecutor() as pool:
        try:
            others = {policy: pool.submit(follow, policy, *terms, go_on) for policy in POLICIES[1:]}
            first = {PREVENTIVE: follow(PREVENTIVE, *terms, report)}
            return first | {policy: own.result() for policy, own in others.items()}
        finally:
            stopped.set()


def follow(
    policy: str,
    values: Values,
    lives: Lives,
    weights: dict[str, FloatArray],
    budgets: FloatArray,
    seed: int,
    report: Callable[[int], None],
) -> Outcome:
    """`weights` give the poor shares. A budget is infinite where there is no limit."""
    runs = int(np.clip(_FUTURES // len(lives), *_RUNS))
    fleet = Fleet(lives, np.tile(np.arange(len(lives)), runs), seed)
    run, paid = np.repeat(np.arange(runs), len(lives)), np.zeros(len(fleet.bridge))
    costs, losses, yearly = np.zeros(runs), np.zeros(runs), []
    bars = np.zeros(runs)  # the best claim that went unpaid last year
    for year, budget in enumerate(budgets):
        report(year)
        rows, chosen = wanted(policy, values, lives, fleet.states(), year, bars[run])
        bridges = lives.rows[fleet.bridge[rows]]
        spent = due = (project_cost(lives.case, chosen, bridges) - paid[rows]).clip(min=0)
        if np.isfinite(budget):
            fits = (due <= budget * lives.case.settings.longest_project_years) | (paid[rows] > 0)
            claims = _claims(values, fleet, rows, due)
            settled = fleet.untouched[rows] & lives.settled[fleet.bridge[rows]]
            order = np.lexsort((-claims, ~settled, paid[rows] == 0))
            before = pd.Series((due * fits)[order]).groupby(run[rows[order]]).cumsum()
            spent = np.empty(len(rows))
            spent[order] = (budget - before + due[order]).clip(0, (due * fits)[order])
            unpaid, bars = fits & (spent == 0), np.zeros(runs)
            np.maximum.at(bars, run[rows[unpaid]], claims[unpaid])
        done = spent >= due
        paid[rows] = np.where(done, 0, paid[rows] + spent)
        fleet.treat(rows[done], chosen[:, done], year)
        closures = closure_cost(lives.case, chosen, bridges) * done
        loss = fleet.live(year).reshape(runs, -1).sum(axis=1)
        costs += lives.discount(year) * np.bincount(run[rows], spent, runs)
        losses += lives.discount(year) * np.bincount(run[rows], closures, runs)
        losses += lives.discount(year + 0.5) * loss
        by_type = np.bincount(work_types(lives.case, chosen), spent, len(WORK_TYPES)) / runs
        poor = (fleet.lowest >= lives.case.scale.poor_index).reshape(runs, -1).mean(axis=0)
        yearly.append(
            {"spent": by_type.sum(), "expected_loss": loss.mean()}
            | {f"poor_by_{by}": own @ poor for by, own in weights.items()}
            | dict(zip(WORK_TYPES, by_type, strict=True))
        )
    end = len(budgets)
    return Outcome(
        float(costs.mean()),
        float(losses.mean()),
        float((costs + losses).std(ddof=1) / np.sqrt(runs)),
        float(lives.discount(end) * values.remaining(fleet.states(), end).sum() / runs),
        pd.DataFrame(yearly),
        runs,
    )


def wanted(
    policy: str,
    values: Values,
    lives: Lives,
    known: States,
    year: int,
    bar: FloatArray | float = 0.0,
) -> tuple[IntArray, BoolArray]:
    """Of states whose grades are known, those in which the policy calls for work, and that work.

    Under every policy, safety and committed work is done, and a closed bridge stays closed. Early
    work must be worth more than the `bar`, which work that is waiting for money sets.
    """
    scale, table, bridge = lives.case.scale, lives.case.treatments, known.bridge
    grades = {
        name: part.origin * (part.origin < len(scale.grades)) for name, part in known.parts.items()
    }
    chosen = np.zeros((len(table), len(bridge)), bool)
    if policy == WHEN_URGENT:
        urgent = np.max(list(grades.values()), axis=0) >= scale.urgent_index
        chosen[table.names.index(actions.REPLACEMENT)] = urgent
    else:
        only_slows = np.array([not row.restores for row in table])
        bars = np.broadcast_to(bar, len(bridge))
        for name, part in known.parts.items():
            solved = values.parts[name]
            poor = np.arange(solved.mending.shape[1]) >= scale.poor_index
            usual = np.where(poor, solved.mending, solved.choice if policy == PREVENTIVE else LEAVE)
            work = usual.take(bridge * usual.shape[1] + grades[name])
            rows = np.flatnonzero(work != LEAVE)
            work, grade = work[rows], grades[name][rows]
            needless = only_slows[work] & (part.slowed_until[rows] > year)
            waits = needless | (solved.urgency[bridge[rows], grade] < bars[rows])
            chosen[work, rows] |= poor[grade] | ~waits
        cures = np.array([bool(row.removes) for row in table])
        found = lives.least | (lives.action & cures)
        rows = np.flatnonzero(known.untouched & found.any(axis=1)[bridge])
        chosen[:, rows] |= found[bridge[rows]].T
    settled = known.untouched & lives.settled[bridge]
    rows = np.flatnonzero(settled | (chosen.any(axis=0) & ~known.shut))
    own = tidied(lives, chosen[:, rows], bridge[rows])
    return rows, np.where(settled[rows], lives.action[bridge[rows]].T, own)


def _claims(values: Values, fleet: Fleet, rows: IntArray, due: FloatArray) -> FloatArray:
    """What a round's delay would lose, for the money. Every policy pays in this order, after
    today's safety and committed work, so that none wins by its order alone."""
    bridge = fleet.bridge[rows]
    delay = ROUND_YEARS * sum(loss[rows] for loss in fleet.steady.values()) * fleet.untouched[rows]
    for name, part in fleet.parts.items():
        at = bridge, (part.grade * part.present)[rows]
        delay = delay + (values.parts[name].waiting[at] - values.parts[name].best[at])
    return delay / due.clip(min=0.01)
