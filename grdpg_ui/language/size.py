"""How much two differ, in words: the role distance, and the ratio of their popularities."""

import math
from dataclasses import dataclass

from grdpg_core import Distance

UNIT = "where a typical pair's is 1"


@dataclass(frozen=True)
class Popularity:
    """`busier` clearly has `ratio` times the other's `links`. `with_role`: the roles differ too."""

    busier: str
    ratio: float
    links: str
    with_role: bool

    @property
    def in_words(self) -> str:
        ratio = f"{self.ratio:,.0f}" if self.ratio >= 10 else f"{self.ratio:.1f}"
        return f"{ratio} times the {self.links}"


def has_interval(distance: Distance) -> bool:
    return not math.isnan(distance.low)


def distance_text(value: float) -> str:
    return f"{value:.2f}" if value else "0"


def interval_text(distance: Distance) -> str:
    return f"{distance_text(distance.low)} to {distance_text(distance.high)}"


def size_in_words(distance: Distance) -> str:
    estimate = distance_text(distance.estimate) if distance.estimate else "about 0"
    return f"Their distance is {estimate} ({interval_text(distance)}), {UNIT}"


def possible_sizes(distance: Distance) -> str:
    return f"Their distance could be anything from {interval_text(distance)}, {UNIT}"
