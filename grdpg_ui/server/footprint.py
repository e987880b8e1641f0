"""Roughly how much memory something keeps in use."""

from functools import partial
from typing import Any

import numpy as np

from grdpg_core import Network

from .cache import network_bytes

_SMALL_OBJECT, _LABEL = 100, 60


def footprint(value: object) -> int:
    """In bytes, with what is held twice counted once."""
    total, seen, waiting = 0, {}, [value]
    while waiting:
        item = waiting.pop()
        if id(item) not in seen:
            seen[id(item)] = item
            total += _own_bytes(item)
            waiting += _parts(item)
    return total


def _own_bytes(item: Any) -> int:
    if isinstance(item, Network):
        return network_bytes(item) + _LABEL * item.n_vertices * len(item.attributes)
    if isinstance(item, np.ndarray):
        return item.nbytes
    return _SMALL_OBJECT + (len(item) if isinstance(item, bytes | str) else 0)


def _parts(item: Any) -> list[Any]:
    if isinstance(item, dict):
        return list(item.values())
    if isinstance(item, list | tuple | set):
        return list(item)
    if isinstance(item, partial):
        return [item.args, item.keywords]
    is_ours = type(item).__module__.startswith("grdpg_") and not isinstance(item, Network)
    return list(getattr(item, "__dict__", {}).values()) if is_ours else []
