"""The programme: its speed and gap, the simulator's verdict, a sweep of budgets, and the PDF.

`python -m benchmarks.programme [speed] [referee] [sweep] [report]`, by default all four. The
programme's peer is HiGHS on the whole integer programme, to a gap of 1% or for 60 s. The PDF's
peer is Chromium, printing the same list as a plain HTML table.
"""

import sys
import tempfile
import time
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
from playwright.sync_api import sync_playwright

import spanwise
from benchmarks import real_file
from benchmarks.simulated_nation import write_inventory
from spanwise.planning.lifecycle.simulator import replay
from spanwise.planning.lifecycle.values import Values
from spanwise.planning.programme.goals import Goal
from spanwise.planning.programme.integer import branch_and_bound
from spanwise.workflows.plan.planning import Planning, Terms
from spanwise.workflows.snapshot import quietly
from tests.browser.driver import launch_chromium

AS_OF, RUNS = 2026, 100
FOLDER = tempfile.TemporaryDirectory()
FILES = {
    "Maryland": lambda: [real_file("nbi/MD07.txt"), real_file("nbi/MD17.txt")],
    "Oregon": lambda: [real_file("nbi/OR22.txt")],
    "松本市": lambda: list(real_file("xroad").glob("*松本市.csv")),
}
BUDGETS = {"Maryland": (5e7, 1.5e8, 4e8), "Oregon": (3e7, 1e8, 2e8), "松本市": (1e8, 2e8, 5e8)}


@cache
def store_of(name):
    """A real network by its name, or so many simulated bridges."""
    store, file = (Path(FOLDER.name, f"{name}.{kind}") for kind in ("duckdb", "csv"))
    if name not in FILES:
        write_inventory(file, name)
    spanwise.import_files(store, FILES[name]() if name in FILES else [file])
    return store


def timed(work, *arguments, **options):
    start = time.perf_counter()
    return work(*arguments, **options), time.perf_counter() - start


def planning_of(name, years):
    return Planning(store_of(name), years, Terms(Goal(), as_of=AS_OF), quietly)


def whole_programme(name, years, budget):
    """The peer's worth over ours, and its seconds, on the same schedules and money."""
    planning = planning_of(name, years)
    planner, plan = planning.planner, planning.chosen(planning.equal(budget))
    first = plan.funded[planner.called_first[plan.funded]]
    options, supply = planner._options(plan.charges, first)
    whole = np.ones(len(options), bool)
    (chosen, _), seconds = timed(branch_and_bound, options, supply, whole, 0.01, 10**6)
    return (chosen.worth.sum() + planner.worth_of(first)) / planner.worth_of(plan.funded), seconds


def speed():
    for name, budget in ((5000, 1e8), ("Maryland", 1.5e8)):
        spanwise.rank(store := store_of(name), as_of=AS_OF)
        for years in (10, 30):
            programme, seconds = timed(spanwise.plan, store, budget, years, as_of=AS_OF)
            assert (programme.years["cost"] <= programme.years["budget"]).all()
            share, peer_s = whole_programme(name, years, budget)
            print(
                f"{name}, {years} years: {seconds:.1f} s, gap {programme.gap:.2%}; "
                f"{seconds / peer_s:.2f} of the peer's time, which finds {share:.3f} of our worth"
            )
        times = [timed(spanwise.lifecycle, store, 50, b, as_of=AS_OF)[1] for b in (None, budget)]
        print(f"{name}, 50 years of policies: {times[0]:.1f} s, and {times[1]:.1f} s on a budget")


def referee():
    """Every bridge is drawn, under each of the three programmes."""
    for name, budgets in BUDGETS.items():
        for years in (10, 30):
            planning = planning_of(name, years)
            network, lives = planning.network, planning.network.lives
            values, futures = Values(lives), np.tile(np.arange(len(lives)), RUNS)
            for budget in budgets:
                programme = planning.programme(funds := planning.equal(budget))
                plan, schedules = planning.chosen(funds), planning.planner.schedules
                ours, *rivals = (
                    replay(lives, values, futures, schedules.work(work), years, seed=1)
                    for work in (plan.funded, plan.worst_first, plan.greedy)
                )
                costs = [r.whole_life.reshape(RUNS, -1) @ network.judged for r in (ours, *rivals)]
                gains = [(other - costs[0]) / other.mean() for other in costs[1:]]
                yearly, errors = pd.DataFrame(programme.yearly()), []
                for column, drawn, weights in (
                    ("expected_loss", ours.loss, network.judged),
                    ("poor_by_count", ours.poor, network.weights["count"]),
                    ("poor_by_area", ours.poor, network.weights["area"]),
                ):
                    totals = np.array([year.reshape(RUNS, -1) @ weights for year in drawn])
                    error = totals.std(axis=1, ddof=1) / np.sqrt(RUNS)
                    errors += list(abs(totals.mean(axis=1) - yearly[column]) / error)
                print(
                    f"{name}, {years} years of {programme.amount(budget)}: "
                    f"gap {programme.gap:.2%}; "
                    + "less than worst-first by {}, than greedy by {}; ".format(
                        *(f"{g.mean():.1%} ± {2 * g.std() / np.sqrt(RUNS):.1%}" for g in gains)
                    )
                    + f"{np.mean(np.array(errors) < 2):.0%} of yearly figures within 2 standard "
                    f"errors, the worst {max(errors):.1f}",
                    flush=True,
                )


def sweep():
    for name, budgets in BUDGETS.items():
        planning, best, falls = planning_of(name, 10), 0.0, []
        for budget in np.geomspace(budgets[0] / 20, 2 * budgets[-1], 16):
            programme = planning.programme(planning.equal(budget))
            if programme.benefit < best * (1 - programme.gap):
                safety = programme.amount(programme.safety_budget)
                fall = 1 - programme.benefit / best
                falls.append(f"{fall:.0%} at {programme.amount(budget)} (safety needs {safety})")
            best = max(best, programme.benefit)
        print(f"{name}, falls beyond the gap: {', '.join(falls) or 'none'}", flush=True)


def printed(table):
    with sync_playwright() as playwright:
        page = launch_chromium(playwright).new_page()
        page.set_content(table.to_html())
        return page.pdf()


def report():
    programme = spanwise.plan(store := store_of(1000), 2e7)
    _, seconds = timed(spanwise.save_report, store, programme, Path(FOLDER.name, "report.pdf"))
    listed = programme.ranking.table[["rank", "bridge_id", "name", "tier", "rating", "cost"]]
    _, peer_s = timed(printed, listed)
    print(f"PDF of 1,000 simulated bridges: {seconds:.1f} s, {seconds / peer_s:.1f} × the peer")


if __name__ == "__main__":
    for part in (speed, referee, sweep, report):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
