"""Handing freed memory back to the system, which the allocators would keep for themselves."""

import ctypes
import gc
import os
import platform
import sys
from functools import cache

_M_ARENA_MAX = -8
_glibc = (
    ctypes.CDLL(None) if sys.platform == "linux" and platform.libc_ver()[0] == "glibc" else None
)


@cache
def use_one_heap() -> None:
    """Each click has a thread of its own, and a heap for each thread is seldom given back."""
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    if _glibc:
        _glibc.mallopt(_M_ARENA_MAX, 1)


def give_back() -> None:
    gc.collect()
    if _glibc:
        _glibc.malloc_trim(0)
