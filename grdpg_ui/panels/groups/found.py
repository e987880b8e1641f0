"""The groups found from the links: their number, their names and what they are like."""

from functools import partial

import streamlit as st

from grdpg_core.phrases import counted

from ...controls import shell
from ...controls.chart import chart
from ...controls.widgets import bound, cautions, download, finding, table
from ...figures.embedding import group_map
from ...figures.style import GLYPHS, mark
from ...language.escapes import csv_bytes, markdown_text
from ...language.groups import UNCONFIRMED
from ...outputs import groups as shown
from ...outputs.exports import group_table
from ...server import groupings
from ...visitor import state
from ...visitor.analysis import Analysis
from ...visitor.tab import this_tab
from ..pair import chosen_axes, sample_note
from ..shuffling import fit_cautions
from .mismatches import cross_table, mismatch_list

MOST_NAMED, MOST_LETTERS = 14, 40


def found_panel(analysis: Analysis) -> None:
    with st.spinner("Finding the groups"), st.container(key="verdict"):
        finding(markdown_text(shown.grouping_sentence(analysis)))
    if keyed := shown.reversed_items(analysis):
        st.markdown(markdown_text(keyed))
    left, right = st.columns([3, 2], gap="medium")
    with left:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            _count_input(analysis)
            _renaming(analysis)
            axes = chosen_axes(analysis.settings.d)
            colouring_toggle(analysis)
        chart(
            group_map(analysis, axes),
            "group_map",
            f"The {analysis.noun.many}, coloured by their group",
        )
        st.caption(f"{UNCONFIRMED}{sample_note(analysis.network)}")
    with right:
        _source_of_count(analysis)
        _members(analysis)
    cautions(fit_cautions(analysis, True), "groups")
    _between_groups(analysis)
    st.subheader("Who fits their group worst?", anchor=False)
    st.caption("A fit of 1 is at the group's centre, and 0 is midway to the next nearest group.")
    table(shown.misfits(analysis), "worst_fits", {"fit": "%.2f"})


def _count_input(analysis: Analysis) -> None:
    st.number_input(
        "Groups on each side" if analysis.network.two_mode else "Number of groups",
        2,
        analysis.most_groups,
        help="Every page and download uses these same groups.",
        width=160,
        **bound("group_count", analysis.group_count, lambda n: state.choose_groups(count=n)),
    )


def colouring_toggle(analysis: Analysis) -> None:
    st.toggle(
        "Use on every map",
        help="Colours the other pages by these groups, and sorts a pair's links by them.",
        **bound(
            "group_colouring",
            analysis.group_choices.colouring,
            lambda on: state.choose_groups(colouring=on),
        ),
    )


def _renaming(analysis: Analysis) -> None:
    groups, keys = analysis.found_groups, groupings.member_keys(analysis.grouping)
    with st.popover("Rename", help="Give the groups names of your own."):
        for code, (name, _, busiest) in enumerate(shown.members(analysis, 3)):
            st.text_input(
                f"Group {code + 1}: {markdown_text(busiest)}",
                max_chars=MOST_LETTERS,
                help="A name stays with its group for as long as that has just these members.",
                **bound(f"group_name_{code}", name, partial(_rename, keys[code], groups.names)),
            )


def _rename(key: str, taken: list[str], typed: str) -> None:
    if (name := typed.strip()) in taken:
        this_tab().notice = f"A group is already called “{name}”. Choose another name."
        return
    analysis = state.current()
    names = analysis.group_choices.naming(key, name).names
    # Whoever names the groups means to keep them, whatever Models goes on to recommend.
    state.choose_groups(names=names, count=analysis.group_count)


def _source_of_count(analysis: Analysis) -> None:
    choices = analysis.group_choices
    whose = "your choice" if choices.count else "the program's guess"
    if choices.recommended == 1:
        st.caption("Models finds no communities here, so these groups may be cuts through chance.")
    elif choices.recommended == analysis.group_count:
        st.caption("This is the number that Models recommends.")
    elif choices.recommended:
        st.caption(f"This number is {whose}; Models recommends {choices.recommended}.")
    elif not (analysis.network.two_mode or analysis.network.signed or analysis.dependence):
        shell.link("Models", f"This number is {whose}. Models gives a second opinion")


def member_lines(analysis: Analysis, most: int, with_marks: bool = True) -> None:
    for code, (name, size, busiest) in enumerate(shown.members(analysis, most)):
        look = mark(code)
        glyph = f':color[{GLYPHS[look["symbol"]]}]{{foreground="{look["color"]}"}} ' * with_marks
        count, title = counted(size, "member"), f"**{markdown_text(name)}**"
        if analysis.network.two_mode and not analysis.network.signed:
            title += f" (goes with {markdown_text(shown.partners(analysis)[code])})"
        st.markdown(f"{glyph}{title}, {count}: {markdown_text(busiest)}")


def _members(analysis: Analysis) -> None:
    height = 440 if len(analysis.grouping.sizes) > 5 else None
    with st.container(height=height or "content", gap="xsmall", key="members"):
        member_lines(analysis, MOST_NAMED)
    download(
        "Everyone's group",
        lambda: csv_bytes(group_table(analysis)),
        "groups.csv",
        "Saves each name with its group.",
        type="tertiary",
    )


def _between_groups(analysis: Analysis) -> None:
    columns = st.columns(2 if analysis.attribute else 1, gap="medium")
    with columns[0]:
        verb = "go with" if analysis.network.correlations else "link to"
        st.subheader(f"Which groups {verb} which?", anchor=False)
        figure, caption = shown.density_grid(analysis)
        chart(figure, "densities", "The density of links between each two groups")
        st.caption(caption)
    if analysis.attribute:
        with columns[1]:
            st.subheader("Do they match the labels?", anchor=False)
            cross_table(analysis)
        mismatch_list(analysis)
