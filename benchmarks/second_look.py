"""What kept results save on a state's inventory, Maryland's, and how long its report takes.

The peer of a second `rank` is the first. Each step runs in a new process, and its time leaves out
the loading of Python's libraries.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import spanwise
from benchmarks import real_file

REPEATS = 3
STEPS = ("first rank", "second rank", "first PDF", "second PDF", "PDF of a programme")


def timed(step: str, store: Path) -> float:
    rank, save = spanwise.rank, spanwise.save_report
    start = time.perf_counter()
    result = spanwise.plan(store, 150e6) if "programme" in step else rank(store)
    if "PDF" in step:
        start = time.perf_counter()
        save(store, result, store.with_suffix(".pdf"))
    return time.perf_counter() - start


def one_run() -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        store = Path(folder, "maryland.duckdb")
        spanwise.import_files(store, [real_file(f"nbi/{name}.txt") for name in ("MD07", "MD17")])
        command = [sys.executable, "-m", __spec__.name, str(store)]
        return {step: json.loads(subprocess.check_output([*command, step])) for step in STEPS}


def main() -> None:
    runs = [one_run() for _ in range(REPEATS)]
    seconds = {step: statistics.median(run[step] for run in runs) for step in STEPS}
    for step, own in seconds.items():
        print(f"{step:<20}{own:5.2f} s {own / seconds[STEPS[0]]:5.2f} × the first rank")


if __name__ == "__main__":
    if sys.argv[1:]:
        print(timed(sys.argv[2], Path(sys.argv[1])))
    else:
        main()
