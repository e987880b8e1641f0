"""One HTML file with everything in it, which opens offline."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from html import escape

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from grdpg_core import NetworkError
from grdpg_core.pairs.diagnostics import group_cautions
from grdpg_core.pairs.shuffling.tables import ShuffledPairs
from grdpg_core.phrases import counted
from grdpg_core.spectrum import has_signature

from ..figures import profiles
from ..figures.curves import statistic_on_curve
from ..figures.embedding import embedding_plot, usual_axes
from ..figures.heatmap import p_value_heatmap
from ..figures.points import MOST_POINTS, shown_rows
from ..figures.scree import scree_plot
from ..figures.shuffles import shuffle_histogram
from ..language.groups import UNCONFIRMED, label_details, label_verdict
from ..language.sentences import called, method_of, question_title, size_of
from ..language.verdict import VOIDING
from ..server import computed
from ..server.shuffled import pair_table
from ..visitor.analysis import Analysis
from ..visitor.origin import Origin
from . import groups
from .exports import python_code
from .many_pairs import ManyPairs
from .mismatches import mismatch_sentence, mismatches
from .why import why

MOST_IN_HEATMAP, MOST_MEMBERS = 1300, 30
STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 54rem; margin: 2rem auto; padding: 0 1rem;
  color: #222; background: white; }
.verdict { font-size: 1.25rem; font-weight: 600; }
.warning { background: #fff6dd; border-left: 4px solid #c88a00; padding: .4rem .8rem; }
table { border-collapse: collapse; } td, th { padding: .2rem .8rem; text-align: left; }
td:first-child { white-space: nowrap; }
tr { border-bottom: 1px solid #ddd; } pre { background: #f3f4f6; padding: 1rem; overflow-x: auto; }
"""


@dataclass(frozen=True, eq=False)
class Section:
    """A run that the visitor made, in plain text. `how` has its settings and its seed."""

    title: str
    finding: str
    how: str
    figure: go.Figure
    table: pd.DataFrame | None = None
    warnings: tuple[str, ...] = ()


def report(
    analysis: Analysis,
    sections: Iterable[Section] = (),
    shuffled: ShuffledPairs | None = None,
    origin: Origin | None = None,
    ranked: ShuffledPairs | None = None,
) -> str:
    """`shuffled` has every pair and `ranked` the first vertex's, if the visitor has run them."""
    from plotly.offline import get_plotlyjs

    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">'
        f"{_tag('title', analysis.network.title)}<style>{STYLE}{profiles.STYLE}</style>"
        f"<script>{get_plotlyjs()}</script></head><body>\n"
        + "\n".join(_body(analysis, sections, shuffled, origin, ranked))
        + "\n</body></html>"
    )


def _tag(name: str, text: str, look: str = "") -> str:
    attribute = f' class="{look}"' if look else ""
    return f"<{name}{attribute}>{escape(text)}</{name}>"


def _warnings(messages: Iterable[str]) -> str:
    return "".join(_tag("p", f"Warning: {message}", "warning") for message in messages)


def _chart(figure: go.Figure) -> str:
    figure = go.Figure(figure).update_layout(template="plotly_white")
    return figure.to_html(full_html=False, include_plotlyjs=False, config={"displaylogo": False})


def _table(frame: pd.DataFrame) -> str:
    return frame.to_html(index=False, border=0, na_rep="", float_format="{:.3g}".format)


def _verdict(analysis: Analysis) -> Iterator[str]:
    verdict, curve, law = analysis.verdict, analysis.result, analysis.law
    yield _tag("p", verdict.sentence, "verdict")
    reasons = why(analysis, most_rows=12)
    yield f"<p>{_tag('b', reasons.headline)} {escape(reasons.details)}</p>{reasons.table}"
    if verdict.obstacle:
        yield _tag("p", verdict.obstacle)
        return
    if verdict.shuffled:
        remarks = verdict.picture_in_words, *verdict.remarks
        yield _tag("p", " ".join(remarks))
        yield _chart(
            shuffle_histogram(verdict.shuffled.shuffled.deciding, noun=verdict.event_noun).whole()
        )
        yield _warnings(caution.message for caution in verdict.cautions)
        yield _tag("h2", "The paper's test")
    if verdict.shuffled and verdict.is_curve_void:
        yield _warnings(c.message for c in curve.cautions if c.code in VOIDING)
        return
    yield _tag("p", verdict.curve_in_brief)
    if not np.isnan(curve.p_value):
        yield _chart(statistic_on_curve(law, analysis.alpha, curve.statistic).whole())
    yield _warnings(caution.message for caution in curve.cautions)


def _body(
    analysis: Analysis,
    sections: Iterable[Section],
    shuffled: ShuffledPairs | None,
    origin: Origin | None,
    ranked: ShuffledPairs | None,
) -> Iterator[str]:
    network, settings = analysis.network, analysis.settings
    yield _tag("h1", f"{network.title}: {question_title(analysis.question, network).lower()}?")
    yield from _verdict(analysis)

    yield _tag("h2", "Data and settings")
    yield _tag("p", f"{size_of(network)}. {network.credit}")
    yield "<ul>" + "".join(_tag("li", note) for note in network.notes) + "</ul>"
    method = method_of(settings, None if analysis.obstacle else analysis.shuffles, network)
    yield _tag("p", f"Settings: {method}, α = {analysis.alpha:g}.")

    yield _tag("h2", "Dimensions and positions")
    scree = computed.scree(network, settings)
    yield _chart(
        scree_plot(scree, settings.d, settings.signature, has_signature(analysis.embedded))
    )
    for direction in analysis.hypothesis.directions:
        side = f" ({direction})" if analysis.embedded.directed else ""
        sample = (
            f" A sample of {MOST_POINTS:,}, seed 0." if network.n_vertices > MOST_POINTS else ""
        )
        ellipses = ", with the pair's 95% confidence ellipses" if analysis.has_ellipses else ""
        yield _tag("p", f"Positions{side}{ellipses}.{sample}")
        yield _chart(embedding_plot(analysis, usual_axes(settings.d), direction).whole())

    yield from _groups(analysis)
    yield from _labels(analysis)
    yield from _many_pairs(analysis, shuffled, ranked)
    for section in sections:
        yield _tag("h2", section.title) + _tag("p", section.finding, "verdict")
        yield _warnings(section.warnings) + _tag("p", section.how) + _chart(section.figure)
        yield "" if section.table is None else _table(section.table)
    yield _tag("h2", "The same test in Python") + _tag("pre", python_code(analysis, origin))
    yield _tag(
        "p",
        "Made with GRDPG Explorer. Method: X. Du and M. Tang, Hypothesis testing for equality of "
        "latent positions in random graphs.",
    )


def _groups(analysis: Analysis) -> Iterator[str]:
    yield _tag("h2", "Groups") + _tag("p", f"{groups.grouping_sentence(analysis)} {UNCONFIRMED}")
    if keyed := groups.reversed_items(analysis):
        yield _tag("p", keyed)
    listed = groups.members(analysis, MOST_MEMBERS)
    yield _table(pd.DataFrame(listed, columns=["group", "size", "members"]))
    figure, caption = groups.density_grid(analysis)
    yield _tag("p", caption) + _chart(figure)
    if analysis.attribute:
        yield _tag("p", f"The groups against the label “{analysis.attribute}”.")
        yield _chart(groups.cross_grid(analysis))
        strays = mismatches(analysis)
        yield _tag("p", mismatch_sentence(analysis, strays))
        yield _table(strays.head(MOST_MEMBERS)) if len(strays) else ""
    yield _tag("p", "Those who fit their group worst; a fit of 0 is midway to the next nearest.")
    yield _table(groups.misfits(analysis))


def _labels(analysis: Analysis) -> Iterator[str]:
    if (attribute := analysis.attribute) is None:
        return
    yield _tag("h2", "Do the labels differ?")
    try:
        found, question = groups.tested_labels(analysis, attribute)
    except NetworkError as error:
        yield _tag("p", str(error))
        return
    yield _tag(
        "p",
        label_verdict(found, attribute, question, analysis.alpha, analysis.network)[1],
        "verdict",
    )
    yield _tag("p", f"{label_details(found, analysis.alpha)} Labels dealt out again with seed 0.")
    if len(found.pairs) > 1:
        yield _chart(groups.label_pair_grid(found, analysis.alpha))


def _many_pairs(
    analysis: Analysis, shuffled: ShuffledPairs | None, ranked: ShuffledPairs | None
) -> Iterator[str]:
    network, order, first = analysis.network, analysis.groups, analysis.pair[0]
    against_all = ManyPairs(analysis, analysis.rows[:1], shuffled or ranked)
    yield _tag("h2", f"Most like {called(first)}")
    yield _tag("p", against_all.obstacle or f"These p-values are {against_all.source}.")
    if against_all.obstacle:
        return
    yield _table(against_all.ranking().head(10))

    every_pair = ManyPairs(analysis, analysis.vertices, shuffled)
    if every_pair.obstacle:
        yield _tag("h2", "All pairs") + _tag("p", every_pair.obstacle)
        return
    source, shuffled = every_pair.source, every_pair.tested()
    rows = shown_rows(analysis.vertices, network.n_vertices if shuffled else MOST_IN_HEATMAP)
    rows = rows[np.lexsort((-network.degrees[rows], order.codes[rows]))]
    table = pair_table(network, analysis.settings, rows, "none", shuffled)
    about = f"{counted(table.tests, 'test')}, not corrected; the p-values are {source}."
    if len(rows) < len(analysis.vertices):
        about += f" A sample of {len(rows):,} vertices, seed 0."
    yield _tag("h2", "All pairs") + _tag("p", about)
    names, reverse = [network.names[row] for row in rows], analysis.question.null_is_different
    yield _chart(
        p_value_heatmap(table, names, order.codes[rows], order.names, analysis.alpha, reverse)
    )
    if not shuffled:
        found = group_cautions(analysis.model, analysis.hypothesis, rows)
        yield _warnings(caution.message for caution in found)
