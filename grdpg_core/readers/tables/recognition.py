"""What a table is: a list of edges, a survey, or a matrix of one kind of vertex or of two."""

from ...errors import NetworkError
from ...phrases import quoted
from .. import _headings as headings
from .._draft import Draft
from .._job import ADJACENCY_LIST, EDGE_LIST, GRID, MATRIX, SIF, Job
from .._numbers import is_number
from .._vocabulary import ACTORS, ONE_WAY
from ..questions import Answer
from .columns import Columns
from .edge_list import read_list
from .ends import Ends, find_ends
from .forms import find_grid, read_grid, with_plain_headings
from .header import ask_header, split_header
from .incidence import SPARSE, emptiness, holds_values, is_incidence
from .layout import is_matrix, names_column, trim
from .matrix import read_matrix
from .neighbours import chosen_lists, find_lists
from .no_ties import why_no_ties
from .rows import NO_EDGES
from .stacks import find_stack, read_stack
from .table import Table

_AS_MATRIX = Answer("A matrix", {"format": MATRIX}, "Each cell is the tie of its row and column.")
_AS_LIST = Answer("A list of edges", {"format": EDGE_LIST}, "Each row is two ends and a weight.")


def read_table(table: Table, job: Job, *, is_sif: bool = False) -> Draft:
    """Read a table in the format that was chosen, or else that its content suggests."""
    options = job.options
    is_open = options.source_column is options.target_column is options.target_columns is None
    if is_open and options.format in (None, MATRIX) and (matrices := find_stack(table, job)):
        return read_stack(matrices, job)
    table = with_plain_headings(trim(table, job, keeps_lone_names=is_sif), job)
    job.found.update(format=options.format or EDGE_LIST, preview=table.preview())
    if table.width < 2:
        raise NetworkError(
            f"{table.place(0)} has only one value, {quoted(table.row(0)[0])}, and so have the "
            "others. An edge needs two names: put them in two columns, or choose the separator."
        )
    columns, is_header_sure = split_header(table, job)
    format, ends = options.format, None
    if format is None and options.target_columns is not None:
        format = ADJACENCY_LIST
    elif format is None and is_open:
        if reason := why_no_ties(columns):
            job.found.update(columns=tuple(columns.titles), preview=columns.body.preview())
            raise NetworkError(reason)
        if is_sif and table.width > 2 and not (columns.has_headings and table.codes.all()):
            format = SIF
        else:
            format, ends = _guess_format(table, columns, job)
    if format == MATRIX:
        return read_matrix(table, job)
    if format == SIF and options.header is None:
        columns = Columns([""] * table.width, table)
    elif not is_header_sure:
        ask_header(table, columns.has_headings, job)
    job.found.update(
        columns=tuple(columns.titles), header=columns.has_headings, preview=columns.body.preview()
    )
    if not len(columns.body):
        raise NetworkError(NO_EDGES)
    if format == GRID:
        return read_grid(columns, job)
    if ends is None:
        is_lists = format in (ADJACENCY_LIST, SIF)
        ends = chosen_lists(columns, str(format), job) if is_lists else find_ends(columns, job)
    return read_list(table, columns, ends, job)


def _guess_format(table: Table, columns: Columns, job: Job) -> tuple[str, Ends | None]:
    if table.width < 3 or not len(columns.body):
        return EDGE_LIST, None
    if find_grid(columns):
        return GRID, None
    if ends := find_lists(columns, job):
        return ends.format, ends
    is_table = is_incidence(columns) or (is_matrix(table) and not _is_headed_list(table, columns))
    if len(table) == table.width in (3, 4) and all(map(str.isdigit, table.row(0))):
        job.ask(
            "So small a square of numbers could be a matrix or a list of weighted edges. "
            "Which is it?",
            *((_AS_MATRIX, _AS_LIST) if is_table else (_AS_LIST, _AS_MATRIX)),
        )
    return MATRIX if is_table else EDGE_LIST, None


def _is_headed_list(table: Table, columns: Columns) -> bool:
    """A list of numbered vertices is a block of numbers too, but is headed otherwise."""
    cells = columns.headings
    if names_column(table) is not None:
        return False
    if not columns.has_headings:
        return not all(holds_values(columns.top(j)) for j in columns.positions[1:6])
    if not cells[0] or all(map(is_number, cells[1:])):
        return False
    if not holds_values(columns.top(1)) and (columns.overlap(0, 1) or not columns.is_key(0)):
        return True
    if table.width < 5 and not all(holds_values(columns.top(j)) for j in columns.positions[1:]):
        return True
    ends = {headings.stem(cell) for cell in cells[:6] if headings.has_word(cell, ACTORS | ONE_WAY)}
    if len(ends - {headings.stem(cells[0])}) > 1 or (headings.is_time(cells[0]) and len(cells) < 6):
        return True
    is_sparse = table.width > 4 and emptiness(columns, list(columns.positions[1:])) > SPARSE
    return abs(len(table) - table.width) > 2 and not is_sparse
