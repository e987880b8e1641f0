"""The explanation of a pair's verdict, for the pages and the report."""

from contextlib import suppress
from dataclasses import dataclass

from grdpg_core import NetworkError, PopularityAndRole, popularity_or_role

from ..figures.profiles import profile_table
from ..language.verdict import Outcome
from ..language.why import Reasons
from ..visitor.analysis import Analysis


@dataclass(frozen=True)
class Why:
    """`headline` and `details` are plain text, and `table` is HTML."""

    headline: str
    details: str
    table: str


def why(analysis: Analysis, most_rows: int = 4) -> Why:
    network, profiles = analysis.network, analysis.profiles
    groups, attribute = analysis.neighbour_groups
    reasons = Reasons(profiles, attribute or "group", analysis.embedded.directed, network.weighted)
    question, outcome = analysis.question, analysis.verdict.outcome
    popularity_counts = not question.ignores_length and not network.signed
    if question.null_is_different or outcome in (Outcome.UNTESTABLE, Outcome.HIDDEN):
        words = reasons.description()
    elif outcome is Outcome.DIFFERENT:
        words = reasons.difference(_parts(analysis), popularity_counts, analysis.alpha)
    else:
        words = reasons.room_left(popularity_counts)

    note = f"Each gap is in percentage points, with its {100 * (1 - analysis.alpha):g}% interval."
    first, second = analysis.rows
    if network.adjacency[first, second] or network.adjacency[second, first]:
        note += " Their link with each other is left out."
    if attribute is None:
        note += " The groups are found from the links; see the Groups page."
    tables = [
        profile_table(
            found,
            groups.names,
            "Links from" if way == "in" else "Links to",
            note if way == list(profiles)[-1] else "",
            max(2, most_rows // len(profiles)),
        )
        for way, found in profiles.items()
    ]
    return Why(*words, "".join(tables))


def _parts(analysis: Analysis) -> PopularityAndRole | None:
    """None unless the question is T's, and role has a meaning in this fit."""
    if not analysis.question.ignores_length:
        with suppress(NetworkError):
            return popularity_or_role(analysis.model, analysis.shuffled_links)
    return None
