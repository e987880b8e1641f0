"""Room for the next step of reading a very long list."""

import pyarrow as pa

_MANY_ROWS = 3_000_000


def release_freed_memory(n_rows: int) -> None:
    """Arrow keeps what it has freed for a while, and NumPy cannot use it until it is given back."""
    if n_rows > _MANY_ROWS:
        pa.default_memory_pool().release_unused()
