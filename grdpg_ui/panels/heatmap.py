"""The p-values of many pairs."""

from functools import partial

import numpy as np
import streamlit as st

from grdpg_core.arrays import Ints
from grdpg_core.corrections import distinct_tests
from grdpg_core.phrases import counted

from ..controls import shell
from ..controls.chart import chart
from ..controls.widgets import (
    cautions,
    correction_input,
    correction_note,
    download,
    kept,
    seed_input,
)
from ..figures.embedding import lasso_plot
from ..figures.heatmap import p_value_heatmap
from ..figures.points import shown_rows
from ..language.escapes import markdown_text
from ..outputs.exports import matrix_csv
from ..server import computed
from ..server.shuffled import PairTable, pair_table
from ..visitor import state
from ..visitor.analysis import Analysis
from .pair import MOST_LISTED
from .shuffling import floor_note, shuffled_so_far, table_cautions, tally

MOST_CELLS_ACROSS, SAMPLE = 1500, 600
EVERYONE, CHOSEN, LASSOED = "All", "Choose by name", "Lasso in the embedding"
ORDERS = ["Cluster", "Degree", "As listed"]


def heatmap_panel(analysis: Analysis) -> None:
    network, presets = analysis.network, analysis.dataset.presets if analysis.dataset else {}
    controls = st.container(horizontal=True, vertical_alignment="bottom")
    with controls:
        which = st.selectbox(
            "Vertices",
            [EVERYONE, *presets, CHOSEN, LASSOED],
            help="Which vertices to compare with one another.",
            width=220,
            **kept("heatmap_vertices"),
        )
        order = st.selectbox(
            "Sort by",
            ["Label", *ORDERS] if analysis.attribute else ORDERS,
            help="Clusters are found from the positions alone, without the labels.",
            width=140,
            **kept("heatmap_order"),
        )
        correction = correction_input("heatmap_correction")
    rows = analysis.vertices
    if which != EVERYONE:
        names = presets.get(which) or (_chosen(analysis) if which == CHOSEN else _lassoed(analysis))
        rows = np.array([network.index(name) for name in names], dtype=np.intp)
    if len(rows) < 2:
        st.info("Choose at least two vertices.")
        return
    sampled = ""
    if len(rows) > MOST_CELLS_ACROSS:
        with controls:
            seed = seed_input("heatmap_seed")
        sampled = f" This is a random sample of {SAMPLE} of the {len(rows):,} vertices."
        rows = shown_rows(rows, SAMPLE, seed)

    with st.container():
        found, is_shuffled = shuffled_so_far("heatmap", analysis, rows, len(rows))
    with st.spinner("Testing every pair"):
        places, groups = _sorted(analysis, rows, order, keep_order=which in presets)
        table = pair_table(network, analysis.settings, rows, correction, found).in_order(places)
    rows = rows[places]
    names = tuple(network.names[row] for row in rows)
    cells = distinct_tests(len(rows), table.symmetric)
    with st.container():
        summary = _summary(analysis, table, cells)
        st.markdown(f"{summary}{sampled} **Click a cell** to open that pair.")
        tested = table.uncorrected[cells], table.least[cells]
        if is_shuffled and (note := floor_note(*tested, correction, analysis.alpha)):
            st.warning(note, icon=":material/warning:")

    def open_pair(cell: list[int]) -> None:
        if cell[0] != cell[1]:
            state.choose_pair(names[cell[0]], names[cell[1]])
            st.session_state["open_compare"] = True

    reverse = analysis.question.null_is_different
    figure = p_value_heatmap(
        table, names, groups.codes[rows], groups.names, analysis.alpha, reverse
    )
    chart(figure, "heatmap", "The p-value of every pair", open_pair, view=(names, network.title))
    source = " Each p-value is from shuffling, as in the verdict." if is_shuffled else ""
    note = correction_note(correction, table.tests, analysis.alpha)
    st.caption(f"Drag to zoom in, and double-click to zoom out.{source} {note}")
    content = partial(matrix_csv, table.p_values, names)
    download("CSV", content, "p_values.csv", "Saves these p-values.", type="tertiary")
    cautions(table_cautions(analysis, rows, is_shuffled), "heatmap")


def follow_click() -> None:
    """A callback cannot change the page, so the next run does."""
    if st.session_state.pop("open_compare", False):
        st.switch_page(shell.script("Compare"))


def _chosen(analysis: Analysis) -> tuple[str, ...]:
    network = analysis.network
    key = f"heatmap_names_{network.fingerprint}_{analysis.side}"
    if len(analysis.vertices) <= MOST_LISTED:
        st.session_state.setdefault(key, list(analysis.pair))
        meaning = "Type to search, and add as many as you like."
        return tuple(st.multiselect("Names", analysis.names, help=meaning, **kept(key)))
    st.session_state.setdefault(key, "\n".join(analysis.pair))
    typed = st.text_area("Names", help="Type or paste one name on each line.", **kept(key))
    names = dict.fromkeys(filter(None, map(str.strip, typed.splitlines())))
    known = set(analysis.names)
    if unknown := [name for name in names if name not in known]:
        among = (
            "in this network"
            if analysis.side is None
            else f"among the {network.side_names[analysis.side]}"
        )
        st.warning(markdown_text(f"Not {among}, so left out: {', '.join(unknown[:10])}."))
    return tuple(name for name in names if name in known)


def _lassoed(analysis: Analysis) -> tuple[str, ...]:
    network, session = analysis.network, state.session()

    def keep(rows: list[int]) -> None:
        session.lassoed = tuple(network.names[row] for row in sorted(set(rows)))

    count = f" The heatmap of these {len(session.lassoed):,} is below." if session.lassoed else ""
    st.markdown(f"**Draw a loop** around some vertices.{count}")
    figure = lasso_plot(analysis, [network.index(name) for name in session.lassoed])
    chart(figure, "lasso", "Positions to choose from", on_lasso=keep, view=network.fingerprint)
    return session.lassoed


def _sorted(
    analysis: Analysis, rows: Ints, order: str, keep_order: bool
) -> tuple[Ints, computed.Groups]:
    network = analysis.network
    groups = computed.groups(network, None)
    if order == "Label":
        groups = analysis.groups
    elif order == "Cluster":
        groups = computed.clusters(network, analysis.settings)
    by_degree = order == "Degree" or (order != "As listed" and not keep_order)
    return np.lexsort((-network.degrees[rows] * by_degree, groups.codes[rows])), groups


def _summary(analysis: Analysis, table: PairTable, cells: np.ndarray) -> str:
    small, _, others = tally(table.p_values[cells], table.least[cells], analysis.alpha)
    pairs = counted(int(cells.sum()), "pair" if table.symmetric else "ordered pair")
    if not table.symmetric:
        pairs += " (in this test it matters who comes first)"
    finding = "be in the same community" if analysis.question.null_is_different else "differ"
    return f"Of {pairs}, **{small:,}** {'is' if small == 1 else 'are'} shown to {finding}.{others}"
