"""A result as a JSON tree and plain buffers, which can be mapped from a file and used at once.

Unlike a pickle, reading one calls nothing: it only fills in this package's own classes.
"""

import datetime as dt
from collections.abc import Callable
from functools import cached_property
from importlib import import_module
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

_ALIGNMENT = 64
_COLLECTIONS: dict[str, type] = {kind.__name__: kind for kind in (list, tuple, set, frozenset)}


class Packer:
    """`buffers` are to be written one after another. What is shared is written once."""

    def __init__(self) -> None:
        self.buffers: list[memoryview] = []
        self._size = 0
        self._places: dict[tuple[int, int], list[int]] = {}
        self._objects: dict[int, object] = {}  # held, so that no other can take their ids

    def pack(self, value: Any) -> Any:
        """Plain values stand for themselves. Anything else is a list that starts with its kind."""
        if isinstance(value, np.generic):
            return ["scalar", self.pack(np.array(value))]
        if value is None or isinstance(value, str | int | float):
            return value
        if type(value).__name__ in _COLLECTIONS:
            return [type(value).__name__, *map(self.pack, value)]
        if isinstance(value, dict):
            return ["dict", *([self.pack(key), self.pack(item)] for key, item in value.items())]
        if isinstance(value, dt.date):
            return ["time" if isinstance(value, dt.datetime) else "date", value.isoformat()]
        if isinstance(value, np.ndarray):
            return self._array(value)
        if isinstance(value, pd.DataFrame | pd.Series | pd.Index):
            return self._labelled(value)
        kind = type(value)
        if not kind.__module__.startswith("spanwise."):
            raise TypeError(f"A {kind.__name__} cannot be kept.")
        if id(value) in self._objects:
            return ["same", id(value)]
        self._objects[id(value)] = value
        state = {
            name: item
            for name, item in vars(value).items()
            if not isinstance(getattr(kind, name, None), cached_property)
        }
        return ["object", id(value), kind.__module__, kind.__name__, self.pack(state)]

    def _array(self, array: np.ndarray) -> list[Any]:
        if array.dtype == object:
            return ["objects", array.shape, *map(self.pack, array.ravel())]
        if array.size > 1 and array.shape[0] > 1 and not array.strides[0]:
            return ["repeated", array.shape, self._array(array[:1])]
        flat = np.ascontiguousarray(array).reshape(-1).view(np.uint8)
        return ["array", array.dtype.str, array.shape, self._buffer(pa.py_buffer(flat))]

    def _labelled(self, value: Any) -> list[Any]:
        if isinstance(value, pd.DataFrame):
            columns = [self._cells(cells) for _, cells in value.items()]
            return ["frame", self.pack(value.index), self.pack(value.columns), *columns]
        if isinstance(value, pd.Series):
            return ["series", self.pack(value.index), self.pack(value.name), self._cells(value)]
        if isinstance(value, pd.RangeIndex):
            return ["range", value.start, value.stop, value.step, value.name]
        if isinstance(value, pd.MultiIndex):
            return ["levels", *(self.pack(value.get_level_values(i)) for i in range(value.nlevels))]
        return ["index", value.name, self._cells(value)]

    def _cells(self, cells: Any) -> list[Any]:
        if isinstance(cells.dtype, pd.CategoricalDtype):
            return ["labels", self._array(cells.array.codes), self.pack(cells.array.categories)]
        if isinstance(cells.dtype, pd.StringDtype):
            text = pa.array(cells.array)
            text = text.combine_chunks() if isinstance(text, pa.ChunkedArray) else text
            places = [None if own is None else self._buffer(own) for own in text.buffers()]
            return ["text", len(text), text.null_count, text.offset, *places]
        if isinstance(cells.dtype, pd.Int64Dtype):
            return [
                "integers",
                *map(self._array, (cells.to_numpy(int, na_value=0), pd.isna(cells.array))),
            ]
        if not isinstance(cells.dtype, np.dtype):
            raise TypeError(f"A column of {cells.dtype} cannot be kept.")
        return self._array(cells.to_numpy())

    def _buffer(self, buffer: pa.Buffer) -> list[int]:
        if (key := (buffer.address, buffer.size)) not in self._places:
            self._places[key], gap = [self._size, buffer.size], -buffer.size % _ALIGNMENT
            self.buffers += [memoryview(buffer).cast("B"), memoryview(bytes(gap))]
            self._size += buffer.size + gap
        return self._places[key]


def unpack(tree: Any, data: memoryview) -> Any:
    """The arrays are views of `data`."""
    made: dict[int, Any] = {}

    def read(node: Any) -> Any:
        if not isinstance(node, list):
            return node
        kind, *parts = node
        if kind in _COLLECTIONS:
            return _COLLECTIONS[kind](map(read, parts))
        return readers[kind](*parts)

    def piece(place: list[int]) -> memoryview:
        return data[place[0] : place[0] + place[1]]

    def text(length: int, nulls: int, offset: int, *places: list[int] | None) -> Any:
        buffers = [place and pa.py_buffer(piece(place)) for place in places]
        cells = pa.Array.from_buffers(pa.large_string(), length, buffers, nulls, offset)
        return pd.array(cells, dtype="str")

    def objects(shape: list[int], *items: Any) -> np.ndarray:
        return np.fromiter(map(read, items), object, len(items)).reshape(shape)

    def series(cells: Any, index: pd.Index, name: Any = None) -> pd.Series:
        return pd.Series(cells, index, cells.dtype, name, copy=False)

    def frame(index: Any, columns: Any, *cells: Any) -> pd.DataFrame:
        rows = read(index)
        given = {i: series(read(own), rows) for i, own in enumerate(cells)}
        return pd.DataFrame(given, rows, copy=False).set_axis(read(columns), axis=1)

    def instance(number: int, module: str, name: str, state: Any) -> Any:
        kind = getattr(import_module(module), name) if module.startswith("spanwise.") else None
        if not isinstance(kind, type) or kind.__module__ != module:
            raise ValueError(f"{module}.{name} is not a class of this package.")
        made[number] = object.__new__(kind)
        vars(made[number]).update(read(state))
        return made[number]

    readers: dict[str, Callable[..., Any]] = {
        "scalar": lambda array: read(array)[()],
        "dict": lambda *pairs: {read(key): read(item) for key, item in pairs},
        "date": dt.date.fromisoformat,
        "time": pd.Timestamp,
        "array": lambda dtype, shape, place: np.frombuffer(piece(place), dtype).reshape(shape),
        "repeated": lambda shape, row: np.broadcast_to(read(row), shape),
        "objects": objects,
        "text": text,
        "integers": lambda values, gaps: pd.arrays.IntegerArray(read(values), read(gaps)),
        "labels": lambda codes, names: pd.Categorical.from_codes(
            read(codes), read(names), validate=False
        ),
        "range": lambda start, stop, step, name: pd.RangeIndex(start, stop, step, name=name),
        "levels": lambda *levels: pd.MultiIndex.from_arrays([read(level) for level in levels]),
        "index": lambda name, cells: pd.Index(own := read(cells), own.dtype, False, name),
        "series": lambda index, name, cells: series(read(cells), read(index), read(name)),
        "frame": frame,
        "object": instance,
        "same": made.__getitem__,
    }
    return read(tree)
