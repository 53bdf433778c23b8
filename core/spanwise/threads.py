"""Work on large arrays, shared among the cores. NumPy and Arrow let go of the lock for it."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import copy_context
from typing import TypeVar

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_CORES = min(os.cpu_count() or 1, 4)  # each more holds another item's arrays in memory
_WORTH_IT = 30_000  # rows


def side_by_side(
    work: Callable[[_Item], _Result], items: Iterable[_Item], rows: int
) -> Iterator[_Result]:
    """As `map`, a few items ahead, and in the caller's language. `rows` is the size of the job."""
    if rows < _WORTH_IT:
        yield from map(work, items)
        return
    waiting: deque[Future[_Result]] = deque()
    with ThreadPoolExecutor(_CORES) as pool:
        for item in items:
            waiting.append(pool.submit(copy_context().run, work, item))
            if len(waiting) > _CORES:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
