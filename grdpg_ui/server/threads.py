"""How visitors share the server's cores."""

from functools import cache

from threadpoolctl import threadpool_limits


@cache
def share_cores() -> None:
    """Between the small products of a click, idle BLAS threads would spin and take a whole core.

    The large products of a fit have threads of their own.
    """
    threadpool_limits(1, "blas")
