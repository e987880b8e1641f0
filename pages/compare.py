import streamlit as st

from grdpg_ui.controls import shell
from grdpg_ui.controls.live import live, quick_clicks
from grdpg_ui.controls.widgets import switch
from grdpg_ui.panels import details
from grdpg_ui.panels.pair import pair_boxes, pair_chart
from grdpg_ui.panels.verdict import evidence, verdict_box
from grdpg_ui.panels.workings import workings

MORE = {
    "Which neighbours matter": details.neighbours,
    "Who else is alike": details.likeness,
}

with shell.page("Are these two the same?", is_of_pair=True):
    analysis = shell.fitted()
    with quick_clicks():
        live(verdict_box)
        left, right = st.columns([3, 2], gap="medium")
        with left:
            live(pair_boxes)
            pair_chart(analysis)
        with right:
            evidence(analysis)
        if view := switch("More", MORE, "compare_more", "More about this pair.", closed=True):
            live(MORE[view])
        workings()
