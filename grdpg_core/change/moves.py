"""How far each vertex moved: its two role profiles, in the terms of the two periods' sum."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from ..arrays import Floats
from ..estimate.starting import as_embedded
from ..model import Model
from ..network import Network
from ..roles import Distance
from ..roles.space import RoleSpace
from ..roles.spaces import Spaces
from ..settings import Settings
from .periods import Periods


class Moves:
    """`model` is the fit of the periods' sum with these `settings`."""

    def __init__(self, periods: Periods, model: Model, settings: Settings) -> None:
        self.periods, self.settings = periods, settings
        self.spaces = Spaces(model, settings.direction)
        self._stacked: dict[int | None, RoleSpace] = {}
        self._distances: dict[tuple[int, float], Distance] = {}

    def distance(self, row: int, alpha: float = 0.05) -> Distance:
        """Between one vertex's earlier and later roles."""
        if (row, alpha) not in self._distances:
            periods, sides = self.periods, self.periods.whole.sides
            space = self._both(side := None if sides is None else int(sides[row]))
            rows, events = self.spaces.of(side).rows, None
            if periods.whole.events:
                events = own_events((periods.before, periods.after), row, space.event_directions)
            pair = rows.searchsorted(row) + np.array([0, len(rows)])
            self._distances[row, alpha] = space.distance(pair, alpha, events)
        return self._distances[row, alpha]

    def places(self, side: int | None) -> Floats:
        """Shape (2 periods, n, 2), on the sum's role map. Those of the other side are at 0."""
        rows, xy = self.spaces.of(side).rows, np.zeros((2, self.periods.whole.n_vertices, 2))
        flat = self._both(side).points @ self.spaces.map_of(side).axes
        xy[:, rows] = flat.reshape(2, -1, 2)
        return xy

    def _both(self, side: int | None) -> RoleSpace:
        """Everyone's earlier self, and then everyone's later one."""
        if side not in self._stacked:
            whole, networks = self.spaces.of(side), (self.periods.before, self.periods.after)
            matrices = [as_embedded(network, self.settings).adjacency for network in networks]
            links = [
                sparse.vstack(
                    [(m.T.tocsr() if way == "in" else m)[whole.rows] for m in matrices], "csr"
                )
                for way in whole.directions
            ]
            self._stacked[side] = whole.with_links(np.tile(np.arange(len(whole.rows)), 2), links)
        return self._stacked[side]


def own_events(
    networks: Sequence[Network], row: int, ways: Sequence[str]
) -> list[tuple[Floats, sparse.csr_array]]:
    """One vertex's events in each direction, with the earlier period as the first of a pair."""
    found = [net.events.of_pair(np.array([row]), ways) for net in networks if net.events]
    return [
        (
            sparse.block_diag([first[0], second[0]]).toarray(),
            sparse.vstack([first[1], second[1]], "csr"),
        )
        for first, second in zip(*found, strict=True)
    ]
