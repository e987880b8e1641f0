"""Variance rules: the estimates v_ik of the variance of each possible edge."""

from collections.abc import Callable
from dataclasses import dataclass

from .arrays import Floats
from .embedding import Embedding
from .spectrum import residual_row_sums


def _fitted_left(embedding: Embedding) -> Floats:
    return embedding.left


def _deflated_left(embedding: Embedding) -> Floats:
    """Noise pushes eigenvalues outwards; undo that, by 1/λ̃ = 1/λ + Σ_i U_ia² r_i / λ³."""
    spectrum = embedding.spectrum
    noise = residual_row_sums(embedding.matrix, spectrum) @ spectrum.vectors**2
    return embedding.left / (1 + noise / spectrum.values**2)


def _squared_residual(observed: Floats, p: Floats) -> Floats:
    return (observed - p) ** 2


@dataclass(frozen=True)
class VarianceRule:
    """v = variance(A, p), where p_ik = left_i · right_k.

    Off the edges v must equal `linear`·p + `quadratic`·p², which is what keeps a fit sparse.
    """

    title: str
    variance: Callable[[Floats, Floats], Floats] = _squared_residual
    linear: float = 0.0
    quadratic: float = 1.0
    left: Callable[[Embedding], Floats] = _fitted_left
    can_be_negative: bool = False
    steadied: bool = False
    weighted: bool = True
    plain_adjacency_only: bool = False


VARIANCES = {
    "residual": VarianceRule("Residual"),
    "steadied": VarianceRule("Steadied residual", steadied=True),
    "plugin": VarianceRule(
        "Plug-in (the paper's)",
        variance=lambda observed, p: p * (1 - p),
        linear=1.0,
        quadratic=-1.0,
        can_be_negative=True,
        weighted=False,
    ),
    "fan": VarianceRule("Fan-style", left=_deflated_left, plain_adjacency_only=True),
}
