"""Fits and rankings that outlive the process, in the store's folder of kept results.

A file is named by all that its result came from, this code included, so none can be stale. One
that is missing, damaged or cannot be written is only worked out again. They stand beside the
database so that they can be mapped into memory, and so that reading a store never writes to it.
"""

import hashlib
import json
import mmap
import os
import struct
import uuid
import zlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar
from weakref import WeakSet

import numpy as np
import pandas as pd
import pyarrow as pa

from spanwise.store.packing import Packer, unpack

_Result = TypeVar("_Result")
_FOOTER = struct.Struct("<QQI")  # the sizes of the buffers and of the tree, and their checksum
_MAPPED_FROM = 32_000_000  # bytes. A smaller file is read whole, and checked whole.
_SAMPLES, _SAMPLE_BYTES = 256, 16_384
_MOST_FILES, _MOST_BYTES = 8, 1.5e9  # of one kind of result
_mapped: WeakSet[mmap.mmap] = WeakSet()


def folder_of(store: Path) -> Path:
    return store.with_name(f"{store.name}.kept")


def digest(*facts: object) -> str:
    return hashlib.sha256(repr(facts).encode(errors="replace")).hexdigest()[:32]


def kept(store: Path, kind: str, basis: object, compute: Callable[[], _Result]) -> _Result:
    """The `repr` of `basis` must differ wherever the result could."""
    file = folder_of(store) / f"{kind.replace(' ', '_')}-{digest(basis, _code())}"
    with suppress(OSError, ValueError, struct.error):
        return _read(file)
    result = compute()
    with suppress(OSError, ValueError, struct.error):
        _write(file, result, store.stat().st_mode & 0o666)
        _make_room(file)
        if file.stat().st_size >= _MAPPED_FROM:  # then only the parts in use take any memory
            result = _read(file)
            let_go()
    return result


def let_go() -> None:
    """Gives back the memory of the large files. What is needed again is read again."""
    pa.default_memory_pool().release_unused()
    if hasattr(mmap, "MADV_DONTNEED"):
        for whole in list(_mapped):
            whole.madvise(mmap.MADV_DONTNEED)


@cache
def _code() -> str:
    sources = sorted(Path(__file__).parents[1].rglob("*.py"))
    stamps = [(file.name, (own := file.stat()).st_size, own.st_mtime_ns) for file in sources]
    return digest(stamps, np.__version__, pd.__version__)


def _read(file: Path) -> Any:
    with file.open("rb") as source:
        if os.fstat(source.fileno()).st_size < _MAPPED_FROM:
            data = memoryview(bytearray(source.read()))
        else:
            _mapped.add(whole := mmap.mmap(source.fileno(), 0, access=mmap.ACCESS_COPY))
            data = memoryview(whole)
    size, tree_size, checksum = _FOOTER.unpack(data[-_FOOTER.size :])
    tree = data[size : -_FOOTER.size]
    if len(tree) != tree_size or _checksum([data[:size]], size, tree) != checksum:
        raise ValueError(f"{file} is damaged.")
    with suppress(OSError):
        os.utime(file)
    return unpack(json.loads(bytes(tree)), data)


def _write(file: Path, result: object, mode: int) -> None:
    """Whoever may not read the store may not read this either."""
    packer = Packer()
    tree = memoryview(json.dumps(packer.pack(result)).encode())
    size = sum(map(len, packer.buffers))
    footer = _FOOTER.pack(size, len(tree), _checksum(packer.buffers, size, tree))
    file.parent.mkdir(mode | (mode & 0o444) >> 2, exist_ok=True)
    draft = file.with_name(f"{file.name}.{uuid.uuid4().hex}")
    try:
        with open(draft, "wb", opener=lambda name, flags: os.open(name, flags, mode)) as target:
            target.writelines([*packer.buffers, tree, footer])
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)


def _checksum(buffers: Iterable[memoryview], size: int, tree: memoryview) -> int:
    """Of a large file, pieces at even steps: they show one that was cut short or never filled."""
    step = _SAMPLE_BYTES if size < _MAPPED_FROM else max(size // _SAMPLES, _SAMPLE_BYTES)
    value, start = zlib.crc32(tree), 0
    for buffer in buffers:
        for at in range(-(start % step), len(buffer), step):
            value = zlib.crc32(buffer[max(at, 0) : max(at + _SAMPLE_BYTES, 0)], value)
        start += len(buffer)
    return value


def _make_room(newest: Path) -> None:
    kind, used = newest.name.partition("-")[0], newest.stat().st_size
    others = {file: file.stat() for file in newest.parent.glob(f"{kind}-*") if file != newest}
    for number, file in enumerate(sorted(others, key=lambda own: -others[own].st_mtime), start=2):
        used += others[file].st_size
        if number > _MOST_FILES or used > _MOST_BYTES:
            with suppress(OSError):  # Windows refuses while it is mapped
                file.unlink()
