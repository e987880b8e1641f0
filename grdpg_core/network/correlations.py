"""Whether weights are correlations, which only the whole matrix can show."""

import numpy as np
from scipy import sparse

from .adjacency import is_symmetric

# Any corner of a matrix of correlations is one too.
_MOST_CHECKED = 3000
_ROUNDING = 1e-9
# Any weights in a small enough unit would be valid correlations, but real ones reach this.
_LEAST_STRONGEST = 0.2
# A few correlations round to 0, so a whole matrix has at least this share of its entries.
_NEARLY_FULL = 0.9
# Rounding to two decimals may push an eigenvalue below zero, by about this times √n.
_PRINTED_DIGIT = 0.01


def are_correlations(adjacency: sparse.csr_array, has_unit_diagonal: bool) -> bool:
    """Symmetric, from -1 to 1, and given with ones on the diagonal or valid once it has them."""
    n = adjacency.shape[0]
    if not adjacency.nnz or not (has_unit_diagonal or adjacency.nnz > _NEARLY_FULL * n * (n - 1)):
        return False
    sizes = np.abs(adjacency.data)
    if sizes.max() > 1 + _ROUNDING or sizes.min() > 1 - _ROUNDING or not is_symmetric(adjacency):
        return False
    if has_unit_diagonal:
        return True
    if sizes.max() < _LEAST_STRONGEST:
        return False
    corner = adjacency[:_MOST_CHECKED, :_MOST_CHECKED].toarray()
    np.fill_diagonal(corner, 1 + _PRINTED_DIGIT * np.sqrt(len(corner)))
    try:
        np.linalg.cholesky(corner)
    except np.linalg.LinAlgError:
        return False
    return True


def has_unit_loops(sources: np.ndarray, targets: np.ndarray, weights: np.ndarray, n: int) -> bool:
    """Whether each of n vertices is listed as joined to itself with the weight 1."""
    is_loop = sources == targets
    return len(np.unique(sources[is_loop])) == n and bool(np.allclose(weights[is_loop], 1))
