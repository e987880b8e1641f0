"""Each group's name beside its points, where a legend would crowd the chart."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from grdpg_core.arrays import Floats

from .style import GLYPHS

# As shares of the chart's width and height, on a small screen.
LETTER, LINE = 0.016, 0.055
_TURNS = np.radians([90, 270, 0, 180, 45, 135, 225, 315])
# From the nearest outwards.
_STEPS = np.concatenate(
    [reach * np.column_stack([np.cos(_TURNS), np.sin(_TURNS)]) for reach in np.arange(1, 9) * 0.03]
)


def group_tags(traces: Sequence[dict[str, Any]], ranges: Floats) -> dict[str, Any]:
    """One trace of text for these traces of points. `ranges` has the ends of each axis."""
    low, span = ranges[:, 0], ranges[:, 1] - ranges[:, 0]
    clouds = [(np.column_stack([trace["x"], trace["y"]]) - low) / span for trace in traces]
    everyone, centres, halves = np.vstack(clouds), np.empty((0, 2)), np.empty((0, 2))
    for trace, cloud in zip(traces, clouds, strict=True):
        half = np.array([LETTER * (len(trace["name"]) + 2), LINE]) / 2
        # A scattered group's median may lie where none of its members does.
        anchor = cloud[np.abs(cloud - np.median(cloud, axis=0)).sum(axis=1).argmin()]
        places = (anchor + _STEPS + np.sign(_STEPS.round(9)) * half).clip(half, 1 - half)
        on_points = (np.abs(places[:, None] - everyone) < half + 0.008).all(axis=2).sum(axis=1)
        on_tags = (np.abs(places[:, None] - centres) < half + halves).all(axis=2).sum(axis=1)
        distance = np.hypot(*(np.abs(places - anchor) - half).clip(0).T)
        cost = 2 * on_tags + 12 * on_points / len(everyone) + distance
        centres, halves = np.vstack([centres, places[cost.argmin()]]), np.vstack([halves, half])
    x, y = (low + centres * span).T
    return {
        "type": "scatter",
        "mode": "text",
        "x": x,
        "y": y,
        "text": [f"{GLYPHS[trace['marker']['symbol']]} {trace['name']}" for trace in traces],
        "textfont": {
            "color": [trace["marker"]["color"] for trace in traces],
            "size": 13,
            "weight": 600,
        },
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
