"""`grdpg reproduce`: the paper's tables beside ours, as Markdown."""

import sys
from collections.abc import Iterator, Sequence

import pandas as pd

from grdpg_core import NetworkError
from grdpg_core.checks import check_choice
from grdpg_core.reproduction import (
    REAL_DATA,
    SIMULATIONS,
    Comparison,
    real_data_comparison,
    simulation_comparison,
)

from ..language.sentences import agreement, duration


def markdown(comparison: Comparison) -> str:
    def line(cells: Sequence[object]) -> str:
        texts = ("" if pd.isna(c) else f"{c:z.3f}" if isinstance(c, float) else c for c in cells)
        return "| " + " | ".join(map(str, texts)) + " |"

    table = comparison.table
    lines = [line(table.columns), "|---" + "|--:" * (table.shape[1] - 1) + "|"]
    lines += [line(row) for row in table.itertuples(index=False)]
    summary = f"{agreement(table)} {comparison.note}".strip()
    return "\n".join([f"## {comparison.title}", "", summary, "", *lines, ""])


def reproduce(
    tables: Sequence[str], replicates: int, seed: int, workers: int | None, scheduler: str | None
) -> Iterator[str]:
    """Each table as soon as it is ready; progress goes to standard error."""
    for key in tables:
        check_choice("table", key, [*REAL_DATA, *SIMULATIONS])
    for key in tables or [*REAL_DATA, *SIMULATIONS]:
        if key in REAL_DATA:
            try:
                yield markdown(real_data_comparison(key))
            except NetworkError as error:
                yield f"## {REAL_DATA[key][0]}\n\nNot computed. {error}\n"
            continue
        study, outcomes = simulation_comparison(key, replicates, seed), []
        print(f"{key}: {duration(study.seconds)} on one core", file=sys.stderr)
        for outcome in study.outcomes(workers, scheduler):
            outcomes.append(outcome)
            if sys.stderr.isatty():
                print(f"{len(outcomes) / len(study.batches):.0%}", end="\r", file=sys.stderr)
        yield markdown(study.summarize(outcomes))
