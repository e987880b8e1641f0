"""The columns that hold the ends of a list's edges: as chosen, or guessed and asked about."""

from dataclasses import dataclass

from ...errors import NetworkError
from ...phrases import listed, quoted
from .. import _headings as headings
from .._job import ADJACENCY_LIST, EDGE_LIST, Job, column_position
from .._vocabulary import TRAITS
from ..questions import Answer
from .columns import Columns
from .pairs import Pair, are_alike, likely_pairs, share_names
from .rows import NO_TIES


@dataclass(frozen=True)
class Ends:
    """Each row joins the vertex in `source` to those in `targets`."""

    source: int
    targets: list[int]
    format: str = EDGE_LIST


def find_ends(columns: Columns, job: Job) -> Ends:
    """The two columns that were chosen, or that are headed so, or that share their names."""
    source, target = (
        None if choice is None else column_position(choice, columns.titles)
        for choice in (job.options.source_column, job.options.target_column)
    )
    if source is None or target is None:
        guess, rivals = likely_pairs(columns)
        if source is None and target is None:
            _check_two_ends(columns, guess)
            _ask_ends(columns, guess, rivals, job)
        if source is None:
            source = guess[0] if guess[0] != target else guess[1]
        if target is None:
            target = guess[1] if guess[1] != source else guess[0]
    if source == target:
        raise NetworkError(
            f"Both ends of an edge are set to {quoted(columns.titles[source])}. Choose two columns."
        )
    return Ends(source, [target])


def pair_answer(columns: Columns, pair: Pair) -> Answer:
    """The answer that each row is one edge between these two columns."""
    source, target = (columns.titles[j] for j in pair)
    return Answer(
        f"{quoted(source)} to {quoted(target)}",
        {"format": EDGE_LIST, "source_column": source, "target_column": target},
        "Each row is one tie, between the names in these two columns.",
    )


def lists_answer(columns: Columns, source: int, targets: list[int]) -> Answer:
    """The answer that each row joins one vertex to several."""
    titles = tuple(columns.titles[j] for j in targets)
    return Answer(
        "Several ties on each row",
        {
            "format": ADJACENCY_LIST,
            "source_column": columns.titles[source],
            "target_columns": titles,
        },
        f"Each name in {quoted(columns.titles[source])} is tied to those in {listed(titles, 3)}.",
    )


def _check_two_ends(columns: Columns, guess: Pair) -> None:
    for end, other in (guess, guess[::-1]):
        heading = columns.headings[end]
        if headings.key(heading) in TRAITS and columns.is_key(other, share=1):
            raise NetworkError(NO_TIES)
        is_weight = headings.is_weight(heading) and columns.is_numeric(end)
        if is_weight and len(heading) > 1 and not headings.is_weight(columns.headings[other]):
            raise NetworkError(
                f"The column {quoted(heading)} holds weights, which leaves only "
                f"{quoted(columns.titles[other])} for the vertices. An edge needs a source and a "
                "target: add the missing column, or choose the two columns."
            )


def _third_may_be_ids(columns: Columns) -> bool:
    if columns.body.width < 3 or len(columns.body) < 5 or not columns.is_key(0, share=1):
        return False
    return are_alike(columns, (0, 2)) and not columns.agreement(0, 2) + columns.agreement(1, 2)


def _ask_ends(columns: Columns, guess: Pair, rivals: list[Pair], job: Job) -> None:
    answers = [pair_answer(columns, pair) for pair in rivals[:3]]
    source, target = guess
    following = [j for j in columns.positions[target + 1 :] if not columns.is_numeric(j)]
    is_bare = not columns.has_headings and following[:1] == [target + 1] and guess == (0, 1)
    more = [j for j in following if columns.sample(j) and share_names(columns, j, target)]
    stems = [headings.stem(columns.headings[j]) for j in columns.positions]
    family = [j for j in columns.positions if stems[j] == stems[source] != ""]
    if more or (is_bare and columns.is_key(source) and not columns.is_time(target + 1)):
        answers.insert(0, lists_answer(columns, source, [target, *(more or following)]))
    elif len(family) > 2 and source > 0 and target in family:
        answers.insert(0, lists_answer(columns, source - 1, family))
    elif guess == (0, 1) and not columns.has_headings and _third_may_be_ids(columns):
        answers.insert(0, lists_answer(columns, source, list(columns.positions[1:])))
    if answers:
        lead = "More than two columns hold names"
        if not headings.named_ends(columns.headings):
            lead = "No columns are headed “source” and “target”"
        job.ask(
            f"{lead}, so the edges were taken from {quoted(columns.titles[source])} and "
            f"{quoted(columns.titles[target])} alone. Which columns hold the vertices?",
            pair_answer(columns, guess),
            *answers,
        )
