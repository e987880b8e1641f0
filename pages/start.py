from functools import partial

import streamlit as st

from grdpg_core.phrases import counted
from grdpg_ui.controls import shell
from grdpg_ui.controls.live import live, quick_clicks
from grdpg_ui.language.escapes import markdown_text
from grdpg_ui.outputs.groups import is_small
from grdpg_ui.panels.groups.circles import circle_members, circles_finding
from grdpg_ui.panels.pair import pair_chart
from grdpg_ui.panels.verdict import verdict_box, verdict_cautions
from grdpg_ui.panels.why import why_panel
from grdpg_ui.visitor import state
from grdpg_ui.visitor.analysis import Analysis


def reasons(analysis: Analysis) -> None:
    why_panel(analysis)
    if found := analysis.verdict.other_cautions:
        with st.expander(f"{counted(len(found), 'reason')} for caution", icon=":material/warning:"):
            verdict_cautions(analysis, "start")


with shell.page("Do these two vertices play the same role?", is_of_pair=True):
    st.write(
        "**GRDPG Explorer** places each variable by its correlations with the others. Then it "
        "tests whether two variables' correlations differ by more than chance can explain."
        if state.current().network.correlations
        else "**GRDPG Explorer** places each vertex of a network by whom it links to. Then it "
        "tests whether two vertices' links differ by more than chance can explain."
    )
    analysis = shell.fitted()
    with quick_clicks():
        verdict, leads_with_circles = partial(verdict_box, with_curve=True), is_small(analysis)
        if leads_with_circles:
            circles_finding(analysis)
        else:
            live(verdict)
        left, right = st.columns([3, 2], gap="medium")
        with left:
            pair_chart(analysis)
        with right:
            if leads_with_circles:
                circle_members(analysis)
                live(verdict)
            live(reasons)
            about = analysis.dataset.about if analysis.dataset else "Each point is a vertex."
            st.markdown(f"**{markdown_text(analysis.network.title)}.** {about}")
            with st.container(gap=None):
                shell.link("Tour", "**Take the five-minute tour**")
                shell.link("Compare", "See the evidence for this pair")
                shell.link("Network", "Bring your own network")
