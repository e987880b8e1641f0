"""Groups of vertices with nearby positions, and the density of edges between groups."""

import warnings

import numpy as np
from scipy import sparse

from ..arrays import Floats, Ints
from ..network import Network

MOST_FITTED = 5000


def unit_rows(positions: Floats) -> Floats:
    lengths = np.linalg.norm(positions, axis=1, keepdims=True)
    return positions / np.where(lengths > 0, lengths, 1)


def cluster(positions: Floats, k: int, by_direction: bool = False, restarts: int = 10) -> Ints:
    """k-means from fixed starts; clusters are numbered from 0, by falling size."""
    if k == 1:
        return np.zeros(len(positions), dtype=np.intp)
    from sklearn.cluster import KMeans
    from sklearn.exceptions import ConvergenceWarning

    points = unit_rows(positions) if by_direction else positions
    sample = points
    if len(points) > MOST_FITTED:
        sample = np.random.default_rng(0).choice(points, MOST_FITTED, replace=False)
    with warnings.catch_warnings():
        # With fewer distinct points than k, there are simply fewer clusters.
        warnings.simplefilter("ignore", ConvergenceWarning)
        found = KMeans(k, n_init=restarts, random_state=0).fit(sample).predict(points)
    return np.argsort(np.argsort(-np.bincount(found), kind="stable"))[found]


def indicator(groups: Ints, count: int, weights: Floats | None = None) -> sparse.csr_array:
    """One row a vertex, with its weight (or 1) in the column of its group."""
    values = np.ones(len(groups)) if weights is None else weights
    return sparse.csr_array((values, groups, np.arange(len(groups) + 1)), (len(groups), count))


def block_matrix(network: Network, groups: Ints) -> Floats:
    """The share of possible edges present (the mean weight) between each two groups."""
    members, sizes = indicator(groups, groups.max() + 1), np.bincount(groups)
    possible = np.outer(sizes, sizes) - np.diag(sizes)
    return (members.T @ network.adjacency @ members).toarray() / np.maximum(possible, 1)
