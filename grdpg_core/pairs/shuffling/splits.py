"""The null distributions of T, by sign flips, and of G, by permutations.

A split is one assignment of the links to the two vertices: the observed one, or a random one.

References
----------
Phipson and Smyth (2010), Permutation p-values should never be zero.
Besag and Clifford (1991), Sequential Monte Carlo p-values.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln

from ...arrays import Floats, Ints
from ..linalg import dot, inverse_form_across
from .permutations import permuted, random_bytes, sparse_sums

# Shuffles are made in blocks that stay in the processor's cache, which also bounds a hub's memory.
BLOCK = 1 << 14
FEWEST_IN_BLOCK = 8
# Numbers of neighbours for which `sparse_sums` pays. With fewer any permutation is quick, and
# with more its table of places is too large.
SPARSELY_PERMUTED = range(128, 4096)
# It also needs this share of the neighbours to be of one type.
MOSTLY = 5 / 6
# Two statistics that differ by less than this, relatively, are tied.
TIE = 1e-7
# Shuffles are left out where the chance that any is as extreme as the data is below this.
NEGLIGIBLE = 1e-6
_upper_triangle = cache(np.triu_indices)


@dataclass(frozen=True, eq=False)
class Links:
    """One direction's links of the two vertices to each vertex k that either is linked with.

    `rows` are those k. `z` has a row for each, in units that make an average edge's zzᵀ identity.
    `unit` is the weight that stands for one plain link.
    """

    rows: Ints
    first: Floats
    second: Floats
    z: Floats
    unit: float = 1.0


@dataclass(frozen=True, eq=False)
class NullDistribution:
    """The observed statistic, and Monte Carlo draws from its null distribution.

    `chance_of_real` is the probability of drawing the observed split or its mirror image, which no
    p-value can be below. `unit` is what was randomized. `statistic` has been corrected for the
    design effect `bunching`. Draws that are `sequential` go on for as long as is needed, so their
    number bounds no p-value.
    """

    statistic: float
    null_statistics: Floats
    chance_of_real: float
    unit: str = "link"
    bunching: float = 1.0
    sequential: bool = False

    def plus(self, other: "NullDistribution") -> "NullDistribution":
        """The sum of two independent statistics."""
        null = self.null_statistics + other.null_statistics
        return NullDistribution(
            self.statistic + other.statistic, null, self.chance_of_real * other.chance_of_real
        )

    def allowing(self, bunching: float, unit: str, links: int) -> "NullDistribution":
        """Corrected for the design effect `bunching`.

        As the statistic nears the number of `links`, V consists of the difference itself and not
        of noise, so that share needs no correction. Half of it is spared, by simulation: sparing
        all gives 8% false alarms, and sparing none halves the power.
        """
        spared = min(self.statistic / links, 1) / 2 if links else 0
        divisor = 1 if self.least_p_value == 1 else bunching - (bunching - 1) * spared
        return replace(self, statistic=self.statistic / divisor, unit=unit, bunching=bunching)

    @property
    def reaching(self) -> NDArray[np.bool_]:
        """Which draws are at least as extreme as the observed statistic, up to rounding."""
        return self.null_statistics >= self.statistic - self._rounding

    @cached_property
    def least_p_value(self) -> float:
        """The smallest p-value that these links and this many shuffles allow."""
        if np.abs(self.null_statistics - self.statistic).max() <= self._rounding:
            return 1.0
        fewest = 0.0 if self.sequential else 1 / (1 + len(self.null_statistics))
        return max(self.chance_of_real, fewest)

    @cached_property
    def p_value(self) -> float:
        """(1 + extreme draws) / (1 + draws): the observed split counts as one of them."""
        share = (1 + int(self.reaching.sum())) / (1 + len(self.null_statistics))
        return max(share, self.chance_of_real)

    @property
    def _rounding(self) -> float:
        return TIE * (1 + self.statistic)


def differences(directions: Sequence[Links]) -> tuple[Ints, Floats]:
    """The k whose links differ, with each one's part of V^-½ Δ. Swapping a_k and b_k negates it."""
    differs = np.any([links.first != links.second for links in directions], axis=0)
    parts = np.hstack([(links.first - links.second)[:, None] * links.z for links in directions])
    values, vectors = np.linalg.eigh(parts.T @ parts)
    return directions[0].rows[differs], parts[differs] @ (vectors / np.sqrt(1 + values.clip(0)))


def bounded_sign_flip_test(
    parts: Floats, shuffles: int, bunching: float
) -> NullDistribution | None:
    """The result of `sign_flip_test` without its draws, if none could be as extreme as the data.

    Random signs are sub-Gaussian, and partsᵀ parts is below the identity, so Chernoff's bound for
    χ²(d) holds under the null hypothesis. Zeros stand for the draws.
    """
    delta = parts.sum(axis=0)
    real, d = float(delta @ delta), len(delta)
    ratio = real / max(bunching, 1) / max(d, 1)
    if ratio <= 1 or d / 2 * (np.log(ratio) + 1 - ratio) > np.log(NEGLIGIBLE / shuffles):
        return None
    return NullDistribution(real, np.zeros(shuffles), 2.0 ** (1 - len(parts)))


def sign_flip_test(
    parts: Floats, shuffles: int, rng: np.random.Generator, enough: int | None = None
) -> NullDistribution:
    """T: the sign-flip test of ΔᵀV⁻¹Δ, which is exact for independent links.

    Under the null hypothesis a_k and b_k are exchangeable, so each of the `parts` is as likely to
    have the other sign. V does not change with the signs.
    """
    if not len(parts):
        return _nothing_to_shuffle(shuffles)
    real = parts.sum(axis=0)

    def statistics(count: int) -> Floats:
        flips = np.unpackbits(random_bytes(rng, count * len(parts) // 8 + 1))
        deltas = flips[: count * len(parts)].reshape(count, -1).astype(float) @ (2 * parts) - real
        return dot(deltas.T, deltas.T)

    null = _stopped_early(
        map(statistics, _blocks(shuffles, len(parts))), float(real @ real), enough
    )
    return NullDistribution(
        float(real @ real), null, 2.0 ** (1 - len(parts)), sequential=bool(enough)
    )


def role_contrast(a: Floats, b: Floats, share: float) -> Floats:
    """a against b, when a has this `share` of all their links. One link counts as much as in T."""
    return ((1 - share) * a - share * b) / np.sqrt(share * (1 - share))


def permutation_test(
    links: Links,
    shuffles: int,
    rng: np.random.Generator,
    edition: int = 1,
    enough: int | None = None,
) -> NullDistribution:
    """G: the permutation test of ΔᵀV⁻¹Δ, with the pair's common direction projected out.

    Under the null hypothesis of proportional rows, which of the two a neighbour is linked with does
    not depend on its position. So the weights (a_k, b_k) are permuted among the neighbours. The
    test is approximate.

    V is from the contrasts. The second `edition` takes it from the plain differences where the
    links are 0 or 1, which gives a hub against a leaf more power. Between counts, those would
    measure popularity and not noise. It also uses `sparse_sums`, which draws other random numbers.
    """
    linked = (links.first != 0) | (links.second != 0)
    a, b, z = links.first[linked], links.second[linked], links.z[linked]
    if not a.any() or not b.any() or z.shape[1] < 2:
        return _nothing_to_shuffle(shuffles)
    # As complex numbers, the distinct (a_k, b_k) can be found by one sort.
    weights, types, counts = np.unique(a + 1j * b, return_inverse=True, return_counts=True)
    contrast = role_contrast(weights.real, weights.imag, a.sum() / (a.sum() + b.sum()))
    total, d = weights.real + weights.imag, z.shape[1]
    is_plain = edition > 1 and np.isin(weights, links.unit * np.array([1, 1j, 1 + 1j])).all()
    squares = (weights.real - weights.imag if is_plain else contrast) ** 2
    rows, columns = _upper_triangle(d)
    products = z[:, rows] * z[:, columns]

    def sums(orders: Ints) -> Floats:
        delta, common = contrast.take(orders) @ z, total.take(orders) @ z
        return np.hstack([delta, common, squares.take(orders) @ products])

    def permuted_sums(count: int) -> Floats:
        if edition > 1 and len(z) in SPARSELY_PERMUTED and counts.max() >= MOSTLY * len(z):
            tables = (contrast, z), (total, z), (squares, products)
            return sparse_sums(tables, types, int(counts.argmax()), count, rng)
        return np.vstack([sums(permuted(types, part, rng)) for part in _blocks(count, len(z))])

    def statistics(found: Floats) -> Floats:
        delta, common, packed = np.split(found.T.copy(), [d, 2 * d])
        spread = np.empty((d, d, packed.shape[1]))
        spread[rows, columns] = spread[columns, rows] = packed
        with np.errstate(divide="ignore", invalid="ignore"):
            common /= np.sqrt(dot(common, common))
            return np.nan_to_num(inverse_form_across(spread + np.eye(d)[:, :, None], delta, common))

    real = float(statistics(sums(types[None]))[0])
    blocks = (
        statistics(permuted_sums(solved))
        for solved in _blocks(shuffles, d if enough is None else max(d, len(z) // 4))
    )
    chance = np.exp(gammaln(counts + 1).sum() - gammaln(len(z) + 1))
    mirrored = weights.imag + 1j * weights.real
    order = mirrored.argsort()
    if (mirrored[order] == weights).all() and (counts[order] == counts).all():
        chance = min(1.0, 2 * chance)
    return NullDistribution(
        real, _stopped_early(blocks, real, enough), float(chance), sequential=bool(enough)
    )


def _stopped_early(blocks: Iterable[Floats], real: float, enough: int | None) -> Floats:
    """The draws up to the one that makes `enough` extreme ones, by Besag and Clifford's rule.

    Their p-value after h such draws in l is h / l. Ours is (h + 1) / (l + 1), which is larger.
    """
    null: list[Floats] = []
    for block in blocks:
        if enough is not None:
            reaching = np.flatnonzero(block >= real - TIE * (1 + real))
            if len(reaching) >= enough:
                return np.concatenate([*null, block[: reaching[enough - 1] + 1]])
            enough -= len(reaching)
        null.append(block)
    return np.concatenate(null)


def _nothing_to_shuffle(shuffles: int) -> NullDistribution:
    return NullDistribution(0.0, np.zeros(shuffles), 1.0)


def _blocks(shuffles: int, entries_each: int) -> Iterator[int]:
    step = max(FEWEST_IN_BLOCK, BLOCK // entries_each)
    return (min(step, shuffles - start) for start in range(0, shuffles, step))
