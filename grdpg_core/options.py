"""Which combinations have a meaning. The library refuses the others; the pages leave them out."""

from collections.abc import Collection
from numbers import Integral, Real
from typing import Any, Protocol

from .errors import NetworkError
from .spectrum import EMBEDDINGS
from .statistics import TESTS, Question
from .variance import VARIANCES

DIRECTIONS = {"both": ("out", "in"), "out": ("out",), "in": ("in",)}
ALTERNATIVES = ("two-sided", "greater")


class NetworkKind(Protocol):
    @property
    def directed(self) -> bool: ...
    @property
    def weighted(self) -> bool: ...
    @property
    def signed(self) -> bool: ...
    @property
    def two_mode(self) -> bool: ...


def has_signature(network: NetworkKind) -> bool:
    """Otherwise it is embedded by singular values, which have no signs."""
    return not (network.directed or network.two_mode)


def embedding_obstacle(embedding: str, network: NetworkKind) -> str | None:
    if network.directed and embedding != "adjacency":
        return (
            f'The "{embedding}" embedding is for undirected networks. '
            'Use "adjacency", or ignore the direction.'
        )
    if network.signed and embedding != "adjacency":
        return (
            f'The "{embedding}" embedding divides by the degrees, which negative ties can cancel. '
            'Use "adjacency".'
        )
    return None


def variance_obstacle(variance: str, embedding: str, network: NetworkKind) -> str | None:
    rule = VARIANCES[variance]
    if network.weighted and not rule.weighted:
        return (
            f'The "{variance}" variance is for edges that are 0 or 1, and this network is '
            'weighted. Use "residual", or ignore the weights.'
        )
    if rule.plain_adjacency_only and (network.directed or embedding != "adjacency"):
        return (
            f'The "{variance}" variance is for the adjacency embedding of an undirected network. '
            'Use "residual".'
        )
    if (rule.steadied or rule.plain_adjacency_only) and (network.signed or network.two_mode):
        kind = "signed" if network.signed else "two-mode"
        return f'The "{variance}" variance is not made for {kind} networks. Use "residual".'
    return None


def question_obstacle(question: Question, network: NetworkKind) -> str | None:
    if network.signed and (question.ignores_length or question.null_is_different):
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


def shuffle_obstacle(question: Question) -> str | None:
    if question.null_is_different:
        return (
            f"Shuffling assumes that the two are alike, which is not the null hypothesis of "
            f"{question.key}. Use it with T or G."
        )
    return None


def check_choice(what: str, value: Any, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise NetworkError(f'There is no {what} "{value}". Use one of: {", ".join(choices)}.')


def check_count(what: str, value: Any, least: int = 1) -> None:
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < least:
        raise NetworkError(f"{what} is {value}, but must be a whole number of at least {least}.")


def check_alpha(alpha: Any) -> None:
    if not isinstance(alpha, Real) or not 0 < float(alpha) < 1:
        raise NetworkError(f"alpha is {alpha}, but must lie between 0 and 1, such as 0.05.")


def check_method(embedding: str, variance: str, network: NetworkKind) -> None:
    check_choice("embedding", embedding, EMBEDDINGS)
    check_choice("variance", variance, VARIANCES)
    obstacle = embedding_obstacle(embedding, network)
    if obstacle := obstacle or variance_obstacle(variance, embedding, network):
        raise NetworkError(obstacle)
