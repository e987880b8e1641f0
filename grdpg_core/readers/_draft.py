"""What a file lists, before its vertices are named and its edges merged."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from scipy import sparse


@dataclass
class Draft:
    """Edges between positions in `ids`. `directed` holds for all edges, or for each."""

    ids: list[str]
    sources: NDArray[np.integer]
    targets: NDArray[np.integer]
    weights: NDArray[np.float64] | None
    directed: bool | NDArray[np.bool_]
    direction_reason: str
    attributes: dict[str, list[str]] = field(default_factory=dict)
    # A symmetric matrix has each edge both ways, and nothing in it is a repeat.
    is_symmetric_matrix: bool = False

    @classmethod
    def from_entries(
        cls,
        ids: list[str],
        rows: NDArray[np.integer],
        columns: NDArray[np.integer],
        weights: NDArray[np.float64],
    ) -> "Draft":
        """From the entries of a matrix; directed if it is not symmetric, up to rounding."""
        matrix = sparse.csr_array((weights, (rows, columns)), shape=(len(ids), len(ids)))
        symmetric = not len(weights) or abs(matrix - matrix.T).max() <= 1e-12 * weights.max()
        reason = f"The matrix is {'symmetric' if symmetric else 'not symmetric'}."
        return cls(ids, rows, columns, weights, not symmetric, reason, {}, bool(symmetric))
