"""What each column of a table holds, judged by its content."""

import re
from collections.abc import Callable
from functools import cache

import numpy as np

from ..text import headings
from ..text.numbers import GLANCE, is_missing, is_number, mostly_numbers
from ..text.times import is_moment
from .table import Codes, Table, distinct_headings

# Enough rows to judge a column by, in no time whatever the file's length.
SAMPLE_ROWS = 500
# Only so many columns are compared with one another.
MOST_COMPARED = 100
# A few respondents answer twice, or leave their name out.
_NEARLY_ALL = 0.85
# Fewer repeats of a vertex than this may agree by accident.
_TELLING_REPEATS = 4


class Columns:
    """The rows below the headings. Facts are found when first asked for, and then kept."""

    def __init__(self, cells: list[str], body: Table) -> None:
        self.headings, self.body = cells, body
        self.titles = distinct_headings(cells)
        self.has_headings = any(cells)
        self.positions = range(min(body.width, MOST_COMPARED))
        self.top: Callable[[int], list[str]] = cache(lambda j: body.column(j, SAMPLE_ROWS))
        self.sample: Callable[[int], list[str]] = cache(
            lambda j: [text for text in self.top(j) if not is_missing(text)]
        )
        self.is_numeric: Callable[[int], bool] = cache(
            lambda j: mostly_numbers(self.sample(j)[:GLANCE])
        )
        self.codes: Callable[[int], Codes] = cache(self._distinct_codes)
        self.names: Callable[[int], set[str]] = cache(self._names)

    def _distinct_codes(self, column: int) -> Codes:
        is_used = np.zeros(len(self.body.values), dtype=bool)
        is_used[self.body.codes[:, column]] = True
        is_used[0] = False
        return np.flatnonzero(is_used).astype(np.int32)

    def _names(self, column: int) -> set[str]:
        texts = self.body.texts(self.codes(column))
        return {text.casefold() for text in texts if not is_missing(text)}

    def overlap(self, first: int, second: int) -> float:
        """The share of the values in either column that are in both."""
        one, other = self.codes(first), self.codes(second)
        shared = int(np.isin(one, other, kind="table").sum()) if len(one) and len(other) else 0
        return shared / max(1, len(one) + len(other) - shared)

    def agreement(self, first: int, second: int) -> float:
        """The share of the rows in which the two columns are equal."""
        codes = self.body.codes[:SAMPLE_ROWS]
        return float(np.mean(codes[:, first] == codes[:, second]))

    def is_key(self, column: int, share: float = _NEARLY_ALL) -> bool:
        """Whether nearly every row has a value of its own, as with the respondents of a survey."""
        top, sample = self.top(column), self.sample(column)
        n_rows = len(top) if share == 1 else max(len(sample), _NEARLY_ALL * len(top))
        if len(set(sample)) < share * n_rows:
            return False
        return len(top) < SAMPLE_ROWS or len(self.codes(column)) >= share * n_rows / len(top) * len(
            self.body
        )

    def rises(self, column: int) -> bool:
        """Whether it holds numbers that never fall, as the times of a log do."""
        try:
            steps = np.diff([float(text) for text in self.sample(column) if is_number(text)])
        except ValueError:
            return False
        return bool((steps >= 0).all() and steps.any())

    def is_time(self, column: int) -> bool:
        """Whether it holds dates or times, by their look or by the heading."""
        sample = self.sample(column)[:GLANCE]
        if sample and 2 * sum(map(is_moment, sample)) > len(sample):
            return True
        return headings.is_time(self.headings[column]) and bool(sample) and is_number(sample[0])

    def is_unix_time(self, column: int) -> bool:
        """Whether it may count seconds since 1970. Long ids look the same."""
        sample = self.sample(column)[:GLANCE]
        return bool(sample) and all(re.fullmatch(r"\d{9,}(\.\d*)?", text) for text in sample)

    def describes(self, column: int, end: int) -> bool:
        """Whether each vertex in `end` always has the same value here, and that is no accident."""
        codes = self.body.codes[: 20 * SAMPLE_ROWS]
        n_vertices = len(np.unique(codes[:, end]))
        n_pairs = len(np.unique(codes[:, end].astype(np.int64) << 32 | codes[:, column]))
        return n_pairs == n_vertices <= len(codes) - _TELLING_REPEATS
