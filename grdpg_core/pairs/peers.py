"""Which vertices can be compared with one another: all, or those of one side."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..arrays import Ints
from ..errors import NetworkError
from ..network import Network

MOST_VERTICES_IN_MATRIX = 20_000


def table_rows(network: Network, vertices: Sequence[str] | None) -> Ints:
    """The rows of a square table's vertices; of all by default."""
    if isinstance(vertices, str):
        raise NetworkError(f'Give the vertices as a list of names, such as ["{vertices}"].')
    rows = np.arange(network.n_vertices)
    if vertices is not None:
        rows = np.array([network.index(name) for name in vertices], dtype=np.intp)
    if len(rows) > MOST_VERTICES_IN_MATRIX:
        raise NetworkError(
            f"A table of {len(rows):,} vertices would take {8e-9 * len(rows) ** 2:.0f} GB. "
            f"Give at most {MOST_VERTICES_IN_MATRIX:,} vertices, or use similar_to."
        )
    return rows


def rows_of_side(network: Network, side: int | None) -> Ints:
    """The rows that are compared with one another: one side's or, for None, everyone's."""
    return np.arange(network.n_vertices) if side is None else np.flatnonzero(network.sides == side)


def peers(network: Network, row: int) -> Ints:
    """The rows that this one can be compared with, and itself."""
    return rows_of_side(network, None if network.sides is None else int(network.sides[row]))


def across_sides(network: Network, first: Ints, second: Ints) -> NDArray[np.bool_]:
    """Which pairs have a vertex of each kind, and so no test. The rows broadcast."""
    if network.sides is None:
        return np.broadcast_to(False, np.broadcast_shapes(first.shape, second.shape))
    return network.sides[first] != network.sides[second]
