"""Papers, each of which ties all of its authors at once."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Ints
from ..network import Network
from ..network.events import Events

LABORATORIES = 3
# The chance that an author is from the paper's own laboratory.
AT_HOME = 0.85


@dataclass(frozen=True, eq=False)
class Papers:
    """The members of one laboratory are interchangeable. Each paper has as many `authors`."""

    laboratories: Ints
    count: int
    authors: int

    @property
    def _appeal(self) -> Floats:
        """For each laboratory's paper, each person's chance of being its next author."""
        is_own = self.laboratories == np.arange(LABORATORIES)[:, None]
        members = is_own.sum(axis=1, keepdims=True)
        return np.where(is_own, AT_HOME / members, (1 - AT_HOME) / (is_own.shape[1] - members))

    @property
    def chances(self) -> Floats:
        """Roughly the chance that two people share a paper, by their laboratories."""
        appeal = self._appeal[:, np.searchsorted(self.laboratories, np.arange(LABORATORIES))]
        places = self.count * self.authors * (self.authors - 1) / LABORATORIES
        return -np.expm1(-places * appeal.T @ appeal)

    def draw(self, rng: np.random.Generator) -> Network:
        n, appeal = (
            len(self.laboratories),
            self._appeal[rng.integers(LABORATORIES, size=self.count)],
        )
        # The least of these are a sample without replacement, in proportion to the appeal.
        waits = rng.exponential(size=appeal.shape) / appeal
        authors = np.argpartition(waits, self.authors, axis=1)[:, : self.authors]
        numbers = np.repeat(np.arange(self.count), self.authors)
        events = Events.of(numbers, authors.ravel(), (self.count, n), noun="paper")
        return replace(Network.from_adjacency(events.ties()), events=events)
