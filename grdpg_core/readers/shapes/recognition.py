"""What a table is: ties, a survey, events, measurements, or a matrix of one or two modes."""

import re
from dataclasses import replace

from ...errors import NetworkError
from ...phrases import quoted
from ..draft import Draft
from ..job import (
    ADJACENCY_LIST,
    ANSWERS,
    AUTO,
    CASE,
    EDGE_LIST,
    EVENT,
    GRID,
    MATRIX,
    SIF,
    TIE,
    Job,
)
from ..questions import Answer
from ..tables.columns import Columns
from ..tables.header import ask_header, split_header
from ..tables.layout import is_matrix, names_column, trim
from ..tables.table import Table
from ..text import headings
from ..text.numbers import is_number
from ..text.vocabulary import ACTORS, ONE_WAY
from .edge_list import read_list
from .ends import Ends, as_answers, find_ends, lists_answer, tie_answer
from .forms import find_grid, read_grid, with_plain_headings
from .incidence import SPARSE, emptiness, holds_values, is_incidence
from .matrix import AS_MATRIX, AS_TIES, read_matrix
from .measurements import read_measurements
from .members import column_of_lists, read_members
from .messages import chosen_messages
from .neighbours import chosen_lists, find_lists
from .no_ties import why_no_ties
from .pairs import likely_pairs
from .printed import read_printed
from .row_kinds import LIKELY, SURE, offers
from .rows import NO_EDGES, without_other_rows
from .stacks import find_stack, read_stack

_ROW_OF = {EDGE_LIST: TIE, ADJACENCY_LIST: ANSWERS, SIF: ANSWERS, GRID: ANSWERS, MATRIX: MATRIX}
_AS_GRID = Answer("One person's answers", {"row": ANSWERS}, "Each is tied to the items they tick.")


def read_table(table: Table, job: Job, *, is_sif: bool = False) -> Draft:
    """Read a table as was chosen, or else as its content suggests."""
    options, row = job.options, job.options.chosen_row
    format = options.format or {TIE: EDGE_LIST, MATRIX: MATRIX}.get(row or "")
    is_open = options.source_column is options.target_column is options.target_columns is None
    job.found["row"] = row or _ROW_OF.get(format or "")
    may_be_matrix = is_open and format in (None, MATRIX) and row in (None, MATRIX)
    if may_be_matrix and options.two_mode is None and (printed := read_printed(table, job)):
        return printed
    if may_be_matrix and (matrices := find_stack(table, job)):
        job.found["row"] = MATRIX
        return read_stack(matrices, job)
    table = with_plain_headings(trim(table, job, keeps_lone_names=is_sif), job)
    job.found.update(format=format or EDGE_LIST, preview=table.preview())
    columns, is_header_sure = split_header(table, job) if table.width > 1 else _lone(table, job)
    ends = None
    if table.width < 2:
        row = EVENT
    elif format is None and row == ANSWERS:
        format = GRID if is_open and find_grid(columns) else ADJACENCY_LIST
    elif format is row is None and options.target_columns is not None:
        format = ADJACENCY_LIST
    elif format is row is None and is_open:
        if is_sif and table.width > 2 and not (columns.has_headings and table.codes.all()):
            format = SIF
        else:
            row, format, ends = _guess_row(table, columns, job)
    job.found["row"] = row = row if row in (EVENT, CASE) else _ROW_OF[format or EDGE_LIST]
    if row == MATRIX:
        return read_matrix(table, job)
    if format == SIF and options.header is None:
        columns = Columns([""] * table.width, table)
    elif not is_header_sure and not (row == CASE and columns.has_headings):
        ask_header(table, columns.has_headings, job)
    job.found.update(
        columns=tuple(columns.titles), header=columns.has_headings, preview=columns.body.preview()
    )
    if not len(columns.body):
        raise NetworkError(NO_EDGES)
    if row == CASE:
        return read_measurements(columns, job)
    if row == EVENT and not (ends := chosen_messages(columns, job)):
        return read_members(
            Columns(columns.headings, without_other_rows(columns, table, [0], job)), job
        )
    if format == GRID:
        return read_grid(columns, job)
    if ends is None:
        is_lists = format in (ADJACENCY_LIST, SIF)
        ends = chosen_lists(columns, str(format), job) if is_lists else find_ends(columns, job)
    return read_list(table, columns, ends, job)


def _lone(table: Table, job: Job) -> tuple[Columns, bool]:
    """A single column makes a network only if its cells are lists of names."""
    has_header = table.has_header if job.options.header is None else job.options.header
    if has_header is None:
        first, below = table.row(0)[0], " ".join(table.column(0, 1000)[1:])
        has_header = first not in below and not re.search("[;|,]", first)
    columns = (
        Columns(table.row(0), table.rows(slice(1, None))) if has_header else Columns([""], table)
    )
    is_open = job.options.format is None and job.options.chosen_row in (None, EVENT)
    if not is_open or not (job.options.name_separator or column_of_lists(columns) == 0):
        raise NetworkError(
            f"{table.place(0)} has only one value, {quoted(table.row(0)[0])}, and so have the "
            "others. An edge needs two names: put them in two columns, or choose the separator."
        )
    return columns, True


def _guess_row(
    table: Table, columns: Columns, job: Job
) -> tuple[str | None, str | None, Ends | None]:
    """Events or cases, or else the format and perhaps the ends. Asks unless it is plain."""
    format, ends = _guess_format(table, columns)
    options, pair = job.options, None
    if format == EDGE_LIST and len(columns.body):
        source, target = likely_pairs(columns)[0]
        pair = Ends(source, [target])
    # Whoever speaks of weights or of modes means ties.
    means_ties = options.two_mode is not None or options.name_separator is not None
    means_ties |= options.weight_column is not None and options.weight_column is not False
    others = (
        [] if means_ties or not len(columns.body) else offers(columns, format, ends or pair, job)
    )
    job.other_rows = [offer.answer for offer in others]
    rank = others[0].rank if others else None
    if rank == SURE or (rank == LIKELY and options.row == AUTO):
        best = others[0].answer
        plain = _plain_answers(columns, format, ends or pair)
        if pair and best.overrides["row"] == CASE:
            # A questionnaire's row is one person's answers too, but they name nobody.
            plain = [AS_TIES]
        elif pair and rank == SURE:
            # Uneven rows without headings are no list of ties.
            is_uneven = not columns.has_headings and not columns.body.codes[:, -1].all()
            plain = plain[1:] if is_uneven and plain[1:] else [AS_TIES, *plain[1:]]
        job.ask_row(best, *plain)
        job.options = replace(options, **best.overrides)
        return job.options.row, None, None
    if reason := why_no_ties(columns):
        job.found.update(columns=tuple(columns.titles), preview=columns.body.preview())
        raise NetworkError(reason)
    if rank == LIKELY or (ends and not ends.is_sure):
        job.ask_row(*_plain_answers(columns, format, ends or pair))
    elif not ends and len(table) == table.width in (3, 4) and all(map(str.isdigit, table.row(0))):
        job.ask_row(*((AS_MATRIX, AS_TIES) if format == MATRIX else (AS_TIES, AS_MATRIX)))
    return None, format, ends


def _plain_answers(columns: Columns, format: str, ends: Ends | None) -> list[Answer]:
    """The reading as ties, and its nearest rival."""
    if ends is None:
        return [AS_MATRIX if format == MATRIX else _AS_GRID]
    if format != EDGE_LIST:
        return [lists_answer(columns, ends.source, ends.targets), tie_answer(columns)]
    return [*filter(None, [tie_answer(columns), as_answers(columns, ends.source, ends.targets[0])])]


def _guess_format(table: Table, columns: Columns) -> tuple[str, Ends | None]:
    if table.width < 3 or not len(columns.body):
        return EDGE_LIST, None
    if find_grid(columns):
        return GRID, None
    if ends := find_lists(columns):
        return ends.format, ends
    is_table = is_incidence(columns) or (is_matrix(table) and not _is_headed_list(table, columns))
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
