"""What one row of a table may be, beside the tie, the answers or the matrix that it looks like."""

from dataclasses import dataclass

from ...phrases import listed, quoted
from .. import _headings as headings
from .._job import ADJACENCY_LIST, EDGE_LIST, EVENT, GRID, MATRIX, SIF, Job
from .._vocabulary import ACTORS, MEMBERS
from ..questions import Answer
from .columns import Columns
from .ends import Ends
from .members import Members, column_of_lists, equal_columns, noun_of, rows_with_one_id
from .messages import find_messages
from .pairs import share_names

# POSSIBLE is offered only if the row is asked about anyway. LIKELY is the best guess, but the plain
# reading is sound too, and stays the library's. Beside a SURE one, the plain reading is nonsense.
POSSIBLE, LIKELY, SURE = range(3)


@dataclass(frozen=True)
class Offer:
    """One more answer to "What is one row?", and how much speaks for it."""

    answer: Answer
    rank: int


def offers(columns: Columns, format: str, ends: Ends | None, job: Job) -> list[Offer]:
    """The best first. `format` and `ends` are the plain reading."""
    found = [_as_messages(columns, format, ends) or _as_events(columns, format, ends, job)]
    return sorted(filter(None, found), key=lambda offer: -offer.rank)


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
    is_one_kind = not columns.is_numeric(ends.source) and share_names(
        columns, ends.source, ends.targets[0]
    )
    if (column := column_of_lists(columns)) is not None:
        rank = _rank_of_lists(columns, column, ends, is_one_kind)
        return Offer(_event_answer(columns, Members([column])), rank)
    # Spaces cut first names from last, which then look like members.
    if job.found.get("separator") != " " and (family := equal_columns(columns)):
        return Offer(
            _event_answer(columns, Members(family)), _rank_of_family(columns, family, ends)
        )
    members = rows_with_one_id(columns) if format == EDGE_LIST else None
    return Offer(_event_answer(columns, members), POSSIBLE) if members else None


def _rank_of_lists(columns: Columns, column: int, ends: Ends, is_one_kind: bool) -> int:
    is_people = headings.has_word(columns.headings[column], MEMBERS)
    if column == ends.source or (is_people and len(columns.codes(ends.source)) < 2):
        return SURE
    if column in ends.targets:
        # Respondents name each other, and people list their clubs; but no paper is an author.
        is_person = headings.has_word(columns.headings[ends.source], ACTORS - {"name"})
        return LIKELY if ends.format == EDGE_LIST and is_people and not is_person else POSSIBLE
    return SURE if is_people and not is_one_kind and ends.format == EDGE_LIST else POSSIBLE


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
