"""How visitors share the server's cores."""

from concurrent.futures import ThreadPoolExecutor
from functools import cache

from threadpoolctl import threadpool_limits


@cache
def share_cores() -> None:
    """Between the small products of a click, idle BLAS threads would spin and take a whole core.

    The large products of a fit have threads of their own.
    """
    # threadpoolctl remembers the calling thread, and a script's thread holds its visitor's data.
    with ThreadPoolExecutor(1) as pool:
        pool.submit(threadpool_limits, 1, "blas").result()
