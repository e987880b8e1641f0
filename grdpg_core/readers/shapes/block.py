"""Where the values of a matrix are, with names above them, beside them, both or neither."""

from dataclasses import dataclass

import numpy as np

from ...phrases import quoted
from ..job import Job
from ..tables.columns import Columns
from ..tables.layout import names_column
from ..tables.table import Table, distinct_headings
from ..text.numbers import is_number
from ..text.times import is_moment
from .incidence import holds_values, split_columns

# What people put on the diagonal, where nothing belongs.
DIAGONAL_MARKS = {"-", "–", "—", "x", "na", "n/a", "nan", "."}
# A lone cell of fewer words is the name of a vertex without ties.
_SHORTEST_FOOTNOTE = 4


@dataclass(frozen=True)
class Block:
    """The values of a matrix, and what stands around them."""

    body: Table
    top: list[str] | None
    side: list[str] | None
    attributes: dict[str, list[str]]
    corner: str


def find_block(table: Table, job: Job) -> Block:
    """The values, without totals, footnotes, names and columns of words."""
    table = _without_named_totals(_without_footnotes(table, job), job)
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
            return Block(body, [top[j] for j in values], side, attributes, top[name])
    return Block(
        table.rows(slice(has_top, None)).columns(slice(has_side, None)),
        top[has_side:] if has_top else None,
        table.column(0)[has_top:] if has_side else None,
        attributes,
        top[0] if has_top and has_side else "",
    )


def _without_footnotes(table: Table, job: Job) -> Table:
    while (
        len(table) > 3
        and not table.codes[-1, 1:].any()
        and table.codes[-1, 0] not in table.codes[0]
    ):
        text = table.row(-1)[0]
        if len(text.split()) < _SHORTEST_FOOTNOTE and ":" not in text:
            break
        job.notes.append(f"Skipped a line below the table: {quoted(text)}.")
        job.words_below += f" {text}"
        table = table.rows(slice(-1))
    return table


def _without_named_totals(table: Table, job: Job) -> Table:
    """These need no arithmetic, which a table of rounded or hidden cells would fail."""
    if job.options.totals is False:
        return table
    words = ("total", "totals", "sum", "grand total", "all")
    in_row, in_column = (table.row(i)[-1 - i].casefold() in words for i in (-1, 0))
    # A vertex may be named "All" too, but then its row and column meet in no sum.
    if in_row and in_column and table.row(-1)[-1] in ("", "0"):
        return table
    if in_row or in_column:
        job.found["totals"] = True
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
        is_number(t) or t.casefold() in DIAGONAL_MARKS - {"x"} for t in texts
    )
    return is_named or not holds_values(texts)


def _are_distinct(texts: list[str]) -> bool:
    return len(set(texts)) == len(texts) and all(texts)
