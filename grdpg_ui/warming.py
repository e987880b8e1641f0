"""Having a new visitor's browser fetch Plotly while the server is busy. It imports nothing slow."""

from contextlib import suppress

import streamlit as st

_BLANK = {
    "data": [{"type": "scatter"}],
    "layout": {"height": 10, "xaxis": {"visible": False}, "yaxis": {"visible": False}},
}


def fetch_plotly() -> None:
    """A browser asks for that large script only once it is sent a chart, so it gets a blank one."""
    # In every run, so that all below keeps its place.
    place = st.empty()
    if st.context.url and "has_plotly" not in st.session_state:
        st.session_state["has_plotly"] = True
        # Plotly stumbles over a pandas that another thread has only half imported.
        with suppress(AttributeError):
            place.plotly_chart(_BLANK, config={"staticPlot": True})
