import pytest


@pytest.fixture
def edges_of():
    """A network's weights by pair of names; an undirected pair is in alphabetical order."""

    def edges(net):
        entries = net.adjacency.tocoo()
        order = tuple if net.directed else sorted
        return {
            tuple(order((net.names[i], net.names[j]))): float(weight)
            for i, j, weight in zip(entries.row, entries.col, entries.data, strict=True)
        }

    return edges
