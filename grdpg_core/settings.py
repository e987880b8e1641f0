"""The choices that, with a network, decide a p-value."""

from dataclasses import dataclass
from typing import Any

DEFAULT_VARIANCE = "residual"
POOLED = "pooled"
# Results of the first must stay as they are, so it is the library's default.
EDITIONS = (1, 2)


@dataclass(frozen=True)
class Rules:
    """How a fit's pairs are shuffled. `fit` describes each."""

    edition: int = 1
    bunching: float = 1.0
    capped: bool = False


@dataclass(frozen=True)
class Settings:
    """Arguments of `fit` and of `Model.test`, kept together.

    The direction "pooled" is a choice of the fit too.
    """

    d: int = 2
    test: str = "T"
    embedding: str = "adjacency"
    variance: str = DEFAULT_VARIANCE
    signature: tuple[int, int] | None = None
    direction: str | None = None
    alternative: str | None = None
    edition: int = 1
    bunching: float = 1.0
    capped: bool = False

    @property
    def pooled(self) -> bool:
        """Whether the two directions of each edge are added up."""
        return self.direction == POOLED

    @property
    def fit_arguments(self) -> dict[str, Any]:
        """The keywords for `fit`."""
        usual = {"pooled": False, "edition": 1, "bunching": 1.0, "capped": False}
        return {
            "d": self.d,
            "embedding": self.embedding,
            "variance": self.variance,
            "signature": self.signature,
            **{name: own for name in usual if (own := getattr(self, name)) != usual[name]},
        }

    @property
    def test_arguments(self) -> dict[str, Any]:
        """The keywords for `Model.test`."""
        return {"test": self.test, "direction": self.direction, "alternative": self.alternative}
