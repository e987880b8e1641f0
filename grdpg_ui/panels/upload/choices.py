"""The controls that correct a guess, and those that prepare the network."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from grdpg_core import Network
from grdpg_core.readers import Reading

from ...controls.widgets import bound
from .session import Upload

FORMATS = {
    "edge list": "List of edges",
    "adjacency list": "Survey or adjacency list",
    "survey grid": "Survey grid",
    "matrix": "Matrix or two-mode table",
    "sif": "SIF",
    "json": "JSON",
    "dl": "UCINET DL",
    "gml": "GML",
    "graphml": "GraphML",
    "gexf": "GEXF",
    "pajek": "Pajek",
    "matrix market": "Matrix Market",
}
_SEPARATORS = {",": "Comma", ";": "Semicolon", "\t": "Tab", " ": "Spaces", "|": "Vertical bar"}
_ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "utf-16": "Unicode (UTF-16)",
    "cp1252": "Western European",
    "mac_roman": "Western European (Mac)",
    "cp1250": "Central European",
    "cp1257": "Baltic",
    "cp1254": "Turkish",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gb18030": "Chinese (simplified)",
    "big5": "Chinese (traditional)",
    "cp949": "Korean",
}
_HEADER = {True: "Holds headings", False: "Holds data"}
_WEIGHTS = {"keep": "Keep", "ignore": "Ignore", "cut": "Cut at a threshold"}
_MOST_CHOICES = 500


def correction_controls(upload: Upload, reading: Reading) -> None:
    """One control for each guess that this kind of file needed."""
    grid = _Grid(upload, reading)
    is_table = reading.format in (None, "edge list", "matrix")
    if reading.parts:
        grid.choose("part", "Sheet or file", _same(reading.parts), "The one with the edges.")
    grid.choose("format", "Format", FORMATS, "How the file describes the network.")
    grid.choose(
        "directed",
        "Direction",
        {False: "Undirected", True: "Directed"},
        "Directed means that an edge from A to B is not also one from B to A.",
        guess=reading.network.directed if reading.network else None,
    )
    if is_table:
        grid.choose("header", "First row", _HEADER, "Whether the first row names the columns.")
    if is_table and reading.columns:
        columns = _same(reading.columns)
        grid.choose("source_column", "From column", columns, "Where each edge starts.")
        grid.choose("target_column", "To column", columns, "Where each edge ends.")
    if reading.columns:
        grid.choose(
            "weight_column",
            "Weight column",
            {False: "No weights", **_same(reading.columns)},
            "The numbers that say how strong each edge is.",
            guess=reading.weight_column or False,
        )
    if reading.separator or "separator" in upload.overrides:
        grid.choose("separator", "Separator", _SEPARATORS, "What stands between two columns.")
    if is_table:
        grid.choose(
            "decimal",
            "Decimal mark",
            {".": "Point (1.5)", ",": "Comma (1,5)"},
            "The mark that comes before the fraction in a weight.",
            # A file that leaves the mark open asks for it, so neither may look chosen.
            guess=reading.decimal if reading.network else None,
        )
        grid.next_cell().number_input(
            "Lines to skip",
            min_value=0,
            max_value=10_000,
            help="Lines at the top of the file, such as a title, that are not part of the table.",
            **_bound("skip_lines", upload.overrides.get("skip_lines", 0), upload.override),
        )
    if reading.encoding or not reading.format or "encoding" in upload.overrides:
        grid.choose("encoding", "Encoding", _ENCODINGS, "Change it if letters in names look wrong.")
    _vertex_controls(grid, reading)
    st.button(
        "Back to the guesses",
        key="upload_reset",
        on_click=upload.clear_overrides,
        disabled=not upload.overrides,
        help="Undo every correction made here.",
    )


def _vertex_controls(grid: "_Grid", reading: Reading) -> None:
    if reading.vertex_table_columns:
        grid.choose(
            "vertex_header",
            "First row of the vertex table",
            _HEADER,
            "Whether the first row of the table of vertices names its columns.",
        )
        grid.choose(
            "id_column",
            "Match vertices by",
            _same(reading.vertex_table_columns),
            "The column of the table of vertices that spells them as the edges do.",
        )
    if reading.vertex_columns:
        columns = _same(reading.vertex_columns)
        grid.choose(
            "name_column",
            "Vertex names",
            {False: "As in the edges", **columns},
            "What each vertex is called on every page.",
            guess=reading.name_column or False,
        )
        grid.choose(
            "label_column",
            "Vertex labels",
            {False: "No labels", **columns},
            "The known groups that colour the vertices.",
            guess=reading.label_column or False,
        )


def _same(texts: Iterable[str]) -> dict[Any, str]:
    return {text: text for text in list(texts)[:_MOST_CHOICES]}


class _Grid:
    """Lays the corrections out three to a row, each showing the value in use."""

    def __init__(self, upload: Upload, reading: Reading) -> None:
        self.upload, self.reading = upload, reading
        self.free: list[Any] = []

    def next_cell(self) -> Any:
        self.free = self.free or list(st.columns(3))
        return self.free.pop(0)

    def choose(
        self, name: str, label: str, choices: Mapping[Any, str], help: str, guess: Any = ...
    ) -> None:
        guess = getattr(self.reading, name) if guess is ... else guess
        value = self.upload.overrides.get(name, guess)
        if value is not None and value not in choices:
            choices = {**choices, value: str(value)}
        self.next_cell().selectbox(
            label,
            list(choices),
            format_func=lambda choice: choices.get(choice, choice),
            placeholder="Choose",
            help=help,
            **_bound(name, value, self.upload.override),
        )


def preparation_controls(upload: Upload, net: Network) -> None:
    def step(name: str, default: Any) -> dict[str, Any]:
        return _bound(name, upload.steps.get(name, default), upload.set_step)

    left, right = st.columns(2)
    left.checkbox(
        "Keep only the largest connected part",
        help="The tests cannot compare vertices that no path of edges joins.",
        **step("largest_component", True),
    )
    if net.directed:
        left.checkbox(
            "Keep the direction of the edges",
            help="Without it, two vertices are joined if either one points to the other.",
            **step("keep_direction", True),
        )
    right.number_input(
        "Fewest edges a vertex must have",
        min_value=0,
        max_value=1_000_000,
        help="Vertices with fewer edges are removed until all that remain have this many.",
        **step("min_degree", 0),
    )
    if net.weighted:
        left, right = st.columns(2)
        weights = left.radio(
            "Weights",
            list(_WEIGHTS),
            format_func=_WEIGHTS.__getitem__,
            horizontal=True,
            help="Ignoring counts every edge as 1, and cutting first removes the lighter edges.",
            **step("weights", "keep"),
        )
        if weights == "cut":
            lightest, heaviest = net.adjacency.data.min(), net.adjacency.data.max()
            right.number_input(
                "Smallest weight to keep",
                min_value=0.0,
                step=float(f"{heaviest / 20:.0e}"),
                format="%g",
                help=f"The weights run from {lightest:g} to {heaviest:g}.",
                **step("min_weight", upload.threshold(net)),
            )
    if net.attributes:
        left, right = st.columns(2)
        attribute = left.selectbox(
            "Select vertices by",
            list(net.attributes),
            help="The label whose groups you can choose from.",
            **step("attribute", next(iter(net.attributes))),
        )
        right.multiselect(
            "Groups to keep",
            sorted(set(net.attribute(attribute))),
            format_func=lambda group: group or "(no label)",
            placeholder="All groups",
            help="Only vertices in these groups, and the edges among them, are kept.",
            **step("groups", []),
        )


def _bound(name: str, value: Any, store: Callable[[str, Any], None]) -> dict[str, Any]:
    return bound(f"upload_{name}", value, partial(store, name))
