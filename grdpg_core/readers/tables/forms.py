"""The rows of extra headings, and the columns of bookkeeping, that survey tools export."""

from dataclasses import replace

from ..job import Job
from ..text import headings
from .table import Table

# The columns that Qualtrics and SurveyMonkey add to every export.
_BOOKKEEPING = frozenset(
    (
        *("startdate", "enddate", "status", "ipaddress", "progress", "duration", "finished"),
        *("recordeddate", "responseid", "locationlatitude", "locationlongitude"),
        *("distributionchannel", "userlanguage", "respondentid", "collectorid"),
    )
)
# One or two such headings may be the person's own.
_FEWEST_OWN_COLUMNS = 4


def with_plain_headings(table: Table, job: Job) -> Table:
    """With the questions as the only headings, and without the tool's own columns."""
    if len(table) < 3 or job.options.header is False:
        return table
    first = table.row(0)
    is_own = [headings.key(cell) in _BOOKKEEPING for cell in first[:100]]
    n_headings = next((i + 1 for i in (1, 2) if table.row(i)[0].startswith('{"ImportId"')), 0)
    if not n_headings and sum(is_own) < _FEWEST_OWN_COLUMNS:
        return table
    second = table.row(1)
    if not second[0] and headings.key(first[0]) == "respondentid":
        # SurveyMonkey writes a question once, and each of its choices below.
        question, cells, n_headings = "", [], 2
        for above, below in zip(first, second, strict=True):
            question = above or question
            is_choice = below and not below.endswith("Response")
            cells.append(f"{question} - {below}" if is_choice else question)
    elif n_headings == 3 or headings.key(second[0]) == headings.key(first[0]):
        cells, n_headings = second, n_headings or 2
    elif n_headings:
        cells = first
    else:
        return table
    job.notes.append("Took the survey's questions as the headings, and left out its bookkeeping.")
    kept = [j for j in range(table.width) if j >= len(is_own) or not is_own[j]]
    body = table.rows(slice(n_headings, None)).columns(kept)
    return replace(body.under([cells[j] for j in kept], table.lines[0]), has_header=True)
