"""A simulation's model as a picture: the chance of each link, and one toss of the coins."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from grdpg_core.arrays import Floats
from grdpg_core.simulation.scenarios import plant

from ..server.cache import cached
from ..server.computed import groups_of
from .heatmap import group_axes
from .style import DENSITY, figure

MOST_SHOWN = 120


@cached(lambda figures: 2**19)
def model_pictures(
    scenario: str, seed: int, parameters: tuple[tuple[str, Any], ...]
) -> tuple[go.Figure, go.Figure]:
    planted = plant(scenario, seed, **dict(parameters))
    population, groups = planted.population, groups_of(planted.labels)
    evenly = np.linspace(0, population.n - 1, min(population.n, MOST_SHOWN), dtype=np.intp)
    rows = np.argsort(groups.codes, kind="stable")[evenly]
    chances = population.rows(rows)[:, rows]
    links = np.random.default_rng(seed).random(chances.shape) < chances
    if planted.papers:
        drawn = planted.papers.draw(np.random.default_rng(seed))
        links = drawn.adjacency[rows][:, rows].toarray() > 0
    if not population.directed:
        links = np.triu(links) | np.triu(links).T
    np.fill_diagonal(links, False)

    def picture(cells: Floats, **look: Any) -> go.Figure:
        trace = {"type": "heatmap", "z": cells.astype(np.float32), "colorscale": DENSITY, **look}
        axes = group_axes(groups.codes[rows], groups.names)
        return figure([trace | {"zmin": 0, "zmax": 1}], height=400, **axes)

    key = {"tickformat": ".0%", "thickness": 10, "len": 0.8}
    return (
        picture(chances, colorbar=key, hovertemplate="chance %{z:.0%}<extra></extra>"),
        picture(links.astype(float), showscale=False, hoverinfo="skip"),
    )
