"""One Lanczos run over a large network, for its scree plot, its fit and its warnings alike.

Each function gives None where the run cannot settle the matter, and `decompose` must.
"""

from collections.abc import Callable
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from ..arrays import Floats
from ..network import Network
from .decomposition import TIGHT, Spectrum, operator_of, spectrum_of
from .eigensolvers import FEWEST_STEPS, fixed_start, misses_a_copy
from .krylov import Krylov
from .matrices import SparseMatrix
from .noise import CLEAR_GAP, LOOSE, SCREE_COUNT, Scree, scree_of

# Nearer than this to a rough eigenvalue, a missed copy of an exact one could not be ruled out.
LEAST_GAP = 1 + 2.5 * LOOSE
# Values in the noise settle slowly, and two are enough to show where it begins.
FEWEST_AFTER_GAP = 2


@dataclass(frozen=True, eq=False)
class _Known:
    """Exact leading pairs, and the rough magnitude of the next."""

    spectrum: Spectrum
    next_magnitude: float


# What a scree plot has found is kept for the fit, as long as the network itself is.
_known: WeakKeyDictionary[Network, dict[str, _Known]] = WeakKeyDictionary()


def scree_in_one_run(network: Network, embedding: str, count: int, to_noise: bool) -> Scree | None:
    """At most `count` values."""
    search, tried = _Search(network, embedding), 0
    while search.run.step():
        values, errors = search.run.estimates()
        if search.run.steps < FEWEST_STEPS:
            continue
        exact, settled = _leading(errors <= TIGHT), min(_leading(errors <= LOOSE), count)
        is_at_gap = tried < exact < settled and search.gap(values, exact) >= CLEAR_GAP
        if settled < count and not (to_noise and is_at_gap):
            continue
        if (rough := search.spectrum(settled)) is None:
            return None
        scree, tried = scree_of(search.matrix, rough), exact
        if settled == count or scree.ends_at_a_gap:
            return scree if search.finish(scree.suggested, settled) else None
    return None


def leading_in_one_run(
    network: Network, embedding: str, needed: Callable[[Spectrum], int], beyond: int, most: int
) -> Spectrum | None:
    """Rough pairs: the number `needed`, as judged from them, and up to `beyond` more.

    Nearly equal eigenvalues, as of many equal groups, come to light one by one. So the count is
    trusted only once that many pairs are exact.
    """
    search, tried, d, wanted = _Search(network, embedding), 0, 1, SCREE_COUNT
    while search.run.advance():
        if search.run.steps < FEWEST_STEPS:
            continue
        values, errors = search.run.estimates()
        exact, settled = _leading(errors <= TIGHT), min(_leading(errors <= LOOSE), most)
        is_at_gap = (
            tried < exact <= settled - FEWEST_AFTER_GAP and search.gap(values, exact) >= CLEAR_GAP
        )
        if not (is_at_gap or (settled >= wanted and exact >= d)):
            continue
        if (rough := search.spectrum(settled)) is None:
            return None
        d, tried = needed(rough), exact
        wanted = min(max(wanted, d + beyond), most)
        if d <= exact and ((is_at_gap and d == exact) or settled >= wanted):
            shown = rough.take(np.arange(wanted)) if settled > wanted else rough
            return shown if search.finish(d, len(shown.values)) else None
    return None


def fit_in_one_run(network: Network, embedding: str, d: int) -> tuple[Spectrum, float] | None:
    """The d strongest pairs or more, and the magnitude of the strongest after the first d."""
    known = _known.get(network, {}).get(embedding)
    if known is None or len(known.spectrum.values) < d:
        search = _Search(network, embedding)
        if search.run.converge(d, TIGHT, FEWEST_STEPS):
            search.finish(d, d)
        known = _known.get(network, {}).get(embedding)
    if known is None or len(known.spectrum.values) < d:
        return None
    magnitudes = [*np.abs(known.spectrum.values), known.next_magnitude]
    return known.spectrum, float(magnitudes[d])


class _Search:
    def __init__(self, network: Network, embedding: str) -> None:
        self.network, self.embedding, self.matrix = network, embedding, SparseMatrix(network)
        self.times, self.scale = operator_of(self.matrix, embedding)
        self.end = "LA" if network.two_mode else "LM"
        self.run = Krylov(self.times, fixed_start(network.n_vertices), self.end)

    def gap(self, values: Floats, count: int) -> float:
        """The strength of the last of `count` over that of the next."""
        ratio = abs(values[count - 1]) / max(abs(values[count]), 1e-300)
        return float(np.sqrt(ratio) if self.network.directed else ratio)

    def spectrum(self, count: int) -> Spectrum | None:
        found = self.run.pairs(count)
        return found and spectrum_of(self.matrix, self.embedding, self.scale, found, count)

    def finish(self, d: int, settled: int) -> bool:
        """Keep d exact pairs if they can be had. False if a repeated eigenvalue was missed."""
        is_exact = self.run.converge(d, TIGHT) and self.run.converge(d + 1, LOOSE)
        is_apart = is_exact and self.gap(self.run.estimates()[0], d) > LEAST_GAP
        found = self.run.pairs(d + 1 if is_apart else max(settled, d + 1))
        del self.run  # Its basis is most of the memory.
        if found is None or misses_a_copy(self.times, found, self.end, LOOSE):
            return False
        if is_exact:
            exact = found[0][:d], found[1][:, :d]
            if not is_apart and misses_a_copy(self.times, exact, self.end, TIGHT):
                return False
            spectrum = spectrum_of(self.matrix, self.embedding, self.scale, exact, d)
            after = abs(float(found[0][d])) ** (0.5 if self.network.directed else 1)
            _known.setdefault(self.network, {})[self.embedding] = _Known(spectrum, after)
        return True


def _leading(flags: np.ndarray) -> int:
    """How many are true before the first that is not."""
    return int(np.append(flags, False).argmin())
