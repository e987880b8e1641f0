"""A matrix, with names above it, beside it, both or neither."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ...errors import NetworkError
from ...network import SIDE_NAMES
from ...phrases import counted, listed, quoted
from .. import _headings as headings
from .. import _limits as limits
from .._draft import Draft, numbered
from .._job import EDGE_LIST, MATRIX, Job
from .._numbers import is_number, parse_weights
from .._sides import two_mode_answer
from .._times import is_moment
from ..questions import Answer
from .columns import Columns
from .incidence import emptiness, holds_values, split_columns
from .layout import TICKS, counts_up, name_key, names_column
from .rows import NO_TIES
from .square import Entries, square_draft
from .table import Table, distinct_headings

# What people put on the diagonal, where nothing belongs.
_MARKS = {"-", "–", "—", "x", "na", "n/a", "nan", "."}
_AS_LIST = Answer("A list of edges", {"format": EDGE_LIST}, "Each row is one tie.")


@dataclass(frozen=True)
class _Block:
    """The values of a matrix, and what stands around them."""

    body: Table
    top: list[str] | None
    side: list[str] | None
    attributes: dict[str, list[str]]
    corner: str


def read_matrix(table: Table, job: Job) -> Draft:
    """An adjacency matrix, or a two-mode table if its rows and columns name different things."""
    job.found.update(format=MATRIX, preview=table.preview())
    table = _without_totals(_without_footnotes(table, job), job)
    block = _find_block(table, job)
    job.found["header"] = block.top is not None
    if not block.body.codes.size:
        raise NetworkError(NO_TIES)
    two_mode = job.options.two_mode
    if two_mode or (two_mode is None and _has_two_modes(block, job)):
        return _two_mode_draft(block, job)
    return _one_mode_draft(block, job)


def _find_block(table: Table, job: Job) -> _Block:
    table, attributes = _split_off_attributes(table)
    has_top, has_side = _find_names(table, job)
    top = table.row(0)
    if has_top and names_column(table) is None and len(table) > 2:
        columns = Columns(top, table.rows(slice(1, None)))
        name, traits, values = split_columns(columns)
        # A matrix with numbers for names has as many columns of values as it has rows.
        is_square = table.width - has_side == len(table) - 1
        if name is not None and (traits or not is_square):
            attributes = {
                columns.titles[j]: columns.body.column(j) for j in traits if not columns.is_time(j)
            }
            side, body = columns.body.column(name), columns.body.columns(values)
            return _Block(body, [top[j] for j in values], side, attributes, top[name])
    return _Block(
        table.rows(slice(has_top, None)).columns(slice(has_side, None)),
        top[has_side:] if has_top else None,
        table.column(0)[has_top:] if has_side else None,
        attributes,
        top[0] if has_top and has_side else "",
    )


def _has_two_modes(block: _Block, job: Job) -> bool:
    """Whether rows and columns are different vertices. Refuses what may be a damaged matrix."""
    n_rows, width = block.body.codes.shape
    top, side = ([name_key(name) for name in names or []] for names in (block.top, block.side))
    is_numbered = [not names or all(map(str.isdigit, names)) for names in (top, side)]
    n_shared = 0 if all(is_numbered) else len(set(top) & set(side))
    n = min(n_rows, width)
    corner = block.body.codes[:n, :n]
    diagonal = {text.casefold() for text in block.body.texts(corner.diagonal())}
    is_hollow = all(text in _MARKS - {"x"} or not text.strip("0.,e+") for text in diagonal)
    is_mirrored = n > 2 and len(diagonal) == 1 and np.array_equal(corner, corner.T)
    if n_rows == width and (set(top) == set(side) or any(is_numbered)):
        is_plain = set(top) == set(side) or all(is_numbered) or not (top and side)
        if is_plain or is_hollow or is_mirrored:
            return False
        # Programs count the side that has no names from 0 or 1, and leave the corner blank.
        is_likely = bool(block.corner) or not (counts_up(top) or counts_up(side))
        answers = [two_mode_answer(), _same_vertices()]
        job.ask(
            "The rows and the columns are named differently, but are equally many. They were read "
            f"as {'two kinds' if is_likely else 'one kind'} of vertex. Is that right?",
            *(answers if is_likely else answers[::-1]),
        )
        return is_likely
    is_unnamed = all(is_numbered) or not (top and side)
    is_cut_off = is_unnamed and abs(n_rows - width) <= max(2, n / 2) and is_hollow and n > 1
    if n_shared > 0.2 * n or is_cut_off or (is_mirrored and (n_rows == width or n > 4)):
        raise _mismatch(block, bool(n_shared), job)
    columns = Columns([""] * width, block.body)
    is_full = emptiness(columns, list(range(width))) == 0 and bool(block.corner)
    if all(is_numbered) or not top or is_full or block.attributes:
        job.ask(
            f"The table has {counted(n_rows, 'row')} and {counted(width, 'column')} of values. It "
            "was read as two-mode: the rows are one kind of vertex, and the columns another. "
            "Is that right?",
            two_mode_answer(),
            _AS_LIST,
        )
    return True


def _same_vertices() -> Answer:
    return Answer(
        "One kind of vertex", {"two_mode": False}, "Rows and columns list the same vertices."
    )


def _mismatch(block: _Block, shares_names: bool, job: Job) -> NetworkError:
    n_rows, width = block.body.codes.shape
    if n_rows != width:
        text = (
            f"The matrix has {counted(n_rows, 'row')} and {counted(width, 'column')}, so it is "
            "not square. It may be cut off, or lack the rows of those who did not answer."
        )
    else:
        rows = set(block.side or [])
        text = (
            "The rows and the columns of the matrix name different vertices: there is no row for "
            f"{listed(name for name in block.top or [] if name not in rows)}."
        )
    return job.undecided(
        text,
        "Give it one row and one column for each vertex, or say whether rows and columns are two "
        "kinds of vertices (two_mode=True or False).",
        *([_same_vertices()] if shares_names or n_rows == width else []),
        two_mode_answer(),
    )


def _entries(body: Table, names: list[str], is_own: NDArray[np.bool_] | None, job: Job) -> Entries:
    """The cells that are not 0. `is_own` marks those that join a vertex to itself."""
    codes = body.codes
    # A sparse matrix is mostly one or two texts, so leave those out before any other work.
    is_zero = np.isin(np.arange(len(body.values)), [0, body.values.index("0").as_py()])
    rows, columns = np.nonzero(~is_zero[codes])
    if is_own is not None:
        own = np.flatnonzero(is_own[rows, columns])
        marked = own[[t.casefold() in _MARKS for t in body.texts(codes[rows[own], columns[own]])]]
        rows, columns = np.delete(rows, marked), np.delete(columns, marked)
    entries, texts = body.distinct(codes[rows, columns])
    is_missing = body.are_missing(np.unique(codes[rows, columns]))
    missing = set(body.texts(np.unique(codes[rows, columns])[is_missing]))
    spelt = texts.to_pylist() if missing or len(texts) < 10 else []
    if "+" in spelt:
        missing.discard("-")
    if spelt:
        are_ticks = not any(is_number(text) and text.strip("0.") for text in spelt)
        marks = TICKS if are_ticks else {}
        texts = pa.array(["0" if t in missing else marks.get(t.casefold(), t) for t in spelt])

    def place_of(entry: int) -> str:
        first = np.argmax(entries == entry)
        return f"{body.place(int(rows[first]))}, column {quoted(names[columns[first]])},"

    weights = parse_weights(texts, place_of, job, "and write 0 for no edge")[entries]
    # A dash is how people write 0 by hand, while NA says that nobody knows.
    is_unknown = np.isin(
        entries, [i for i, t in enumerate(spelt) if t in missing and t not in "-–—."]
    )
    is_edge = weights != 0
    limits.check_count(
        int(is_edge.sum()) // (1 if is_own is None else 2), limits.MAX_EDGES, "edges"
    )
    return Entries(
        rows[is_edge], columns[is_edge], weights[is_edge], rows[is_unknown], columns[is_unknown]
    )


def _two_mode_draft(block: _Block, job: Job) -> Draft:
    n_rows, width = block.body.codes.shape
    side = _checked_names(block.side or numbered("row", n_rows), "row")
    top = _checked_names(block.top or numbered("column", width), "column")
    entries = _entries(block.body, top, None, job)
    draft = Draft.from_incidence((side, top), entries.rows, entries.columns, entries.weights)
    draft.attributes = {name: values + [""] * width for name, values in block.attributes.items()}
    # A corner may name both sides: "person / event".
    kinds = [headings.kind_of_vertex(k.strip()) for k in block.corner.replace("\\", "/").split("/")]
    if len(kinds) == 2 == len(set(kinds)) and all(kinds):
        draft.side_names = kinds[0], kinds[1]
    elif (
        block.corner
        and not headings.is_row_number(kinds[0])
        and headings.key(kinds[0]) not in ("name", "columns")
    ):
        draft.side_names = kinds[0], SIDE_NAMES[1]
    entries.settle_unknown(draft, width, job)
    return draft


def _one_mode_draft(block: _Block, job: Job) -> Draft:
    body, top, side = block.body, block.top, block.side
    n_rows, width = body.codes.shape
    if top and side and n_rows == width and set(map(name_key, top)) != set(map(name_key, side)):
        # Programs number the side that has no names, and people abbreviate the one above.
        if counts_up(side) and not counts_up([name_key(name) for name in top]):
            side = None
        elif counts_up([name_key(name) for name in top]) or not set(top) & set(side):
            top = None
    if n_rows != width and not (top and side):
        raise _mismatch(block, False, job)
    ids = list(_checked_names(side or top or [str(i) for i in range(n_rows)], "row"))
    order = np.arange(width)
    if top and side and top != side:
        order = _column_vertices(_checked_names(top, "column"), ids, job)
    limits.check_count(len(ids) ** 2, limits.MAX_CELLS, "cells once the matrix is square")
    is_own = np.arange(n_rows)[:, None] == order
    is_filled = np.zeros((len(ids), len(ids)), dtype=bool)
    is_filled[:n_rows, order] = body.codes != 0
    _check_row_lengths(body, is_own)
    entries = _entries(body, [ids[i] for i in order], is_own, job).with_columns(order)
    draft = square_draft(ids, entries, is_filled, job)
    extra = [""] * (len(ids) - n_rows)
    draft.attributes = {name: values + extra for name, values in block.attributes.items()}
    entries.settle_unknown(draft, width - 1, job)
    return draft


def _without_footnotes(table: Table, job: Job) -> Table:
    while (
        len(table) > 3
        and not table.codes[-1, 1:].any()
        and table.codes[-1, 0] not in table.codes[0]
    ):
        text = table.row(-1)[0]
        if len(text.split()) < 4 and ":" not in text:
            break
        job.notes.append(f"Skipped a line below the table: {quoted(text)}.")
        table = table.rows(slice(-1))
    return table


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
    labels = {titles[j]: column for j, column in words.items() if not is_moment(column[0])}
    rest = [j for j in range(table.width) if j != names and j not in words]
    return table.columns([names, *rest]), labels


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
    # "X" and "Y" are ticks, unless they are all that there is and differ.
    is_named = _are_distinct(texts) and not any(
        is_number(t) or t.casefold() in _MARKS - {"x"} for t in texts
    )
    return is_named or not holds_values(texts)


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


def _column_vertices(top: list[str], ids: list[str], job: Job) -> NDArray[np.intp]:
    """For each column, the row of the same vertex. One that has no row is added to `ids`."""
    rows = {name: position for position, name in enumerate(ids)}
    keyed = {name_key(name): position for position, name in enumerate(ids)}
    if len(keyed) < len(ids) or len(set(map(name_key, top))) < len(top):
        keyed = {}
    order, n_rows = [], len(ids)
    for name in top:
        order.append(rows.get(name, keyed.get(name_key(name), len(ids))))
        if order[-1] == len(ids):
            ids.append(name)
    if len(ids) > n_rows:
        job.notes.append(f"The matrix has no row for {listed(ids[n_rows:])}, who name nobody.")
    elif order != sorted(order):
        job.notes.append("Put the columns of the matrix in the order of its rows.")
    return np.array(order)


def _check_row_lengths(body: Table, is_own: NDArray[np.bool_]) -> None:
    """In a matrix that writes its zeros, a row that stops early has lost something."""
    is_blank = (body.codes == 0) & ~is_own
    short = np.flatnonzero(is_blank.any(axis=1))
    if len(short) == 1 and len(body) > 2 and not body.codes[short[0], -1]:
        raise NetworkError(
            f"{body.place(int(short[0]))} is shorter than the other rows, so the matrix is not "
            "square. Complete the row, with 0 for no edge or NA for no answer."
        )
