"""Cut a network down to the part worth testing, with a note of what each step removed."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from .errors import NetworkError
from .network import MIN_VERTICES, Network
from .phrases import counted, listed


def prepare(
    net: Network,
    *,
    groups: Collection[str] | None = None,
    attribute: str | None = None,
    min_weight: float | None = None,
    keep_direction: bool = True,
    keep_weights: bool = True,
    min_degree: int = 0,
    largest_component: bool = True,
) -> Network:
    """Apply these steps, in this order. A step that changes something adds one note.

    1. Keep the vertices whose label is among `groups`; `attribute` says which label.
    2. Keep the edges that weigh at least `min_weight`.
    3. Unless `keep_direction`, join two vertices if either points to the other, with the larger
       of the two weights.
    4. Unless `keep_weights`, give every edge the weight 1.
    5. Remove vertices with fewer than `min_degree` edges, until all that remain have as many.
    6. Keep the largest connected component, whatever the direction of its edges.

    >>> net = Network.from_edges([0, 1, 3], [1, 2, 4], ["a", "b", "c", "d", "e"])
    >>> prepare(net).notes
    ['Kept the largest connected part: removed 2 vertices ("d", "e") and 1 edge.']
    """
    if groups is not None:
        net = _keep_groups(net, [groups] if isinstance(groups, str) else groups, attribute)
    if min_weight is not None:
        net = _drop_light_edges(net, min_weight)
    if net.directed and not keep_direction:
        net = _ignore_direction(net)
    if net.weighted and not keep_weights:
        ones = (net.adjacency > 0).astype(float)
        net = _noted(replace(net, adjacency=ones), "Ignored the weights: every edge counts as 1.")
    if min_degree > 0:
        step = f"Kept vertices with at least {counted(min_degree, 'edge')}"
        net = _keep(net, _core(net, min_degree), step, "Lower the minimum number of edges.")
    if largest_component:
        _, component = connected_components(net.adjacency, directed=False)
        is_kept = component == np.bincount(component).argmax()
        way_out = "Keep all parts, remove less, or check that the right columns were read."
        net = _keep(net, is_kept, "Kept the largest connected part", way_out)
    return net


def _keep_groups(net: Network, groups: Collection[str], attribute: str | None) -> Network:
    labels, wanted = net.attribute(attribute), dict.fromkeys(map(str, groups))
    present = dict.fromkeys(labels)
    if unknown := [group for group in wanted if group not in present]:
        raise NetworkError(
            f"No vertex has the label {listed(unknown)}. Choose from {listed(present, 10)}."
        )
    is_kept = np.array([label in wanted for label in labels])
    step = f"Kept the vertices labelled {listed(wanted) or 'nothing'}"
    return _keep(net, is_kept, step, "Choose more groups.")


def _drop_light_edges(net: Network, min_weight: float) -> Network:
    adjacency = net.adjacency.copy()
    adjacency.data[~(adjacency.data >= min_weight)] = 0
    adjacency.eliminate_zeros()
    heavy = replace(net, adjacency=adjacency)
    if not heavy.n_edges:
        raise NetworkError(
            f"No edge weighs {min_weight:g} or more: the heaviest weighs "
            f"{net.adjacency.max():g}. Lower the threshold."
        )
    if heavy.n_edges == net.n_edges:
        return net
    removed = counted(net.n_edges - heavy.n_edges, "edge")
    return _noted(heavy, f"Kept weights of {min_weight:g} or more: removed {removed}.")


def _ignore_direction(net: Network) -> Network:
    either_way = sparse.csr_array(net.adjacency.maximum(net.adjacency.T))
    undirected = replace(net, adjacency=either_way, directed=False)
    note = "Ignored the direction"
    if merged := net.n_edges - undirected.n_edges:
        note += f": merged {counted(merged, 'pair')} of opposite edges"
        note += ", keeping the larger weight" if net.weighted else ""
    return _noted(undirected, f"{note}.")


def _core(net: Network, min_degree: int) -> NDArray[np.bool_]:
    """Which vertices are in the k-core. Each removed vertex is visited once."""
    edges = (net.adjacency > 0).astype(np.int8)
    edges = sparse.csr_array(edges + edges.T) if net.directed else edges
    degrees = net.degrees.copy()
    is_kept = degrees >= min_degree
    waiting = np.flatnonzero(~is_kept).tolist()
    while waiting:
        vertex = waiting.pop()
        row = slice(edges.indptr[vertex], edges.indptr[vertex + 1])
        neighbours = edges.indices[row]
        degrees[neighbours] -= edges.data[row]
        dropped = neighbours[is_kept[neighbours] & (degrees[neighbours] < min_degree)]
        is_kept[dropped] = False
        waiting += dropped.tolist()
    return is_kept


def _keep(net: Network, is_kept: NDArray[np.bool_], step: str, way_out: str) -> Network:
    if is_kept.all():
        return net
    kept = net.subnetwork(np.flatnonzero(is_kept))
    if kept.n_vertices < MIN_VERTICES or not kept.n_edges:
        raise NetworkError(
            f"{step}, which leaves too little: {counted(kept.n_vertices, 'vertex', 'vertices')} "
            f"and {counted(kept.n_edges, 'edge')}. {way_out}"
        )
    removed = np.flatnonzero(~is_kept)
    return _noted(
        kept,
        f"{step}: removed {counted(len(removed), 'vertex', 'vertices')} "
        f"({listed((net.names[i] for i in removed), 3)}) "
        f"and {counted(net.n_edges - kept.n_edges, 'edge')}.",
    )


def _noted(net: Network, note: str) -> Network:
    return replace(net, notes=[*net.notes, note])
