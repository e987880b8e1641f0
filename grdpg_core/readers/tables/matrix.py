"""An adjacency matrix, with names above it, beside it, both or neither."""

from collections import Counter

import numpy as np
import pyarrow as pa

from ...errors import NetworkError
from ...phrases import counted, listed, quoted
from .. import _limits as limits
from .._draft import Draft
from .._job import MATRIX, Job
from .._numbers import is_number, mostly_numbers, parse_weights
from .layout import counts_up, name_key, names_column
from .table import Table, distinct_headings

# What people put on the diagonal, where nothing belongs.
_MARKS = {"-", "–", "—", "x", "na", "n/a", "nan", "."}


def read_matrix(table: Table, job: Job) -> Draft:
    job.found.update(format=MATRIX, preview=table.preview())
    table = _without_totals(table, job)
    table, attributes = _split_off_attributes(table)
    has_top, has_side = _find_names(table, job)
    job.found["header"] = has_top
    top = table.row(0)[has_side:] if has_top else None
    side = table.column(0)[has_top:] if has_side else None
    body = table.rows(slice(has_top, None)).columns(slice(has_side, None))
    if len(body) != body.width:
        raise NetworkError(
            f"The matrix has {counted(len(body), 'row')} and {counted(body.width, 'column')}, "
            "so it is not square. Give it one row and one column for each vertex, or, if each "
            "row is an edge, choose the format “list of edges”."
        )
    if top and side and set(map(name_key, top)) != set(map(name_key, side)):
        # Programs number the side that has no names.
        if counts_up([name_key(name) for name in top]):
            top = None
        elif counts_up(side):
            side = None
    ids = _checked_names(side or top or [str(i) for i in range(len(body))], "row")
    if top and side and top != side:
        body = body.columns(_column_order(_checked_names(top, "column"), side, job))
    codes = body.codes.copy()
    marked = [text.casefold() in _MARKS for text in body.texts(codes.diagonal())]
    codes[marked, marked] = 0
    _check_row_lengths(body)

    # A sparse matrix is mostly one or two texts, so leave those out before any other work.
    is_zero = np.isin(np.arange(len(body.values)), [0, body.values.index("0").as_py()])
    rows, columns = np.nonzero(~is_zero[codes])
    entries, texts = body.distinct(codes[rows, columns])
    if texts[:2].to_pylist() in (["x"], ["X"]):
        texts = pa.array(["1"])

    def place_of(entry: int) -> str:
        first = np.argmax(entries == entry)
        return f"{body.place(int(rows[first]))}, column {quoted(ids[columns[first]])},"

    weights = parse_weights(texts, place_of, job, "and write 0 for no edge")[entries]
    is_edge = weights > 0
    limits.check_count(int(is_edge.sum()) // 2, limits.MAX_EDGES, "edges")
    draft = Draft.from_entries(ids, rows[is_edge], columns[is_edge], weights[is_edge])
    draft.attributes = attributes
    if draft.directed:
        _read_one_triangle(draft, codes != 0, job)
    return draft


def _without_totals(table: Table, job: Job) -> Table:
    words = ("total", "totals", "sum", "grand total", "all")
    in_row, in_column = (table.row(i)[-1 - i].casefold() in words for i in (-1, 0))
    # A vertex may be named "All" too, but then its row and column meet in no sum.
    if in_row and in_column and table.row(-1)[-1] in ("", "0"):
        return table
    if in_row or in_column:
        job.notes.append("Skipped the totals at the edge of the matrix.")
    return table.rows(slice(len(table) - in_row)).columns(slice(table.width - in_column))


def _split_off_attributes(table: Table) -> tuple[Table, dict[str, list[str]]]:
    """With the names in the first column, and without columns of words such as a group."""
    if (names := names_column(table)) is None:
        return table, {}
    others = np.flatnonzero(~np.isin(table.codes[0], table.codes[1:, names])).tolist()
    titles = distinct_headings(table.row(0))
    words = {j: table.column(j)[1:] for j in others if j != names}
    words = {j: column for j, column in words.items() if _are_words(column)}
    rest = [j for j in range(table.width) if j != names and j not in words]
    return table.columns([names, *rest]), {titles[j]: column for j, column in words.items()}


def _find_names(table: Table, job: Job) -> tuple[bool, bool]:
    """Whether the first row, and the first column, hold names."""
    top, side = table.row(0), table.column(0)
    has_top = job.options.header if job.options.header is not None else table.has_header
    if has_top is None:
        is_row_of_data = _are_words(side) and len(table) + 1 == table.width
        has_corner = not is_number(top[0]) and not is_row_of_data and _are_distinct(top[1:])
        is_extra_row = len(table) == table.width + 1 and _are_distinct(top)
        has_top = _are_words(top[1:]) or has_corner or is_extra_row
    if not has_top:
        return False, _are_words(side)
    is_extra_column = len(table) == table.width and _are_distinct(side[1:])
    return True, _are_words(side[1:]) or not top[0] or is_extra_column


def _are_words(texts: list[str]) -> bool:
    return not mostly_numbers(texts) and not {text.casefold() for text in texts} <= {"", *_MARKS}


def _are_distinct(texts: list[str]) -> bool:
    return len(set(texts)) == len(texts) and all(texts)


def _checked_names(names: list[str], kind: str) -> list[str]:
    if "" in names:
        raise NetworkError(
            f"{kind.capitalize()} {names.index('') + 1} of the matrix has no name. Give it one."
        )
    if len(set(names)) < len(names):
        repeated = Counter(names).most_common(1)[0][0]
        raise NetworkError(
            f"Two {kind}s of the matrix are named {quoted(repeated)}. Give each its own name."
        )
    return names


def _column_order(top: list[str], side: list[str], job: Job) -> list[int]:
    """For each row, the column of the same vertex."""
    for spelling in (str, name_key):
        columns = {spelling(name): position for position, name in enumerate(top)}
        if len(columns) == len(top) and set(columns) == set(map(spelling, side)):
            order = [columns[spelling(name)] for name in side]
            if order != sorted(order):
                job.notes.append("Put the columns of the matrix in the order of its rows.")
            return order
    rows = set(side)
    raise NetworkError(
        "The rows and the columns of the matrix name different vertices: there is no row for "
        f"{listed(name for name in top if name not in rows)}. Use the same names for both."
    )


def _check_row_lengths(body: Table) -> None:
    """In a matrix that writes its zeros, a row that stops early has lost something."""
    is_blank = body.codes == 0
    np.fill_diagonal(is_blank, False)
    short = np.flatnonzero(is_blank.any(axis=1))
    if len(short) == 1 and len(body) > 2 and not body.codes[short[0], -1]:
        raise NetworkError(
            f"{body.place(int(short[0]))} is shorter than the other rows, so the matrix is not "
            "square. Complete the row, with 0 for no edge."
        )


def _read_one_triangle(draft: Draft, is_filled: np.ndarray, job: Job) -> None:
    """People fill in half of a symmetric matrix and leave the other half blank."""
    if not np.triu(is_filled, 1).any() or not np.tril(is_filled, -1).any():
        draft.directed = False
        draft.direction_reason = "Only one half of the matrix is filled in."
    elif job.options.directed is None and (
        (draft.sources <= draft.targets).all() or (draft.sources >= draft.targets).all()
    ):
        job.doubts.append(
            "All edges lie on one side of the matrix's diagonal, so they were read as directed. "
            "If they have no direction, choose “undirected”."
        )
