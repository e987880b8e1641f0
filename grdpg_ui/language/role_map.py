"""How to read the role map, and how far to trust it."""

from .escapes import markdown_text
from .nouns import VERTEX, Noun

# Below this rank correlation with the true distances, a map is called rough.
LEAST_FAITHFUL = 0.8
FLATTENED = "These two are further apart than this flat view can show."
NO_PATTERN = "No pattern stands clear of chance, so nearness here may mean nothing."


def what_a_role_is(noun: Noun, others: Noun, is_of_variables: bool) -> str:
    """In Markdown."""
    many = markdown_text(noun.many)
    if is_of_variables:
        return f"Two {many} **measure the same thing** if they rise and fall with the same others."
    kinds = "others" if others in (noun, VERTEX) else markdown_text(others.many)
    return f"Two {many} play the same **role** if they link to the same kinds of {kinds}."


def nearness(is_of_variables: bool) -> str:
    return "Near means alike" + ("." if is_of_variables else ", and larger means more popular.")


def roughness(faithfulness: float) -> str:
    if faithfulness >= LEAST_FAITHFUL:
        return ""
    return f"Distances on it are only roughly true ({faithfulness:.2f} of 1)."
