"""The groups against the labels: who is in a cell, and who does not match."""

import streamlit as st

from ...controls.chart import chart
from ...controls.widgets import table
from ...language.escapes import markdown_text
from ...language.groups import some_of
from ...outputs.groups import cross_counts, cross_grid
from ...outputs.mismatches import in_cell, mismatch_sentence, mismatches
from ...visitor.analysis import Analysis
from ...visitor.tab import this_tab

MOST_IN_CELL = 60


def cross_table(analysis: Analysis) -> None:
    labels = [analysis.labels.names[code] for code in cross_counts(analysis)[1]]
    groups = analysis.found_groups.names

    def open_cell(cell: list[int]) -> None:
        this_tab().cell = labels[cell[0]], groups[cell[1]]

    figure = cross_grid(analysis).update_traces(
        hoverinfo=None, hovertemplate="Who is here?<extra></extra>"
    )
    chart(figure, "cross_table", "The groups against the labels", open_cell, view=(labels, groups))
    if (cell := this_tab().cell) and cell[0] in labels and cell[1] in groups:
        names = in_cell(analysis, *cell)
        who = some_of(names, MOST_IN_CELL) if names else "nobody"
        with st.container(key="cell"):
            st.write(
                f"**{markdown_text(cell[0])}, in the group “{markdown_text(cell[1])}”:** "
                f"{markdown_text(who)}"
            )
    st.caption(
        f"How many with each “{markdown_text(analysis.attribute)}” label are in each "
        "group. The groups were found without the labels. Click a cell to see who is in it."
    )


def mismatch_list(analysis: Analysis) -> None:
    found = mismatches(analysis)
    st.subheader("Whose links do not match their label?", anchor=False)
    with st.container(key="mismatches"):
        st.write(markdown_text(mismatch_sentence(analysis, found)))
    if len(found):
        st.caption(
            "This is a description, not a test. The clearest come first: a fit of 1 is at the "
            "group's centre, and 0 is midway to the next nearest group."
        )
        table(found, "mismatches", {"fit": "%.2f"})
