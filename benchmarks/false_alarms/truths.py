"""Networks in which it is known which pairs are alike."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse

from grdpg_core import Network, load_dataset
from grdpg_core.arrays import Floats, Ints

SIZES = (30, 60, 150, 300, 600, 1200)
BANDS = {"under 3": (0, 3), "3 to 9": (3, 10), "10 to 29": (10, 30), "30 up": (30, np.inf)}
NULL, REAL = "false alarms", "power"
# (test, band of degrees, NULL or REAL): the pairs of that kind, one a row.
Cells = dict[tuple[str, str, str], Ints]


@dataclass(frozen=True, eq=False)
class Blocks:
    """A degree-corrected block model, fitted at `d`.

    With `mirrored` it is directed, and that share of pairs has one coin for both ways. `spread` is
    the σ of log-normal weights.
    """

    name: str
    blocks: Floats
    groups: Ints
    popularity: Floats
    d: int
    banded: bool = False
    mirrored: float | None = None
    spread: float = 0.0
    networks: int = 200

    @property
    def n(self) -> int:
        return len(self.groups)

    def _probabilities(self) -> Floats:
        by_block = self.blocks[self.groups][:, self.groups]
        return by_block * np.outer(self.popularity, self.popularity)

    def cells(self) -> Cells:
        pairs = np.column_stack(np.triu_indices(self.n, 1))
        together = np.equal(*self.groups[pairs.T])
        nulls = {"T": together & np.equal(*self.popularity[pairs.T]), "G": together}
        smaller = self._probabilities().sum(axis=1)[pairs].min(axis=1).round()
        return {
            (test, band, kind): pairs[chosen & (low <= smaller) & (smaller < high)]
            for test, null in nulls.items()
            if test == "T" or self.d > 1
            for band, (low, high) in (BANDS if self.banded else {"": (0, np.inf)}).items()
            for kind, chosen in ((NULL, null), (REAL, ~together))
        }

    def draw(self, rng: np.random.Generator) -> Network:
        def upper() -> Floats:
            entries = np.triu(rng.random((self.n, self.n)) < self._probabilities(), 1).astype(float)
            entries[entries > 0] = rng.lognormal(0, self.spread, int(entries.sum()))
            return entries

        forth = back = upper()
        if self.mirrored is not None:
            back = np.where(rng.random(forth.shape) < self.mirrored, forth, upper())
        return Network.from_adjacency(forth + back.T, directed=self.mirrored is not None)


@dataclass(frozen=True, eq=False)
class Twins:
    """A real network with four more vertices, which link to the neighbours of three random ones.

    Two take each such link with chance 0.6, and the third with 0.25. The fourth is like the first,
    but follows three other vertices.
    """

    dataset: str
    d: int
    networks: int = 2000

    @cached_property
    def _real(self) -> Network:
        return load_dataset(self.dataset)

    @property
    def name(self) -> str:
        return f"twins in {self._real.title.lower()}"

    @property
    def n(self) -> int:
        return self._real.n_vertices + 4

    def cells(self) -> Cells:
        partners = {("T", NULL): 1, ("G", NULL): 2, ("T", REAL): 3, ("G", REAL): 3}
        return {
            (test, "", kind): np.array([[0, partner]]) + self._real.n_vertices
            for (test, kind), partner in partners.items()
        }

    def draw(self, rng: np.random.Generator) -> Network:
        real, n = self._real, self._real.n_vertices
        followed = rng.choice(n, (2, 3), replace=False)[[0, 0, 0, 1]]

        def links(adjacency: sparse.csr_array) -> Floats:
            near = np.array([adjacency[three].sum(axis=0) > 0 for three in followed])
            return near * (rng.random(near.shape) < np.array([[0.6], [0.6], [0.25], [0.6]]))

        out = links(real.adjacency)
        back = links(real.adjacency.T.tocsr()) if real.directed else out
        whole = sparse.block_array([[real.adjacency, back.T], [out, None]])
        return Network.from_adjacency(whole, directed=real.directed)


Truth = Blocks | Twins


def _equal(name: str, blocks: Floats, n: int) -> Blocks:
    return Blocks(name, blocks, np.arange(n) % len(blocks), np.ones(n), len(blocks))


def _two_blocks(n: int) -> Blocks:
    return _equal("two blocks", 0.2 + 0.3 * np.eye(2), n)


def _opposed(n: int) -> Blocks:
    return _equal("three opposed blocks", 0.9 - 0.6 * np.eye(3), n)


def _unequal(n: int) -> Blocks:
    levels = np.linspace(0.25, 1, 5)[np.arange(n) // 2 % 5]
    return replace(_equal("unequal popularity", 0.15 + 0.45 * np.eye(2), n), popularity=levels)


def at_the_true_d() -> Iterator[Truth]:
    yield from map(_two_blocks, SIZES)
    yield from map(_opposed, SIZES)
    yield from (_equal("sparse", (4 + 16 * np.eye(2)) / n, n) for n in SIZES)
    yield from map(_unequal, SIZES)
    blogs = load_dataset("polblogs")
    groups = pd.factorize(np.array(blogs.attribute()))[0]
    members = np.eye(2)[groups]
    totals = blogs.degrees @ members
    blocks = members.T @ blogs.adjacency @ members / np.outer(totals, totals)
    yield Blocks("blog degrees", blocks, groups, blogs.degrees.astype(float), 2, banded=True)


def harder() -> Iterator[Truth]:
    yield from (replace(_two_blocks(60), d=d) for d in (1, 3, 6))
    yield replace(_two_blocks(300), d=4)
    yield from (replace(_opposed(60), d=d) for d in (2, 5))
    yield replace(_unequal(150), d=4)
    hubs = np.where(np.arange(60) // 2 % 5, 1, 0.1)
    yield replace(_equal("hubs and leaves", 0.3 + 0.65 * np.eye(2), 60), popularity=hubs)
    yield _equal("four near-cliques", 0.05 + 0.93 * np.eye(4), 60)
    for n in (60, 300):
        yield replace(_two_blocks(n), name="directed, 80% mirrored", mirrored=0.8)
        yield replace(_two_blocks(n), name="log-normal weights, σ = 1.5", spread=1.5)
    for dataset, d in (("karate", 2), ("polbooks", 2), ("football", 4), ("football", 11)):
        yield Twins(dataset, d)
    for dataset, d in (("polblogs", 2), ("polblogs_directed", 2), ("synthetic_pabm", 4)):
        yield Twins(dataset, d, networks=1000)
