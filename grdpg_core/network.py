"""A network: a sparse adjacency matrix with names and labels."""

import difflib
import hashlib
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from .errors import NetworkError
from .phrases import counted
from .settings import Settings

MIN_VERTICES = 3


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Vertices with unique text names, joined by edges of positive weight, without loops.

    Build one with `from_adjacency`, `from_edges`, `read_network` or `load_dataset`, which check
    their input. `attributes` holds one text value a vertex, "" where it is unknown.

    >>> net = Network.from_adjacency([[0, 1, 1], [1, 0, 0], [1, 0, 0]])
    >>> net.names, net.n_edges, net.directed
    (['0', '1', '2'], 2, False)
    """

    adjacency: sparse.csr_array
    names: list[str]
    directed: bool = False
    attributes: dict[str, list[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    title: str = "Network"
    credit: str = ""
    recommended: Settings | None = None

    @classmethod
    def from_adjacency(
        cls,
        matrix: Any,
        names: Sequence[str] | None = None,
        labels: Sequence[Any] | None = None,
        *,
        directed: bool | None = None,
        attributes: Mapping[str, Sequence[Any]] | None = None,
    ) -> "Network":
        """From a dense or sparse square matrix; directed if it is not symmetric."""
        adjacency = _checked_matrix(matrix)
        n = adjacency.shape[0]
        notes = []
        if loops := np.count_nonzero(adjacency.diagonal()):
            adjacency = adjacency - sparse.diags_array(adjacency.diagonal(), format="csr")
            notes.append(f"Dropped {counted(loops, 'loop')} (from a vertex to itself).")
        adjacency.eliminate_zeros()

        # Computed similarities are often symmetric only up to rounding.
        asymmetry = abs(adjacency - adjacency.T).max()
        symmetric = bool(asymmetry <= 1e-12 * adjacency.max())
        if directed is None:
            directed = not symmetric
        if not directed and not symmetric:
            raise NetworkError(
                "The matrix is not symmetric, so it cannot be undirected. "
                "Keep the direction, or make the matrix symmetric first."
            )
        if not directed and asymmetry > 0:
            adjacency = adjacency.maximum(adjacency.T).tocsr()
        columns = {**({} if labels is None else {"label": labels}), **(attributes or {})}
        return cls(
            adjacency, _checked_names(names, n), directed, _checked_attributes(columns, n), notes
        )

    @classmethod
    def from_edges(
        cls,
        sources: ArrayLike,
        targets: ArrayLike,
        names: Sequence[str],
        weights: ArrayLike | None = None,
        *,
        directed: bool = False,
        attributes: Mapping[str, Sequence[Any]] | None = None,
    ) -> "Network":
        """From positions in `names`. Loops are dropped and repeats merged, with a note of each.

        Repeats of a weighted edge add up. An undirected edge listed once each way with the same
        weight is one edge of that weight.
        """
        n = len(names)
        rows, columns = np.asarray(sources, dtype=np.int32), np.asarray(targets, dtype=np.int32)
        values = np.ones(len(rows)) if weights is None else np.asarray(weights, dtype=float)
        _check_weights(values)
        is_loop, is_zero = rows == columns, values == 0
        keep = ~(is_loop | is_zero)
        adjacency = sparse.csr_array((values[keep], (rows[keep], columns[keep])), shape=(n, n))
        weighted = bool((values[keep] != 1).any())
        mirrored = False
        if not directed:
            transposed = adjacency.T.tocsr()
            mirrored = weighted and _agrees_both_ways(adjacency, transposed)
            adjacency = adjacency.maximum(transposed) if mirrored else adjacency + transposed
        if not weighted:
            adjacency.data[:] = 1.0
        _check_weights(adjacency.data)

        notes = []
        if repeats := int(keep.sum()) - adjacency.nnz // (1 if directed else 2):
            how = ", adding their weights" if weighted else ""
            if mirrored:
                how += " (the same weight listed both ways counts once)"
            notes.append(f"Merged {counted(repeats, 'repeated edge')}{how}.")
        if loops := int(is_loop.sum()):
            notes.append(f"Dropped {counted(loops, 'loop')} (from a vertex to itself).")
        if zeros := int((is_zero & ~is_loop).sum()):
            notes.append(f"Dropped {counted(zeros, 'edge')} of weight 0.")
        checked = _checked_attributes(attributes or {}, n)
        return cls(adjacency, _checked_names(names, n), directed, checked, notes)

    @property
    def n_vertices(self) -> int:
        return len(self.names)

    @property
    def n_edges(self) -> int:
        return int(self.adjacency.nnz) // (1 if self.directed else 2)

    @property
    def labels(self) -> list[str] | None:
        """The first attribute, or None if there is none."""
        return next(iter(self.attributes.values()), None)

    @cached_property
    def weighted(self) -> bool:
        return bool((self.adjacency.data != 1).any())

    @cached_property
    def degrees(self) -> NDArray[np.int64]:
        """The number of edges at each vertex, in and out together."""
        degrees = np.diff(self.adjacency.indptr).astype(np.int64)
        if self.directed:
            degrees += np.bincount(self.adjacency.indices, minlength=self.n_vertices)
        return degrees

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the content, for use as a cache key."""
        digest = hashlib.sha256()
        for array in (self.adjacency.indptr, self.adjacency.indices, self.adjacency.data):
            digest.update(np.ascontiguousarray(array).data)
        described = (self.names, self.directed, self.attributes, self.notes, self.title)
        digest.update(repr(described).encode())
        return digest.hexdigest()

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.names)}

    def __contains__(self, name: object) -> bool:
        return name in self._positions

    def index(self, name: str) -> int:
        """The row of the vertex with this name."""
        if name in self._positions:
            return self._positions[name]
        if not isinstance(name, str):
            raise NetworkError(f'Vertex names are text: write "{name}", with the quotes.')
        close = difflib.get_close_matches(name, self.names[:20_000], n=3)
        hint = "Did you mean" if close else "Could it be a name like"
        options = " or ".join(f'"{option}"' for option in close or self.names[:3])
        raise NetworkError(f'There is no vertex named "{name}". {hint} {options}?')

    def attribute(self, name: str | None = None) -> list[str]:
        """The values of one attribute; of the first, by default."""
        if not self.attributes:
            raise NetworkError("This network has no labels. Add a table of vertices with labels.")
        if name is not None and name not in self.attributes:
            raise NetworkError(f'There is no label "{name}". Use: {", ".join(self.attributes)}.')
        return self.attributes[name if name is not None else next(iter(self.attributes))]

    def subnetwork(self, rows: ArrayLike) -> "Network":
        """The vertices at these rows, in this order, and the edges among them."""
        kept = np.asarray(rows, dtype=np.intp)
        adjacency = self.adjacency[kept][:, kept]
        adjacency.sort_indices()
        return replace(
            self,
            adjacency=adjacency,
            names=[self.names[i] for i in kept],
            attributes={key: [column[i] for i in kept] for key, column in self.attributes.items()},
        )

    def __repr__(self) -> str:
        kind = "directed" if self.directed else "undirected"
        return f"<{self.title}: {self.n_vertices:,} vertices, {self.n_edges:,} edges, {kind}>"


def _agrees_both_ways(matrix: sparse.csr_array, transposed: sparse.csr_array) -> bool:
    """Whether some pairs are listed both ways, and all of those with equal weights."""
    both_ways = matrix.minimum(transposed)
    return bool(both_ways.nnz) and not both_ways.multiply(matrix != transposed).count_nonzero()


def _checked_matrix(matrix: Any) -> sparse.csr_array:
    try:
        values = matrix if sparse.issparse(matrix) else np.asarray(matrix, dtype=float)
    except (TypeError, ValueError) as error:
        raise NetworkError(
            f"The matrix is not a table of numbers ({error}). Give equally long rows of numbers."
        ) from error
    if values.ndim != 2 or values.shape[0] != values.shape[1] or not values.shape[0]:
        raise NetworkError(
            f"The matrix has shape {values.shape}, but an adjacency matrix is square and not "
            "empty. Give it one row and one column for each vertex."
        )
    adjacency = sparse.csr_array(values, dtype=float, copy=True)
    adjacency.sum_duplicates()
    _check_weights(adjacency.data)
    return adjacency


def _check_weights(weights: NDArray[np.float64]) -> None:
    if not np.isfinite(weights).all():
        raise NetworkError("A weight is missing or infinite. Use 0 for no edge.")
    if (weights < 0).any():
        raise NetworkError(
            f"A weight is negative ({weights.min():g}). Remove such edges or make them positive."
        )
    # The statistics take fourth powers, which must stay within floating point.
    if (heaviest := weights.max(initial=0)) and not 1e-70 < heaviest < 1e70:
        raise NetworkError(
            f"The largest weight is {heaviest:g}, too extreme to compute with. Rescale the weights."
        )


def _checked_names(names: Sequence[str] | None, n: int) -> list[str]:
    texts = [str(name) for name in (range(n) if names is None else names)]
    if len(texts) != n:
        raise NetworkError(f"There are {len(texts)} names for {n} vertices. Give one for each.")
    if len(set(texts)) != n:
        repeated = Counter(texts).most_common(1)[0][0]
        raise NetworkError(f'Two vertices are named "{repeated}". Give each its own name.')
    return texts


def _checked_attributes(columns: Mapping[str, Sequence[Any]], n: int) -> dict[str, list[str]]:
    for key, column in columns.items():
        if len(column) != n:
            raise NetworkError(
                f'"{key}" has {len(column)} values for {n} vertices. Give one for each.'
            )
    return {
        str(key): ["" if value is None or value != value else str(value) for value in column]
        for key, column in columns.items()
    }
