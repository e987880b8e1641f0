"""What the shuffle test says of one pair."""

from dataclasses import dataclass

from ...arrays import Floats
from .observed import Shuffled


@dataclass(frozen=True, eq=False)
class ShuffleResult:
    """One pair's shuffle test. `shuffled` holds the shuffles that the numbers come from."""

    first: str
    second: str
    test: str
    seed: int
    shuffled: Shuffled

    @property
    def p_value(self) -> float:
        """How often a shuffle splits the links as unevenly. For G, never below T's."""
        return self.shuffled.p_value

    @property
    def least_p_value(self) -> float:
        """The smallest p-value within reach. If it is not below α, the links are too few."""
        return self.shuffled.least_p_value

    @property
    def statistic(self) -> float:
        """How unevenly the real links are split."""
        return self.shuffled.own.statistic

    @property
    def null_statistics(self) -> Floats:
        """The same for each shuffle."""
        return self.shuffled.own.null_statistics

    @property
    def shuffles(self) -> int:
        """How many shuffles were made."""
        return len(self.null_statistics)

    def __repr__(self) -> str:
        return f"<{self.test} of {self.first} and {self.second}, shuffled: p = {self.p_value:.4g}>"
