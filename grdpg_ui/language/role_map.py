"""How to read the role map, and how far to trust it."""

from .nouns import VERTEX, Noun

# Below this rank correlation with the true distances, a map is called rough.
LEAST_FAITHFUL = 0.8
FLATTENED = "These two are further apart than this flat view can show."
NO_PATTERN = "No pattern stands clear of chance, so nearness here may mean nothing."


def nearness(noun: Noun, is_of_variables: bool) -> str:
    who = "Points" if noun == VERTEX else noun.heading
    if is_of_variables:
        return f"{who} that measure much the same sit together."
    return f"{who} with similar roles sit together; a larger point is more popular."


def roughness(faithfulness: float) -> str:
    if faithfulness >= LEAST_FAITHFUL:
        return ""
    return f"The flat view is rough (rank correlation {faithfulness:.2f}): near ones may differ."
