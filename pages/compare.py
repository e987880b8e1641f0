import streamlit as st

from grdpg_ui.controls import shell
from grdpg_ui.controls.widgets import switch
from grdpg_ui.panels import details
from grdpg_ui.panels.pair import pair_boxes, pair_chart
from grdpg_ui.panels.verdict import evidence, verdict_box
from grdpg_ui.panels.workings import workings
from grdpg_ui.visitor.analysis import Analysis

MORE = {
    "Neighbours": details.neighbours,
    "Who else is alike": details.likeness,
}


def compare(analysis: Analysis) -> None:
    verdict_box(analysis)
    pair_boxes(analysis)
    left, right = st.columns([3, 2], gap="medium")
    with left:
        pair_chart(analysis)
    with right:
        evidence(analysis)
    MORE[switch("More", MORE, "compare_more", "More about this pair.")](analysis)
    workings(analysis)


with shell.page("Are these two the same?"):
    shell.with_quick_clicks(compare)
