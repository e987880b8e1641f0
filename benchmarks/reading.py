"""How fast a long list of edges is read."""

import io
import time
from collections.abc import Callable
from typing import TypeVar

import numpy as np
import pandas as pd

from grdpg_core import Network
from grdpg_core.readers import read_network

Result = TypeVar("Result")
N_VERTICES, N_EDGES = 200_000, 2_000_000


def measure() -> list[tuple[str, float, float]]:
    """(description, our seconds, the baseline's seconds), each the best of three runs."""
    long, short = _edge_list(N_EDGES), _edge_list(N_EDGES // 10)
    long_seconds, long_net = _best_time(lambda: read_network(long))
    short_seconds, short_net = _best_time(lambda: read_network(short))
    pandas_seconds, table = _best_time(lambda: _read_with_pandas(long))
    _check_same_edges(long_net, table)
    _check_same_edges(short_net, _read_with_pandas(short))
    return [
        (f"Read a CSV of {N_EDGES:,} edges, against pandas.read_csv", long_seconds, pandas_seconds),
        (f"Read {N_EDGES:,} edges, against {N_EDGES // 10:,}", long_seconds, short_seconds),
    ]


def _edge_list(n_edges: int) -> bytes:
    """Random edges with the same mean degree at every size."""
    n_vertices = N_VERTICES * n_edges // N_EDGES
    ends = np.random.default_rng(0).integers(n_vertices, size=(n_edges, 2))
    return ("source,target\n" + "".join(f"v{i},v{j}\n" for i, j in ends.tolist())).encode()


def _read_with_pandas(data: bytes) -> pd.DataFrame:
    return pd.read_csv(io.BytesIO(data), dtype=str)


def _best_time(run: Callable[[], Result]) -> tuple[float, Result]:
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        result = run()
        seconds.append(time.perf_counter() - start)
    return min(seconds), result


def _check_same_edges(net: Network, table: pd.DataFrame) -> None:
    names, n = pd.Index(net.names), net.n_vertices
    ends = np.sort([names.get_indexer(table[column]) for column in table], axis=0)
    listed = np.unique((ends[0] * n + ends[1])[ends[0] != ends[1]])
    rows, columns = net.adjacency.nonzero()
    read = np.sort((rows.astype(np.int64) * n + columns)[rows < columns])
    if ends.min() < 0 or not np.array_equal(listed, read):
        raise AssertionError("read_network and pandas.read_csv found different edges.")
