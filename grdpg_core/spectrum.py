"""The leading eigenvalues and eigenvectors (singular ones, if directed) of a network."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from .arrays import Floats, Ints
from .errors import NetworkError
from .matrices import Matrix

# Up to this size a full decomposition is quicker, and it never misses a repeated eigenvalue.
DENSE_VERTICES = 200
TIGHT = 1e-13
MOST_RESTARTS = 3000
MOST_BLOCK_STEPS = 12


@dataclass(frozen=True)
class EmbeddingKind:
    """Decomposes A_ik / (q_i q_k); `scaling` gives q from the degrees, or None means q = 1."""

    title: str
    scaling: Callable[[Floats], Floats] | None


EMBEDDINGS = {
    "adjacency": EmbeddingKind("Adjacency", None),
    "laplacian": EmbeddingKind("Laplacian", np.sqrt),
    "regularized": EmbeddingKind("Regularized Laplacian", lambda k: np.sqrt(k + k.mean())),
}


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Leading pairs by falling magnitude. `right` is None unless the network is directed."""

    embedding: str
    values: Floats
    vectors: Floats
    right: Floats | None
    scale: Floats

    @property
    def positions(self) -> Floats:
        """X = U|Λ|^½."""
        return self.vectors * np.sqrt(np.abs(self.values))

    @property
    def signature(self) -> tuple[int, int]:
        """The numbers of positive and of negative eigenvalues."""
        positive = int((self.values > 0).sum())
        return positive, len(self.values) - positive

    def take(self, columns: Ints) -> "Spectrum":
        right = None if self.right is None else self.right[:, columns]
        return replace(
            self, values=self.values[columns], vectors=self.vectors[:, columns], right=right
        )

    def select(self, d: int, signature: tuple[int, int] | None = None) -> "Spectrum | None":
        """The pairs of an embedding, by falling value; None if this spectrum lacks some."""
        if signature is None:
            columns = np.arange(min(d, len(self.values)))
        else:
            positive, negative = np.flatnonzero(self.values > 0), np.flatnonzero(self.values < 0)
            columns = np.concatenate([positive[: signature[0]], negative[: signature[1]]])
        if len(columns) < d:
            return None
        return self.take(columns[np.argsort(-self.values[columns], kind="stable")])


def decompose(
    matrix: Matrix,
    count: int,
    embedding: str = "adjacency",
    signature: tuple[int, int] | None = None,
    *,
    tolerance: float = TIGHT,
    start: Floats | None = None,
) -> Spectrum:
    """The `count` non-zero pairs of largest magnitude, or those that a signature names.

    `start` is a vector to begin from or, if the pairs are known to stand clear of the noise, a
    guess of all of them.
    """
    n = matrix.n
    scale = np.ones(n)
    if scaling := EMBEDDINGS[embedding].scaling:
        scale = scaling(matrix.times(np.ones(n)))
        scale[scale == 0] = 1.0  # An isolated vertex stays at the origin.

    def scaled_times(vectors: Floats) -> Floats:
        return (matrix.times((vectors.T / scale).T).T / scale).T

    def gram_times(vectors: Floats) -> Floats:
        return matrix.times(matrix.times(vectors), "in")

    times = gram_times if matrix.directed else scaled_times if scaling else matrix.times
    if n <= DENSE_VERTICES or 3 * count > n:
        values, vectors = np.linalg.eigh(times(np.eye(n)))
    elif start is not None and start.ndim == 2:
        values, vectors = _refine(times, start, tolerance)
    else:
        # A fixed start makes every run give the same answer.
        start = np.random.default_rng(0).uniform(-1, 1, n) if start is None else start
        values, vectors = _iterate(times, count, signature, tolerance, start)

    # Rounding lets λ come before -λ whatever the solver's last digits.
    magnitudes = np.round(np.abs(values) / max(np.abs(values).max(), 1e-300), 11)
    order = np.lexsort((-values, -magnitudes))
    order = order[magnitudes[order] > 0][: None if signature else count]
    values, vectors = values[order], vectors[:, order]
    right = None
    if matrix.directed:
        values, right = np.sqrt(values), vectors
        vectors = matrix.times(right) / values
    signs = np.sign(vectors[np.abs(vectors).argmax(axis=0), np.arange(len(values))])
    return Spectrum(
        embedding,
        values,
        _without_dust(vectors * signs),
        None if right is None else _without_dust(right * signs),
        scale,
    )


def _iterate(
    times: Callable[[Floats], Floats],
    count: int,
    signature: tuple[int, int] | None,
    tolerance: float,
    start: Floats,
) -> tuple[Floats, Floats]:
    operator = LinearOperator((len(start), len(start)), matvec=times, dtype=float)
    ends = {"LM": count} if signature is None else {"LA": signature[0], "SA": signature[1]}
    try:
        found = [
            eigsh(operator, k, which=end, v0=start, tol=tolerance, maxiter=MOST_RESTARTS, rng=0)
            for end, k in ends.items()
            if k
        ]
    except ArpackError as error:
        raise NetworkError(
            f"The leading {count} eigenvalues lie too close together to be told apart. "
            "Use fewer dimensions, or only the largest component."
        ) from error
    return np.concatenate([f[0] for f in found]), np.hstack([f[1] for f in found])


def _refine(
    times: Callable[[Floats], Floats], guess: Floats, tolerance: float
) -> tuple[Floats, Floats]:
    """Block Lanczos. From a good guess it reads the matrix 4 times, where ARPACK reads it 22."""
    basis, images = guess, times(guess)
    for _ in range(MOST_BLOCK_STEPS):
        values, mixing = np.linalg.eigh(basis.T @ images)
        leading = np.argsort(-np.abs(values))[: guess.shape[1]]
        values, mixing = values[leading], mixing[:, leading]
        moved = images @ mixing
        residuals = moved - basis @ mixing * values
        if (np.linalg.norm(residuals, axis=0) <= tolerance * np.abs(values)).all():
            return values, moved / np.linalg.norm(moved, axis=0)
        fresh = np.linalg.qr(residuals - basis @ (basis.T @ residuals))[0]
        basis, images = np.hstack([basis, fresh]), np.hstack([images, times(fresh)])
    return _iterate(times, guess.shape[1], None, tolerance, guess.sum(axis=1))


def _without_dust(vectors: Floats) -> Floats:
    """Rows that are zero but for rounding become zero, so that they get no random direction."""
    lengths = np.linalg.norm(vectors, axis=1)
    vectors[lengths < 1e-11 * lengths.max()] = 0
    return vectors


def residual_row_sums(matrix: Matrix, spectrum: Spectrum, direction: str = "out") -> Floats:
    """Each row's sum of squares in the decomposed matrix, less what `spectrum` explains."""
    weights = spectrum.scale**-2
    vectors = spectrum.vectors if direction == "out" or spectrum.right is None else spectrum.right
    total = weights * matrix.squares_times(weights, direction)
    return np.maximum(total - vectors**2 @ spectrum.values**2, 0)
