"""The scree plot."""

import numpy as np
import plotly.graph_objects as go

from grdpg_core.spectrum.noise import Scree

from .style import BLUE, FAINT, GREY, RED, figure, line

MOST_TICKS = 25


def scree_plot(
    scree: Scree, d: int, signature: tuple[int, int] | None, has_signs: bool
) -> go.Figure:
    """Signed bars by falling magnitude. A bar's customdata is the d that ends with it."""
    values = scree.values
    ranks = np.arange(1, len(values) + 1)
    used = ranks <= d
    if signature:
        positive = values > 0
        used = np.where(
            positive, positive.cumsum() <= signature[0], (~positive).cumsum() <= signature[1]
        )
    traces = [
        {
            "type": "bar",
            "x": ranks[part],
            "y": values[part],
            "customdata": ranks[part].tolist(),
            "name": name,
            "marker": {"color": fill, "line": {"color": outline, "width": 1}},
            "hovertemplate": "%{y:.3g}; click for d = %{x}<extra></extra>",
        }
        for name, part, fill, outline in (
            ("used", used, BLUE, BLUE),
            ("left out", ~used, FAINT, GREY),
        )
    ]
    ends, edge = [0.4, len(values) + 0.6], scree.noise_edge
    traces.append(line(ends, [edge, edge], "noise level", RED, "dash"))
    if (values < 0).any():
        traces.append(line(ends, [-edge, -edge], "", RED, "dash"))
    return figure(
        traces,
        "Dimension",
        f"Strength ({'eigenvalue' if has_signs else 'singular value'})",
        height=440,
        barmode="overlay",
        hovermode="x",
        xaxis={
            "dtick": 1 if len(values) <= MOST_TICKS else 5,
            "tickangle": 0,
            "tickfont": {"size": 10},
        },
    )
