"""Why two variables differ or, if nothing shows that they do, by how much they still might."""

from collections.abc import Sequence

from grdpg_core.explanation.variables import CorrelationProfiles
from grdpg_core.network.cases import MOST_VARIABLES

from .groups import some_of
from .sentences import called, opening_with
from .verdict import Outcome

# The largest gaps between two correlations that count as small and as moderate.
SMALL_GAP, MODERATE_GAP = 0.2, 0.4
UNKNOWN = f"It needs the correlations as weights, among at most {MOST_VARIABLES:,} variables."


def correlation(r: float, signed: bool = False) -> str:
    return format(r, "+z.2f" if signed else "z.2f").replace("-", "−")


def variable_name(name: str, is_reversed: bool) -> str:
    return f"{called(name)}, reversed" if is_reversed else called(name)


def reasons(
    found: CorrelationProfiles, outcome: Outcome, kind: str, strength_counts: bool
) -> tuple[str, str]:
    """A headline and the sentences that follow it. `kind` is what sorts the variables."""
    first, second = (correlation(r) for r in found.correlations[:, 0])
    gap = opening_with(
        f"{called(found.first)} correlates {first} with “{found.labels[0]}”, against {second} for "
        f"{variable_name(found.second, found.is_reversed)}.",
        found.first,
    )
    if outcome is Outcome.DIFFERENT:
        return "Why?", gap if found.has_clear_gap else f"{gap} By itself, that gap could be chance."
    if outcome is not Outcome.NO_EVIDENCE:
        return "What they go with.", gap
    if found.has_clear_gap:
        doubt = (
            "The test looks at all their correlations at once, and cannot confirm it."
            if strength_counts
            else "This question sets aside how well each measures; the other one asks that too."
        )
        return f"Yet one {kind} sets them apart.", f"{gap} {doubt}"
    largest = found.largest_possible
    room = f"Their correlations with one {kind} could differ by up to {largest:.2f}."
    if largest <= SMALL_GAP:
        return f"A close match, by {kind}.", room
    size = "moderate" if largest <= MODERATE_GAP else "large"
    return f"A {size} difference is still possible.", room


def mirrored(first: str, second: str, strength_counts: bool) -> str:
    """`second` is the one that is turned round."""
    allowance = (
        "This question counts that as a difference, and the other one does not."
        if strength_counts
        else "The test allows for that."
    )
    text = f"{called(second)} looks reverse-keyed: it falls where {called(first)} rises."
    return f"{opening_with(text, second)} {allowance}"


def keyed_note(names: Sequence[str]) -> str:
    who, one = some_of([called(name) for name in names], 8), len(names) == 1
    return (
        f"Reverse-keyed, it seems: {who}. {'It falls' if one else 'Each falls'} where the items "
        "that it goes with rise, so reverse it before you add up a scale."
    )
