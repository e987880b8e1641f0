"""What the other columns of a list say of each edge: its weight, direction, kind and time."""

import re

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats
from ...phrases import listed, quoted
from ..draft import Layers, Spans
from ..job import EDGE_LIST, SIF, Job, column_position
from ..questions import Answer
from ..tables.columns import Columns
from ..tables.layout import counts_up
from ..tables.table import Table
from ..text import headings
from ..text.numbers import (
    AS_MISSING,
    GLANCE,
    NO_WEIGHTS,
    SKIP_MISSING,
    are_signs,
    is_yes_or_no,
    numbers_among,
    parse_weights,
)
from ..text.vocabulary import PRESENCE, REMARKS, TRAITS
from .ends import Ends
from .pairs import LINKING_WORDS
from .rows import AS_LISTS

_DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}
_YES_OR_NO = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_UNNAMED = re.compile(r"([vx]|column|col)?\d*")
# More words than this are remarks or names, unless the heading says otherwise.
_MOST_LAYERS = 12
# A list of all pairs may lack a few, or repeat them.
_COMPLETE = 0.95
# Without a telling heading, a word is a kind of tie only if it has this many rows on average.
_ROWS_A_LAYER = 2.5
# Fewer rows, or fewer different numbers, may be in order by accident. A first 0 counts for two.
_FEWEST_RISING, _FEWEST_TIMES = 6, 3


def find_weight(columns: Columns, ends: Ends, others: list[int], job: Job) -> int | None:
    """The column of weights among the `others`, which are neither ends nor times."""
    choice, cells = job.options.weight_column, columns.headings
    if ends.are_messages:
        return None
    if choice is not None:
        return None if choice is False else column_position(choice, columns.titles)
    if ends.format != EDGE_LIST or job.options.count_rows:
        return None
    numeric = [j for j in others if columns.is_numeric(j)]
    named = [cells[j] for j in others if j in numeric or "weight" in headings.key(cells[j])]
    if heading := headings.weight_heading(named):
        return cells.index(heading)
    if (signs := find_signs(columns, others)) is not None:
        return signs
    following = max(ends.source, *ends.targets) + 1
    is_unnamed = following in others and _UNNAMED.fullmatch(headings.key(cells[following]))
    if is_unnamed and following in numeric:
        return following
    flags = [j for j in others if is_yes_or_no(columns.sample(j)) or _is_sparse_flag(columns, j)]
    usable = [j for j in sorted({*numeric, *flags}) if _may_weigh(columns, j, ends)]
    if not usable:
        return None
    is_complete = _lists_every_pair(columns, ends)
    present = [
        j for j in usable if j in flags and (is_complete or headings.has_word(cells[j], PRESENCE))
    ]
    if len(present) == 1 and not job.options.count_rows:
        job.notes.append(
            f"Took {quoted(columns.titles[present[0]])} to say which pairs are joined."
        )
        return present[0]
    is_used = bool(present) or (is_complete and len(columns.body) > 3)
    usable = present + [j for j in usable if j not in present]
    _ask_weight(columns, usable, flags, is_used, job)
    return usable[0] if is_used else None


def find_signs(columns: Columns, others: list[int]) -> int | None:
    """The column that says whether each edge is positive or negative."""
    return next(
        (j for j in others if headings.is_sign(columns.headings[j]) and columns.is_numeric(j)),
        next((j for j in others if are_signs(columns.top(j))), None),
    )


def _is_sparse_flag(columns: Columns, column: int) -> bool:
    """In a sorted list of all pairs, the first rows may all say no."""
    is_constant = len(set(columns.sample(column))) == 1 and len(columns.codes(column)) == 2
    return is_constant and is_yes_or_no(columns.body.texts(columns.codes(column)))


def _may_weigh(columns: Columns, column: int, ends: Ends) -> bool:
    heading = columns.headings[column]
    if counts_up(columns.top(column)[:GLANCE]) or len(columns.codes(column)) < 2:
        return False
    if column < ends.source and not heading:
        return False
    if headings.has_word(heading, TRAITS | {"id"}) or headings.is_layer(heading):
        # Beside 0 and 1, there may be codes for missing answers.
        is_flag = is_yes_or_no(columns.sample(column)) or (
            {"0", "1"} <= set(columns.sample(column)) and _lists_every_pair(columns, ends)
        )
        return is_flag and headings.has_word(heading, PRESENCE)
    return not any(columns.describes(column, end) for end in (ends.source, *ends.targets))


def _lists_every_pair(columns: Columns, ends: Ends) -> bool:
    """Whether the rows are all the pairs there could be, so that a row alone is no edge."""
    sources, targets = columns.codes(ends.source), columns.codes(ends.targets[0])
    n = len(np.union1d(sources, targets))
    possible = min(n * (n - 1) // 2, len(sources) * len(targets))
    if len(columns.body) < _COMPLETE * possible:
        return False
    codes = columns.body.codes
    pairs = codes[:, ends.source].astype(np.int64) << 32 | codes[:, ends.targets[0]]
    n_pairs = len(np.unique(pairs))
    return n_pairs >= _COMPLETE * max(possible, len(pairs))


def _ask_weight(
    columns: Columns, usable: list[int], flags: list[int], is_used: bool, job: Job
) -> None:
    titles = [columns.titles[j] for j in usable]
    answers = [
        Answer(
            f"Only rows with a yes in {quoted(title)}", {"weight_column": title}, "A 0 is no tie."
        )
        if j in flags
        else Answer(
            f"Weigh by {quoted(title)}", {"weight_column": title}, "More is a stronger tie."
        )
        for j, title in zip(usable[:4], titles, strict=False)
    ]
    if is_used:
        job.ask(
            f"The rows also list pairs that may not be joined, so {quoted(titles[0])} was taken "
            "as the strength of each tie, with 0 for none. Is that right?",
            *answers,
            NO_WEIGHTS,
        )
        return
    is_signed = any(text.startswith(("-", "−")) for j in usable for text in columns.sample(j))
    job.ask(
        f"The numbers in {listed(titles)}{', some of them negative,' if is_signed else ''} were "
        "not used. If they are the strength of each edge, choose them as the weights.",
        NO_WEIGHTS,
        *answers,
    )


def read_weights(body: Table, column: int, ends: Ends, job: Job) -> Floats:
    """The weight of each row."""
    codes = body.codes[:, column]
    # A melted matrix has its diagonal too, where the value is often missing.
    loops = np.flatnonzero(body.codes[:, ends.source] == body.codes[:, ends.targets[0]])
    blanks = loops[body.are_missing(codes[loops])]
    if job.options.missing:
        blanks = np.flatnonzero(body.are_missing(codes))
    rows = np.delete(np.arange(len(codes)), blanks) if len(blanks) else slice(None)
    entries, texts = body.distinct(codes[rows])

    def place_of(entry: int) -> str:
        return body.place(int(np.arange(len(codes))[rows][np.argmax(entries == entry)]))

    weights = np.full(len(codes), np.nan if job.options.missing else 0.0)
    answers = [
        SKIP_MISSING,
        *([AS_MISSING] if job.found["header"] and "0" in texts[:GLANCE].to_pylist() else []),
        NO_WEIGHTS,
        *([] if job.found["header"] or job.options.weight_column is not None else [AS_LISTS]),
    ]
    way_out = "or choose no weights"
    if AS_LISTS in answers:
        way_out += "; or, if each row is a vertex and its neighbours, read it as an adjacency list"
    parsed = parse_weights(texts, place_of, job, way_out, *answers)
    weights[rows] = parsed[entries]
    return weights


def find_direction(columns: Columns, others: list[int]) -> tuple[int, NDArray[np.bool_]] | None:
    """The column that says which edges are directed, and what it says of each."""
    for column in others:
        if headings.is_direction(heading := columns.headings[column]):
            meanings = _YES_OR_NO if headings.key(heading) == "directed" else {}
            meanings = {**meanings, **_DIRECTIONS, "": False}
            entries, texts = columns.body.distinct(columns.body.codes[:, column])
            words = [headings.key(text) for text in texts[:GLANCE].to_pylist()]
            if len(texts) < GLANCE and any(words) and set(words) <= set(meanings):
                return column, np.array([meanings[word] for word in words])[entries]
    return None


def find_time(columns: Columns, ends: Ends, others: list[int], job: Job) -> int | None:
    """The column that says when each edge occurred."""
    if (choice := job.options.time_column) is not None:
        return None if choice is False else column_position(choice, columns.titles)
    if ends.format != EDGE_LIST:
        return None
    for column in others:
        heading = columns.headings[column]
        is_unnamed = bool(_UNNAMED.fullmatch(headings.key(heading)))
        is_leading = not heading and column < ends.source and not counts_up(columns.top(column))
        if columns.is_time(column) or (is_unnamed and columns.is_unix_time(column)):
            return column
        if is_leading and not columns.has_headings and columns.is_numeric(column):
            return column
    return _rising_column(columns, ends, others, job)


def _rising_column(columns: Columns, ends: Ends, others: list[int], job: Job) -> int | None:
    """An unnamed column after the ends is a weight, unless it only rises, as a log's times do."""
    column, body = max(ends.source, *ends.targets) + 1, columns.body
    is_open = job.options.weight_column is None and not job.options.count_rows
    if not is_open or column not in others or not columns.is_numeric(column):
        return None
    if not _UNNAMED.fullmatch(headings.key(columns.headings[column])) or not columns.rises(column):
        return None
    entries, texts = body.distinct(body.codes[:, column])
    numbers = numbers_among(texts, {}, job)[entries]
    starts_at_zero = numbers[0] == 0
    is_long = len(body) + 2 * starts_at_zero >= _FEWEST_RISING
    if not is_long or len(texts) < _FEWEST_TIMES or not (np.diff(numbers) >= 0).all():
        return None
    # A list that is sorted by weight has no 0, and each pair once.
    pairs = body.codes[:, ends.source].astype(np.int64) << 32 | body.codes[:, ends.targets[0]]
    is_likely = starts_at_zero or len(np.unique(pairs)) < len(pairs)
    title = columns.titles[column]
    answers = (
        Answer("They are times", {"time_column": title}, "Each row is one contact, at that time."),
        Answer("They are weights", {"weight_column": title}, "The rows are sorted by strength."),
    )
    job.ask(
        f"The numbers in {quoted(title)} only rise, from {texts[0]} to {texts[-1]}, as times do. "
        f"They were read as {'times' if is_likely else 'weights'}. Which are they?",
        *(answers if is_likely else answers[::-1]),
    )
    return column if is_likely else None


def read_times(body: Table, column: int, rows: NDArray[np.intp] | slice) -> Spans:
    """The time of each edge, given the row of each."""
    entries, texts = body.distinct(body.codes[:, column])
    entries = entries[rows]
    return Spans(np.arange(len(entries)), entries, entries, texts)


def find_layer(columns: Columns, ends: Ends, others: list[int], job: Job) -> int | None:
    """The column that says what kind of tie each edge is."""
    if (choice := job.options.layer_column) is not None:
        return None if choice is False else column_position(choice, columns.titles)
    if ends.format == SIF:
        return 1
    for column in sorted(others, key=lambda j: not headings.is_layer(columns.headings[j])):
        heading, sample = columns.headings[column], columns.sample(column)
        is_named = headings.is_layer(heading) or (
            ends.source < column < ends.targets[0] == 2 and not heading
        )
        is_plain_list = ends.format == EDGE_LIST and not ends.are_messages
        if not is_named and (columns.is_numeric(column) or not is_plain_list):
            continue
        if headings.has_word(heading, REMARKS):
            continue
        n_kinds = len(columns.codes(column))
        if n_kinds < 2 or set(sample) <= LINKING_WORDS - {"pp", "pd"}:
            continue
        if is_named and n_kinds < len(columns.body) and n_kinds <= 10 * _MOST_LAYERS:
            return column
        is_few = n_kinds <= min(_MOST_LAYERS, len(sample) / _ROWS_A_LAYER) and len(sample) == len(
            columns.top(column)
        )
        if is_few and not any(columns.describes(column, j) for j in (ends.source, *ends.targets)):
            return column
    return None


def read_layers(body: Table, column: int, rows: NDArray[np.intp] | slice) -> Layers:
    """The kind of each edge, given the row of each."""
    entries, texts = body.distinct(body.codes[rows, column])
    return Layers([text or "(blank)" for text in texts.to_pylist()], entries)
