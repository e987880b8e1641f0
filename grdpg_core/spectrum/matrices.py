"""What the statistics need from an adjacency matrix, however it is stored."""

from functools import cached_property
from typing import Protocol

from scipy import sparse

from ..arrays import Floats, Ints
from ..network import Network
from ..products import dense_rows, product


class Matrix(Protocol):
    """A square matrix A. Direction "out" means A and "in" its transpose."""

    @property
    def n(self) -> int: ...

    @property
    def directed(self) -> bool: ...

    @property
    def sides(self) -> Ints | None:
        """Each vertex's side, if A holds a two-mode table and its transpose."""

    def times(self, vectors: Floats, direction: str = "out") -> Floats:
        """A @ vectors."""

    def squares_times(self, vector: Floats, direction: str = "out") -> Floats:
        """The same with every entry of A squared."""

    def rows(self, rows: Ints, direction: str = "out") -> Floats:
        """A few rows, dense."""


class SparseMatrix:
    """The adjacency matrix of a `Network`."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.n = network.n_vertices
        self.directed, self.sides = network.directed, network.sides

    @cached_property
    def _transposed(self) -> sparse.csr_array:
        return self.network.adjacency.T.tocsr()

    def oriented(self, direction: str) -> sparse.csr_array:
        return self._transposed if direction == "in" and self.directed else self.network.adjacency

    def times(self, vectors: Floats, direction: str = "out") -> Floats:
        return product(self.oriented(direction), vectors)

    def squares_times(self, vector: Floats, direction: str = "out") -> Floats:
        matrix = self.oriented(direction)
        return product(matrix.power(2) if self.network.weighted else matrix, vector)

    def rows(self, rows: Ints, direction: str = "out") -> Floats:
        return dense_rows(self.oriented(direction), rows)


class DenseMatrix:
    """A small adjacency matrix in full, which is much quicker to take rows of."""

    def __init__(self, entries: Floats, directed: bool, sides: Ints | None = None) -> None:
        self.entries, self.n, self.directed, self.sides = entries, len(entries), directed, sides

    def oriented(self, direction: str) -> Floats:
        return self.entries.T if direction == "in" else self.entries

    @cached_property
    def _squares(self) -> Floats:
        return self.entries**2

    def times(self, vectors: Floats, direction: str = "out") -> Floats:
        return self.oriented(direction) @ vectors

    def squares_times(self, vector: Floats, direction: str = "out") -> Floats:
        return vector @ self._squares if direction == "in" else self._squares @ vector

    def rows(self, rows: Ints, direction: str = "out") -> Floats:
        return self.oriented(direction)[rows]
