"""Prints the sheets of the workbook on standard input, as a line of JSON for each.

This runs as a process of its own. calamine reserves whatever size a file declares, and a failed
reservation ends the process, which must not be the dashboard's.
"""

import contextlib
import datetime
import io
import json
import sys
from typing import Any

_MOST_BYTES = 3 * 2**30


def cell_text(value: Any) -> str:
    """A stored value as a spreadsheet shows it: 101, not 101.0."""
    if value is None:
        return ""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e16:
        return str(int(value))
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return str(value)


def _print_sheets(most_cells: int) -> None:
    import python_calamine as calamine

    # Not every system can limit memory.
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))
    workbook = calamine.load_workbook(io.BytesIO(sys.stdin.buffer.read()))
    n_cells = 0
    for about in workbook.sheets_metadata:
        if about.typ != calamine.SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        n_cells += sheet.height * sheet.width
        rows: list[list[str]] = []
        if sheet.start and n_cells <= most_cells:
            rows = [[]] * sheet.start[0] + [list(map(cell_text, row)) for row in sheet.to_python()]
        is_hidden = about.visible != calamine.SheetVisibleEnum.Visible
        print(json.dumps([about.name, is_hidden, n_cells, rows]))


if __name__ == "__main__":
    _print_sheets(int(sys.argv[1]))
