"""From the sheets of an .xlsx workbook to tables."""

import datetime
import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...errors import NetworkError
from .. import _limits as limits
from .table import Table

_MOST_ROWS_IN_A_SHEET = 2**20


def cell_text(value: Any) -> str:
    """A stored value as a spreadsheet shows it: 101, not 101.0."""
    if value is None:
        return ""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e16:
        return str(int(value))
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return str(value)


def read_sheets(data: bytes, skip_lines: int) -> dict[str, Table]:
    """The visible sheets that hold anything, by name."""
    import openpyxl

    tables, n_cells = {}, 0
    with _damage_explained():
        workbook = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=True, keep_links=False
        )
        for sheet in workbook.worksheets:
            if sheet.sheet_state != "visible":
                continue
            # Some programs declare a wrong size, which would cut the table short.
            sheet.reset_dimensions()
            rows, lines = [], []
            for line, row in enumerate(sheet.iter_rows(values_only=True), 1):
                n_cells += len(row)
                limits.check_count(n_cells, limits.MAX_CELLS, "cells")
                limits.check_count(line, _MOST_ROWS_IN_A_SHEET, "rows in a sheet")
                if row and line > skip_lines:
                    rows.append([cell_text(value) for value in row])
                    lines.append(line)
            if len(table := Table.from_rows(rows, lines, unit="Row")):
                tables[sheet.title] = table
    if not tables:
        raise NetworkError("The workbook is empty. Put one edge on each row of a sheet.")
    return tables


@contextmanager
def _damage_explained() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            # Styles and extensions that openpyxl skips do not matter here.
            warnings.filterwarnings("ignore", module="openpyxl")
            yield
    except NetworkError:
        raise
    except Exception as error:  # openpyxl has no error class of its own for a damaged file.
        raise NetworkError(
            "The workbook is damaged, or uses XML entities. Open it in a spreadsheet program "
            "and save it again, as .xlsx or CSV."
        ) from error
