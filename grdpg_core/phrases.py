"""Numbers and values as messages show them."""

from collections.abc import Iterable
from itertools import islice

import numpy as np


def counted(number: int | np.integer, noun: str, plural: str | None = None) -> str:
    """A number with its noun.

    Parameters
    ----------
    number : int
        How many there are.
    noun : str
        The word for one.
    plural : str, optional
        The word for several, if adding "s" does not make it.

    Returns
    -------
    str
        The two together.

    Examples
    --------
    >>> counted(1, "edge"), counted(1200, "vertex", "vertices")
    ('1 edge', '1,200 vertices')
    """
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def quoted(text: object) -> str:
    """A value in quotation marks, short enough for a message.

    Parameters
    ----------
    text : object
        The value.

    Returns
    -------
    str
        At most 60 characters of it.

    Examples
    --------
    >>> quoted(7)
    '"7"'
    """
    shown = str(text)
    return f'"{shown if len(shown) <= 60 else shown[:57] + "..."}"'


def listed(texts: Iterable[object], most: int = 5) -> str:
    """The first few values, each in quotation marks.

    Parameters
    ----------
    texts : iterable
        The values.
    most : int
        How many to show.

    Returns
    -------
    str
        The values, and "and more" if some were left out.

    Examples
    --------
    >>> listed("abc", 2)
    '"a", "b" and more'
    """
    first = list(islice(texts, most + 1))
    return ", ".join(map(quoted, first[:most])) + (" and more" if len(first) > most else "")
