"""How fast a long list of edges is read."""

import io
from collections.abc import Iterator

import numpy as np
import pandas as pd

from grdpg_core import Network, read_network

from .timing import Ratio, median_seconds

N_VERTICES, N_EDGES = 200_000, 2_000_000


def long_csv() -> Iterator[Ratio]:
    long, short = _edge_list(N_EDGES), _edge_list(N_EDGES // 10)
    for data in (long, short):
        _check_same_edges(read_network(data), _read_with_pandas(data))
    ours, tenth, theirs = median_seconds(
        lambda: read_network(long), lambda: read_network(short), lambda: _read_with_pandas(long)
    )
    work = "read a CSV of 2 million edges"
    yield Ratio(work, "`pandas.read_csv`, as text", ours, theirs, 3)
    yield Ratio(work, "ten times a tenth of them", ours, 10 * tenth, 1.5)


def _edge_list(n_edges: int) -> bytes:
    """Random edges with the same mean degree at every size."""
    n_vertices = N_VERTICES * n_edges // N_EDGES
    ends = np.random.default_rng(0).integers(n_vertices, size=(n_edges, 2))
    return ("source,target\n" + "".join(f"v{i},v{j}\n" for i, j in ends.tolist())).encode()


def _read_with_pandas(data: bytes) -> pd.DataFrame:
    return pd.read_csv(io.BytesIO(data), dtype=str)


def _check_same_edges(net: Network, table: pd.DataFrame) -> None:
    names, n = pd.Index(net.names), net.n_vertices
    ends = np.sort([names.get_indexer(table[column]) for column in table], axis=0)
    listed = np.unique((ends[0] * n + ends[1])[ends[0] != ends[1]])
    rows, columns = net.adjacency.nonzero()
    read = np.sort((rows.astype(np.int64) * n + columns)[rows < columns])
    if ends.min() < 0 or not np.array_equal(listed, read):
        raise AssertionError("read_network and pandas.read_csv found different edges.")
