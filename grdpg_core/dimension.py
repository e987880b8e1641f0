"""How many dimensions? The scree plot's values, the noise edge and the elbow."""

from dataclasses import dataclass

import numpy as np

from .arrays import Floats
from .matrices import Matrix, SparseMatrix
from .network import Network
from .options import check_count, check_method
from .spectrum import Spectrum, decompose, residual_row_sums

SCREE_COUNT = 20
# Eigenvalues in the noise lie close together and are slow to refine, but a picture needs no more
# than two digits of them.
LOOSE, FINE = 0.03, 1e-4
LARGE = 5000
EDGE_MARGIN = 1.1
CLEAR_GAP = 1.15


@dataclass(frozen=True, eq=False)
class Scree:
    """Leading eigenvalues (singular values, if directed or two-mode) by falling magnitude."""

    values: Floats
    noise_edge: float
    suggested: int


def rough_spectrum(matrix: Matrix, count: int, embedding: str) -> Spectrum:
    tolerance = LOOSE if matrix.n > LARGE else FINE
    return decompose(matrix, min(count, matrix.n), embedding, tolerance=tolerance)


def noise_edge(matrix: Matrix, explained: Spectrum) -> float:
    """About the largest eigenvalue that the noise left by `explained` would give alone.

    It is 2√r for a typical row sum r of the variances. Rows count in proportion to their sums,
    since busy vertices make most of the noise.
    """
    edge = 0.0
    for end, direction in enumerate(("out", "in")):
        sums = residual_row_sums(matrix, explained, direction)
        sums = sums if matrix.sides is None else sums[matrix.sides == end]
        edge += float(np.sqrt(sums @ sums / max(sums.sum(), 1e-300)))
    return edge


def elbow(magnitudes: Floats) -> int:
    """Zhu and Ghodsi's profile-likelihood elbow: the cut that leaves the two tightest groups.

    >>> elbow(np.array([10, 9, 8.5, 2, 1.8, 1.5]))
    3
    """
    spreads = [
        magnitudes[:cut].var() * cut + magnitudes[cut:].var() * (len(magnitudes) - cut)
        for cut in range(1, len(magnitudes))
    ]
    return 1 + int(np.argmin(spreads)) if spreads else 1


def most_dimensions(network: Matrix | Network) -> int:
    """The most that leave some noise to measure."""
    if network.sides is not None:
        return max(int(np.bincount(network.sides, minlength=2).min()) - 1, 1)
    return max((network.n_vertices if isinstance(network, Network) else network.n) - 2, 1)


def scree_of(matrix: Matrix, spectrum: Spectrum) -> Scree:
    magnitudes = np.abs(spectrum.values)
    if not len(magnitudes):
        return Scree(magnitudes, 0.0, 1)
    above = 1
    while True:
        edge = noise_edge(matrix, spectrum.take(np.arange(above)))
        if above == len(magnitudes) or magnitudes[above] <= EDGE_MARGIN * edge:
            break
        above += 1
    suggested = above
    # Real networks fade into their noise with no gap; there the elbow decides.
    if above == len(magnitudes) or magnitudes[above - 1] < CLEAR_GAP * magnitudes[above]:
        suggested = elbow(magnitudes)
        if suggested == 1:  # A dominant first eigenvalue hides the structure behind it.
            suggested += elbow(magnitudes[1:])
    return Scree(spectrum.values, edge, min(suggested, above, most_dimensions(matrix)))


def scree(network: Network, count: int = SCREE_COUNT, embedding: str = "adjacency") -> Scree:
    """Find the values of a scree plot.

    Parameters
    ----------
    network : Network
    count : int
        How many values.
    embedding : {"adjacency", "laplacian", "regularized"}

    Returns
    -------
    Scree
        The `values`, the `noise_edge` and the `suggested` dimension.

    Examples
    --------
    >>> from grdpg_core import load_dataset
    >>> scree(load_dataset("karate"), 3).values.round(1).tolist()
    [6.7, 5.0, -4.5]
    """
    check_count("count", count)
    check_method(embedding, "residual", network)
    matrix = SparseMatrix(network)
    return scree_of(matrix, rough_spectrum(matrix, count, embedding))


def suggest_dimension(network: Network, embedding: str = "adjacency") -> int:
    """Suggest d from the scree plot.

    Parameters
    ----------
    network : Network
    embedding : {"adjacency", "laplacian", "regularized"}

    Returns
    -------
    int
        The number of eigenvalues clear of the noise; where none stands clear, the elbow.

    Examples
    --------
    >>> from grdpg_core import load_dataset
    >>> suggest_dimension(load_dataset("polblogs"))
    2
    """
    return scree(network, embedding=embedding).suggested
