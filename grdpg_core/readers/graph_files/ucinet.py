"""UCINET's DL: full and half matrices, and lists of edges or of neighbours, of one mode or two."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from ...errors import NetworkError
from ...phrases import quoted
from .. import _limits as limits
from .._decoding import clean
from .._draft import Draft, Layers, numbered
from .._job import Job
from .._numbers import is_missing, parse_weights

_WORD = re.compile(r'"([^"]*)"|([^\s,;]+)')
_DATA = re.compile(r"(?:^|[ \t,])data[ \t]*(?::|$)", re.IGNORECASE | re.MULTILINE)
_LABELS = re.compile(
    r"\b(?:(row|col|column|matrix|level)[ \t]+)?labels?[ \t]*(?::?[ \t]*(embedded)[ \t]*:?|:|$)",
    re.IGNORECASE | re.MULTILINE,
)
_SETTING = re.compile(
    r"\b(n[rcm]?)(?:\s*=\s*|[ \t]+)(\d{1,18})\b|\b(format|diagonal)[\s=:]+(\w+)", re.IGNORECASE
)
_ABBREVIATIONS = {
    "fm": "fullmatrix",
    "uh": "upperhalf",
    "lh": "lowerhalf",
    "el": "edgelist",
    "nl": "nodelist",
}
_FORMAT = re.compile(r"fullmatrix|(upper|lower)half|edgelist[12]?|nodelist(1b|[12])?")

# The layer, the row, the column, the value and the line.
Entry = tuple[int, int, int, str, int]


class _Vertices:
    """The rows or the columns: numbered from 1, or named in the data as they come."""

    def __init__(self, count: int, labels: list[str], is_embedded: bool) -> None:
        limits.check_count(count, limits.MAX_VERTICES, "vertices")
        if labels and len(labels) != count:
            raise NetworkError(
                f"The DL file announces {count:,} vertices but has {len(labels):,} labels. "
                "Put quotation marks around a label that holds a space, or correct the count."
            )
        self.count, self.labels, self.is_embedded = count, list(labels), is_embedded
        self.positions = {label: position for position, label in enumerate(labels)}

    def position(self, word: str, line: int) -> int:
        """Where the vertex with this number or label is."""
        if not self.is_embedded and word.isdecimal() and len(word) < 19:
            if 1 <= int(word) <= self.count:
                return int(word) - 1
        elif word in self.positions:
            return self.positions[word]
        elif len(self.labels) < self.count and (self.is_embedded or not word.isdecimal()):
            self.positions[word] = len(self.labels)
            self.labels.append(word)
            return self.positions[word]
        raise NetworkError(
            f"Line {line} mentions {quoted(word)}, which is not among the {self.count:,} vertices "
            "that the DL file announces. Correct the line or the count."
        )

    def ids(self, fallback: list[str]) -> list[str]:
        """The labels, and the fallback for vertices that never got one."""
        return self.labels + fallback[len(self.labels) :]


@dataclass
class _Header:
    format: str
    rows: _Vertices
    columns: _Vertices
    layers: list[str]
    has_diagonal: bool
    # Whether each matrix has names beside it, and above it.
    embedded: tuple[bool, bool]


def read_dl(text: str, job: Job) -> Draft:
    """The network in a DL file. Several matrices are layers."""
    if not (data := _DATA.search(text)):
        raise NetworkError(
            'The DL file has no line "data:", so it may be cut off. Export it again.'
        )
    limits.check_count(text.count("\n") - 1000, limits.MAX_EDGES, "lines")
    header = _read_header(text[: data.start()])
    lines = [
        (line, words)
        for line, content in enumerate(
            text[data.end() :].split("\n"), text.count("\n", 0, data.end()) + 1
        )
        if (words := _words(content))
    ]
    entries = []
    for entry in (_list_entries if "list" in header.format else _matrix_entries)(header, lines):
        if entry[3].strip("0.") and not is_missing(entry[3]):
            entries.append(entry)
            limits.check_count(len(entries), limits.MAX_EDGES, "edges")
    layers, rows, columns = (np.array([e[k] for e in entries], dtype=np.intp) for k in range(3))
    texts = pa.array([entry[3] for entry in entries], pa.string())
    weights = parse_weights(texts, lambda k: f"Line {entries[k][4]}", job, "and write 0 for none")

    n_rows, width = header.rows.count, header.columns.count
    if header.rows is not header.columns:
        ids = (
            header.rows.ids(numbered("row", n_rows)),
            header.columns.ids(numbered("column", width)),
        )
        draft = Draft.from_incidence(ids, rows, columns, weights)
    else:
        names = header.rows.ids([str(number) for number in range(1, n_rows + 1)])
        draft = Draft(names, rows, columns, weights, False, "Only half of the matrix is listed.")
    if len(header.layers) > 1:
        draft.layers = Layers(header.layers, layers, pooled=False)
    if draft.sides is None and "half" not in header.format:
        _find_direction(draft, layers, weights)
    return draft


def _words(text: str) -> list[str]:
    return [clean(bare or inner) for inner, bare in _WORD.findall(text)]


def _read_header(text: str) -> _Header:
    marks = list(_LABELS.finditer(text))
    labels: dict[str, list[str]] = {}
    embedded: set[str] = set()
    for mark, stop in zip(marks, [*(m.start() for m in marks[1:]), len(text)], strict=False):
        kind = (mark[1] or "").lower()[:3].replace("lev", "mat")
        if mark[2]:
            embedded |= {kind} if kind else {"row", "col"}
        if content := re.sub(
            r"(?im)^\s*(n[rcm]?|format|diagonal)\s*=.*|^\s*(format|diagonal) .*",
            "",
            text[mark.end() : stop],
        ).strip():
            labels[kind] = [] if mark[2] else content.split("\n")
    settings = {
        (m[1] or m[3]).lower(): (m[2] or m[4]).lower()
        for m in reversed(list(_SETTING.finditer(text)))
    }
    format = re.sub(
        r"^\w\w(?=\d|$)", lambda m: _ABBREVIATIONS.get(m[0], m[0]), settings.get("format", "fm")
    )
    if not _FORMAT.fullmatch(format):
        raise NetworkError(
            f"The DL format {quoted(format)} cannot be read. Export a full matrix or an edge list."
        )
    n_rows, width = (int(settings.get(key, settings.get("n", 0))) for key in ("nr", "nc"))
    if not n_rows or not width:
        raise NetworkError('The DL file does not give its size. Start it like "dl n=5".')

    def named(kind: str, count: int) -> list[str]:
        lines = [clean(line).strip('"') for line in labels.get(kind, []) if line.strip()]
        words = _words(" ".join(labels.get(kind, [])))
        return lines if len(lines) == count != len(words) else words

    row_labels, column_labels = named("row", n_rows) or named("", n_rows), named("col", width)
    is_two_mode = format.endswith("2") or n_rows != width
    if "n" not in settings and not format.endswith(("1", "half")):
        is_two_mode |= not row_labels or row_labels != column_labels
    elif row_labels and column_labels:
        is_two_mode |= row_labels != column_labels
    rows = _Vertices(
        n_rows, row_labels if is_two_mode else row_labels or column_labels, "row" in embedded
    )
    columns = _Vertices(width, column_labels, "col" in embedded) if is_two_mode else rows
    limits.check_count(n_layers := int(settings.get("nm", 1)), limits.MAX_LAYERS, "layers")
    layers = named("mat", n_layers)
    if len(set(layers)) != n_layers:
        layers = numbered("matrix", n_layers)
    has_diagonal = settings.get("diagonal") != "absent"
    return _Header(
        format, rows, columns, layers, has_diagonal, ("row" in embedded, "col" in embedded)
    )


def _list_entries(header: _Header, lines: list[tuple[int, list[str]]]) -> Iterator[Entry]:
    layer = n_rows = 0
    for line, words in lines:
        if words[0] in ("!", "|"):
            layer, n_rows = layer + 1, 0
            continue
        n_rows += 1
        is_edge = header.format.startswith("edgelist")
        if layer >= len(header.layers) or (is_edge and len(words) > 3):
            raise NetworkError(
                f"Line {line} has more than the DL file announces. Correct nm= or the line; "
                "a label that holds a space needs quotation marks."
            )
        # In this one form a line starts with a count, and its place gives the vertex.
        first = str(n_rows) if header.format == "nodelist1b" else words[0]
        row = header.rows.position(first, line)
        for word in words[1:2] if is_edge else words[1:]:
            value = words[2] if is_edge and words[2:] else "1"
            yield layer, row, header.columns.position(word, line), value, line


def _matrix_entries(header: _Header, lines: list[tuple[int, list[str]]]) -> Iterator[Entry]:
    """Rows may wrap, so the values are read as one stream."""
    n_rows, width = header.rows.count, header.columns.count
    limits.check_count(n_rows * width * len(header.layers), limits.MAX_CELLS, "cells")
    stream = ((word, line) for line, words in lines for word in words if word not in ("!", "|"))

    def following() -> tuple[str, int]:
        if (item := next(stream, None)) is None:
            raise NetworkError(
                "The DL file has fewer values than it announces, so it may be cut off. "
                "Export or download it again."
            )
        return item

    has_side, has_top = header.embedded
    for layer in range(len(header.layers)):
        order = [header.columns.position(*following()) if has_top else j for j in range(width)]
        for i in range(n_rows):
            row = header.rows.position(*following()) if has_side else i
            span = {"upperhalf": range(i, width), "lowerhalf": range(min(i + 1, width))}
            for j in span.get(header.format, range(width)):
                if header.has_diagonal or i != j:
                    yield layer, row, order[j], *following()
    if extra := next(stream, None):
        raise NetworkError(
            f"Line {extra[1]} has more values than the DL file announces. Correct n= or nm=."
        )


def _find_direction(draft: Draft, layers: np.ndarray, weights: np.ndarray) -> None:
    """Each layer is directed unless it is symmetric, and then one half of it is enough."""
    is_directed = np.zeros(len(layers), dtype=bool)
    for layer in np.unique(layers):
        own = layers == layer
        entries = draft.sources[own], draft.targets[own], weights[own]
        is_directed[own] = Draft.from_entries(draft.ids, *entries).directed
    draft.directed = is_directed
    draft.direction_reason = "In a DL file, ties have a direction unless all are listed both ways."
    if is_directed.any():
        draft.keep_edges(is_directed | (draft.sources <= draft.targets))
    else:
        draft.is_symmetric_matrix = True
