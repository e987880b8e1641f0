"""Where the leading eigenvalues end and the noise begins: the noise edge and the elbow."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..network import Network
from .decomposition import Spectrum, residual_row_sums
from .matrices import Matrix

SCREE_COUNT = 20
# Relative tolerances for a scree plot's eigenvalues: LOOSE for a large network, where those in the
# noise converge slowly, and FINE otherwise.
LOOSE, FINE = 0.03, 1e-4
# The edge is an asymptotic limit, and noise in a real network overshoots it by up to a tenth.
EDGE_MARGIN = 1.1
# Neighbouring eigenvalues in the noise seldom differ by this ratio.
CLEAR_GAP = 1.15


@dataclass(frozen=True, eq=False)
class Scree:
    """Leading eigenvalues (singular values, if directed or two-mode) by falling magnitude."""

    values: Floats
    noise_edge: float
    suggested: int

    @property
    def ends_at_a_gap(self) -> bool:
        """Whether a clear gap after the suggested d leads down to the noise."""
        kept, *left = np.abs(self.values[self.suggested - 1 : self.suggested + 1])
        return bool(
            left and CLEAR_GAP * left[0] <= kept and left[0] <= EDGE_MARGIN * self.noise_edge
        )


def noise_edges(matrix: Matrix, spectrum: Spectrum) -> Iterator[float]:
    """The largest eigenvalue expected of the residuals, after removing 1, 2, ... eigenpairs.

    It is the edge of Wigner's semicircle, 2√r, for a typical row sum r of the variances. Rows count
    in proportion to their sums, since busy vertices make most of the noise. For a directed or
    two-mode network, it is √r of the rows plus √r of the columns.
    """
    nothing = spectrum.take(np.arange(0))
    margins = [(residual_row_sums(matrix, nothing), spectrum.vectors)]
    if spectrum.right is not None:
        margins.append((residual_row_sums(matrix, nothing, "in"), spectrum.right))
    elif matrix.sides is not None:
        margins = [
            (margins[0][0][rows], spectrum.vectors[rows])
            for rows in (matrix.sides == 0, matrix.sides == 1)
        ]
    for column, value in enumerate(spectrum.values):
        edge = 0.0
        for sums, vectors in margins:
            np.maximum(sums - (value * vectors[:, column]) ** 2, 0, out=sums)
            edge += float(np.sqrt(np.einsum("n,n", sums, sums) / max(sums.sum(), 1e-300)))
        yield 2 * edge / len(margins)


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
    """The largest d that leaves residuals from which to estimate a variance."""
    if network.sides is not None:
        return max(int(np.bincount(network.sides, minlength=2).min()) - 1, 1)
    return max((network.n_vertices if isinstance(network, Network) else network.n) - 2, 1)


def scree_of(matrix: Matrix, spectrum: Spectrum) -> Scree:
    magnitudes = np.abs(spectrum.values)
    if not len(magnitudes):
        return Scree(magnitudes, 0.0, 1)
    edges = enumerate(noise_edges(matrix, spectrum), start=1)
    above, edge = next(
        (count, edge)
        for count, edge in edges
        if count == len(magnitudes) or magnitudes[count] <= EDGE_MARGIN * edge
    )
    suggested = above
    # Real networks fade into their noise with no gap; there the elbow decides.
    if above == len(magnitudes) or magnitudes[above - 1] < CLEAR_GAP * magnitudes[above]:
        suggested = elbow(magnitudes)
        if suggested == 1:  # A dominant first eigenvalue hides the structure behind it.
            suggested += elbow(magnitudes[1:])
    return Scree(spectrum.values, edge, min(suggested, above, most_dimensions(matrix)))
