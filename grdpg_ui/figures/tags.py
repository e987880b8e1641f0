"""Names beside the points: each group's, where a legend would crowd the chart, or each vertex's."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from grdpg_core.arrays import Floats

from ..language.escapes import chart_text
from .style import GLYPHS, shortened

# As shares of the chart's width and height, on a small screen.
LETTER, LINE = 0.016, 0.055
_TURNS = np.radians([90, 270, 0, 180, 45, 135, 225, 315])
# From the nearest outwards.
_STEPS = np.concatenate(
    [reach * np.column_stack([np.cos(_TURNS), np.sin(_TURNS)]) for reach in np.arange(1, 9) * 0.03]
)
# A vertex's name is smaller, and touches its point on one of these sides.
NAME_LETTER, NAME_LINE, MOST_LETTERS = 0.0105, 0.032, 18
_SIDES = {
    "top center": (0, 1),
    "bottom center": (0, -1),
    "middle right": (1, 0),
    "middle left": (-1, 0),
    "top right": (1, 1),
    "top left": (-1, 1),
    "bottom right": (1, -1),
    "bottom left": (-1, -1),
}


def name_tags(xy: Floats, names: Sequence[str], ranges: Floats) -> dict[str, Any]:
    """One trace of text, with each name on the side of its point where it covers least."""
    texts = [shortened(name, MOST_LETTERS) for name in names]
    points = (xy - ranges[:, 0]) / (ranges[:, 1] - ranges[:, 0])
    halves = np.array([[NAME_LETTER * len(text), NAME_LINE] for text in texts]) / 2
    dots, steps = np.full_like(halves, 0.01), np.array(list(_SIDES.values()))
    places = points[:, None] + steps * (halves + dots)[:, None]
    rows, sides = np.arange(len(texts)), np.zeros(len(texts), dtype=np.intp)
    for row in np.tile(rows, 4):
        centres = np.vstack([np.delete(places[rows, sides], row, axis=0), points])
        sizes = np.vstack([np.delete(halves, row, axis=0), dots])
        overlaps = (halves[row] + sizes - np.abs(places[row][:, None] - centres)).clip(0)
        sides[row] = overlaps.prod(axis=2).sum(axis=1).round(8).argmin()
    return {
        "type": "scatter",
        # Unseen markers keep each name as far from its point as a real one would.
        "mode": "markers+text",
        "marker": {"size": 8, "opacity": 0},
        **dict(zip("xy", xy.T, strict=True)),
        "text": [chart_text(text) for text in texts],
        "textposition": np.array(list(_SIDES))[sides].tolist(),
        "textfont": {"size": 12},
        "cliponaxis": False,
        "hoverinfo": "skip",
        "showlegend": False,
    }


def over_name(side: str) -> dict[str, Any]:
    """Puts a chosen vertex's tag on its own name, where it hides nobody else's."""
    across, up = _SIDES[side]
    anchors = {
        "xanchor": ("center", "left", "right")[across],
        "yanchor": ("middle", "bottom", "top")[up],
    }
    return anchors | {"showarrow": False, "xshift": 6 * across, "yshift": 6 * up}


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
