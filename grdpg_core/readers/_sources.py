"""Which reader a file needs, and which of its sheets or archived files hold the network."""

import re
import sys
from collections.abc import Callable
from pathlib import PurePosixPath
from typing import Any

from ..errors import NetworkError
from ..phrases import listed, quoted
from . import _headings as headings
from ._decoding import decode
from ._draft import Draft
from ._job import EDGE_LIST, MATRIX, Job, Options
from ._unpacking import is_workbook, load_bytes, unpack
from .graph_files.gml import read_gml
from .graph_files.matrix_market import read_matrix_market
from .graph_files.networkx_graph import read_graph
from .graph_files.pajek import read_pajek
from .graph_files.xml import read_xml
from .tables.delimited import split_text
from .tables.edge_list import read_edge_list
from .tables.frames import frame_table
from .tables.layout import is_matrix, trim
from .tables.matrix import read_matrix
from .tables.table import Table
from .tables.workbook import read_sheets

Part = bytes | Table

# Possessive, so that a long run of comments is passed once.
_XML_START = r"\A(?:\s|<\?[^>]*+>|<!--.*?-->)*+(?:<!DOCTYPE\s+|<(?:\w+:)?)"
_SIGNATURES: dict[str, tuple[str, Callable[[str, Job], Draft]]] = {
    "graphml": (_XML_START + r"graphml\b", read_xml),
    "gexf": (_XML_START + r"gexf\b", read_xml),
    "matrix market": (r"\A\s*%+MatrixMarket", read_matrix_market),
    "pajek": (r"^[ \t]*\*vertices[ \t]+\d", read_pajek),
    "gml": (r'^[ \t]*+(?:\w+ +(?:"[^"\n]*"|[\d.]+) +)*+graph\s*\[', read_gml),
}
_OTHER_TEXTS = {
    r"\A\s*(\{\s*[\"}]|\[\s*(\{|\[\s*[\"\d]))": "JSON",
    r"\A\s*(<!DOCTYPE html|<html\b)": "a web page (perhaps shown in place of the download)",
    r"\A\s*<\?xml": "XML, but neither GraphML nor GEXF, or else cut off",
    r"\A\s*(strict\s+)?(di)?graph\b[^\n,;]*\{": "a Graphviz drawing",
    r"\Adl\s+n\s*=": "a UCINET file",
    r"\Anodedef>": "a GDF file",
    r"\A\{\\rtf": "a formatted document (RTF)",
    r"\Aversion https://git-lfs": "a Git LFS pointer to the data, not the data",
}
_HEAD = 2**16
_VERTEX_PART = re.compile(r"node|vertex|vertices|label|attribute|people", re.IGNORECASE)
_EDGE_PART = re.compile(r"edge|link|ties|adjacen|matrix|weight|^out\.", re.IGNORECASE)
_PROSE_PART = re.compile(r"read.?me|licen[cs]e|^notes?\b|^about|^meta\.|\.(md|pdf)$", re.IGNORECASE)


def read_source(source: Any, name: str, job: Job) -> tuple[Draft, Table | None]:
    """The network, and the table of vertices that came in the same workbook or archive."""
    if _is_instance(source, "networkx", "Graph"):
        return read_graph(source, job), None
    parts = _parts(source, name, job.options.skip_lines)
    chosen = _choose_part(parts, job)
    draft = _read_part(parts[chosen], job)
    others = [other for other in parts if other != chosen]
    companions = [other for other in others if _role(other) == "vertices"]
    if len(companions) != 1 or job.found["format"] not in (EDGE_LIST, MATRIX):
        return draft, None
    try:
        table = _as_table(parts[companions[0]], Job(Options(encoding=job.options.encoding)))
    except NetworkError as error:
        job.doubts.append(f"Did not use {quoted(companions[0])}. {error}")
        return draft, None
    return draft, table


def read_vertex_table(source: Any, job: Job) -> Table:
    parts = _parts(source, "", 0)
    chosen = min(parts, key=lambda name: ("vertices", "", "edges", "prose").index(_role(name)))
    own = Job()
    table = _as_table(parts[chosen], own)
    job.doubts += [f"Table of vertices: {doubt}" for doubt in own.doubts]
    return table


def _is_instance(source: Any, module: str, name: str) -> bool:
    """No import is needed: whoever made the object has imported its library."""
    return module in sys.modules and isinstance(source, getattr(sys.modules[module], name))


def _parts(source: Any, name: str, skip_lines: int) -> dict[str, Part]:
    if _is_instance(source, "pandas", "DataFrame"):
        return {name: frame_table(source)}
    files = unpack(name, load_bytes(source))
    parts: dict[str, Part] = {}
    for path, data in files.items():
        if is_workbook(data):
            prefix = f"{path}/" if len(files) > 1 else ""
            parts |= {prefix + title: t for title, t in read_sheets(data, skip_lines).items()}
        else:
            parts[path] = data
    return parts


def _role(path: str) -> str:
    """What the name of a sheet or file says that it holds."""
    name = PurePosixPath(path).name
    roles = {"prose": _PROSE_PART, "edges": _EDGE_PART, "vertices": _VERTEX_PART}
    return next((role for role, words in roles.items() if words.search(name)), "")


def _choose_part(parts: dict[str, Part], job: Job) -> str:
    choice = job.options.part
    if len(parts) > 1:
        job.found["parts"] = tuple(parts)
    if choice is not None and choice not in parts:
        raise NetworkError(
            f"There is no sheet or file {quoted(choice)}. Choose from {listed(parts, 10)}."
        )
    if len(parts) == 1:
        return next(iter(parts))
    if choice is None:
        scores = {name: _promise(name, part) for name, part in parts.items()}
        choice = max(scores, key=scores.__getitem__)
        if rivals := [name for name in parts if name != choice and scores[name] == scores[choice]]:
            job.doubts.append(
                f"{listed(rivals)} may hold a network too. Choose the sheet or file you mean."
            )
    job.found["part"] = choice
    job.notes.append(f"Took the edges from {quoted(choice)}, out of {listed(parts)}.")
    return choice


def _promise(name: str, part: Part) -> tuple[bool, ...]:
    """How much a part looks like a network, judged by its name and its start."""
    role = _role(name)
    try:
        if isinstance(part, bytes):
            if _recognised_format(text := decode(part[:_HEAD], Job())):
                return True, True, True, True
            part = split_text(text.rpartition("\n")[0] or text, Job())
        table = trim(part, Job())
    except NetworkError:
        return role != "prose", False, role == "edges", False
    is_clear = bool(headings.named_ends(table.row(0))) or (role != "vertices" and is_matrix(table))
    return role != "prose", is_clear, role == "edges", role != "vertices" and table.width > 1


def _recognised_format(text: str) -> str | None:
    head, flags = text[:_HEAD], re.IGNORECASE | re.MULTILINE | re.DOTALL
    for pattern, kind in _OTHER_TEXTS.items():
        if re.match(pattern, head, flags) and not re.search("<(\\w+:)?(graphml|gexf)", head):
            raise NetworkError(
                f"This is {kind}, which cannot be read. Save the network as CSV or GraphML."
            )
    return next((k for k, (p, _) in _SIGNATURES.items() if re.search(p, head, flags)), None)


def _as_table(part: Part, job: Job) -> Table:
    return trim(part if isinstance(part, Table) else split_text(decode(part, job), job), job)


def _read_part(part: Part, job: Job) -> Draft:
    format = job.options.format
    if isinstance(part, bytes):
        text = decode(part, job)
        format = format or _recognised_format(text)
        if format in _SIGNATURES:
            job.found["format"] = format
            return _SIGNATURES[format][1](text, job)
        part = split_text(text, job)
    elif format in _SIGNATURES:
        raise NetworkError(f"A sheet cannot be read as {format}. Choose a list of edges or matrix.")
    table = trim(part, job)
    options = job.options
    if format is None and options.source_column is None and options.target_column is None:
        format = MATRIX if is_matrix(table) else EDGE_LIST
        if len(table) == table.width in (3, 4) and all(map(str.isdigit, table.row(0))):
            job.doubts.append(
                "So small a square of numbers could be a matrix or a list of weighted edges. "
                "If the guess is wrong, choose the format."
            )
    return read_matrix(table, job) if format == MATRIX else read_edge_list(table, job)
