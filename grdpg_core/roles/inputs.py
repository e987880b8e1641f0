"""Which links and which eigenvectors make the profiles, for each kind of data."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from ..arrays import Ints
from ..estimate import Estimate
from ..explanation.variables import has_correlations, reverse_keyed, whole_correlations
from ..network import Network
from ..products import entry_rows, with_data
from ..spectrum import decompose
from ..spectrum.matrices import DenseMatrix
from ..spectrum.patterns import known_scree, patterns
from .profiles import Neighbours, Profiles

# Where weights were tamed, none counts for more than so many times its vertex's mean weight.
HEAVIEST, CAPPING_STEPS = 3, 12


def profiles_in(estimate: Estimate, far: Neighbours, rows: Ints) -> Profiles:
    network = estimate.network
    if not has_correlations(network):
        return far.profiles(
            rows, unranked_links(network, far.direction, rows), estimate.rules.bunching
        )
    # Squares let the few items of its own scale outweigh the chance correlations of the rest.
    # The noise is that of the cases, and not of the choice of neighbours.
    found = far.profiles(rows, far.links * abs(far.links), design_effect=0)
    return replace(found, means=found.shares @ found.directions)


def unranked_links(network: Network, direction: str, rows: Ints) -> sparse.csr_array | None:
    """The weights behind ranks or logarithms, if there are any, with the heaviest capped.

    Ranks keep no two rows proportional, so popularity would pass for a role. A cap in each row's
    own terms does keep them so.
    """
    if network.unscaled is None:
        return None
    links = sparse.csr_array(network.unscaled.T if direction == "in" else network.unscaled)[rows]
    counts, sizes = np.diff(links.indptr), np.abs(links.data)
    owners = entry_rows(links)
    for _ in range(CAPPING_STEPS):
        np.minimum(sizes, HEAVIEST * np.bincount(owners, sizes)[owners] / counts[owners], out=sizes)
    return with_data(links, np.copysign(sizes, links.data))


def neighbours_in(estimate: Estimate, direction: str) -> Neighbours:
    """Variables are placed by all of their correlations, with the reverse-keyed ones turned."""
    network = estimate.network
    if not has_correlations(network):
        links = estimate.matrix.oriented(direction)
        return Neighbours(links, estimate.spectrum, direction, _noise_level(estimate))
    keys = np.where(reverse_keyed(network), -1, 1)
    links = (whole_correlations(network) - np.eye(len(keys))) * np.outer(keys, keys)
    found = decompose(DenseMatrix(links, False), estimate.d, signature=(estimate.d, 0))
    factors = found.take(np.flatnonzero(found.values > 0)[: estimate.d])
    return Neighbours(sparse.csr_array(links), factors)


def _noise_level(estimate: Estimate) -> float:
    """The strongest eigenvalue left out, but not one that a d set too low leaves out."""
    network, embedding = estimate.network, estimate.embedding
    beyond = known_scree(network, embedding).values[patterns(network, embedding).d :]
    return min(estimate.next_magnitude, float(np.abs(beyond).max(initial=0)))
