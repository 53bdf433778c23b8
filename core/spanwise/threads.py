"""Work on large arrays, shared among the cores. NumPy and Arrow let go of the lock for it."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from typing import TypeVar

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
CORES = min(os.cpu_count() or 1, 4)  # each more holds another item's arrays in memory


def side_by_side(work: Callable[[_Item], _Result], items: Iterable[_Item]) -> list[_Result]:
    """In order, and each in the caller's language."""
    if len(items := list(items)) < 2:
        return list(map(work, items))
    with ThreadPoolExecutor(CORES) as pool:
        futures = [pool.submit(copy_context().run, work, item) for item in items]
        return [future.result() for future in futures]
