"""An analysis's positions, in the plane."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from grdpg_core.arrays import Floats
from grdpg_core.selection.clustering import unit_rows

from ..analysis import Analysis
from ..computed import Groups
from .heatmap import class_key, classes
from .points import marked, plane, shown_rows, vertex_traces
from .style import GREY, SYMBOLS, line

Axes = tuple[int, int]


def usual_axes(d: int) -> Axes:
    """The first dimension mostly measures popularity, so the next two show more."""
    return (1, 2) if d > 2 else (0, d - 1)


def _coordinates(analysis: Analysis, axes: Axes, direction: str) -> tuple[Floats, list[str]]:
    positions = analysis.model.embedding_for(direction).positions
    if analysis.settings.d == 1:
        return np.column_stack([positions, analysis.network.degrees]), ["Dimension 1", "Degree"]
    return positions[:, list(axes)], [f"Dimension {axis + 1}" for axis in axes]


def embedding_plot(analysis: Analysis, axes: Axes, direction: str = "out") -> go.Figure:
    """With the pair's 95% ellipses and, where only direction matters, their rays."""
    xy, titles = _coordinates(analysis, axes, direction)
    rows = np.union1d(shown_rows(len(xy)), analysis.rows)
    covariances = analysis.model.covariances(direction)[analysis.rows][:, list(axes)][
        ..., list(axes)
    ]
    if analysis.settings.d == 1:
        covariances = covariances * [[1, 0], [0, 0]]
    rays = analysis.question.key != "T"
    overlay, labels = marked(xy[analysis.rows], analysis.pair, covariances, rays)
    points = vertex_traces(xy[rows], rows, analysis.network.names, analysis.groups)
    return plane(points + overlay, analysis.groups, titles, annotations=labels)


def unit_circle(analysis: Analysis, direction: str) -> go.Figure:
    xy = unit_rows(analysis.model.embedding_for(direction).positions)
    rows, angles = shown_rows(len(xy)), np.linspace(0, 2 * np.pi, 121)
    overlay, labels = marked(xy[analysis.rows], analysis.pair, rays=True)
    points = vertex_traces(xy[rows], rows, analysis.network.names, analysis.groups)
    traces = [line(np.cos(angles), np.sin(angles), dash="dot"), *points, *overlay]
    titles = ["Dimension 1", "Dimension 2"]
    return plane(traces, analysis.groups, titles, annotations=labels, yaxis={"scaleanchor": "x"})


def likeness_plot(
    analysis: Analysis, ranking: pd.DataFrame, axes: Axes, direction: str
) -> go.Figure:
    """Every vertex in the heatmap's colour for its p-value against the pair's first."""
    xy, titles = _coordinates(analysis, axes, direction)
    names, colours = class_key(analysis.alpha, analysis.question.null_is_different)
    codes = np.zeros(len(xy), dtype=np.intp)
    codes[ranking.index] = classes(ranking["p_adjusted"].to_numpy(), analysis.alpha)

    def marks(code: int) -> dict[str, Any]:
        outline = {"color": GREY, "width": 0.7}
        return {"color": colours[code], "symbol": SYMBOLS[code], "line": outline}

    rows, groups = np.setdiff1d(shown_rows(len(xy)), analysis.rows[:1]), Groups(codes, names)
    overlay, labels = marked(xy[analysis.rows[:1]], analysis.pair[:1])
    points = vertex_traces(xy[rows], rows, analysis.network.names, groups, marks)
    return plane(points + overlay, groups, titles, annotations=labels)
