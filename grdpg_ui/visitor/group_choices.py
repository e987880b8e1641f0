"""What a visitor has decided about the one grouping that every page and download shares."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class GroupChoices:
    """`count` is the visitor's own number of groups, and `recommended` that of the Models page.

    `names` pairs the key of a group's members with the name that it was given, so that a name
    never passes to other vertices. `colouring` says whether the maps show groups, not labels.
    """

    count: int | None = None
    recommended: int | None = None
    names: tuple[tuple[str, str], ...] = ()
    colouring: bool = False

    def naming(self, key: str, name: str) -> "GroupChoices":
        """An empty name brings back the usual one."""
        names = dict(self.names) | {key: name}
        return replace(self, names=tuple(entry for entry in names.items() if entry[1]))
