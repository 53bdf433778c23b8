"""Time and memory at the size of a nation's inventory, on simulated data (Linux or macOS).

`python -m benchmarks.national_scale [BRIDGES…]`, by default 700,000, which have 5 million
inspections. The peer is DuckDB, which only loads the file into a table of a database file. Each
stage runs in a process of its own, so the pages are those of a server that has just restarted.
"""

import datetime as dt
import json
import logging
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import duckdb

import spanwise
from benchmarks.simulated_nation import write_inventory

Figures = dict[str, tuple[float, float]]
BRIDGE = "SIM-1000005"


def measured(step: Callable[..., object], *arguments: object) -> tuple[float, float]:
    """Seconds, and the process's peak in GB so far."""
    start = time.perf_counter()
    step(*arguments)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return time.perf_counter() - start, peak / (1e9 if sys.platform == "darwin" else 1e9 / 1024)


def peer(file: Path, store: Path) -> Figures:
    def load() -> None:
        with duckdb.connect(store.with_stem("peer")) as db:
            db.execute("SET enable_progress_bar = false")
            db.execute("CREATE OR REPLACE TABLE bare AS FROM read_csv(?)", [str(file)])

    return {"peer": measured(load)}


def first(file: Path, store: Path) -> Figures:
    figures = {"import": measured(spanwise.import_files, store, [file])}
    figures |= {"fit": measured(spanwise.fit, store), "rank": measured(spanwise.rank, store)}
    return figures | {"all three": (sum(s for s, _ in figures.values()), figures["rank"][1])}


def second(file: Path, store: Path) -> Figures:
    return {"a second rank": measured(spanwise.rank, store)}


def programme(file: Path, store: Path) -> Figures:
    from spanwise.workflows.plan.budgeting import usual_budget
    from spanwise.workflows.plan.ranking import priorities
    from spanwise.workflows.snapshot import open_store

    budget = usual_budget(priorities(open_store(store), 10, None))
    return {"a 10-year programme": measured(spanwise.plan, store, budget)}


def first_visits(file: Path, store: Path) -> Figures:
    """The server's side of each page, when nothing that only a page needs is kept yet."""
    return {f"first ever: {name}": figure for name, figure in _pages(store)[1].items()}


def restarted(file: Path, store: Path) -> Figures:
    app, figures = _pages(store)
    figures = {f"restarted: {name}": figure for name, figure in figures.items()}
    figures["the list again"] = measured(app.switch_page("priorities/page.py").run)
    figures["a search"] = measured(app.text_input(key="search").set_value("creek 12").run)
    app.text_input(key="search").set_value("").run()
    today = dt.date.today()
    changes = {
        "a pin": lambda: spanwise.pin(store, BRIDGE, "deck repair", "Benchmark"),
        "a correction": lambda: spanwise.correct(store, BRIDGE, {"traffic": 99_000}),
        "an inspection": lambda: spanwise.enter_inspection(store, BRIDGE, today, {"rating": 3}),
        "work": lambda: spanwise.record_work(store, BRIDGE, "replacement", today),
    }
    for name, change in changes.items():
        figures[f"saving {name}"] = measured(change)
        figures[f"the list after {name}"] = measured(app.run)
        assert not app.exception and not app.error, name
    return figures


def _pages(store: Path) -> tuple[Any, Figures]:
    from streamlit.testing.v1 import AppTest

    from spanwise_dashboard import launch, navigation

    logging.disable(logging.WARNING)
    os.environ[launch.STORE_VARIABLE] = str(store)
    app = AppTest.from_file(str(Path(launch.__file__).with_name("app.py")), default_timeout=900)
    figures = {"start-up": measured(launch.prepare)}
    for script, page in navigation.pages().items():
        figures[page.route] = measured(
            app.switch_page(str(script)).run if len(figures) > 1 else app.run
        )
        assert not app.exception and not app.error, page.route
    return app, figures


STAGES = {s.__name__: s for s in (peer, first, second, first_visits, restarted, programme)}


def _in_own_process(*words: object) -> Any:
    """The generator too, since on Linux a process inherits its parent's peak."""
    command = [sys.executable, "-m", __spec__.name, *map(str, words)]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def main(bridges: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        file, store = Path(folder, "simulated.csv"), Path(folder, "nation.duckdb")
        rows, figures = _in_own_process("write", file, bridges), {}
        print(f"{bridges:,} bridges, {rows:,} rows, {file.stat().st_size / 1e6:,.0f} MB")
        for stage in STAGES:
            figures |= (found := _in_own_process(stage, file, store))
            for name, (seconds, peak) in found.items():
                ratio = seconds / figures["peer"][0]
                print(f"  {name:<32}{seconds:6.2f} s {ratio:6.2f} × peer  peak {peak:.2f} GB")
        kept = sum(own.stat().st_size for own in Path(f"{store}.kept").iterdir())
        print(f"  store {store.stat().st_size / 1e6:,.0f} MB, kept results {kept / 1e6:,.0f} MB")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["write", file, bridges]:
            print(write_inventory(Path(file), int(bridges)))
        case [stage, file, store] if stage in STAGES:
            print(json.dumps(STAGES[stage](Path(file), Path(store))))
        case sizes:
            for size in sizes or ["700000"]:
                main(int(size))
