"""How a pair's links are split between the two, against splits made at random."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln

from ...arrays import Floats, Ints
from ..linalg import dot, inverse_form_across
from .dealing import deals, random_bytes, sparse_sums

# Shuffles are made in blocks that stay in the processor's cache, which also bounds a hub's memory.
BLOCK = 1 << 14
FEWEST_IN_BLOCK = 8
# With fewer neighbours any deal is quick, and with more a table of their places is too large.
SPARSELY_DEALT = range(128, 4096)
# With a smaller share of one hand, dealing all of them is as quick.
MOSTLY = 5 / 6
TIE = 1e-7
# Shuffles are left out where the chance that any would reach the real split is below this.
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
class Splits:
    """The statistic of the real split and of each shuffled one.

    `chance_of_real` is how often a shuffle repeats the real split or its mirror image, which no
    p-value can be below. A coin was tossed for each `unit`. The real statistic allows for
    `bunching`, where links that come together make more noise than those coins do. Shuffles
    that are `sequential` go on for as long as is needed, so their number bounds no p-value.
    """

    statistic: float
    null_statistics: Floats
    chance_of_real: float
    unit: str = "link"
    bunching: float = 1.0
    sequential: bool = False

    def plus(self, other: "Splits") -> "Splits":
        """The sum of two independent statistics."""
        null = self.null_statistics + other.null_statistics
        return Splits(
            self.statistic + other.statistic, null, self.chance_of_real * other.chance_of_real
        )

    def allowing(self, bunching: float, unit: str, links: int) -> "Splits":
        """A statistic near its number of `links` has V made of the difference itself, not of noise.

        Sparing all of that part would give 8% false alarms, and sparing none halves the power.
        """
        spared = min(self.statistic / links, 1) / 2 if links else 0
        divisor = 1 if self.least_p_value == 1 else bunching - (bunching - 1) * spared
        return replace(self, statistic=self.statistic / divisor, unit=unit, bunching=bunching)

    @property
    def reaching(self) -> NDArray[np.bool_]:
        """Which shuffles are as large as the real statistic, up to rounding."""
        return self.null_statistics >= self.statistic - self._rounding

    @property
    def least_p_value(self) -> float:
        """The smallest p-value that these links and this many shuffles allow."""
        if np.abs(self.null_statistics - self.statistic).max() <= self._rounding:
            return 1.0
        fewest = 0.0 if self.sequential else 1 / (1 + len(self.null_statistics))
        return max(self.chance_of_real, fewest)

    @property
    def p_value(self) -> float:
        """The share of splits at least as large as the real one, which counts as one of them."""
        share = (1 + int(self.reaching.sum())) / (1 + len(self.null_statistics))
        return max(share, self.chance_of_real)

    @property
    def _rounding(self) -> float:
        return TIE * (1 + self.statistic)


def differences(directions: Sequence[Links]) -> tuple[Ints, Floats]:
    """The k whose links differ, with each one's part of V^-½ Δ. Swapping k flips its part."""
    differs = np.any([links.first != links.second for links in directions], axis=0)
    parts = np.hstack([(links.first - links.second)[:, None] * links.z for links in directions])
    values, vectors = np.linalg.eigh(parts.T @ parts)
    return directions[0].rows[differs], parts[differs] @ (vectors / np.sqrt(1 + values.clip(0)))


def out_of_reach(parts: Floats, shuffles: int, bunching: float) -> Splits | None:
    """What `swapped` would find, if a bound shows it. Zeros stand for the shuffles.

    Coins have lighter tails than normal draws, and partsᵀ parts is below the identity, so
    Chernoff's bound for χ²(d) holds for a shuffled statistic.
    """
    delta = parts.sum(axis=0)
    real, d = float(delta @ delta), len(delta)
    ratio = real / max(bunching, 1) / max(d, 1)
    if ratio <= 1 or d / 2 * (np.log(ratio) + 1 - ratio) > np.log(NEGLIGIBLE / shuffles):
        return None
    return Splits(real, np.zeros(shuffles), 2.0 ** (1 - len(parts)))


def swapped(
    parts: Floats, shuffles: int, rng: np.random.Generator, enough: int | None = None
) -> Splits:
    """T: ΔᵀV⁻¹Δ, as one coin for each k swaps its links. V stays, so Δ is all that changes."""
    if not len(parts):
        return _nothing_to_shuffle(shuffles)
    real = parts.sum(axis=0)

    def statistics(count: int) -> Floats:
        coins = np.unpackbits(random_bytes(rng, count * len(parts) // 8 + 1))
        deltas = coins[: count * len(parts)].reshape(count, -1).astype(float) @ (2 * parts) - real
        return dot(deltas.T, deltas.T)

    null = _until(map(statistics, _blocks(shuffles, len(parts))), float(real @ real), enough)
    return Splits(float(real @ real), null, 2.0 ** (1 - len(parts)), sequential=bool(enough))


def role_contrast(a: Floats, b: Floats, share: float) -> Floats:
    """a against b, when a has this `share` of all their links. One link counts as much as in T."""
    return ((1 - share) * a - share * b) / np.sqrt(share * (1 - share))


def dealt(
    links: Links,
    shuffles: int,
    rng: np.random.Generator,
    edition: int = 1,
    enough: int | None = None,
) -> Splits:
    """G: the difference across the common direction, as the links are dealt out again.

    V is from the contrasts. The second `edition` takes it from the plain differences where the
    links are 0 or 1, which serves a hub against a leaf. Between counts, those would hold popularity
    and not noise. It also has a quicker deal, which draws other random numbers.
    """
    linked = (links.first != 0) | (links.second != 0)
    a, b, z = links.first[linked], links.second[linked], links.z[linked]
    if not a.any() or not b.any() or z.shape[1] < 2:
        return _nothing_to_shuffle(shuffles)
    hands, hand_of, counts = np.unique(a + 1j * b, return_inverse=True, return_counts=True)
    contrast = role_contrast(hands.real, hands.imag, a.sum() / (a.sum() + b.sum()))
    total, d = hands.real + hands.imag, z.shape[1]
    is_plain = edition > 1 and np.isin(hands, links.unit * np.array([1, 1j, 1 + 1j])).all()
    squares = (hands.real - hands.imag if is_plain else contrast) ** 2
    rows, columns = _upper_triangle(d)
    products = z[:, rows] * z[:, columns]

    def sums(hands: Ints) -> Floats:
        delta, common = contrast.take(hands) @ z, total.take(hands) @ z
        return np.hstack([delta, common, squares.take(hands) @ products])

    def dealt_sums(count: int) -> Floats:
        if edition > 1 and len(z) in SPARSELY_DEALT and counts.max() >= MOSTLY * len(z):
            tables = (contrast, z), (total, z), (squares, products)
            return sparse_sums(tables, hand_of, int(counts.argmax()), count, rng)
        return np.vstack([sums(deals(hand_of, part, rng)) for part in _blocks(count, len(z))])

    def statistics(found: Floats) -> Floats:
        delta, common, packed = np.split(found.T.copy(), [d, 2 * d])
        spread = np.empty((d, d, packed.shape[1]))
        spread[rows, columns] = spread[columns, rows] = packed
        with np.errstate(divide="ignore", invalid="ignore"):
            common /= np.sqrt(dot(common, common))
            return np.nan_to_num(inverse_form_across(spread + np.eye(d)[:, :, None], delta, common))

    real = float(statistics(sums(hand_of[None]))[0])
    blocks = (
        statistics(dealt_sums(solved))
        for solved in _blocks(shuffles, d if enough is None else max(d, len(z) // 4))
    )
    chance = np.exp(gammaln(counts + 1).sum() - gammaln(len(z) + 1))
    mirrored = hands.imag + 1j * hands.real
    order = mirrored.argsort()
    if (mirrored[order] == hands).all() and (counts[order] == counts).all():
        chance = min(1.0, 2 * chance)
    return Splits(real, _until(blocks, real, enough), float(chance), sequential=bool(enough))


def _until(blocks: Iterable[Floats], real: float, enough: int | None) -> Floats:
    """Besag and Clifford's rule: stopping at the shuffle that makes `enough` keeps the level."""
    null: list[Floats] = []
    for block in blocks:
        if enough is not None:
            reaching = np.flatnonzero(block >= real - TIE * (1 + real))
            if len(reaching) >= enough:
                return np.concatenate([*null, block[: reaching[enough - 1] + 1]])
            enough -= len(reaching)
        null.append(block)
    return np.concatenate(null)


def _nothing_to_shuffle(shuffles: int) -> Splits:
    return Splits(0.0, np.zeros(shuffles), 1.0)


def _blocks(shuffles: int, entries_each: int) -> Iterator[int]:
    step = max(FEWEST_IN_BLOCK, BLOCK // entries_each)
    return (min(step, shuffles - start) for start in range(0, shuffles, step))
