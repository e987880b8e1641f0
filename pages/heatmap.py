import streamlit as st

from grdpg_ui.controls import shell
from grdpg_ui.controls.widgets import switch
from grdpg_ui.panels.accuracy import accuracy_panel
from grdpg_ui.panels.heatmap import follow_click, heatmap_panel

VIEWS = {"Every pair": heatmap_panel, "Accuracy against labels": accuracy_panel}

with shell.page("Who is like whom?"):
    follow_click()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("The same test, on many pairs at once.", width="stretch")
        view = switch("View", VIEWS, "heatmap_view", "The p-values, or how well they match labels.")
    VIEWS[view](shell.fitted())
