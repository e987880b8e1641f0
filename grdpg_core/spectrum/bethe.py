"""Count a network's patterns by the negative eigenvalues of its Bethe Hessian.

For links B of 0 or ±1 with degrees D, the Bethe Hessian is H(r) = (r² - 1) I - r B + D, where
r² = Σk² / Σk - 1. H(r) and H(-r) have one negative eigenvalue for each pattern that can be told
from chance. Unlike the noise edge, this count is not misled by hubs.

References
----------
Saade, Krzakala and Zdeborová (2014), Spectral clustering of graphs with the Bethe Hessian.
Le and Levina (2015), Estimating the number of communities in networks by spectral methods.
"""

import numpy as np

from ..arrays import Floats
from ..network import Network
from ..network.adjacency import edge_counts
from ..products import product
from .decomposition import Spectrum

# A direction this faint, beside the strongest of a basis, is rounding.
NEGLIGIBLE = 1e-10


def bethe_count(network: Network, spectrum: Spectrum) -> int:
    """The count within the span of these eigenvectors, so it needs no decomposition of its own.

    By Sylvester's law of inertia, it is the number of singular values of
    (D + r² - 1)^-½ B (D + r² - 1)^-½ above 1 / r. That form also serves directed and two-mode
    networks, with each end's own degrees. A projection can only lower the count.
    """
    links = network.adjacency.sign() if network.weighted else network.adjacency
    senders = spectrum.vectors / spectrum.scale[:, None]
    receivers = senders if spectrum.right is None else spectrum.right
    sent, received = edge_counts(links, network.directed)
    if network.sides is not None:
        is_row = network.sides == 0
        senders, receivers = senders * is_row[:, None], receivers * ~is_row[:, None]
        sent, received = sent * is_row, received * ~is_row
    r_squared = np.sqrt(_excess_degree(sent) * _excess_degree(received))
    if r_squared <= 1:  # Paths and stars: too sparse for any pattern to be detectable.
        return 0
    left = _whitening(senders, sent + r_squared - 1)
    right = _whitening(receivers, received + r_squared - 1)
    if network.weighted or network.two_mode:
        between = senders.T @ product(links, receivers)
    else:  # They are the links' own eigenvectors, which saves most of the time.
        between = np.diag(spectrum.values)
    projected = left.T @ between @ right
    return int((np.linalg.svd(projected, compute_uv=False) ** 2 * r_squared > 1).sum())


def _excess_degree(degrees: np.ndarray) -> float:
    """The mean number of further links at the end of a link."""
    return float(degrees.astype(float) @ degrees / degrees.sum() - 1)


def _whitening(vectors: Floats, weights: Floats) -> Floats:
    """The mix of these vectors that is orthonormal in the weighted inner product."""
    values, axes = np.linalg.eigh((vectors.T * weights) @ vectors)
    kept = values > NEGLIGIBLE * values.max()
    return axes[:, kept] / np.sqrt(values[kept])
