"""One reading in progress: what the person chose, and what has been understood so far."""

import codecs
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from numbers import Integral, Real
from typing import Any

from ..errors import NetworkError
from ..network.cases import FEWEST_CASES
from ..phrases import listed, quoted
from .questions import Answer, Question

EDGE_LIST, ADJACENCY_LIST, SIF, GRID, MATRIX = TABLE_FORMATS = (
    "edge list",
    "adjacency list",
    "sif",
    "survey grid",
    "matrix",
)
FORMATS = (*TABLE_FORMATS, "gml", "graphml", "gexf", "pajek", "matrix market", "json", "dl")
MOST_ANSWERS = 6
# What a reading calls the tables that `row` alone chooses.
EVENTS, MEASUREMENTS = "events", "measurements"
TIE, ANSWERS, EVENT, CASE, AUTO = "tie", "answers", "event", "case", "auto"
ROWS = {
    TIE: "a tie",
    ANSWERS: "one person's answers, or a vertex and its neighbours",
    EVENT: "an event with several people",
    CASE: "a case with measurements",
    MATRIX: "a row of a matrix or of a two-mode table",
}
ROW_OF = {EDGE_LIST: TIE, ADJACENCY_LIST: ANSWERS, SIF: ANSWERS, GRID: ANSWERS, MATRIX: MATRIX}
_LONGEST_NOUN = 40

# A heading, a position from 0, False for none, or None to guess.
Column = str | int | None


@dataclass(frozen=True)
class Options:
    """The overrides that `read_network` documents. None means: guess."""

    format: str | None = None
    part: str | None = None
    graph: int | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    skip_lines: int = 0
    header: bool | None = None
    source_column: Column = None
    target_column: Column = None
    target_columns: Sequence[str | int] | None = None
    name_separator: str | bool | None = None
    weight_column: Column = None
    count_rows: bool | None = None
    signs: str | None = None
    threshold: float | None = None
    correlations: bool | None = None
    directed: bool | None = None
    two_mode: bool | None = None
    layer_column: Column = None
    layer: str | Sequence[str] | None = None
    time_column: Column = None
    period: Sequence[Any] | None = None
    day_first: bool | None = None
    skip_missing: bool | None = None
    fill_down: bool | None = None
    merge_similar: bool | None = None
    vertex_part: str | bool | None = None
    vertex_encoding: str | None = None
    vertex_header: bool | None = None
    keep_vertices: str | None = None
    id_column: Column = None
    name_column: Column = None
    label_column: Column = None
    codes: bool | None = None
    missing: str | None = None
    distances: str | bool | None = None
    totals: bool | None = None
    number_from: int | str = 0
    row: str | None = None
    member_columns: Sequence[str | int] | None = None
    event_column: Column = None
    noun: str | None = None
    largest_event: int | None = None
    variables: Sequence[str | int] | None = None
    cases: int | bool | None = None

    @property
    def chosen_row(self) -> str | None:
        """What one row is, if a keyword says or implies it."""
        if self.row not in (None, AUTO):
            return self.row
        if self.variables is not None:
            return CASE
        return None if self.member_columns is None else EVENT

    def _check_rows(self) -> None:
        if self.row not in (None, AUTO, *ROWS):
            raise NetworkError(f'One row is {listed(ROWS)} or "auto", not "{self.row}".')
        if self.chosen_row in (EVENT, CASE) and (self.two_mode or self.format is not None):
            raise NetworkError(
                f"If one row is {ROWS[self.chosen_row]}, there is one kind of vertex and no format "
                "to choose. Leave one of these choices out."
            )
        for name, least in (("largest_event", 2), ("cases", FEWEST_CASES)):
            count = getattr(self, name)
            is_unknown = count is None or (count is False and name == "cases")
            if not is_unknown and not (isinstance(count, Integral) and least <= int(count) < 2**53):
                raise NetworkError(f"{name} is a whole number from {least} up, not {count!r}.")
        if self.noun is not None and not (
            isinstance(self.noun, str) and 0 < len(self.noun.strip()) <= _LONGEST_NOUN
        ):
            raise NetworkError('The noun is a word for one event, such as "paper".')

    def __post_init__(self) -> None:
        self._check_rows()
        if self.format is not None and self.format not in FORMATS:
            raise NetworkError(f'There is no format "{self.format}". Use: {", ".join(FORMATS)}.')
        if self.skip_lines < 0:
            raise NetworkError(f"There cannot be {self.skip_lines} lines to skip. Use 0 or more.")
        if self.decimal not in (None, ".", ","):
            raise NetworkError(f'The decimal mark is "." or ",", not "{self.decimal}".')
        if self.separator is not None and (len(self.separator) != 1 or self.separator in '"\r\n'):
            raise NetworkError('The separator is one character, such as "," or ";".')
        if self.name_separator in (True, ""):
            raise NetworkError('The separator of names is a text such as ";", or False for none.')
        for encoding in (self.encoding, self.vertex_encoding):
            if encoding is not None and not is_encoding(encoding):
                raise NetworkError(f'There is no encoding "{encoding}". Try "utf-8" or "cp1252".')
        if self.signs not in (None, "keep", "positive"):
            raise NetworkError(f'The signs are "keep" or "positive", not "{self.signs}".')
        if self.missing not in (None, "unknown", "absent"):
            raise NetworkError(f'Missing ties are "unknown" or "absent", not "{self.missing}".')
        if self.distances not in (None, False, True, "subtract", "decay"):
            raise NetworkError(
                f'Distances become closeness by "subtract" or "decay", not "{self.distances}".'
            )
        if self.number_from not in (0, 1, "auto"):
            raise NetworkError(f'Number from 0, 1 or "auto", not "{self.number_from}".')
        if self.threshold is not None and not (
            isinstance(self.threshold, Real) and 0 <= self.threshold < math.inf
        ):
            raise NetworkError(f"The threshold is a number from 0 up, not {self.threshold!r}.")
        if self.keep_vertices not in (None, "all", "listed"):
            raise NetworkError(
                f'Keep "all" vertices or those "listed", not "{self.keep_vertices}".'
            )
        if self.period is not None and not (
            isinstance(self.period, tuple | list) and len(self.period) == 2
        ):
            raise NetworkError('A period is a start and an end, such as ("2024-01-01", None).')
        if self.two_mode and self.directed:
            raise NetworkError("A two-mode network has no direction. Choose one of the two.")
        if self.count_rows and self.weight_column is not None and self.weight_column is not False:
            raise NetworkError("Weigh the edges by a column or by counting the rows, not by both.")


@dataclass(frozen=True)
class Job:
    """What was chosen, and the account of the reading so far, which outlasts a failure.

    Stages only add to the account. What a later stage needs is in the table or the draft.
    """

    options: Options = field(default_factory=Options)
    found: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    # Where the file has negative weights, in words. They may yet turn out to be codes.
    negatives: list[str] = field(default_factory=list)

    def choosing(self, **overrides: Any) -> "Job":
        """The same reading, with a guess taken as if it had been chosen."""
        return replace(self, options=replace(self.options, **overrides))

    def report(self, **fields: Any) -> None:
        """Record the values in use, as fields of `Reading`."""
        self.found.update(fields)

    def doubt(self, text: str, *answers: Answer) -> None:
        """Record a guess that deserves a look, and what can be done about it."""
        self.doubts.append(text)
        self.questions.append(Question(text, answers[:MOST_ANSWERS]))

    def ask(self, text: str, *answers: Answer, keyword: str | None = None) -> None:
        """Record a guess between different networks. The first answer is the one taken."""
        if text not in self.doubts:
            self.doubts.append(text)
            self.questions.append(Question(text, answers[:MOST_ANSWERS], True, keyword))

    def refusal(self, text: str, *answers: Answer) -> NetworkError:
        """The error for a fault in the file that a keyword can get round."""
        self.questions.append(Question(text, answers))
        return NetworkError(text)

    def undecided(self, text: str, way_out: str, *answers: Answer) -> NetworkError:
        """The error for a sound file with several readings, of which none is safe to guess."""
        self.questions.append(Question(text, answers, decisive=True))
        return NetworkError(f"{text} {way_out}")


@contextmanager
def faults_explained() -> Iterator[None]:
    """Turn whatever no reader expected into a message. The cause stays attached, for a report."""
    try:
        yield
    except NetworkError:
        raise
    except Exception as error:
        raise NetworkError(
            f"Reading it in this way met a fault in this program ({type(error).__name__}). If it "
            "is a table, say what one row is (row), or keep only the columns that you need; "
            "otherwise save it in another format."
        ) from error


def is_encoding(name: str) -> bool:
    """Whether Python knows a text encoding by this name."""
    try:
        return codecs.lookup(name)._is_text_encoding
    except (LookupError, ValueError):
        return False


def chosen_positions(chosen: Sequence[str | int] | str | int, headings: Sequence[str]) -> list[int]:
    """Where each of the chosen headings or positions is, once."""
    choices = [chosen] if isinstance(chosen, str | int) else chosen
    return list(dict.fromkeys(column_position(choice, headings) for choice in choices))


def column_position(choice: str | int, headings: Sequence[str]) -> int:
    """Where the chosen heading or position is."""
    if isinstance(choice, str):
        if choice in headings:
            return headings.index(choice)
        folded = [heading.casefold() for heading in headings]
        if choice.strip().casefold() in folded:
            return folded.index(choice.strip().casefold())
    elif not isinstance(choice, bool) and 0 <= choice < len(headings):
        return choice
    way_out = f"Choose from {listed(headings, 10)}." if headings else "Leave this choice out."
    raise NetworkError(f"There is no column {quoted(choice)}. {way_out}")
