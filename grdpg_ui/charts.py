"""Showing a figure, and hearing clicks on it."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from . import state

_SCRIPT = Path(__file__).with_name("clicks.js").read_text(encoding="utf-8")


def chart(
    figure: go.Figure,
    key: str,
    alt: str,
    on_click: Callable[[Any], object] | None = None,
    on_lasso: Callable[[list[int]], object] | None = None,
    view: object = None,
) -> None:
    """`on_click` gets a point's customdata, or a heatmap's [row, column].

    `view` says what the chart is of. While it stays the same, a zoom outlasts a click; once it
    changes, a late click on the old chart is ignored.
    """
    view_id = hashlib.sha256(repr(view).encode()).hexdigest()[:16]
    zoomed_view, zoom = st.session_state.get(f"zoom_{key}", (None, None))
    if zoom and zoomed_view == view_id:
        figure.update_layout(xaxis_range=zoom[0], yaxis_range=zoom[1])
    buttons = ["toImage", "zoom2d", "pan2d", *(["lasso2d"] if on_lasso else []), "autoScale2d"]
    config: dict[str, Any] = {
        "displaylogo": False,
        "doubleClick": "autosize",
        "showTips": False,
        "toImageButtonOptions": {
            "format": state.session().image_format,
            "filename": key,
            "scale": 2,
        },
    }
    if not any(trace.type == "scatter3d" for trace in figure.data):
        config["modeBarButtons"] = [buttons]

    def report() -> None:
        event = st.session_state[f"listener_{key}"].get("event")
        if not event or event["view"] != view_id:
            return
        if event["kind"] == "lasso" and on_lasso:
            on_lasso(event["value"])
        elif event["kind"] == "click" and on_click:
            st.session_state[f"zoom_{key}"] = view_id, event["zoom"]
            on_click(event["value"])

    with st.container(key=f"chart_{key}", gap=None):
        st.plotly_chart(figure, key=f"figure_{key}", config=config, alt=alt)
        if on_click or on_lasso:
            listener = st.components.v2.component("chart_listener", js=_SCRIPT)
            data = {"key": f"chart_{key}", "view": view_id}
            listener(key=f"listener_{key}", data=data, on_event_change=report)
