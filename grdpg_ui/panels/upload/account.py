"""What was understood of a file and done to it, in words and with its first rows."""

import pandas as pd
import streamlit as st

from grdpg_core import Network
from grdpg_core.network import SIDE_NAMES
from grdpg_core.phrases import counted, listed, quoted
from grdpg_core.readers import Reading
from grdpg_core.readers.options import KEYWORDS

from ...language.escapes import markdown_text
from ...language.nouns import Noun, noun_in_headings, nouns_of
from ...language.sentences import size_of
from ...visitor import state
from ...visitor.analysis import UPLOAD
from ...visitor.tab import this_tab
from ...visitor.upload import Upload

_IN_USE = {
    "ranks": "their ranks",
    "log": "their logarithms",
    "balanced": "the balanced weights",
    "keep": "the weights as they are",
}


def account(upload: Upload, reading: Reading) -> None:
    """The facts beside the first rows, then all that was merged or dropped."""
    if reading.format:
        facts, rows = st.columns(2)
        facts.markdown(_bullets("What was understood", _facts(upload, reading), reading.network))
        with rows:
            preview(reading)
    if reading.network and (net := upload.prepared):
        changes = [*reading.notes, *net.notes[len(reading.network.notes) :]]
        st.markdown(_bullets("What was done", changes or ["Nothing was merged or dropped."], net))
    _mismatches(reading)


def nouns(net: Network, trial: Reading | None = None) -> tuple[Noun, ...]:
    """What the pages will call the vertices of this reading of the upload."""
    reading, in_use = trial or this_tab().upload.reading, state.analysis_of(UPLOAD)
    is_same_file = in_use and in_use.network.title == net.title
    first, second = in_use.typed_nouns if in_use and is_same_file else ("", "")
    if reading and not (first or net.two_mode):
        first = noun_in_headings(reading)
    return nouns_of(net, (first, second))


def size(net: Network, trial: Reading | None = None) -> str:
    return size_of(net, nouns(net, trial))


def reworded(text: str, net: Network | None) -> str:
    return nouns(net)[0].reworded(text) if net and not net.two_mode else text


def _bullets(title: str, lines: list[str], net: Network | None) -> str:
    return f"**{title}**\n" + "".join(f"\n- {markdown_text(reworded(text, net))}" for text in lines)


def _facts(upload: Upload, reading: Reading) -> list[str]:
    net = reading.network
    format = KEYWORDS["format"].choices.get(reading.format or "", f"Table of {reading.format}")
    facts = [f"Format: {format}" + (f", with {size(net)}" if net else "")]
    if net and net.events:
        where = f", from {listed(reading.member_columns, 3)}" if reading.member_columns else ""
        facts.append(f"Events: {counted(len(net.events), net.events.noun)}{where}")
    if net and net.cases:
        facts.append(f"Correlations over {counted(net.cases.count, 'case')}")
    if reading.source_column and reading.target_columns:
        targets = listed(reading.target_columns, 3)
        facts.append(f"Ends of each edge: {quoted(reading.source_column)} and {targets}")
    if net is None:
        return facts
    if net.sides is not None:
        words = [w if w in SIDE_NAMES else f"under {quoted(w)}" for w in net.side_names]
        kinds = [f"{(net.sides == side).sum():,} {word}" for side, word in enumerate(words)]
        facts.append(f"Two kinds: {' and '.join(kinds)}")
    else:
        facts.append(f"{'Directed' if net.directed else 'Undirected'}. {reading.direction_reason}")
    if net.weighted:
        origin = f'"{reading.weight_column}", ' if reading.weight_column else ""
        weights = net.adjacency.data
        in_use = _IN_USE.get(upload.steps.get("weights", "keep"), "none")
        facts.append(
            f"Weights: {origin}from {weights.min():g} to {weights.max():g}. In use: {in_use}"
        )
    else:
        facts.append("Weights: none, so every edge counts as 1")
    if reading.name_column:
        facts.append(f'Names: "{reading.name_column}"')
    if net.labels:
        groups = counted(len(set(net.labels) - {""}), "group")
        facts.append(f'Labels: "{reading.label_column}", with {groups}')
    return facts


def preview(reading: Reading) -> None:
    """The first rows of the file."""
    if not reading.preview:
        return
    table = pd.DataFrame(reading.preview)
    if reading.is_table and reading.columns:
        table.columns = list(reading.columns[: table.shape[1]])
    elif reading.is_table:
        table.columns = [str(number) for number in range(1, table.shape[1] + 1)]
    else:
        table.columns = ["From", "To", "Weight"][: table.shape[1]]
    st.markdown("**The first rows**")
    st.dataframe(table, hide_index=True, row_height=26)


def _mismatches(reading: Reading) -> None:
    if not reading.unmatched_rows and not reading.vertices_without_row:
        return
    tables = {
        "Rows without a vertex": pd.DataFrame(reading.unmatched_rows, columns=["Row", "Vertex"]),
        "Vertices without a row": pd.DataFrame({"Vertex": reading.vertices_without_row}),
    }
    with st.expander("What did not match in the table of vertices"):
        for place, (title, table) in zip(st.columns(2), tables.items(), strict=True):
            place.markdown(f"**{title}: {len(table):,}**")
            if len(table):
                place.dataframe(table, hide_index=True)
