"""One cache for all visitors, keyed by content and bounded in bytes."""

import gc
import threading
import time
from collections.abc import Callable, Hashable
from dataclasses import fields, is_dataclass
from typing import Any, TypeVar, cast

import cachetools

from grdpg_core import Network
from grdpg_core.readers import room

Function = TypeVar("Function", bound=Callable[..., Any])

MOST_BYTES = room.scaled(768 * 2**20)
# Whatever was computed from an upload is gone this long after it was computed.
SECONDS = 3 * 3600
SMALLEST_ENTRY = 2**17

Store = cachetools.TTLCache[Hashable, tuple[Any, int]]


def expiring_store(most_bytes: int, seconds: float, lock: threading.Condition) -> Store:
    """Holds (value, bytes) for at most `seconds`. A TTLCache alone lets go only when written to."""
    pause = seconds / 200
    store: Store = cachetools.TTLCache(
        most_bytes, seconds - 2 * pause, getsizeof=lambda entry: entry[1]
    )

    def sweep() -> None:
        while True:
            time.sleep(pause)
            with lock:
                any_expired = bool(store.expire())
            if any_expired:
                gc.collect()  # A result that refers to itself would stay until the next collection.

    threading.Thread(target=sweep, name="cache sweeper", daemon=True).start()
    return store


# Thirty visitors who ask for the same thing at once wait for one computation.
_condition = threading.Condition()
_store = expiring_store(MOST_BYTES, SECONDS, _condition)


def cached(size: Callable[[Any], int] = lambda result: 0) -> Callable[[Function], Function]:
    """Cache a function of networks and hashable values. Callers must not change its result."""

    def decorate(function: Function) -> Function:
        def key(*arguments: Any) -> Hashable:
            return function, *(a.fingerprint if isinstance(a, Network) else a for a in arguments)

        @cachetools.cached(_store, key, condition=_condition)
        def entry(*arguments: Any) -> tuple[Any, int]:
            result = function(*arguments)
            return result, min(max(size(result), SMALLEST_ENTRY), MOST_BYTES // 3)

        return cast(Function, lambda *arguments: entry(*arguments)[0])

    return decorate


def recall(key: Hashable) -> Any:
    with _condition:
        return _store.get(key, (None, 0))[0]


def remember(key: Hashable, value: Any, size: int = 0) -> None:
    with _condition:
        _store[key] = value, max(size, SMALLEST_ENTRY)


def clear() -> None:
    with _condition:
        _store.clear()


def forget(fingerprints: set[str]) -> None:
    """Drop what was computed from these networks, and what was computed from that in turn."""
    marks: set[Hashable] = set(fingerprints)
    dropped: list[Any] = []  # Held until the end, so that their ids stay theirs.
    with _condition:
        while keys := [key for key in list(_store) if _mentions(key, marks)]:
            values = [_store.pop(key, (None, 0))[0] for key in keys]
            dropped += values
            marks |= {value.fingerprint for value in values if isinstance(value, Network)}
            marks |= {id(value) for value in values if is_dataclass(value)}


def _mentions(part: Any, marks: set[Hashable]) -> bool:
    if isinstance(part, Network):
        return part.fingerprint in marks
    if isinstance(part, tuple):
        return any(_mentions(item, marks) for item in part)
    if is_dataclass(part):
        items = tuple(getattr(part, field.name) for field in fields(part))
        return id(part) in marks or _mentions(items, marks)
    return isinstance(part, str) and part in marks


def network_bytes(network: Network) -> int:
    return 24 * network.adjacency.nnz + 200 * network.n_vertices
