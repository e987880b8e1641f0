"""Where each of two vertices sends its links, with an interval for each difference."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv

from ..arrays import Floats, Ints
from ..checks import check_alpha, check_choice
from ..errors import NetworkError
from ..model import Model

UNLABELLED = "no label"


@dataclass(frozen=True, eq=False)
class LinkProfiles:
    """Two vertices' links, by the label at the other end. A link between the two is left out.

    `shares[v, c]` is the share of vertex v's links (of their weight, if they have one) that go to
    `labels[c]`; NaN if it has no links. `low[c]` to `high[c]` is the interval for the first's true
    share less the second's; each interval holds on its own. `links` counts each one's links,
    `totals` adds up their weights, and `ratio_interval` is for the first total over the second.
    In a signed network a label's negative links are a category of their own.
    """

    first: str
    second: str
    labels: tuple[str, ...]
    shares: Floats
    low: Floats
    high: Floats
    links: Ints
    totals: Floats
    ratio_interval: tuple[float, float]

    @property
    def differences(self) -> Floats:
        """The first's shares less the second's."""
        return self.shares[0] - self.shares[1]

    @property
    def largest_possible(self) -> float:
        """The largest difference in any share that the intervals still allow."""
        return float(max(self.high.max(), -self.low.min()))


def link_profiles(
    model: Model,
    first: str,
    second: str,
    labels: str | Sequence[str] | None = None,
    direction: str = "out",
    alpha: float = 0.05,
) -> LinkProfiles:
    """Break two vertices' links down by the label at the other end.

    Each share gets Clopper and Pearson's interval, in which unequal weights count as fewer links,
    and the two are combined in Newcombe's way. This assumes that links are independent, and errs
    on the wide side.

    Parameters
    ----------
    model : Model
    first, second : str
        The names of the two vertices.
    labels : str or list of str, optional
        An attribute's name, or one label a vertex, such as a grouping's `labels`. By default the
        first attribute.
    direction : {"out", "in"}
        Which links of a directed network.
    alpha : float
        Each interval has the confidence 1 - alpha.

    Returns
    -------
    LinkProfiles
        With the labels in the order of the size of their difference, largest first.

    Examples
    --------
    >>> from grdpg_core import fit, load_dataset
    >>> found = link_profiles(fit(load_dataset("football")), "Iowa", "Texas")
    >>> found.labels[0], found.shares[:, 0].round(2).tolist(), bool(found.low[0] > 0)
    ('Big Ten', [0.67, 0.0], True)
    """
    network = model.network
    if labels is None or isinstance(labels, str):
        labels = network.attribute(labels)
    if len(labels) != network.n_vertices:
        raise NetworkError(
            f"There are {len(labels):,} labels for {network.n_vertices:,} vertices. "
            "Give one a vertex, in the order of the network's names."
        )
    names, codes = np.unique([str(label) or UNLABELLED for label in labels], return_inverse=True)
    return coded_profiles(model, (first, second), codes, names.tolist(), direction, alpha)


def coded_profiles(
    model: Model,
    pair: tuple[str, str],
    codes: Ints,
    names: Sequence[str],
    direction: str,
    alpha: float,
) -> LinkProfiles:
    """`codes` has each vertex's place in `names`. The work is that of the pair's links alone."""
    check_choice("direction", direction, ("out", "in"))
    check_alpha(alpha)
    rows, matrix = model.pair_rows(*pair), model.matrix.oriented(direction)
    if model.network.signed:
        names = [*names, *(f"{name} (negative)" for name in names)]
    sums, squares = np.zeros((2, 2, len(names)))
    links = np.zeros(2, dtype=np.intp)
    for place, row in enumerate(rows):
        entries = slice(*matrix.indptr[row : row + 2])
        others = matrix.indices[entries] != rows[1 - place]
        weights = matrix.data[entries][others]
        ends = codes[matrix.indices[entries][others]] + (weights < 0) * (len(names) // 2)
        sums[place] = np.bincount(ends, np.abs(weights), len(names))
        squares[place] = np.bincount(ends, weights**2, len(names))
        links[place] = len(weights)

    totals = sums.sum(axis=1)
    shares, below, above = _shares(sums, squares, alpha)
    gaps = shares[0] - shares[1]
    low = np.nan_to_num(gaps - np.hypot(below[0], above[1]), nan=-1)
    high = np.nan_to_num(gaps + np.hypot(above[0], below[1]), nan=1)
    order = np.lexsort((-np.nansum(shares, axis=0), -np.abs(np.nan_to_num(gaps))))
    labels = tuple(names[code] for code in order)
    ratio = _ratio_interval(totals, squares.sum(axis=1), alpha)
    return LinkProfiles(
        *pair, labels, shares[:, order], low[order], high[order], links, totals, ratio
    )


def _shares(sums: Floats, squares: Floats, alpha: float) -> tuple[Floats, Floats, Floats]:
    """Each row's shares, and how far the exact interval reaches below and above each."""
    total, all_squares = sums.sum(axis=-1, keepdims=True), squares.sum(axis=-1, keepdims=True)
    with np.errstate(divide="ignore", invalid="ignore"):
        share = sums / total
        # Kish's effective number of links, or fewer where one share has the heavy ones.
        own = ((1 - share) ** 2 * squares + share**2 * (all_squares - squares)) / total**2
        count = np.fmin(total**2 / all_squares, share * (1 - share) / own)
    inside, outside = share * count, (1 - share) * count
    low = np.where(inside > 0, betaincinv(inside, outside + 1, alpha / 2), 0)
    high = np.where(outside > 0, betaincinv(inside + 1, outside, 1 - alpha / 2), 1)
    return share, share - low, high - share


def _ratio_interval(totals: Floats, squares: Floats, alpha: float) -> tuple[float, float]:
    """From the first's share of the two totals."""
    share, below, above = (values[0] for values in _shares(totals, squares, alpha))
    if np.isnan(share):
        return 0.0, np.inf
    ends = np.clip([share - below, share + above], 0, 1)
    with np.errstate(divide="ignore"):
        low, high = ends / (1 - ends)
    return float(low), float(high)
