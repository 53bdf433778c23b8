"""What is usual in a network: the few figures through which one bridge's result rests on others."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

_Value = TypeVar("_Value")


@dataclass(frozen=True)
class Norms:
    """Each is found when it is first asked for. Given those of the whole network, a few of its
    bridges can be worked out alone, and come out as they would among the rest."""

    _found: dict[str, Any] = field(default_factory=dict)

    def usual(self, name: str, find: Callable[[], _Value]) -> _Value:
        if name not in self._found:
            self._found[name] = find()
        return self._found[name]

    def __getitem__(self, name: str) -> Any:
        return self._found[name]

    def copy(self) -> "Norms":
        return Norms(dict(self._found))
