"""Whether a fit holds any pattern of roles. Without one, a distance would only magnify noise."""

import numpy as np

from ..estimate import Estimate
from ..spectrum.bethe import bethe_count
from ..spectrum.noise import noise_edges
from ..spectrum.patterns import patterns

# The second eigenvalue over the noise edge. Hubs and heavy weights lift noise a little above 1.
CLEAR_OF_NOISE = 1.25
# The typical squared distance over its noise. Networks drawn without a pattern seldom reach 2.
CLEAR_SIGNAL = 3
# In a denser network, each vertex's lack of a link to itself passes for such a signal.
MOST_DENSITY = 0.5
ROUNDING = 1e-12


def has_pattern(estimate: Estimate, unit: float, noise: float) -> bool:
    """Any of three signs will do, since each misses some networks.

    The Bethe Hessian ignores weights, the noise edge needs a large network, and the `unit` beside
    its `noise` needs many links. The first dimension shows only popularity, so it does not count.
    """
    network, spectrum = estimate.network, estimate.spectrum
    if unit <= ROUNDING:
        return False
    if network.correlations:
        return min(patterns(network, "adjacency").count, estimate.d) > 1
    is_sparse = network.adjacency.nnz < MOST_DENSITY * network.n_vertices**2
    if unit > CLEAR_SIGNAL * noise and (is_sparse or network.signed):
        return True
    if estimate.d < 2:
        return False
    strongest = spectrum.take(np.argsort(-np.abs(spectrum.values))[:2])
    edge = next(noise_edges(estimate.matrix, strongest))
    return abs(strongest.values[1]) > CLEAR_OF_NOISE * edge or bethe_count(network, spectrum) > 1
