"""`fit`, and the fitted model that answers questions about pairs of vertices."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from .arrays import Floats, Ints
from .corrections import adjust_matrix, adjust_p_values
from .covariance import covariances
from .diagnostics import Caution, fit_cautions, pair_cautions
from .dimension import rough_spectrum, suggest_dimension
from .embedding import Embedding, embed
from .errors import NetworkError
from .hypothesis import Hypothesis
from .matrices import SparseMatrix
from .network import Network, counted
from .options import check_choice, check_count, check_method
from .settings import DEFAULT_VARIANCE
from .spectrum import Spectrum, decompose
from .statistics import Points
from .variance import VARIANCES

if TYPE_CHECKING:
    import pandas as pd

    from .calibration import Calibration

MOST_VERTICES_IN_MATRIX = 20_000
MOST_COVARIANCE_ENTRIES = 250_000_000


@dataclass(frozen=True)
class PairResult:
    """One test. `df` is None for PABM; `statistic` and `p_value` are NaN if it is untestable."""

    first: str
    second: str
    test: str
    statistic: float
    df: int | None
    p_value: float
    cautions: tuple[Caution, ...]

    @property
    def warning(self) -> str | None:
        """Every reason to distrust this p-value, or None."""
        return " ".join(caution.message for caution in self.cautions) or None


class Model:
    """Estimated positions and their covariances. Made by `fit`."""

    def __init__(
        self,
        network: Network,
        spectrum: Spectrum,
        variance: str,
        signature_given: bool = False,
        next_magnitude: float | None = None,
    ) -> None:
        self.network, self.spectrum, self.variance = network, spectrum, variance
        self.signature_given = signature_given
        self.matrix, self.rule = SparseMatrix(network), VARIANCES[variance]
        self._next_magnitude = next_magnitude
        self._embeddings: dict[str, Embedding] = {}
        self._covariances: dict[str, Floats] = {}

    @property
    def d(self) -> int:
        return len(self.spectrum.values)

    @property
    def embedding(self) -> str:
        return self.spectrum.embedding

    @property
    def eigenvalues(self) -> Floats:
        """Largest first; singular values if the network is directed."""
        return self.spectrum.values

    @property
    def signature(self) -> tuple[int, int]:
        """The numbers of positive and of negative eigenvalues."""
        positive = int((self.eigenvalues > 0).sum())
        return positive, self.d - positive

    @property
    def positions(self) -> Floats:
        """One row a vertex; the outgoing positions if the network is directed."""
        return self.embedding_for("out").positions

    @property
    def in_positions(self) -> Floats:
        return self.embedding_for("in").positions

    @property
    def next_magnitude(self) -> float:
        """The magnitude of the strongest eigenvalue left out."""
        if self._next_magnitude is None:
            values = rough_spectrum(self.matrix, self.d + 1, self.embedding).values
            self._next_magnitude = float(np.abs(values[self.d :]).max(initial=0))
        return self._next_magnitude

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        """The warnings that concern every pair."""
        return tuple(fit_cautions(self))

    def embedding_for(self, direction: str) -> Embedding:
        check_choice("direction", direction, ("out", "in"))
        if direction not in self._embeddings:
            self._embeddings[direction] = embed(self.matrix, self.spectrum, direction)
        return self._embeddings[direction]

    def covariances(self, direction: str = "out") -> Floats:
        """The covariance of each position, with shape (n, d, d)."""
        if direction not in self._covariances:
            self._covariances[direction] = covariances(self.embedding_for(direction), self.rule)
        return self._covariances[direction]

    def hypothesis(
        self, test: str = "T", direction: str | None = None, alternative: str | None = None
    ) -> Hypothesis:
        return Hypothesis.checked(
            test,
            direction,
            alternative,
            d=self.d,
            directed=self.network.directed,
            can_be_negative=self.rule.can_be_negative,
        )

    def statistics(self, hypothesis: Hypothesis, first: Ints, second: Ints) -> Floats:
        """The statistic of each pair of rows (first[k], second[k])."""
        rows, places = np.unique(np.concatenate([first, second]), return_inverse=True)
        points = self._points(hypothesis, rows)
        return hypothesis.statistics(points, places[: len(first)], places[len(first) :])

    def pair_rows(self, first: str, second: str) -> Ints:
        rows = np.array([self.network.index(first), self.network.index(second)])
        if first == second:
            raise NetworkError(f'"{first}" is the same vertex twice. Choose two different ones.')
        return rows

    def test(
        self,
        first: str,
        second: str,
        test: str = "T",
        direction: str | None = None,
        alternative: str | None = None,
    ) -> PairResult:
        """Test one pair. A small p-value says that they differ; for PABM, that they are together.

        `direction` is "out", "in" or "both" (the default), for directed networks.
        `alternative` is "two-sided" (the default) or "greater", for PABM.
        """
        hypothesis = self.hypothesis(test, direction, alternative)
        rows = self.pair_rows(first, second)
        statistic = float(self.statistics(hypothesis, rows[:1], rows[1:])[0])
        cautions = (*pair_cautions(self, hypothesis, rows, statistic), *self.cautions)
        p_value = float(hypothesis.law.p_value(statistic))
        return PairResult(first, second, test, statistic, hypothesis.law.df, p_value, cautions)

    def p_values(
        self,
        test: str = "T",
        vertices: Sequence[str] | None = None,
        direction: str | None = None,
        alternative: str | None = None,
        correction: str = "none",
    ) -> Floats:
        """A square array, in the order of `vertices` or of the network's names.

        The row is the first vertex. Untestable pairs are NaN. The diagonal says "alike": 1, or 0
        for PABM. `correction` is "none", "bh" or "holm".
        """
        hypothesis = self.hypothesis(test, direction, alternative)
        if isinstance(vertices, str):
            raise NetworkError(f'Give the vertices as a list of names, such as ["{vertices}"].')
        rows = np.arange(self.network.n_vertices)
        if vertices is not None:
            rows = np.array([self.network.index(name) for name in vertices], dtype=np.intp)
        if len(rows) > MOST_VERTICES_IN_MATRIX:
            raise NetworkError(
                f"A table of {len(rows):,} vertices would take {8e-9 * len(rows) ** 2:.0f} GB. "
                f"Give at most {MOST_VERTICES_IN_MATRIX:,} vertices, or use similar_to."
            )
        p_values = hypothesis.p_value_matrix(self._points(hypothesis, rows))
        if correction == "none":
            return p_values
        return adjust_matrix(p_values, correction, hypothesis.test.symmetric)[0]

    def similar_to(
        self,
        vertex: str,
        test: str = "T",
        direction: str | None = None,
        alternative: str | None = None,
        correction: str = "none",
    ) -> "pd.DataFrame":
        """Every other vertex against this one, most alike first and untestable ones last.

        The columns are `vertex`, `statistic`, `p_value`, `p_adjusted` (by `correction`), `degree`
        and, if the network has labels, `label`. The index is the vertex's row in the network.
        """
        import pandas as pd

        hypothesis, network = self.hypothesis(test, direction, alternative), self.network
        row = network.index(vertex)
        everyone = np.arange(network.n_vertices)
        others = np.delete(everyone, row)
        points = self._points(hypothesis, everyone)
        statistics = hypothesis.statistics(points, np.full_like(others, row), others)
        # The statistic still ranks the vertices whose p-values all round to zero.
        unlikeness = hypothesis.law.extremeness(statistics)
        if hypothesis.test.question.null_is_different:
            unlikeness = -unlikeness
        order = np.argsort(unlikeness, kind="stable")
        rows, p_values = others[order], hypothesis.law.p_value(statistics[order])
        columns = {
            "vertex": np.array(network.names, dtype=object)[rows],
            "statistic": statistics[order],
            "p_value": p_values,
            "p_adjusted": adjust_p_values(p_values, correction),
            "degree": network.degrees[rows],
        }
        if network.labels is not None:
            columns["label"] = np.array(network.labels, dtype=object)[rows]
        return pd.DataFrame(columns, index=rows)

    def calibrate(
        self,
        first: str,
        second: str,
        test: str = "T",
        replicates: int = 199,
        seed: int = 0,
        direction: str | None = None,
        alternative: str | None = None,
        *,
        workers: int | None = None,
    ) -> "Calibration":
        """A p-value from networks drawn with the null hypothesis made true for this pair."""
        from .calibration import calibration_study

        study = calibration_study(
            self, first, second, test, replicates, seed, direction, alternative
        )
        return study.run(workers=workers)

    def _points(self, hypothesis: Hypothesis, rows: Ints) -> list[Points]:
        return [
            hypothesis.coordinates(
                self.embedding_for(direction).positions[rows],
                self.covariances(direction)[rows],
                self.eigenvalues,
            )
            for direction in hypothesis.directions
        ]

    def __repr__(self) -> str:
        return f"<Model of {self.network!r}: d={self.d}, {self.embedding}, {self.variance}>"


def fit(
    network: Network,
    d: int | None = None,
    embedding: str = "adjacency",
    variance: str = DEFAULT_VARIANCE,
    signature: tuple[int, int] | None = None,
    *,
    spectrum: Spectrum | None = None,
) -> Model:
    """Embed a network in d dimensions.

    Without `d`, it is the sum of `signature`, the network's recommended one, or the suggested one.
    `signature` (a, b) takes the a largest and the b smallest eigenvalues, not those of largest
    magnitude. `spectrum`, from `leading_spectrum`, saves the decomposition where it is long enough.

    >>> from grdpg_core import load_dataset
    >>> fit(load_dataset("football"), d=4).test("Iowa", "Michigan").p_value > 0.05
    True
    """
    _check_network(network)
    check_method(embedding, variance, network)
    if signature is not None:
        signature = _checked_signature(signature, d, network)
        d = sum(signature)
    elif d is None:
        recommended = network.recommended
        d = recommended.d if recommended else suggest_dimension(network, embedding)
    _check_dimension(d, network)

    chosen = next_magnitude = None
    if spectrum is not None:
        if spectrum.embedding != embedding or len(spectrum.vectors) != network.n_vertices:
            raise NetworkError("That spectrum is of another network or embedding. Leave it out.")
        chosen = spectrum.select(d, signature)
        if len(spectrum.values) > d:
            next_magnitude = abs(float(spectrum.values[d]))
    if chosen is None:
        spectrum = decompose(SparseMatrix(network), d, embedding, signature)
        chosen = spectrum.select(d, signature)
        if chosen is None:
            raise NetworkError(_too_few_eigenvalues(spectrum, d, signature))
    return Model(network, chosen, variance, signature is not None, next_magnitude)


def leading_spectrum(network: Network, count: int, embedding: str = "adjacency") -> Spectrum:
    """The decomposition that `fit` can reuse for any d up to `count`."""
    _check_network(network)
    check_count("count", count)
    check_method(embedding, DEFAULT_VARIANCE, network)
    return decompose(SparseMatrix(network), min(count, network.n_vertices), embedding)


def _check_network(network: Network) -> None:
    if not isinstance(network, Network):
        raise NetworkError(
            f"Expected a Network, not {type(network).__name__}. "
            "Make one with read_network or Network.from_adjacency."
        )
    if network.n_vertices < 3:
        raise NetworkError(
            f"The network has only {counted(network.n_vertices, 'vertex', 'vertices')}. "
            "A test needs at least 3, and many more to be trusted."
        )
    if not network.n_edges:
        raise NetworkError("The network has no edges, so nothing sets its vertices apart.")


def _check_dimension(d: int, network: Network) -> None:
    check_count("d", d)
    n = network.n_vertices
    if d >= n:
        raise NetworkError(
            f"d = {d} leaves no noise to measure in a network of {n} vertices. "
            f"Use d below {n}; far below is best."
        )
    if n * d * d > MOST_COVARIANCE_ENTRIES:
        most = int((MOST_COVARIANCE_ENTRIES / n) ** 0.5)
        raise NetworkError(f"d = {d} needs too much memory at {n:,} vertices. Use d up to {most}.")


def _checked_signature(
    signature: Sequence[int], d: int | None, network: Network
) -> tuple[int, int]:
    if network.directed:
        raise NetworkError("A directed network has no signature, so leave it out.")
    if np.shape(signature) != (2,):
        raise NetworkError(f"The signature is {signature}, but must be two counts, like (3, 1).")
    for count in signature:
        check_count("A count in the signature", count, least=0)
    if d is not None and sum(signature) != d:
        raise NetworkError(f"The signature {signature} does not add up to d = {d}. Change one.")
    return int(signature[0]), int(signature[1])


def _too_few_eigenvalues(spectrum: Spectrum, d: int, signature: tuple[int, int] | None) -> str:
    if signature is None:
        rank = len(spectrum.values)
        return (
            f"The network has only {counted(rank, 'non-zero eigenvalue')}, so d = {d} is too "
            f"many. Use d up to {rank}."
        )
    positive = int((spectrum.values > 0).sum())
    return (
        f"The signature {signature} asks for more than the network has: {positive} positive and "
        f"{len(spectrum.values) - positive} negative eigenvalues were found. Use a smaller one."
    )
