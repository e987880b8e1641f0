import numpy as np
import pytest

from grdpg_ui.figures.marks import with_vertices
from grdpg_ui.figures.points import plane, vertex_traces
from grdpg_ui.server.computed import Groups


def crowd(labels):
    """Every group in one corner of a chart."""
    rows, xy = np.arange(len(labels)), np.full((len(labels), 2), 0.02)
    groups, axis = Groups(rows, labels), {"range": [0, 1]}
    return plane(vertex_traces(xy, rows, labels, groups), groups, ("", ""), xaxis=axis, yaxis=axis)


def test_labels_with_no_room_go_in_a_legend():
    figure = crowd([f"Department of long names {k}" for k in range(12)])
    assert figure.layout.showlegend is not False
    assert all(trace.mode == "markers" for trace in figure.data)


@pytest.mark.parametrize(("corner", "anchor", "sign"), [(0.99, "right", 1), (0.01, "left", -1)])
def test_a_long_tag_in_a_corner_leans_inwards(corner, anchor, sign):
    (tag,) = with_vertices(crowd(["a"]), np.full((1, 2), corner), ["n" * 80]).annotations
    assert (tag["xanchor"], np.sign(tag["yshift"])) == (anchor, -sign)
    assert max(abs(tag["xshift"]), abs(tag["yshift"])) <= 10
