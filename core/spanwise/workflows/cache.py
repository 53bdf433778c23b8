"""Results that are kept in memory, so that sessions share them and none is worked out twice."""

import threading
from collections.abc import Callable, Hashable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from threadpoolctl import threadpool_limits

from spanwise.store.kept import digest, kept

_Result = TypeVar("_Result")
_KEPT = 40
_KEPT_BRIDGES = 500_000  # in the results of one kind, each of which takes about 2 kB a bridge


class Results:
    """Those that rest on one `basis`. A key is a name, or a tuple that starts with one."""

    def __init__(self, store: Path, basis: str) -> None:
        self._store, self.basis = store, basis
        self._kept: dict[Hashable, Any] = {}
        self._lock = threading.RLock()

    def get(
        self, key: Hashable, compute: Callable[[], _Result], bridges: int, keep: bool = False
    ) -> _Result:
        """With `keep` it is also saved with the store, for other processes and for a restart."""
        with self._lock:
            if key not in self._kept:
                alike = [other for other in self._kept if _kind(other) == _kind(key)]
                room = max(_KEPT_BRIDGES // max(bridges, 1), 1)
                for oldest in alike[: max(len(alike) + 1 - room, 0)]:
                    del self._kept[oldest]
                work = partial(_on_one_thread, compute)
                self._kept[key] = (
                    kept(self._store, str(_kind(key)), (self.basis, key), work) if keep else work()
                )
            result = self._kept[key] = self._kept.pop(key)
            while len(self._kept) > _KEPT:
                del self._kept[next(iter(self._kept))]
            return result


_in_use: WeakValueDictionary[tuple[Path, str], Results] = WeakValueDictionary()


def results_on(store: Path, *basis: object) -> Results:
    """The same for every snapshot with this basis, for as long as any has them."""
    name = digest(*basis)
    return _in_use.setdefault((store, name), Results(store, name))


def _on_one_thread(compute: Callable[[], _Result]) -> _Result:
    """The matrices are small, and NumPy's and SciPy's threads would fight over them."""
    with threadpool_limits(1, "blas"):
        return compute()


def _kind(key: Hashable) -> Hashable:
    return key[0] if isinstance(key, tuple) else key
