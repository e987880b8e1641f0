"""Networks with a known truth, drawn without the code under test."""

import networkx as nx
import numpy as np

from grdpg_core import Network

ALIKE = 0.15 + 0.4 * np.eye(3)
OPPOSED = 0.9 - 0.6 * np.eye(3)
DIRECTED = np.array([[0.7, 0.3, 0.1], [0.1, 0.6, 0.3], [0.4, 0.1, 0.7]])


def from_probabilities(P, rng, labels=None, directed=False, weighted=False):
    A = rng.poisson(3 * P) if weighted else rng.random(P.shape) < P
    A = A * ~np.eye(len(P), dtype=bool) if directed else np.triu(A, 1) + np.triu(A, 1).T
    return Network.from_adjacency(A, labels=labels)


def blocks(B, n, seed=0, lowest_popularity=1.0, **kind):
    rng = np.random.default_rng(seed)
    groups, theta = np.arange(n) % len(B), rng.uniform(lowest_popularity, 1, n)
    P = np.outer(theta, theta) * np.asarray(B)[groups][:, groups]
    return from_probabilities(P, rng, groups, **kind)


def popularity_adjusted(n, seed=0):
    rng = np.random.default_rng(seed)
    groups, popularity = np.arange(n) % 2, 0.15 + 0.85 * rng.beta(0.5, 0.5, (n, 2))
    return from_probabilities(popularity[:, groups] * popularity[:, groups].T, rng, groups)


def graph(g):
    return Network.from_adjacency(nx.to_scipy_sparse_array(g))


def dense_spots():
    """A long, sparse grid with three cliques in it, as power lines have."""
    g = nx.convert_node_labels_to_integers(nx.grid_2d_graph(100, 20))
    for start, size in ((0, 12), (980, 11), (1980, 10)):
        g.add_edges_from(nx.complete_graph(range(start, start + size)).edges)
    return graph(g)


def signed_blocks(n, seed=0):
    rng, camp = np.random.default_rng(seed), np.arange(n) % 2
    signs = np.where((camp[:, None] == camp) != (rng.random((n, n)) < 0.2), 1, -1)
    upper = np.triu(signs * (rng.random((n, n)) < 0.4), 1)
    return Network.from_adjacency(upper + upper.T, signed=True)
