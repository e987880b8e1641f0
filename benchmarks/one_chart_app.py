"""The least that a Streamlit app can be: one chart, and a sentence about the point clicked."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

x, y = np.random.default_rng(0).normal(size=(2, 1222))
sentence = st.container(key="verdict")
points = go.Scatter(x=x, y=y, mode="markers", customdata=list(range(len(x))))
with st.container(key="chart_role_map"):
    clicked = st.plotly_chart(go.Figure(points), on_select="rerun", selection_mode="points")
sentence.write(f"Clicked: {clicked['selection']['point_indices']}")
