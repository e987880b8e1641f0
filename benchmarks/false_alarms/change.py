"""False alarms of `changes` where nobody moves, and how many movers it lists where some do."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from grdpg_core import Network, changes
from grdpg_core.arrays import Ints
from grdpg_core.study import Study, batches_of, generator

from .worlds import Rng, enron_messages

SEED, ALPHA = 2026, 0.05
# The two periods, when the first so many vertices move to the next group.
Waves = Callable[[int, Rng], tuple[Network, Network]]


def _groups(n: int, movers: int) -> tuple[Ints, Ints]:
    return np.arange(n) % 4, (np.arange(n) + (np.arange(n) < movers)) % 4


def lasting_ties(volume: float, movers: int, rng: Rng) -> tuple[Network, Network]:
    """80 people in 4 groups. Half of all pairs stay as they were, unless one of them moved."""
    n = 80

    def draw(groups: Ints, scale: float) -> np.ndarray:
        return rng.random((n, n)) < scale * np.where(np.equal.outer(groups, groups), 0.45, 0.03)

    earlier, later = _groups(n, movers)
    before, stayed = draw(earlier, 1), earlier == later
    is_kept = (rng.random((n, n)) < 0.5) & np.outer(stayed, stayed)
    after = np.where(is_kept, before, draw(later, 2 * volume - 1))
    first, second = (
        Network.from_adjacency(np.triu(a, 1) | np.triu(a, 1).T) for a in (before, after)
    )
    return first, second


def log(volume: float, movers: int, rng: Rng, known: bool = True) -> tuple[Network, Network]:
    """100 people with lasting favourites send about 40 messages each, to 1 to 3 people."""
    n = 100
    liking, networks = rng.gamma(0.7, size=(n, n)) * (1 - np.eye(n)), []
    for groups, count in zip(_groups(n, movers), (40 * n, round(40 * n * volume)), strict=True):
        senders = rng.integers(n, size=count)
        targets = np.where(rng.random(count) < 0.7, groups[senders], rng.integers(4, size=count))
        keys = liking[senders] * (groups == targets[:, None]) / rng.exponential(size=(count, n))
        sizes = rng.integers(1, 4 if known else 2, count)
        events = [row[:size] for row, size in zip(np.argsort(-keys), sizes, strict=True)]
        net = Network.from_events(events, senders)
        networks.append(net if known else Network(net.adjacency, net.names, directed=True))
    return networks[0], networks[1]


def enron_halves(path: Path, share: float, movers: int, rng: Rng) -> tuple[Network, Network]:
    events = enron_messages(path)
    is_later = rng.random(len(events)) < share
    first, second = (
        Network.from_events(
            event for event, later in zip(events, is_later, strict=True) if later == k
        )
        for k in (False, True)
    )
    return first, second


def _counts(waves: Waves, movers: int, replicates: range) -> list[tuple[float, float, float]]:
    rows = []
    for replicate in replicates:
        networks = waves(movers, generator(SEED, movers, replicate))
        found = changes(*networks, shuffles=None if movers else 399, seed=replicate, workers=1)
        has_moved, is_listed = (
            found["vertex"].isin(map(str, range(movers))),
            found["p_adjusted"] < ALPHA,
        )
        alarms = 100 * (found["p_value"][~has_moved] < ALPHA).mean()
        rows.append((alarms, (is_listed & has_moved).sum(), (is_listed & ~has_moved).sum()))
    return rows


def changed(networks: int, enron: Path | None) -> Iterator[str]:
    kinds: dict[str, tuple[Waves, int]] = {
        "lasting ties": (partial(lasting_ties, 1), 5),
        "lasting ties, 1.5 times as many": (partial(lasting_ties, 1.5), 5),
        "a log": (partial(log, 1), 6),
        "a log, 1.6 times as busy": (partial(log, 1.6), 6),
        "counts of messages to one, 1.6 times as busy": (partial(log, 1.6, known=False), 6),
    }
    if enron:
        kinds["Enron, dealt into halves"] = partial(enron_halves, enron, 0.5), 0
        kinds["Enron, dealt one to two"] = partial(enron_halves, enron, 2 / 3), 0
    yield "| data | false alarms where nobody moves | movers listed | others listed |"
    yield "|---|--:|--:|--:|"

    def run(waves: Waves, movers: int, count: int) -> pd.DataFrame:
        batches = batches_of(partial(_counts, waves, movers), count, 1.0)
        return pd.DataFrame(Study(batches, np.concatenate).run())

    for name, (waves, movers) in kinds.items():
        alarms, listed = run(waves, 0, networks)[0], " | "
        if movers:
            _, right, wrong = run(waves, movers, max(networks // 4, 1)).mean()
            listed = f"{right:.1f} of {movers} | {wrong:.1f}"
        yield f"| {name} | {alarms.mean():.1f} ± {alarms.sem():.1f} | {listed} |"
