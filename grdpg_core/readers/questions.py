"""What a reader could not know, and the keywords that settle it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..errors import NetworkError


@dataclass(frozen=True)
class Answer:
    r"""One way to settle a question.

    Parameters
    ----------
    label : str
        A few words, fit for a button.
    overrides : mapping of str to object
        The keywords of `read_network` that give this reading.
    sentence : str
        What the reading means.

    Examples
    --------
    >>> from grdpg_core.readers import inspect_network
    >>> answer = inspect_network(b"from,to,km\nA,B,5\nB,C,9\n").questions[0].answers[1]
    >>> answer.label, answer.overrides
    ('Weigh by "km"', {'weight_column': 'km'})
    """

    label: str
    overrides: Mapping[str, Any]
    sentence: str = ""


@dataclass(frozen=True)
class Question:
    r"""A doubt or a refusal, with the ways out of it.

    Parameters
    ----------
    text : str
        What is unclear.
    answers : tuple of Answer
        The ways out. If the question is decisive and there is a network, the first gave it.
    decisive : bool
        Whether the answers give such different networks that a person should choose one before
        any test.
    keyword : str, optional
        "row" for the question what one row is, and "cases" for the one that a number answers.

    Examples
    --------
    >>> from grdpg_core.readers import inspect_network
    >>> question = inspect_network(b"sender,receiver\nA,B\nB,C\n").questions[0]
    >>> question.decisive, [answer.overrides for answer in question.answers]
    (True, [{'directed': False}, {'directed': True}])
    """

    text: str
    answers: tuple[Answer, ...]
    decisive: bool = False
    keyword: str | None = None


class Unsettled(NetworkError):
    """The work cannot go on until this question is answered."""

    def __init__(self, question: Question) -> None:
        super().__init__(question.text)
        self.question = question
