"""From the sheets of a workbook to tables: .xlsx, .xls, .xlsb and .ods."""

import io
import json
import re
import subprocess
import sys
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...errors import NetworkError
from .. import _limits as limits
from .._numbers import UNSTORED, unstored_formula
from .sheet_process import cell_text
from .table import Table

_MOST_ROWS_IN_A_SHEET = 2**20
_MOST_SECONDS = 300
_ODS_FORMULA = re.compile(
    rb"<table:table-cell (?=[^<>]*table:formula=)(?![^<>]*value-type=)[^<>]*/>"
)

# A sheet's name, whether it is hidden, and its rows.
Sheet = tuple[str, bool, Iterable[list[str]]]


def read_sheets(data: bytes, skip_lines: int) -> dict[str, Table]:
    """The sheets that hold anything, by name."""
    tables, n_cells = {}, 0
    with _damage_explained():
        members = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
        if members and "xl/workbook.xml" in members.namelist():
            sheets = _xlsx_sheets(data, members)
        else:
            sheets = _other_sheets(data, members)
        for title, is_hidden, all_rows in sheets:
            rows, lines = [], []
            for line, row in enumerate(all_rows, 1):
                n_cells += len(row)
                limits.check_count(n_cells, limits.MAX_CELLS, "cells")
                limits.check_count(line, _MOST_ROWS_IN_A_SHEET, "rows in a sheet")
                if row and line > skip_lines:
                    rows.append(row)
                    lines.append(line)
            if len(table := Table.from_rows(rows, lines, unit="Row")):
                tables[title] = replace(table, is_hidden=is_hidden)
    if not tables:
        raise NetworkError("The workbook is empty. Put one edge on each row of a sheet.")
    return tables


def _xlsx_sheets(data: bytes, members: zipfile.ZipFile) -> Iterator[Sheet]:
    import openpyxl

    def load(data_only: bool) -> Any:
        return openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=data_only, keep_links=False
        )

    names = [name for name in members.namelist() if name.startswith("xl/worksheets/")]
    has_formulas = any(re.search(rb"[<:]f[ >/]", members.read(name)) for name in names)
    formulas = load(data_only=False) if has_formulas else None
    is_stale = bool(re.search(rb'fullCalcOnLoad="(1|true)"', members.read("xl/workbook.xml")))
    for sheet in load(data_only=True).worksheets:
        # Some programs declare a wrong size, which would cut the table short.
        sheet.reset_dimensions()
        rows: Iterable[list[str]]
        if formulas is None:
            rows = (list(map(cell_text, row)) for row in sheet.iter_rows(values_only=True))
        else:
            rows = _with_unstored_marked(sheet, formulas[sheet.title], is_stale)
        yield sheet.title, sheet.sheet_state != "visible", rows


def _with_unstored_marked(results: Any, formulas: Any, is_stale: bool) -> Iterator[list[str]]:
    """A program that does not calculate leaves a formula's result out, or stores 0 for each."""
    formulas.reset_dimensions()

    def pairs() -> Iterator[Iterator[tuple[Any, bool]]]:
        for row, written in zip(results.iter_rows(), formulas.iter_rows(), strict=True):
            yield zip(row, (cell.data_type == "f" for cell in written), strict=True)

    def is_unstored(cell: Any) -> bool:
        return are_zeros or (cell.value is None and cell.data_type != "str")

    are_zeros = is_stale and all(
        cell.value == 0 for row in pairs() for cell, is_formula in row if is_formula
    )
    for row in pairs():
        yield [UNSTORED if f and is_unstored(cell) else cell_text(cell.value) for cell, f in row]


def _other_sheets(data: bytes, members: zipfile.ZipFile | None) -> Iterator[Sheet]:
    is_ods = members is not None and "content.xml" in members.namelist()
    if members and is_ods and _ODS_FORMULA.search(members.read("content.xml")):
        raise unstored_formula("The workbook")
    script = Path(__file__).with_name("sheet_process.py")
    command = [sys.executable, "-P", str(script), str(limits.MAX_CELLS)]
    run = subprocess.run(command, input=data, capture_output=True, timeout=_MOST_SECONDS)
    if b"ModuleNotFoundError" in run.stderr:
        raise NetworkError("Reading this workbook needs python-calamine. Install it, or use .xlsx.")
    run.check_returncode()
    for line in run.stdout.splitlines():
        title, is_hidden, n_cells, rows = json.loads(line)
        limits.check_count(n_cells, limits.MAX_CELLS, "cells")
        yield title, is_hidden, rows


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
            "The file is a damaged workbook, or has a password, XML entities or more cells than "
            "the limit. Open it in a spreadsheet program and save it again, as .xlsx or CSV."
        ) from error
