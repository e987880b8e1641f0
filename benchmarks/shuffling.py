"""The shuffle test, which fits the network again for each pair, against bare eigensolves."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import eigsh
from threadpoolctl import threadpool_limits

from grdpg_core import Network, changes, fit, load_dataset
from grdpg_core.change import Change
from grdpg_core.datasets import DATASETS

from .timing import Ratio, large_network, median_seconds


def one_pair() -> Iterator[Ratio]:
    blogs, large = load_dataset("polblogs"), large_network(100_000, 2_000_000)
    for work, model, pair, repeats in (
        ("one pair of blogs", fit(blogs, 2), DATASETS["polblogs"].example, 25),
        ("one pair at 100,000 vertices", fit(large, 4), ("v0", "v1"), 5),
    ):
        tests = [partial(model.shuffle_test, *pair, test) for test in "TG"]
        assert all(test().p_value < 0.01 for test in tests)
        bare = partial(eigsh, model.network.adjacency, model.d)
        *mine, theirs = median_seconds(*tests, bare, repeats=repeats)
        for test, seconds in zip("TG", mine, strict=True):
            yield Ratio(f"shuffle {work}, {test}", "a bare `eigsh`", seconds, theirs)


def all_football_pairs() -> Iterator[Ratio]:
    model = fit(load_dataset("football"))
    rest = model.network.adjacency.toarray()[2:, 2:].copy()

    def eigensolves() -> None:
        for _ in range(6555):
            np.linalg.eigh(rest)

    ours = partial(model.shuffled_p_values, "T", workers=1)
    assert (
        ours()[2, 3] == model.shuffle_test(model.network.names[2], model.network.names[3]).p_value
    )
    with threadpool_limits(1):
        mine, theirs = median_seconds(ours, eigensolves, repeats=3)
    yield Ratio("shuffle all 6,555 football pairs, T", "one dense `eigh` a pair", mine, theirs)


def who_changed() -> Iterator[Ratio]:
    """Each period keeps a link with a chance of 0.8, and ten hubs trade sides."""
    blogs, rng = load_dataset("polblogs"), np.random.default_rng(0)
    busiest = np.argsort(-blogs.degrees, kind="stable")
    left, right = (
        busiest[np.array(blogs.labels)[busiest] == party][:5]
        for party in ("liberal", "conservative")
    )
    moved = np.arange(blogs.n_vertices)
    moved[left], moved[right] = right, left
    ends = np.array(sparse.triu(blogs.adjacency).nonzero())
    kept = (ends[:, rng.random(blogs.n_edges) < 0.8] for _ in range(2))
    before, after = (
        Network.from_edges(e[0], e[1], blogs.names) for e in (next(kept), moved[next(kept)])
    )
    model, ours = Change.of(before, after).model, partial(changes, before, after, workers=1)
    n = model.network.n_vertices

    def eigensolves() -> None:
        for _ in range(n):
            eigsh(model.network.adjacency, model.d)

    with threadpool_limits(1):
        assert set(ours()["vertex"][:10]) == {blogs.names[row] for row in (*left, *right)}
        mine, theirs = median_seconds(ours, eigensolves, repeats=3)
    yield Ratio(
        "who changed among the blogs, for each vertex", "a bare `eigsh`", mine / n, theirs / n
    )
