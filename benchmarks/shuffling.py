"""The shuffle test, which fits the network again for each pair, against bare eigensolves."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.sparse.linalg import eigsh
from threadpoolctl import threadpool_limits

from grdpg_core import fit, load_dataset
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
