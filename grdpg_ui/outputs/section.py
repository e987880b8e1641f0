"""One finished run, as the report's appendix shows it."""

from dataclasses import dataclass

import pandas as pd
import plotly.graph_objects as go


@dataclass(frozen=True, eq=False)
class Section:
    """A run that the visitor made, in plain text. `how` has its settings and its seed."""

    title: str
    finding: str
    how: str
    figure: go.Figure
    table: pd.DataFrame | None = None
    warnings: tuple[str, ...] = ()
