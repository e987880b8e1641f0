"""The choices that, with a network, decide a p-value."""

from dataclasses import dataclass
from typing import Any

DEFAULT_VARIANCE = "residual"


@dataclass(frozen=True)
class Settings:
    """Arguments of `fit` and of `Model.test`, kept together."""

    d: int = 2
    test: str = "T"
    embedding: str = "adjacency"
    variance: str = DEFAULT_VARIANCE
    signature: tuple[int, int] | None = None
    direction: str | None = None
    alternative: str | None = None

    @property
    def fit_arguments(self) -> dict[str, Any]:
        """The keywords for `fit`."""
        return {
            "d": self.d,
            "embedding": self.embedding,
            "variance": self.variance,
            "signature": self.signature,
        }

    @property
    def test_arguments(self) -> dict[str, Any]:
        """The keywords for `Model.test`."""
        return {"test": self.test, "direction": self.direction, "alternative": self.alternative}
