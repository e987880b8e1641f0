"""From a bare network to a verdict, at hundreds of thousands of vertices."""

import multiprocessing
import os
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.sparse.linalg import eigsh

from grdpg_core import Model, Network, compare

from .dimensions import profiles_map_and_nearest
from .timing import Ratio, large_network, median_seconds, peak_mebibytes

DEGREES = {False: "equal degrees", True: "skewed degrees"}


def to_a_verdict(network: Network) -> Model:
    """On a fresh copy, so that nothing is remembered from the round before."""
    fresh = replace(network)
    # Two vertices of different blocks, with both p-values, the distance and the warnings.
    busiest = int(fresh.degrees.argmax())
    found = compare(fresh, f"v{busiest}", f"v{busiest ^ 1}")
    assert max(found.curve.p_value, found.p_value) < 0.05
    assert found.distance.estimate > 0.5
    return found.model


def choose_fit_and_test() -> Iterator[Ratio]:
    for n in (300_000, 1_000_000):
        for skewed, degrees in DEGREES.items():
            network = large_network(n, 10 * n, skewed)
            bare = partial(eigsh, network.adjacency, 4)
            model = to_a_verdict(network)
            if model.embedding == "adjacency":
                np.testing.assert_allclose(model.eigenvalues, bare()[0][::-1])
            works = partial(to_a_verdict, network), partial(profiles_map_and_nearest, model), bare
            mine, after, theirs = median_seconds(*works, repeats=3 if n < 10**6 else 1)
            work = f"settings, verdict and distance: {n:,} vertices, {degrees}"
            yield Ratio(work, "a bare `eigsh`", mine, theirs)
            yield Ratio("then all profiles, the map and the nearest", "the same", after, theirs)


def _weigh(skewed: bool) -> int:
    to_a_verdict(large_network(1_000_000, 10_000_000, skewed))
    return peak_mebibytes(os.getpid())


def peak_memory() -> str:
    """Of a fresh process that builds the network too."""
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        peaks = [f"{pool.apply(_weigh, (s,)):,} MiB with {name}" for s, name in DEGREES.items()]
    return f"At a million vertices and 10 million edges, memory peaks at {' and '.join(peaks)}."
