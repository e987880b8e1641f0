"""Both periods in one plane, in which a move between any two groups shows."""

import numpy as np

from ..arrays import Floats, Ints
from ..selection.clustering import cluster, indicator, unit_rows
from ..spectrum.patterns import patterns
from .testing import Change

# Groups that are this much closer than the rest stay together, or their noise would fill the map.
FAINTEST = 0.1


def in_the_plane(change: Change, rows: Ints) -> Floats:
    """Shape (2 periods, n, 2): the view of the positions that suits these vertices.

    Any two dimensions would lay some groups on top of others. So this is the linear view that
    comes nearest to putting the groups' centres round a circle.
    """
    points = np.concatenate(change.positions.swapaxes(0, 1), axis=2)
    lengths = np.linalg.norm(points.mean(axis=0), axis=1, keepdims=True)
    directions = np.stack([unit_rows(period) for period in points])
    if change.settings.test != "T":
        points = directions
    embedded, settings = change.model.network, change.settings
    count = min(patterns(embedded, settings.embedding).groups, settings.d, len(rows))
    if count > 2:
        codes = cluster(unit_rows(directions.mean(axis=0)[rows]), count)
        sizes = np.bincount(codes)
        if len(sizes) > 2:
            centres = indicator(codes, len(sizes)).T @ points.mean(axis=0)[rows] / sizes[:, None]
            turns = 2 * np.pi * np.arange(len(sizes)) / len(sizes)
            circle = np.column_stack([np.sin(turns), np.cos(turns)])
            return points @ np.linalg.lstsq(centres, circle, rcond=FAINTEST)[0]
    if change.settings.test != "T":
        # One length for both periods spreads the points out, and leaves an arrow only the turn.
        points = points * lengths
    axes = np.linalg.svd(points[:, rows].reshape(-1, points.shape[2]), full_matrices=False)[2]
    flat = points @ axes[:2].T
    if flat.shape[2] == 1:
        degrees = np.broadcast_to(change.periods.whole.degrees[:, None], flat.shape)
        return np.concatenate([flat, degrees], axis=2)
    return flat
