"""Sizes beyond which a file is refused, before the memory is spent."""

from ..errors import NetworkError

MAX_VERTICES = 1_000_000
MAX_EDGES = 10_000_000
MAX_CELLS = 70_000_000
MAX_COLUMNS = 20_000
MAX_MEGABYTES = 600
MAX_ARCHIVE_FILES = 1_000
MAX_ARCHIVE_DEPTH = 3
MAX_NESTING = 100
MAX_LAYERS = 1_000
PREVIEW_ROWS = 6
PREVIEW_COLUMNS = 10


def check_count(count: int, limit: int, things: str) -> None:
    """Refuse a file that has more of these things than the limit."""
    if count > limit:
        raise NetworkError(
            f"The file has more than {limit:,} {things}, which is the limit. "
            "Save a smaller part of the network and try that."
        )


def check_bytes(size: int) -> None:
    """Refuse a file that is too large."""
    check_count(size, MAX_MEGABYTES * 2**20, f"bytes ({MAX_MEGABYTES} MB) once unpacked")


def check_nesting(depth: int, line: int) -> None:
    """Refuse a file that is nested too deeply."""
    if depth > MAX_NESTING:
        raise NetworkError(
            f"Line {line} is nested more than {MAX_NESTING} levels deep, which is the limit. "
            "Export the network again without its groups."
        )
