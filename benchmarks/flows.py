"""Gravity models under each choice of weights: python -m benchmarks.flows [NETWORKS]

A flow's mean is the sender's size, times the receiver's, times `FAVOUR` within a region. Sizes are
log-normal. Two of one region have one role, whatever their sizes.
"""

import sys
from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
from sklearn.metrics import adjusted_rand_score

from grdpg_core import Network, prepare, roles, starting_settings
from grdpg_core.pairs.shuffling.tables import shuffler_for
from grdpg_core.roles.distance import DIFFERENT, outcome_of
from grdpg_core.study import generator

from .false_alarms.worlds import Drawn, Rng, World

SEED, ALPHA, SHUFFLES, NETWORKS = 2026, 0.05, 399, 40
PAIRS = {True: 10, False: 5}
REGIONS, FAVOUR = 4, 4


def gravity(
    kind: str,
    rng: Rng,
    n: int = 40,
    skew: float = 1.2,
    noise: float = 0.5,
    count: float | None = None,
    smallest: float = 0,
    lost: float = 0,
    favour: float = FAVOUR,
) -> Drawn:
    """`kind` is "directed", "undirected" or "two modes", with 1.5 n columns.

    `skew` and `noise` are the σ of the sizes and of each flow. Zeros come from Poisson draws with a
    median mean of `count`, from leaving out the `smallest` share, or from a share `lost` at random.
    """
    width = n + n // 2 if kind == "two modes" else n
    groups, sizes = np.arange(n) % REGIONS, rng.lognormal(0, skew, n)
    ends = rng.lognormal(0, skew, width) if kind == "two modes" else sizes
    if kind == "directed":
        ends = ends * rng.lognormal(0, 0.3, n)
    is_within = np.equal.outer(groups, np.arange(width) % REGIONS)
    flows = np.outer(sizes, ends) * np.where(is_within, favour, 1)
    flows *= rng.lognormal(0, noise, flows.shape)
    if count:
        flows = rng.poisson(count * flows / np.median(flows)).astype(float)
    flows[(flows < np.quantile(flows, smallest)) | (rng.random(flows.shape) < lost)] = 0
    if kind == "two modes":
        network, groups = Network.from_incidence(flows), np.append(groups, np.full(width, -1))
    elif kind == "directed":
        network = Network.from_adjacency(flows, directed=True)
    else:
        network = Network.from_adjacency(np.triu(flows, 1) + np.triu(flows, 1).T)
    kept = prepare(network)
    return Drawn(kept, groups[[network.index(name) for name in kept.names]])


ZEROS: dict[str, dict[str, Any]] = {
    "no zeros": {},
    "small counts": {"count": 2, "noise": 0.3},
    "the smallest 30% unreported": {"smallest": 0.3},
    "30% lost at random": {"lost": 0.3},
}
WORLDS = {
    f"{kind}, {name}": partial(gravity, kind, **zeros)
    for kind in ("directed", "undirected", "two modes")
    for name, zeros in ZEROS.items()
}


def shares(world: World, weights: str | None, replicate: int) -> dict[str, float]:
    """Percentages of pairs from one region (True) and from two (False)."""
    drawn = world(rng := generator(SEED, replicate))
    network = prepare(drawn.network, weights=weights)
    everyone, settings = roles(network), starting_settings(network)
    hypothesis = everyone.model.hypothesis(**settings.test_arguments)
    shuffler = shuffler_for(everyone.model, hypothesis, SHUFFLES, replicate)
    codes, is_known = everyone.groups().codes, drawn.groups >= 0
    row = {"rand": adjusted_rand_score(drawn.groups[is_known], codes[is_known])}
    for alike, count in PAIRS.items():
        pairs = rng.permutation(drawn.pairs("G", alike))[:count]
        is_found = shuffler.outcomes(pairs)[:, 1] < ALPHA
        sizes = [everyone.distance(*(network.names[k] for k in pair)) for pair in pairs]
        outcomes = np.array(list(map(outcome_of, sizes, is_found)))
        row[f"p {alike}"] = 100 * is_found.mean()
        row[f"different {alike}"] = 100 * (outcomes == DIFFERENT).mean()
    return row


def table(networks: int) -> Iterator[str]:
    """A cell is the percentage of pairs from one region, and in brackets that of pairs from two."""
    yield "| flows | weights | p < α | different | groups, adjusted Rand |\n|---|---|--:|--:|--:|"
    for name, world in WORLDS.items():
        for weights in ("balanced", None, "ranks"):
            found = pd.DataFrame(shares(world, weights, k) for k in range(networks))
            mean, error = found.mean(), found["p True"].sem()
            cells = (
                f"{mean['p True']:.1f} ± {error:.1f} ({mean['p False']:.0f})",
                f"{mean['different True']:.0f} ({mean['different False']:.0f})",
                f"{mean['rand']:.2f}",
            )
            yield f"| {name} | {weights or 'as they are'} | {' | '.join(cells)} |"


def invented_patterns(networks: int) -> Iterator[str]:
    yield "| flows without regions, balanced | a pattern is found, % |\n|---|--:|"
    for name, world in WORLDS.items():
        drawn = (world(rng=generator(SEED, k), favour=1).network for k in range(networks))
        found = [roles(prepare(network, weights="balanced")).has_pattern for network in drawn]
        yield f"| {name} | {100 * np.mean(found):.0f} |"


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else NETWORKS
    for line in chain(table(count), [""], invented_patterns(count)):
        print(line, flush=True)
