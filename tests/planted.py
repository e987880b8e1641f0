"""Networks with a known truth, drawn without the code under test."""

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
