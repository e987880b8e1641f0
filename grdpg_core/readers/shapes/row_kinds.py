"""What one row of a table may be, beside the tie, the answers or the matrix that it looks like."""

import re
from dataclasses import dataclass

import numpy as np

from ...network.cases import FEWEST_CASES
from ...phrases import listed, quoted
from ..job import ADJACENCY_LIST, CASE, EDGE_LIST, EVENT, GRID, MATRIX, SIF, Job
from ..questions import Answer
from ..tables.columns import MOST_COMPARED, SAMPLE_ROWS, Columns
from ..text import headings
from ..text.vocabulary import ACTORS, MEMBERS, THINGS, TIMES
from .cells import find_separator
from .ends import Ends
from .forms import find_grid
from .incidence import SPARSE, emptiness
from .measurements import Measures, find_measures
from .members import (
    Members,
    column_of_lists,
    equal_columns,
    list_separator,
    noun_of,
    rows_with_one_id,
)
from .messages import find_messages
from .pairs import are_alike, share_names

# POSSIBLE is offered only if the row is asked about anyway. LIKELY is the best guess, but the plain
# reading is sound too, and stays the library's. Beside a SURE one, the plain reading is nonsense.
POSSIBLE, LIKELY, SURE = range(3)
# Fewer columns of numbers than this are the weights of a list.
_FEWEST_VARIABLES = 4
# A study has several cases for each variable, where a two-mode table may have any shape.
_CASES_A_VARIABLE = 2
# Two ratings are often equal, and the ends of a tie hardly ever.
_OFTEN_EQUAL = 0.1


@dataclass(frozen=True)
class Offer:
    """One more answer to "What is one row?", and how much speaks for it."""

    answer: Answer
    rank: int


def offers(columns: Columns, format: str, ends: Ends | None, job: Job) -> list[Offer]:
    """The best first. `format` and `ends` are the plain reading."""
    events = _as_messages(columns, format, ends) or _as_events(columns, format, ends, job)
    cases = _as_cases(columns, format, ends, job)
    if cases and events and events.rank == POSSIBLE < cases.rank:
        events = None
    return sorted(filter(None, [events, cases]), key=lambda offer: -offer.rank)


def _as_messages(columns: Columns, format: str, ends: Ends | None) -> Offer | None:
    if not (found := find_messages(columns)) or format in (MATRIX, GRID) or ends is None:
        return None
    titles = [columns.titles[j] for j in found.targets]
    answer = Answer(
        "A message to several people",
        {"row": EVENT},
        f"{quoted(columns.titles[found.source])} is tied to everyone in {listed(titles, 3)}.",
    )
    if ends.source != found.source or not set(ends.targets) <= set(found.targets):
        return Offer(answer, POSSIBLE if headings.named_ends(columns.headings) else SURE)
    return Offer(answer, POSSIBLE if ends.targets == found.targets else LIKELY)


def _as_events(columns: Columns, format: str, ends: Ends | None, job: Job) -> Offer | None:
    if format in (GRID, SIF):
        return None
    if format == MATRIX or ends is None:
        column = column_of_lists(columns)
        is_people = column is not None and headings.has_word(columns.headings[column], MEMBERS)
        return Offer(_event_answer(columns, Members([column or 0])), SURE) if is_people else None
    if headings.named_ends(columns.headings):
        return None
    if (column := column_of_lists(columns)) is not None:
        rank = _rank_of_lists(columns, column, ends)
        return Offer(_event_answer(columns, Members([column])), rank)
    # Spaces cut first names from last, which then look like members.
    if job.found.get("separator") != " " and (family := equal_columns(columns)):
        return Offer(
            _event_answer(columns, Members(family)), _rank_of_family(columns, family, ends)
        )
    members = rows_with_one_id(columns) if format == EDGE_LIST else None
    return Offer(_event_answer(columns, members), POSSIBLE) if members else None


def _rank_of_lists(columns: Columns, column: int, ends: Ends) -> int:
    source, target = ends.source, ends.targets[0]
    is_people = headings.has_word(columns.headings[column], MEMBERS)
    is_one_kind = not columns.is_numeric(source) and share_names(columns, source, target)
    if is_one_kind or (ends.format != EDGE_LIST and column != source):
        return POSSIBLE
    if column == target and len(columns.codes(source)) > 1:
        # Respondents name each other, and people list their clubs; but no paper is an author.
        is_survey = (find_separator(columns, source, target) or (None, False))[1]
        is_person = headings.has_word(
            columns.headings[source], ACTORS - {"name"} if is_people else ACTORS
        )
        return POSSIBLE if is_survey or is_person else LIKELY
    separator = list_separator(columns, column)
    if column == source:
        return SURE if is_people or separator in (";", "|") else LIKELY
    if not is_people:
        return POSSIBLE
    # Films by their genres are a network too, though the cast is more likely meant.
    is_sound = column != target and (
        list_separator(columns, target)
        or all(headings.is_ordinary(columns.headings[j]) for j in (source, target))
    )
    return LIKELY if is_sound or separator == " " else SURE


def _rank_of_family(columns: Columns, family: list[int], ends: Ends) -> int:
    is_people = headings.has_word(columns.headings[family[0]], MEMBERS)
    if ends.format == ADJACENCY_LIST:
        is_apart = ends.source not in family and not columns.overlap(ends.source, family[0])
        return LIKELY if is_people and is_apart else POSSIBLE
    is_ragged = not columns.body.codes[:, family[-1]].all()
    return SURE if is_people or (is_ragged and ends.source in family) else POSSIBLE


def _event_answer(columns: Columns, members: Members) -> Answer:
    noun, titles = noun_of(columns, members, Job()), [columns.titles[j] for j in members.columns]
    where = f" in {listed(titles, 3)}" if columns.has_headings else ""
    if members.event is not None:
        shared = quoted(columns.titles[members.event])
        return Answer(
            "One member of an event",
            {
                "row": EVENT,
                "member_columns": tuple(titles),
                "event_column": columns.titles[members.event],
            },
            f"Those{where} who share a {shared} are tied to each other.",
        )
    return Answer(
        "An event with several people",
        {"row": EVENT, "member_columns": tuple(titles)},
        f"Each row is one {noun}, and all the names{where} are tied to each other.",
    )


def _as_cases(columns: Columns, format: str, ends: Ends | None, job: Job) -> Offer | None:
    cells, body = columns.headings, columns.body
    if body.width < _FEWEST_VARIABLES or len(body) < FEWEST_CASES:
        return None
    if not columns.has_headings and format != EDGE_LIST:
        return None
    is_square = body.width - len(body) in (0, 1)
    if format == SIF or headings.named_ends(cells) or (format == MATRIX and is_square):
        return None
    measures = find_measures(columns, job, np.s_[:SAMPLE_ROWS, :MOST_COMPARED])
    if len(variables := measures.suggested) < _FEWEST_VARIABLES:
        return None
    if ends is None:
        rank = _rank_of_table(columns, measures, format)
    else:
        rank = _rank_of_list(columns, measures, ends) if format == EDGE_LIST else POSSIBLE
    first = listed((columns.titles[j] for j in variables), 2)
    sentence = f"As in a questionnaire. The columns {first} are tied by their correlations."
    return Offer(Answer("A case with measurements", {"row": CASE}, sentence), rank)


def _rank_of_table(columns: Columns, measures: Measures, format: str) -> int:
    variables = measures.suggested
    if measures.wordings and format == MATRIX:
        return SURE
    if len(columns.body) < _CASES_A_VARIABLE * len(variables):
        return POSSIBLE
    if format == GRID and (grid := find_grid(columns)):
        is_about_people = any(i.casefold() in columns.names(grid[0]) for _, i in grid[1].values())
        if is_about_people:
            return POSSIBLE
    # Counts of species are often 0, but so are the answers to "PHQ1", "PHQ2", ...
    n_items = sum(_is_item(columns.headings[j]) and j in measures.ratings for j in variables)
    is_sparse = emptiness(columns, variables) > SPARSE
    return LIKELY if not is_sparse or 2 * n_items > len(variables) else POSSIBLE


def _is_item(heading: str) -> bool:
    match = re.fullmatch(r"([^\W\d_]+)[\W_]?\d+\w?", heading)
    if not match or match[1].casefold() in ("q", "item"):
        return bool(match)
    return len(match[1]) > 2 and not headings.has_word(match[1], THINGS | ACTORS | TIMES)


def _rank_of_list(columns: Columns, measures: Measures, ends: Ends) -> int:
    pair = [ends.source, ends.targets[0]]
    cells = [columns.headings[j] for j in pair]
    stems = list(map(headings.stem, columns.headings[:MOST_COMPARED]))
    is_paired = headings.paired_ends(cells) and stems.count(stems[pair[0]]) <= 2
    measured = [j for j in pair if j in measures.positions and j not in measures.ids]
    if is_paired or all(
        headings.has_word(cell, ACTORS | THINGS) and " " not in cell for cell in cells
    ):
        return POSSIBLE
    if not measured and columns.has_headings:
        return LIKELY if columns.is_key(pair[0]) and not share_names(columns, *pair) else POSSIBLE
    has_fractions = any(np.nansum(measures.values[:, j] % 1) for j in measured)
    is_worded = any(j in measures.wordings for j in measured)
    is_rated = set(pair) <= measures.ratings and columns.agreement(*pair) > _OFTEN_EQUAL
    if not columns.has_headings:
        return LIKELY if is_rated else POSSIBLE
    if has_fractions or is_worded or is_rated:
        return SURE
    are_ids = are_alike(columns, (pair[0], pair[1])) and not columns.agreement(*pair)
    return POSSIBLE if are_ids else LIKELY
