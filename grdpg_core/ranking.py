"""Every other vertex against one, most alike first."""

from typing import TYPE_CHECKING

import numpy as np

from .arrays import Floats
from .corrections import adjust_p_values
from .estimate import Estimate, points
from .hypothesis import Hypothesis

if TYPE_CHECKING:
    import pandas as pd


def ranking(
    estimate: Estimate, hypothesis: Hypothesis, row: int, correction: str
) -> "pd.DataFrame":
    import pandas as pd

    network = estimate.network
    everyone = np.arange(network.n_vertices)
    others = np.delete(everyone, row)
    estimates = points(estimate, hypothesis, everyone)
    statistics = hypothesis.statistics(estimates, np.full_like(others, row), others)
    # The statistic still ranks the vertices whose p-values all round to zero.
    unlikeness: Floats = hypothesis.law.extremeness(statistics)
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
