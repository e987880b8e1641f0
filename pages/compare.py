import streamlit as st

from grdpg_ui.controls import shell
from grdpg_ui.controls.widgets import switch
from grdpg_ui.panels import details
from grdpg_ui.panels.pair import pair_boxes, pair_chart
from grdpg_ui.panels.verdict import evidence, verdict_box
from grdpg_ui.panels.workings import workings
from grdpg_ui.visitor.analysis import Analysis

MORE = {
    "Which neighbours matter": details.neighbours,
    "Who else is alike": details.likeness,
}


def compare(analysis: Analysis) -> None:
    verdict_box(analysis)
    left, right = st.columns([3, 2], gap="medium")
    with left:
        pair_boxes(analysis)
        pair_chart(analysis)
    with right:
        evidence(analysis)
    if view := switch("More", MORE, "compare_more", "More about this pair.", closed=True):
        MORE[view](analysis)
    workings(analysis)


with shell.page("Are these two the same?"):
    shell.with_quick_clicks(compare)
