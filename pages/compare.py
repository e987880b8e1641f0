import streamlit as st

from grdpg_ui.controls import shell
from grdpg_ui.controls.live import live, quick_clicks
from grdpg_ui.panels import details
from grdpg_ui.panels.likeness import likeness
from grdpg_ui.panels.pair import pair_boxes, pair_chart
from grdpg_ui.panels.verdict import evidence, verdict_box, verdict_notes
from grdpg_ui.panels.workings import workings
from grdpg_ui.visitor.tab import PAIR, this_tab

EVIDENCE, NEIGHBOURS, ALIKE = VIEWS = "Evidence", "Which neighbours matter", "Who else is alike"

with shell.page("Are these two the same?", is_of_pair=True):
    this_tab().subject = PAIR
    analysis = shell.fitted()
    with quick_clicks():
        live(verdict_box)
        with st.container(horizontal=True, vertical_alignment="bottom", key="pair_choices"):
            live(pair_boxes)
            # Not kept, since whoever comes here from another page comes for the evidence.
            view = st.segmented_control(
                "More",
                VIEWS,
                default=EVIDENCE,
                required=True,
                key="compare_more",
                help="More about this pair.",
                label_visibility="collapsed",
            )
        if view == ALIKE:
            live(verdict_notes)
            live(likeness)
        else:
            left, right = st.columns([2, 3] if view == NEIGHBOURS else [3, 2], gap="medium")
            with left:
                pair_chart(analysis)
            with right:
                if view == NEIGHBOURS:
                    live(verdict_notes)
                    live(details.neighbours)
                else:
                    evidence(analysis)
        workings()
