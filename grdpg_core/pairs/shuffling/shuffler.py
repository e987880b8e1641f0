"""The shuffle test of one pair, or of a list of pairs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ...arrays import Floats, Ints
from ...checks import check_count
from ...errors import NetworkError
from ...spectrum import DENSE_VERTICES, Spectrum
from ...spectrum.matrices import DenseMatrix, Matrix
from ...study import generator
from ..hypothesis import Hypothesis
from ..options import shuffle_obstacle
from .rest import TOLERANCE, Rests, warm_start
from .splits import Links, Splits, dealt, differences, swapped

SHUFFLES, MOST_SHUFFLES = 1999, 99_999
# A vertex this near the origin, where the average edge leads to a distance of √d, has no position.
AT_ORIGIN = 1e-3
OPPOSITE = {"out": "in", "in": "out"}


def shuffles_for(alpha: float) -> int:
    """The usual number, or enough more that a p-value can be a tenth of α."""
    return max(SHUFFLES, math.ceil(min(10 / alpha - 1, MOST_SHUFFLES)))


@dataclass(frozen=True, eq=False)
class Shuffled:
    """A pair's shuffles.

    `own` are those of the test that was asked for. G's p-value is never below T's, so `deciding`
    may be T's. It is `factor` times theirs: 2 where G takes the better of two directions.
    `differing` counts the vertices to which the two are not linked alike. `links` are what was
    shuffled, kept so that further questions about the pair need no second fit of the rest.
    """

    own: Splits
    deciding: Splits
    factor: int
    least_p_value: float
    differing: int
    links: list[Links]

    @property
    def p_value(self) -> float:
        return min(1.0, self.factor * self.deciding.p_value)


@dataclass(frozen=True, eq=False)
class Shuffler:
    """All that a worker needs in order to shuffle any pair. `entries` counts the non-zero ones."""

    rests: Rests
    entries: int
    directions: tuple[str, ...]
    ignores_length: bool
    shuffles: int
    seed: int

    @classmethod
    def of(
        cls,
        matrix: Matrix,
        entries: int,
        spectrum: Spectrum,
        hypothesis: Hypothesis,
        shuffles: int,
        seed: int,
        start: Floats | None = None,
        tolerance: float = TOLERANCE,
    ) -> Self:
        """A loose `tolerance` needs a `start` that knows nothing of the pair's links."""
        check_count("shuffles", shuffles)
        check_count("seed", seed, least=0)
        question = hypothesis.test.question
        if obstacle := shuffle_obstacle(question):
            raise NetworkError(obstacle)
        if matrix.n <= DENSE_VERTICES or 3 * len(spectrum.values) > matrix.n:
            matrix = DenseMatrix(matrix.rows(np.arange(matrix.n)), matrix.directed, matrix.sides)
        if start is None:
            vectors = spectrum.vectors if spectrum.right is None else spectrum.right
            start = warm_start(vectors, spectrum.embedding)
        rests = Rests(matrix, spectrum.embedding, spectrum.signature, start, tolerance)
        return cls(rests, entries, hypothesis.directions, question.ignores_length, shuffles, seed)

    def links(self, pairs: Ints) -> Iterator[list[Links]]:
        """For each pair, its links in each direction; the lower row is the first."""
        pairs = np.sort(pairs, axis=1)  # So that not even rounding depends on who comes first.
        return map(self._links, pairs, self.rests.without(pairs))

    def shuffle(self, pairs: Ints) -> Iterator[Shuffled]:
        for links in self.links(pairs):
            yield shuffle_links(links, self.ignores_length, self.shuffles, self.seed)

    def outcomes(self, pairs: Ints) -> Floats:
        """A row for each pair: its statistic, its p-value and its least p-value."""
        found = [(s.own.statistic, s.p_value, s.least_p_value) for s in self.shuffle(pairs)]
        return np.array(found).reshape(-1, 3)

    def _links(self, pair: Ints, vectors: Floats) -> list[Links]:
        matrix, kept = self.rests.matrix, np.ones(self.rests.matrix.n)
        kept[pair] = 0
        rows = {"out": matrix.rows(pair)}
        rows["in"] = matrix.rows(pair, "in") if matrix.directed else rows["out"]
        own = sum(int(np.count_nonzero(both)) for both in rows.values())
        rest_entries = max(self.entries - own + int(np.count_nonzero(rows["out"][:, pair])), 1)
        linked = np.flatnonzero(np.any([rows[way] for way in self.directions], axis=(0, 1)) * kept)

        directions = []
        for way in self.directions:
            z = vectors
            if way == "in":
                z = matrix.times(vectors) * kept[:, None]
                z /= np.linalg.norm(z, axis=0)
            arrivals = matrix.squares_times(kept, OPPOSITE[way])
            if matrix.sides is not None:
                # Half of all edge ends lie on the pair's own side, where no link of theirs leads.
                arrivals = 2 * arrivals * (matrix.sides != matrix.sides[pair[0]])
            average_edge = (z.T * arrivals) @ z / rest_entries
            first, second = both = rows[way][:, linked]
            directions.append(Links(linked, first, second, _placed(both, z[linked], average_edge)))
        return directions


def shuffle_links(links: list[Links], ignores_length: bool, shuffles: int, seed: int) -> Shuffled:
    """T of a pair's links in each direction or, if it `ignores_length`, G."""
    rows, parts = differences(links)
    position = swapped(parts, shuffles, generator(seed, 0))
    if not ignores_length:
        return Shuffled(position, position, 1, position.least_p_value, len(rows), links)
    if len(links) == 1:
        own = dealt(links[0], shuffles, generator(seed, 1))
        role = Shuffled(own, own, 1, own.least_p_value, len(rows), links)
    else:
        ways = [shuffle_links([way], ignores_length, shuffles, seed) for way in links]
        best, least = min(ways, key=lambda w: w.p_value), min(w.least_p_value for w in ways)
        role = Shuffled(best.own, best.deciding, 2, min(1.0, 2 * least), len(rows), links)
    # Roles cannot differ unless positions do.
    role = replace(role, least_p_value=max(role.least_p_value, position.least_p_value))
    return replace(role, deciding=position, factor=1) if position.p_value > role.p_value else role


def _placed(links: Floats, z: Floats, average_edge: Floats) -> Floats:
    """The statistics do not depend on the basis of z, so take the one in which R is the identity.

    Neighbours at the origin, such as the pair's own leaves, share one further coordinate. Without
    it their links would count for nothing, and a hub could not be told from its own leaf.
    """
    values, axes = np.linalg.eigh(average_edge)
    clear = values > 1e-14 * values.max(initial=0)
    weight = np.sqrt((links**2).sum() / max(np.count_nonzero(links), 1))
    z = z @ (axes[:, clear] / np.sqrt(values[clear]))
    at_origin = (np.linalg.norm(z, axis=1) * weight < AT_ORIGIN) & links.any(axis=0)
    return np.column_stack([z, at_origin / weight]) if at_origin.any() else z
