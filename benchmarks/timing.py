"""What every benchmark shares."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import psutil

from grdpg_core import Network

BASELINE = Path(__file__).with_name("one_chart_app.py")


@dataclass(frozen=True)
class Ratio:
    """Our time over the baseline's."""

    work: str
    baseline: str
    ours: float
    theirs: float

    def __str__(self) -> str:
        times = f"{_time(self.ours)} | {self.baseline} | {_time(self.theirs)}"
        return f"| {self.work} | {times} | {_ratio(self.ours / self.theirs)} |"


def _time(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 1 else f"{seconds:.2f} s"


def _ratio(ratio: float) -> str:
    return f"{1 / ratio:.1f}× faster" if ratio < 1 else f"{ratio:.1f}× the time"


def median_seconds(*works: Callable[[], object], repeats: int = 5) -> list[float]:
    """The works take turns, so that a busy moment slows all alike. The first round is a warm-up."""
    seconds = np.empty((repeats + 1, len(works)))
    for row in seconds:
        for place, work in enumerate(works):
            start = time.perf_counter()
            work()
            row[place] = time.perf_counter() - start
    return np.median(seconds[1:], axis=0).tolist()


def large_network(n: int, edges: int, skewed: bool = False, groups: int = 4) -> Network:
    """Equal blocks, with seven edges in ten drawn inside a block.

    With `skewed`, degrees follow a power law of exponent 2.5, up to hubs of about √(2 · edges).
    """
    rng = np.random.default_rng(0)
    sources, targets = rng.integers(n, size=(2, edges))
    if skewed:
        # A run of vertices, one of each block, shares a popularity, so a moved end keeps it.
        popularity = np.repeat(1 + rng.pareto(1.5, n // groups), groups)
        popularity = np.minimum(popularity, popularity.sum() / np.sqrt(2 * edges))
        sources, targets = rng.choice(n, (2, edges), p=popularity / popularity.sum())
    inside = rng.random(edges) < 0.7
    targets[inside] += sources[inside] % groups - targets[inside] % groups
    blocks = {"block": [f"block {i % groups + 1}" for i in range(n)]}
    return Network.from_edges(sources, targets, [f"v{i}" for i in range(n)], attributes=blocks)


def peak_mebibytes(pid: int) -> int:
    """Linux only."""
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) // 1024


def processor_seconds(process: psutil.Process) -> float:
    """Of all its threads, and not of its children."""
    used = process.cpu_times()
    return float(used.user + used.system)
