"""How fast a long list of edges is read."""

import io
from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from grdpg_core import Network, read_network

from .timing import Ratio, median_seconds

N_VERTICES, N_EDGES = 200_000, 2_000_000


def long_csv() -> Iterator[Ratio]:
    sizes = (N_EDGES, N_VERTICES), (N_EDGES, N_VERTICES // 10), (N_EDGES // 10, N_VERTICES // 10)
    files = [_edge_list(*size) for size in sizes]
    files += [_edge_list(*size, skewed=True) for size in sizes[::2]]
    for data in files:
        _check_same_edges(read_network(data), _read_with_pandas(data))
    many_names, few_names, short, hubs, short_hubs, theirs = median_seconds(
        *(partial(read_network, data) for data in files), partial(_read_with_pandas, files[0])
    )
    work, tenfold = "read a CSV of 2 million edges", "10 × (200,000 edges, 20,000 names)"
    yield Ratio(f"{work}, 200,000 names", "`pandas.read_csv`, as text", many_names, theirs)
    yield Ratio(f"{work}, 20,000 names", tenfold, few_names, 10 * short)
    yield Ratio(f"{work}, 200,000 names", tenfold, many_names, 10 * short)
    yield Ratio(f"{work}, 200,000 names, skewed degrees", tenfold, hubs, 10 * short_hubs)


def _edge_list(n_edges: int, n_vertices: int, skewed: bool = False) -> bytes:
    """With `skewed`, degrees follow a power law of exponent 2.5."""
    rng = np.random.default_rng(0)
    ends = rng.integers(n_vertices, size=(n_edges, 2))
    if skewed:
        popularity = 1 + rng.pareto(1.5, n_vertices)
        ends = rng.choice(n_vertices, ends.shape, p=popularity / popularity.sum())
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
