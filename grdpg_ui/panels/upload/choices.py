"""The controls that correct a guess, and those that choose which of a file's ties are read."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from grdpg_core.network.cases import FEWEST_CASES
from grdpg_core.readers import Reading

from ...controls.widgets import bound
from ...language.escapes import markdown_text, shortened
from ...visitor.upload import Upload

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
_NAME_SEPARATORS: dict[Any, str] = {False: "One name a cell"}
_NAME_SEPARATORS |= {mark: word for mark, word in _SEPARATORS.items() if mark != "\t"}
_SIGNS = {"keep": "Keep the signs", "positive": "Only positive ties"}
_DISTANCES = {
    False: "Strengths",
    "subtract": "Distances: turn them round",
    "decay": "Distances: favour the near",
}
ROWS = {
    "tie": "A tie",
    "answers": "One person naming others",
    "event": "An event with several people",
    "case": "A case with measurements",
    "matrix": "A row of a matrix",
}
_NOUNS = ("event", "paper", "meeting", "message", "call", "project", "group", "sighting")
CASES_HELP = (
    "The respondents or samples, often printed as N under the table. If it varies, give the "
    "smallest. It makes a valid test of Pearson's or Spearman's correlations, not of partial ones."
)
_MOST_TICKS = 60
_MOST_CHOICES = 500


def correction_controls(upload: Upload, reading: Reading) -> None:
    """One control for each guess that this kind of file needed."""
    grid = _Grid(upload, reading)
    is_table = reading.format is None or reading.row is not None
    if reading.parts:
        grid.choose("part", "Sheet or file", _same(reading.parts), "The one with the edges.")
    if is_table:
        grid.choose("row", "One row is", ROWS, "What a row is decides what the test may shuffle.")
    if reading.row == "event":
        _event_controls(grid, reading)
    elif reading.row != "case":
        _tie_controls(grid, reading)
    elif reading.codes:
        meanings = {True: "Missing answers", False: "Measurements"}
        help = "A code for a missing answer counts as a blank."
        grid.choose("codes", f"Numbers like {reading.codes[0]}", meanings, help, guess=True)
    if is_table:
        grid.choose("header", "First row", _HEADER, "Whether the first row names the columns.")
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
            **bound_to("skip_lines", upload.overrides.get("skip_lines", 0), upload.override),
        )
    if reading.encoding or not reading.format or "encoding" in upload.overrides:
        grid.choose("encoding", "Encoding", _ENCODINGS, "Change it if letters in names look wrong.")
    _vertex_controls(grid, reading)
    st.button(
        "Back to the guesses",
        key="upload_reset",
        on_click=upload.clear_overrides,
        disabled=not upload.overrides,
        help="Undo every correction and every answer.",
    )


def _tie_controls(grid: "_Grid", reading: Reading) -> None:
    grid.choose("format", "Format", FORMATS, "How the file describes the network.")
    grid.choose(
        "two_mode",
        "Kinds of vertices",
        {False: "One kind", True: "Two kinds"},
        "Two kinds, or two modes, are like people and the events that they attend.",
        guess=reading.network.two_mode if reading.network else None,
    )
    grid.choose(
        "directed",
        "Direction",
        {False: "Undirected", True: "Directed"},
        "Directed means that an edge from A to B is not also one from B to A.",
        guess=reading.network.directed if reading.network else None,
    )
    if reading.network and not reading.network.two_mode:
        grid.choose(
            "correlations",
            "Made from correlations",
            {False: "No", True: "Yes"},
            "Correlations are tested by their number of cases, and not by shuffling links.",
            guess=reading.network.correlations,
        )
    _meaning_controls(grid, reading)
    if reading.columns:
        _column_controls(grid, reading)


def _meaning_controls(grid: "_Grid", reading: Reading) -> None:
    """What the numbers stand for, where the file leaves room for doubt."""
    net, overrides = reading.network, grid.upload.overrides
    if (net and net.weighted and not net.signed) or "distances" in overrides:
        help = "Of distances, the nearest pairs become the strongest ties."
        grid.choose("distances", "The numbers are", _DISTANCES, help, reading.distances or False)
    if reading.codes:
        choices = {True: "Codes", False: "Strengths"}
        help = "A code stands for a missing answer, or for a tie that is impossible or fixed."
        grid.choose("codes", f"Numbers like {reading.codes[0]}", choices, help, guess=None)
    if reading.missing:
        meanings = {"unknown": "Left out of each test", "absent": "Counted as no tie"}
        grid.choose("missing", "Missing ties", meanings, "Those that are coded, or say NA.")
    if reading.totals or "totals" in overrides:
        help = "Rows and columns that are sums of the others."
        grid.choose("totals", "Totals", {True: "Leave them out", False: "Keep them"}, help)
    if reading.number_from is not None:
        help = "The number of the first row, in a matrix without names."
        grid.choose("number_from", "Number the vertices", {1: "From 1", 0: "From 0"}, help)


def _column_controls(grid: "_Grid", reading: Reading) -> None:
    columns, upload = _same(reading.columns), grid.upload
    if reading.row and reading.format != "sif":
        grid.choose("source_column", "From column", columns, "Where each edge starts.")
    if reading.format == "edge list":
        grid.choose("target_column", "To column", columns, "Where each edge ends.")
    if reading.format == "adjacency list":
        chosen = upload.overrides.get("target_columns", reading.target_columns)
        grid.next_cell().multiselect(
            "To columns",
            list(columns | dict.fromkeys(chosen)),
            help="The columns that name the others.",
            **bound_to("target_columns", list(chosen), upload.override),
        )
    if reading.format in ("edge list", "adjacency list"):
        help = "What stands between several names in one cell."
        guess = reading.name_separator or False
        grid.choose("name_separator", "Between names in a cell", _NAME_SEPARATORS, help, guess)
        repeats = {False: "Merge them", True: "Count them as the weight"}
        help = "What becomes of a pair that several rows list."
        grid.choose("count_rows", "Repeated rows", repeats, help, guess=False)
    if reading.format not in ("survey grid", "sif"):
        _further_columns(grid, reading, 0)


def _event_controls(grid: "_Grid", reading: Reading) -> None:
    columns, upload = _same(reading.columns), grid.upload
    chosen = upload.overrides.get("member_columns", reading.member_columns)
    grid.next_cell().multiselect(
        "Recipients are in" if reading.source_column else "Members are in",
        list(columns | dict.fromkeys(chosen)),
        help="The columns that name those who take part.",
        **bound_to("member_columns", list(chosen), upload.override),
    )
    help = "A sender is tied to each recipient. Without one, all members are tied to each other."
    senders = {False: "No sender", **columns}
    grid.choose("source_column", "Sender column", senders, help, reading.source_column or False)
    help = "Rows with the same value here are one event."
    shared = {False: "Each row is one event", **columns}
    grid.choose(
        "event_column", "Rows belong together by", shared, help, reading.event_column or False
    )
    help = "What stands between several names in one cell."
    guess = reading.name_separator or False
    grid.choose("name_separator", "Between names in a cell", _NAME_SEPARATORS, help, guess)
    grid.choose("noun", "One event is called", _same(_NOUNS), "The word that the pages use.")
    grid.next_cell().number_input(
        "Largest event to keep",
        min_value=2,
        placeholder="No limit",
        help="An event with very many members says little about who is close to whom.",
        **bound_to("largest_event", upload.overrides.get("largest_event"), upload.override),
    )
    _further_columns(grid, reading, 1)


def _further_columns(grid: "_Grid", reading: Reading, start: int) -> None:
    columns = _same(reading.columns)
    for name, label, none, help in (
        ("weight_column", "Weight column", "No weights", "How strong each edge is."),
        ("layer_column", "Kind-of-tie column", "One kind of tie", "Such as friend or adviser."),
        ("time_column", "Time column", "No times", "When each edge occurred."),
    )[start:]:
        grid.choose(name, label, {False: none, **columns}, help, getattr(reading, name) or False)


def selection_controls(upload: Upload, reading: Reading) -> None:
    """Which layers, which period and which signs, for a file that has them."""
    overrides = upload.overrides
    if reading.numeric_columns:
        _variable_ticks(upload, reading)
    net = reading.network
    has_signs = "signs" in overrides or "threshold" in overrides or bool(net and net.correlations)
    takes_cases = "cases" in overrides or bool(net and net.correlations and reading.row != "case")
    if len(reading.layers) < 2 and not reading.time_examples and not (has_signs or takes_cases):
        return
    grid = _Grid(upload, reading)
    if len(reading.layers) > 1:
        grid.next_cell().multiselect(
            "Kinds of ties",
            reading.layers,
            placeholder="All kinds",
            help="Several kinds are pooled into one network.",
            **bound_to(
                "layer",
                list(reading.layer),
                lambda _, new: upload.override("layer", new or reading.layers),
            ),
        )
    for end, example in enumerate(reading.time_examples):
        grid.next_cell().text_input(
            ("From the time", "Until the time")[end],
            placeholder=f"Such as {example}",
            help="Only ties in this period are used. Leave it empty for no limit.",
            **bound_to(
                f"period_{end}", overrides.get("period", (None, None))[end] or "", upload.set_period
            ),
        )
    if takes_cases:
        count = net.cases.count if net and net.cases else overrides.get("cases") or None
        grid.next_cell().number_input(
            "Number of cases",
            min_value=FEWEST_CASES,
            placeholder="Not known",
            help=CASES_HELP,
            **bound_to("cases", count, lambda name, new: upload.override(name, new or False)),
        )
    if has_signs:
        signs = overrides.get("signs", "positive" if "threshold" in overrides else "keep")
        help = "A threshold applies to negative ties too, if their signs are kept."
        grid.choose("signs", "Negative ties", _SIGNS, help, guess=signs)
        grid.next_cell().number_input(
            "Weakest tie to keep",
            min_value=0.0,
            step=0.1,
            format="%g",
            help="Ties that are closer to 0 than this are left out.",
            **bound_to(
                "threshold",
                float(overrides.get("threshold", 0)),
                lambda name, new: upload.override(name, new, signs=signs),
            ),
        )


def _variable_ticks(upload: Upload, reading: Reading) -> None:
    options = reading.numeric_columns
    arguments = {
        "help": "Untick what is no part of the questionnaire, such as age or a total score.",
        **bound_to("variables", [v for v in reading.variables if v in options], upload.override),
    }
    if len(options) > _MOST_TICKS:
        st.multiselect("Variables in use", options, **arguments)
    else:
        st.pills(
            "Variables in use",
            options,
            selection_mode="multi",
            format_func=lambda name: markdown_text(shortened(name, 40)),
            **arguments,
        )


def _vertex_controls(grid: "_Grid", reading: Reading) -> None:
    if reading.parts and not grid.upload.vertex_file:
        grid.choose(
            "vertex_part",
            "Sheet or file of vertices",
            {False: "None", **_same(part for part in reading.parts if part != reading.part)},
            "The one with a row for each vertex, for names and labels.",
            guess=reading.vertex_part or False,
        )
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
        """The place for one more control."""
        self.free = self.free or list(st.columns(3))
        return self.free.pop(0)

    def choose(
        self, name: str, label: str, choices: Mapping[Any, str], help: str, guess: Any = ...
    ) -> None:
        """A control for one keyword, which shows the choice or else the guess."""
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
            **bound_to(name, value, self.upload.override),
        )


def bound_to(name: str, value: Any, store: Callable[[str, Any], None]) -> dict[str, Any]:
    """Arguments for a control of the upload that shows `value` and stores a new one by name."""
    return bound(f"upload_{name}", value, partial(store, name))
