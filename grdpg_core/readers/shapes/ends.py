"""The columns that hold the ends of a list's edges: as chosen, or guessed and asked about."""

from dataclasses import dataclass

from ...errors import NetworkError
from ...phrases import listed, quoted
from ..job import ANSWERS, EDGE_LIST, TIE, Job, column_position
from ..questions import Answer
from ..tables.columns import Columns
from ..text import headings
from ..text.vocabulary import TRAITS
from .pairs import Pair, are_alike, likely_pairs, share_names
from .rows import NO_TIES


@dataclass(frozen=True)
class Ends:
    """Each row joins the vertex in `source` to those in `targets`."""

    source: int
    targets: list[int]
    format: str = EDGE_LIST
    is_sure: bool = True
    are_messages: bool = False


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


def tie_answer(columns: Columns) -> Answer:
    """The answer that each row is one edge."""
    source, target = (quoted(columns.titles[j]) for j in likely_pairs(columns)[0])
    return Answer("A tie", {"row": TIE}, f"Each row joins two names: {source} and {target}.")


def lists_answer(columns: Columns, source: int, targets: list[int]) -> Answer:
    """The answer that each row joins one vertex to several."""
    titles = tuple(columns.titles[j] for j in targets)
    return Answer(
        "One person's answers",
        {"row": ANSWERS, "source_column": columns.titles[source], "target_columns": titles},
        f"The name in {quoted(columns.titles[source])} is tied to those in {listed(titles, 3)}.",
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


def as_answers(columns: Columns, source: int, target: int) -> Answer | None:
    """The rival of a tie between these two columns, if further ones may name neighbours too."""
    stems = [headings.stem(columns.headings[j]) for j in columns.positions]
    family = [j for j in columns.positions if stems[j] == stems[source] != ""]
    if len(family) > 2 and source == family[0] > 0 and target in family:
        return lists_answer(columns, source - 1, family)
    following = [j for j in columns.positions[target + 1 :] if columns.sample(j)]
    words = [j for j in following if not columns.is_numeric(j)]
    more = [j for j in words if share_names(columns, j, target)]
    if not more and not columns.has_headings and (source, target, *following[:1]) == (0, 1, 2):
        if 2 in words:
            more = words if columns.is_key(0) and not columns.is_time(2) else []
        elif len(columns.body) > 4 and columns.is_key(0, share=1) and are_alike(columns, (0, 2)):
            more = [] if columns.agreement(0, 2) + columns.agreement(1, 2) else following
    return lists_answer(columns, source, [target, *more]) if more else None


def _ask_ends(columns: Columns, guess: Pair, rivals: list[Pair], job: Job) -> None:
    if answers := as_answers(columns, *guess):
        job.ask_row(tie_answer(columns), answers)
    elif rivals and job.other_rows:
        job.ask_row(tie_answer(columns))
    if rivals:
        ends = [[columns.titles[j] for j in pair] for pair in (guess, *rivals[:3])]
        job.ask(
            f"The ties were taken from {' and '.join(map(quoted, ends[0]))} alone. Which two "
            "columns hold the vertices?",
            *(
                Answer(
                    f"{quoted(source)} to {quoted(target)}",
                    {"source_column": source, "target_column": target},
                    "Each row is one tie, between the names in these two columns.",
                )
                for source, target in ends
            ),
        )
