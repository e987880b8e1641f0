"""How many dimensions a shuffle test should have, and how many groups they suggest.

The curve needs every dimension to stand clear of the noise, so `Scree.suggested` errs low. A
shuffle test is blind without a dimension that matters, and loses little power to one too many.
"""

from contextlib import suppress
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from ..arrays import Floats
from ..errors import NetworkError
from ..network import Network
from .decomposition import Spectrum, decompose, has_signature
from .dimension import scree
from .eigensolvers import LARGE
from .matrices import SparseMatrix
from .noise import CLEAR_GAP, EDGE_MARGIN, SCREE_COUNT, Scree, most_dimensions, scree_of

# Real networks fade into their noise over dozens of dimensions, of which the first few matter.
MOST_FADING = 5

_spectra: WeakKeyDictionary[Network, dict[str, Spectrum | None]] = WeakKeyDictionary()
_screes: WeakKeyDictionary[Network, dict[str, Scree]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Patterns:
    """`count` dimensions hold a pattern, and `d` adds a margin where their end is unclear."""

    count: int
    d: int
    groups: int


def known_spectrum(network: Network, embedding: str) -> Spectrum | None:
    """Enough pairs for the scree plot and for any fit that it offers, found once.

    None for a large network, whose scree plot leaves its work for the fit by itself.
    """
    known = _spectra.setdefault(network, {})
    if embedding not in known:
        found, count = None, min(SCREE_COUNT + 1, network.n_vertices)
        # A few leading eigenvalues may be had even where twenty cannot be told apart.
        with suppress(NetworkError):
            if network.n_vertices <= LARGE:
                found = decompose(SparseMatrix(network), count, embedding)
        known[embedding] = found
    return known[embedding]


def known_scree(network: Network, embedding: str) -> Scree:
    known = _screes.setdefault(network, {})
    if embedding not in known:
        if spectrum := known_spectrum(network, embedding):
            shown = spectrum.take(np.arange(min(SCREE_COUNT, len(spectrum.values))))
            known[embedding] = scree_of(SparseMatrix(network), shown)
        else:
            known[embedding] = scree(network, embedding=embedding, to_noise=True)
    return known[embedding]


def patterns(network: Network, embedding: str) -> Patterns:
    seen = known_scree(network, embedding)
    most = min(len(seen.values), most_dimensions(network))
    if network.correlations:
        count = _factors(network, seen)
        return Patterns(min(count, most), min(count + 1, most), max(count, 2))
    # On a large network, a dimension near the noise takes a hundred times longer to find.
    is_small, gaps = network.n_vertices <= LARGE, _gaps(seen.values)
    ends = [int((np.abs(seen.values) > EDGE_MARGIN * seen.noise_edge).sum())]
    if is_small and has_signature(network):
        run = _before_other_sign(seen.values)
        if gaps[run - 1] >= CLEAR_GAP or ends[0] < 2 or gaps[ends[0] - 1] < CLEAR_GAP:
            ends.append(run)
    fading = MOST_FADING if is_small else 1
    counts = [end if gaps[end - 1] >= CLEAR_GAP else min(end, fading) for end in ends]
    count = min(max(seen.suggested, *counts), most)
    # The first dimension holds only popularity, so a role needs two.
    shown = min(max(count, 2), most)
    if (gaps[shown - 1] >= CLEAR_GAP and ends[0] <= shown) or shown < 2:
        return Patterns(count, shown, max(shown, 2))
    return Patterns(count, min(shown + is_small, most), 2 + int(gaps[1:shown].argmax()))


def _before_other_sign(values: Floats) -> int:
    """Noise has both signs alike, so the first of the other sign shows how far it reaches.

    In a class of thirty that is a better guide than the noise edge, which is for large networks.
    """
    signs = np.sign(values[1:])
    return 1 + int(np.append(signs != signs[:1], True).argmax())


def _gaps(values: Floats) -> Floats:
    """Each value over the next of its own sign or, if none is shown, over the last."""
    following = [
        next((later for later in values[place + 1 :] if later * value > 0), values[-1])
        for place, value in enumerate(values)
    ]
    return np.abs(values / following)


def _factors(network: Network, seen: Scree) -> int:
    """Marchenko and Pastur's edge for unrelated variables or, with no count of cases, Kaiser's."""
    cases = network.cases
    edge = (1 + np.sqrt(network.n_vertices / cases.count)) ** 2 if cases else 1
    # The network lacks the diagonal of ones.
    return max(int((seen.values + 1 > edge).sum()), 1)
