"""One reading in progress: what the person chose, and what has been understood so far."""

import codecs
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ..errors import NetworkError
from ..phrases import listed, quoted

EDGE_LIST, MATRIX = "edge list", "matrix"
FORMATS = (EDGE_LIST, MATRIX, "gml", "graphml", "gexf", "pajek", "matrix market")

# A heading, a position from 0, False for none, or None to guess.
Column = str | int | None


@dataclass(frozen=True)
class Options:
    """The overrides that `read_network` documents. None means: guess."""

    format: str | None = None
    part: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    skip_lines: int = 0
    header: bool | None = None
    source_column: Column = None
    target_column: Column = None
    weight_column: Column = None
    directed: bool | None = None
    vertex_header: bool | None = None
    id_column: Column = None
    name_column: Column = None
    label_column: Column = None

    def __post_init__(self) -> None:
        if self.format is not None and self.format not in FORMATS:
            raise NetworkError(f'There is no format "{self.format}". Use: {", ".join(FORMATS)}.')
        if self.skip_lines < 0:
            raise NetworkError(f"There cannot be {self.skip_lines} lines to skip. Use 0 or more.")
        if self.decimal not in (None, ".", ","):
            raise NetworkError(f'The decimal mark is "." or ",", not "{self.decimal}".')
        if self.separator is not None and (len(self.separator) != 1 or self.separator in '"\r\n'):
            raise NetworkError('The separator is one character, such as "," or ";".')
        if self.encoding is not None and not is_encoding(self.encoding):
            raise NetworkError(f'There is no encoding "{self.encoding}". Try "utf-8" or "cp1252".')


@dataclass
class Job:
    """`found` fills the fields of `Reading`, so a reading that fails still shows how far it got."""

    options: Options = field(default_factory=Options)
    found: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


def is_encoding(name: str) -> bool:
    try:
        return codecs.lookup(name)._is_text_encoding
    except (LookupError, ValueError):
        return False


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
