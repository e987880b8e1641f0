"""The panel where a person brings their own network and sees what was understood of it."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from grdpg_core import Network
from grdpg_core.network import counted
from grdpg_core.readers import Reading

from ...language.escapes import markdown_text
from .choices import FORMATS, correction_controls, preparation_controls
from .examples import EXAMPLES
from .session import File, Upload, session_upload


def upload_panel(on_network: Callable[[Network], None], current: Network | None = None) -> None:
    """Draw the panel, and pass each newly read or newly prepared network to `on_network`.

    Given the `current` network, the panel offers the way back to the upload after the person has
    chosen another one.
    """
    upload = session_upload()
    _inputs(upload)
    if upload.file is None:
        return
    # Always one container, so that what follows keeps its place and open expanders stay open.
    outcome = st.container()
    with outcome, st.spinner("Reading the file"):
        upload.update()
    reading, net = upload.reading, upload.prepared
    if reading is None:
        return
    with outcome:
        _outcome(upload, upload.file, reading, current)
    with st.expander(
        "Correct how the file is read", expanded=bool(reading.error or upload.overrides)
    ):
        correction_controls(upload, reading)
    if reading.network:
        with st.expander("Prepare the network"):
            preparation_controls(upload, reading.network)
            # The full account is above, but may have scrolled out of sight.
            result = f"This leaves {_size(net)}." if net else upload.preparation_error
            st.caption(markdown_text(result))
    if net and net.fingerprint != upload.handed_over:
        upload.handed_over = net.fingerprint
        on_network(net)


def _inputs(upload: Upload) -> None:
    from_file, from_text, with_labels, examples = st.tabs(
        ["Upload a file", "Paste text", "Add names and labels", "Example files"]
    )
    with from_file:
        _uploader(
            "Network file",
            f"upload_file_{upload.file_round}",
            upload.set_file,
            "The format is recognised from what is in the file, whatever its name.",
        )
        st.caption(
            "A list of edges (two names on each row) or a matrix, as CSV, text or Excel; "
            "or GML, GraphML, GEXF, Pajek or Matrix Market. It may be zipped."
        )
    with from_text, st.form("upload_paste", border=False):
        _paste_box(upload)
    with with_labels:
        _vertex_uploader(upload)
    with examples:
        _example_downloads()


def _uploader(label: str, key: str, store: Callable[[File | None], None], help: str) -> bool:
    """Whether the uploader shows a file."""

    def changed() -> None:
        file = st.session_state[key]
        store(File(file.name, file.getvalue()) if file else None)

    return st.file_uploader(label, key=key, on_change=changed, help=help) is not None


def _paste_box(upload: Upload) -> None:
    def read_pasted() -> None:
        upload.pasted = st.session_state["upload_text"]
        upload.file_round += 1
        upload.set_file(File("Pasted network", upload.pasted.encode(errors="replace")))

    st.session_state.setdefault("upload_text", upload.pasted)
    st.text_area(
        "Edges or matrix",
        key="upload_text",
        placeholder="Ash, Birch\nAsh, Cedar\nBirch, Cedar",
        help="Copy the cells from a spreadsheet, or type two names on each line.",
    )
    st.form_submit_button(
        "Read this text", on_click=read_pasted, help="Load the network in the box above."
    )


def _vertex_uploader(upload: Upload) -> None:
    is_shown = _uploader(
        "Table of vertices (optional)",
        f"upload_vertices_{upload.vertex_round}",
        upload.set_vertex_file,
        "A CSV, text or Excel file with one row for each vertex.",
    )
    st.caption(
        "One column spells the vertices as the network does. "
        "The others give their names, or labels such as a team or a class."
    )
    if upload.vertex_file and not is_shown:
        st.button(
            f"Remove {markdown_text(upload.vertex_file.name)}",
            key="upload_remove_vertices",
            on_click=upload.clear_vertex_file,
            help="Go on without this table of vertices.",
        )


def _example_downloads() -> None:
    st.caption("One made-up network with three groups. Download a file, look inside, upload it.")
    with st.container(horizontal=True):
        for example in EXAMPLES:
            st.download_button(
                example.label,
                example.write,
                example.file_name,
                key=f"upload_{example.file_name}",
                help=example.help,
                on_click="ignore",
                icon=":material/download:",
            )


def _outcome(upload: Upload, file: File, reading: Reading, current: Network | None) -> None:
    name, net = markdown_text(file.name), upload.prepared
    if problem := reading.error or upload.preparation_error:
        verb = "read" if reading.error else "prepared"
        st.error(
            f"{name} could not be {verb}. {markdown_text(problem)}\n\n"
            "The network that was loaded before stays in use."
        )
    elif net:
        sentence = f"{name} is ready: {_size(net)}."
        is_replaced = current is not None and current.fingerprint != net.fingerprint
        if is_replaced and upload.handed_over == net.fingerprint:
            st.info(f"{sentence} Another network is in use now.")
            if st.button("Use my network", key="upload_use", help="Go back to your own network."):
                upload.handed_over = None
        else:
            st.success(sentence)
    if reading.network:
        for doubt in reading.doubts:
            st.warning(markdown_text(doubt))
    if reading.format:
        facts, preview = st.columns(2)
        facts.markdown(_bullets("What was understood", _facts(reading)))
        with preview:
            _preview(reading)
    if reading.network and net:
        changes = [*reading.notes, *net.notes[len(reading.network.notes) :]]
        st.markdown(_bullets("What was done", changes or ["Nothing was merged or dropped."]))
    _mismatches(reading)


def _size(net: Network) -> str:
    return f"{counted(net.n_vertices, 'vertex', 'vertices')} and {counted(net.n_edges, 'edge')}"


def _bullets(title: str, lines: list[str]) -> str:
    return f"**{title}**\n" + "".join(f"\n- {markdown_text(line)}" for line in lines)


def _facts(reading: Reading) -> list[str]:
    net = reading.network
    facts = [f"Format: {FORMATS[reading.format or '']}" + (f", with {_size(net)}" if net else "")]
    if reading.source_column:
        facts.append(f'Ends of each edge: "{reading.source_column}" and "{reading.target_column}"')
    if net is None:
        return facts
    facts.append(f"{'Directed' if net.directed else 'Undirected'}. {reading.direction_reason}")
    if net.weighted:
        origin = f'"{reading.weight_column}", ' if reading.weight_column else ""
        weights = net.adjacency.data
        facts.append(f"Weights: {origin}from {weights.min():g} to {weights.max():g}")
    else:
        facts.append("Weights: none, so every edge counts as 1")
    if reading.name_column:
        facts.append(f'Names: "{reading.name_column}"')
    if net.labels:
        groups = counted(len(set(net.labels) - {""}), "group")
        facts.append(f'Labels: "{reading.label_column}", with {groups}')
    return facts


def _preview(reading: Reading) -> None:
    if not reading.preview:
        return
    table = pd.DataFrame(reading.preview)
    if reading.format == "edge list" and reading.columns:
        table.columns = list(reading.columns[: table.shape[1]])
    elif reading.format in ("edge list", "matrix"):
        table.columns = [str(number) for number in range(1, table.shape[1] + 1)]
    else:
        table.columns = ["From", "To", "Weight"][: table.shape[1]]
    st.markdown("**The first rows**")
    st.dataframe(table, hide_index=True, row_height=26)


def _mismatches(reading: Reading) -> None:
    if not reading.unmatched_rows and not reading.vertices_without_row:
        return
    with st.expander("What did not match in the table of vertices"):
        rows, vertices = st.columns(2)
        for place, title, table in (
            (
                rows,
                "Rows without a vertex",
                pd.DataFrame(reading.unmatched_rows, columns=["Row", "Vertex"]),
            ),
            (
                vertices,
                "Vertices without a row",
                pd.DataFrame({"Vertex": reading.vertices_without_row}),
            ),
        ):
            place.markdown(f"**{title}: {len(table):,}**")
            if len(table):
                place.dataframe(table, hide_index=True)
