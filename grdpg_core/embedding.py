"""From a spectrum to positions x, fitted edge probabilities p and the vectors z."""

from dataclasses import dataclass

import numpy as np

from .arrays import Floats
from .matrices import Matrix
from .spectrum import EMBEDDINGS, Spectrum


@dataclass(frozen=True, eq=False)
class Embedding:
    """One direction of a fitted network.

    The edge probability is p_ik = left_i · right_k. An edge to k moves vertex i by
    z_ik = (pull_k - drag_i) / q_i, where `drag` is None (zero) for the adjacency embedding.
    """

    matrix: Matrix
    spectrum: Spectrum
    direction: str
    positions: Floats
    left: Floats
    right: Floats
    pull: Floats
    drag: Floats | None


def embed(matrix: Matrix, spectrum: Spectrum, direction: str = "out") -> Embedding:
    """X = U|Λ|^½, or X = UΣ^½ and Y = VΣ^½ for a directed network."""
    values, q = spectrum.values, spectrum.scale[:, None]
    own = spectrum.positions
    other = own if spectrum.right is None else spectrum.right * np.sqrt(values)
    if direction == "in":
        own, other = other, own
    return Embedding(
        matrix,
        spectrum,
        direction,
        positions=own,
        left=own * np.sign(values) * q,
        right=other * q,
        pull=other / values / q,
        drag=own / (2 * q) if EMBEDDINGS[spectrum.embedding].scaling else None,
    )
