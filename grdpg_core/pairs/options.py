"""Which tests suit a network. The library refuses the others; the pages leave them out."""

from ..network import Network, NetworkKind
from ..settings import Rules
from .statistics import TESTS, PairQuestion

DIRECTIONS = {"both": ("out", "in"), "out": ("out",), "in": ("in",)}
ALTERNATIVES = ("two-sided", "greater")


def question_obstacle(question: PairQuestion, network: NetworkKind) -> str | None:
    # Between variables, G asks whether two measure the same thing, in either sense.
    needs_popularity = question.ignores_length and not network.correlations
    if network.signed and (needs_popularity or question.null_is_different):
        return (
            f"{question.key} rests on popularity, which has no meaning where ties can be negative. "
            "Use T, or keep only the positive ties."
        )
    if network.two_mode and question.null_is_different:
        return f"{question.key} is for networks with one kind of vertex. Use T or G."
    return None


def selection_obstacle(network: NetworkKind) -> str | None:
    if network.two_mode:
        return (
            "These block models are for networks with one kind of vertex, and would only find the "
            "two sides again. Compare the vertices of one side instead."
        )
    if network.signed:
        return "These block models have no negative ties. Keep only the positive ties to use them."
    return None


def statistic_obstacle(test: str, d: int, directed: bool) -> str | None:
    question = TESTS[test].question
    if question.ignores_length and d < 2:
        return (
            f"{test} compares directions, which needs at least 2 dimensions. Raise d to 2, "
            "or use T."
        )
    if question.null_is_different and directed:
        return f"{test} is for undirected networks. Use T or G, or ignore the direction."
    if question.null_is_different and d < 2:
        return f"{test} looks for right angles, which needs at least 2 dimensions. Raise d."
    return None


def shuffle_obstacle(question: PairQuestion) -> str | None:
    if question.null_is_different:
        return (
            f"Shuffling assumes that the two are alike, which is not the null hypothesis of "
            f"{question.key}. Use it with T or G."
        )
    return None


def verdict_obstacle(network: Network, question: PairQuestion, rules: Rules) -> str | None:
    """The first edition shuffles correlations as if they were links, where that has a meaning."""
    is_tolerated = rules.edition == 1 and not (network.signed and question.ignores_length)
    if network.correlations and network.cases is None and not is_tolerated:
        return (
            "Whether two correlations differ by more than chance depends on how many cases they "
            "were computed from. Give that number, or the table of cases itself."
        )
    return None
