"""Pieces and sides: the shapes that confine a vertex's noise to some of the dimensions."""

from dataclasses import dataclass

import numpy as np

from .network import Network


@dataclass(frozen=True, eq=False)
class Shape:
    """The number of connected `pieces`, and whether the largest is `bipartite`."""

    pieces: int
    bipartite: bool


def shape_of(network: Network) -> Shape:
    """The directions of edges are ignored."""
    from scipy.sparse.csgraph import breadth_first_order, connected_components

    adjacency, n = network.adjacency, network.n_vertices
    # A symmetric matrix needs no transposed copy, which would take most of the time.
    one_way = not network.directed
    order, parents = breadth_first_order(adjacency, int(network.degrees.argmax()), one_way)
    pieces, in_largest = 1, np.ones(n, dtype=bool)
    if len(order) < n:
        pieces, piece = connected_components(adjacency, connection="strong" if one_way else "weak")
        in_largest = piece == np.bincount(piece).argmax()
        if not in_largest[order[0]]:
            order, parents = breadth_first_order(adjacency, int(in_largest.argmax()), one_way)

    # A vertex's side is whether its depth is odd; each round doubles the steps taken up the tree.
    is_odd, ancestor = parents >= 0, np.where(parents >= 0, parents, np.arange(n))
    while not np.array_equal(further := ancestor[ancestor], ancestor):
        is_odd, ancestor = is_odd ^ is_odd[ancestor], further
    edges_each = np.diff(adjacency.indptr)
    within_side = np.repeat(is_odd, edges_each) == is_odd[adjacency.indices]
    return Shape(pieces, not (within_side & np.repeat(in_largest, edges_each)).any())
