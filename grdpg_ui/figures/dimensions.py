"""One pair's p-values and distance, against the number of dimensions."""

import pandas as pd
import plotly.graph_objects as go

from grdpg_core.roles.distance import LEAST_DIFFERENT

from .marks import FILLS
from .style import BLUE, FAINT, GREY, PAIR, RED, figure, line, upright

# Smaller p-values are drawn here, or they would flatten the rest.
LEAST_SHOWN = 1e-4
P_VALUES = {"verdict": ("the verdict's", BLUE, "solid"), "curve": ("the paper's", RED, "dash")}


def against_d(found: pd.DataFrame, in_use: int, alpha: float) -> go.Figure:
    """`found` has a row for each d: p-values as in `P_VALUES`, then distance, low and high."""
    d, dots = found.index.to_numpy(), {"mode": "lines+markers", "hoverinfo": "x+y"}
    traces = [
        line(d, found[column].clip(lower=LEAST_SHOWN), *look) | dots | {"yaxis": "y2"}
        for column, look in P_VALUES.items()
        if column in found and found[column].notna().any()
    ]
    band = {"line": {"width": 0}}
    traces += [
        line(d, found["low"]) | band,
        line(d, found["high"]) | band | {"fill": "tonexty", "fillcolor": FILLS[0]},
        line(d, found["distance"], color=PAIR) | dots,
    ]
    dotted = {"color": GREY, "dash": "dot"}
    level = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "line": dotted}
    shapes = [
        level | {"y0": LEAST_DIFFERENT, "y1": LEAST_DIFFERENT},
        level | {"yref": "y2", "y0": alpha, "y1": alpha},
        upright(in_use, 10, FAINT) | {"layer": "below"},
    ]
    ticks = [LEAST_SHOWN, alpha, 1] if alpha > 10 * LEAST_SHOWN else [LEAST_SHOWN, 1]
    upper = {"title": {"text": "p-value"}, "type": "log", "domain": [0.54, 1], "automargin": True}
    upper |= {"tickvals": ticks, "ticktext": [f"≤ {ticks[0]:g}", *(f"{t:g}" for t in ticks[1:])]}
    return figure(
        traces,
        f"Dimensions (d); {in_use} are in use",
        "Distance",
        height=370,
        shapes=shapes,
        xaxis={"tickvals": d.tolist()},
        yaxis={"domain": [0, 0.46], "rangemode": "tozero"},
        yaxis2=upper | {"range": [-4.3, 0.3]},
    )
