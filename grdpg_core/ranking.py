"""Every other vertex against one, most alike first."""

from typing import TYPE_CHECKING

import numpy as np

from .arrays import Floats, Ints
from .corrections import adjust_p_values
from .estimate import Estimate, points
from .hypothesis import Hypothesis
from .shuffling.tables import ShuffledPairs

if TYPE_CHECKING:
    import pandas as pd


def pairs_with(estimate: Estimate, row: int) -> Ints:
    others = np.delete(np.arange(estimate.network.n_vertices), row)
    return np.column_stack([np.full_like(others, row), others])


def curve_ranking(
    estimate: Estimate, hypothesis: Hypothesis, row: int, correction: str
) -> "pd.DataFrame":
    first, others = pairs_with(estimate, row).T
    everyone = points(estimate, hypothesis, np.arange(estimate.network.n_vertices))
    statistics = hypothesis.statistics(everyone, first, others)
    # The statistic still ranks the vertices whose p-values all round to zero.
    unlikeness = hypothesis.law.extremeness(statistics)
    if hypothesis.test.question.null_is_different:
        unlikeness = -unlikeness
    table = _table(estimate, others, statistics, hypothesis.law.p_value(statistics), correction)
    return table.iloc[np.argsort(unlikeness, kind="stable")]


def shuffled_ranking(estimate: Estimate, found: ShuffledPairs, correction: str) -> "pd.DataFrame":
    table = _table(estimate, found.second, found.statistics, found.p_values, correction)
    table["least_p_value"] = found.least_p_values
    return table.iloc[np.lexsort((found.statistics, -found.p_values))]


def _table(
    estimate: Estimate, rows: Ints, statistics: Floats, p_values: Floats, correction: str
) -> "pd.DataFrame":
    import pandas as pd

    network = estimate.network
    columns = {
        "vertex": np.array(network.names, dtype=object)[rows],
        "statistic": statistics,
        "p_value": p_values,
        "p_adjusted": adjust_p_values(p_values, correction),
        "degree": network.degrees[rows],
    }
    if network.labels is not None:
        columns["label"] = np.array(network.labels, dtype=object)[rows]
    return pd.DataFrame(columns, index=rows)
