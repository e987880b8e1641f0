"""Whether a fit holds any pattern of roles. Without one, a distance would only magnify noise."""

import numpy as np

from ..estimate import Estimate
from ..spectrum.bethe import bethe_count
from ..spectrum.decomposition import residual_row_sums
from ..spectrum.noise import noise_edges
from ..spectrum.patterns import patterns

# The second eigenvalue over the noise edge. Hubs and heavy weights lift noise a little above 1.
CLEAR_OF_NOISE = 1.25
# The typical squared distance over its noise. Networks drawn without a pattern seldom reach 2.
CLEAR_SIGNAL = 3
# Where most links are present, and popularity explains most of their sum of squares, leaving a
# link out of its neighbour's direction removes more than noise, which passes for such a signal.
MOST_DENSITY, MOST_BY_POPULARITY = 0.5, 2 / 3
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
    if unit > CLEAR_SIGNAL * noise and (
        network.signed or network.density < MOST_DENSITY or _is_noisy(estimate)
    ):
        return True
    if estimate.d < 2:
        return False
    strongest = spectrum.take(np.argsort(-np.abs(spectrum.values))[:2])
    edge = next(noise_edges(estimate.matrix, strongest))
    return abs(strongest.values[1]) > CLEAR_OF_NOISE * edge or bethe_count(network, spectrum) > 1


def _is_noisy(estimate: Estimate) -> bool:
    matrix, spectrum = estimate.matrix, estimate.spectrum
    whole, left = (residual_row_sums(matrix, spectrum.take(np.arange(d))).sum() for d in (0, 1))
    return bool(whole - left < MOST_BY_POPULARITY * whole)
