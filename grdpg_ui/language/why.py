"""What sets two vertices apart, in terms of where their links go."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from grdpg_core import LinkProfiles
from grdpg_core.phrases import counted

from .nouns import VERTEX, Noun
from .sentences import called, opening_with

# A gap in a share below this cannot be what a difference in role consists of.
SMALL_GAP = 0.15
WAYS = {"out": "outgoing ", "in": "incoming "}


def percent(share: float) -> str:
    if 0 < share < 0.005 or 0.995 <= share < 1:
        return "under 1%" if share < 0.5 else "over 99%"
    return f"{share:.0%}"


@dataclass(frozen=True, eq=False)
class Reasons:
    """`profiles` has each tested direction. `kind` is what sorts the links: "party", "group".

    If events made the links, `noun` is the word for one, and `events` counts each one's.
    `vertex` is what the two are called, and `neighbour` what they link to. Balanced weights
    give shares that are not the real ones, so the words must say so.
    `description`, `likeness` and `difference` each give a headline and the text after it.
    """

    profiles: Mapping[str, LinkProfiles]
    kind: str
    directed: bool
    weighted: bool
    noun: str | None
    events: Mapping[str, tuple[int, int]]
    vertex: Noun
    neighbour: Noun
    is_balanced: bool

    def description(self) -> tuple[str, str]:
        return "Where their links go.", self._widest_gap

    def likeness(self) -> tuple[str, str]:
        """Names the label that takes the largest share of both vertices' links."""
        way, found = min(self.profiles.items(), key=lambda item: item[1].links.min())
        if not found.links.all():
            return self.description()
        label = int(found.shares.min(axis=0).argmax())
        return "Where their links go.", self._shares(way, found, label, "and")

    def difference(self) -> tuple[str, str]:
        gap = self._widest_gap
        if self._is_too_coarse:
            others = "neighbours" if self.neighbour == VERTEX else self.neighbour.many
            gap = (
                f"Not by {self.kind}: their shares are much alike. They link to different {others} "
                f"within a {self.kind}, in a pattern that the shares are too coarse to show."
            )
        elif self._has_gap and not self._clearest[1].has_clear_gap:
            gap = f"{gap} By itself, that gap could be chance."
        return "Why?", gap

    @property
    def _is_too_coarse(self) -> bool:
        """Whether the table shows no gap that could account for a difference."""
        return all(
            found.links.all()
            and np.abs(found.differences).max() <= SMALL_GAP
            and not found.has_clear_gap
            for found in self.profiles.values()
        )

    @property
    def _has_gap(self) -> bool:
        return bool(abs(self._clearest[1].differences[0]) >= 0.005)

    @property
    def _clearest(self) -> tuple[str, LinkProfiles]:
        return max(self.profiles.items(), key=lambda item: _clearness(item[1]))

    def _links(self, way: str) -> str:
        return f"{WAYS[way]}links" if self.directed else "links"

    def _lacking(self, way: str, found: LinkProfiles) -> str:
        lone = (found.first, found.second)[int(found.links.argmin())]
        text = f"{called(lone, self.vertex)} has no {self._links(way)} with the rest."
        return opening_with(text, lone)

    @property
    def _widest_gap(self) -> str:
        way, found = self._clearest
        if not found.links.all():
            return self._lacking(way, found)
        if not self._has_gap:
            return f"They have the same share of their {self._links(way)} in each {self.kind}."
        return self._shares(way, found, 0, "against")

    def _shares(self, way: str, found: LinkProfiles, label: int, joint: str) -> str:
        first, second = (
            {0: "none", 1: "all"}.get(share) or percent(share) for share in found.shares[:, label]
        )
        counting = f"counting each {self.noun}" if self.noun else "by weight"
        if self.is_balanced:
            counting = "if all were of one size"
        by_weight = f"{counting}, " if self.weighted else ""
        return opening_with(
            f"{by_weight}{first} of {called(found.first, self.vertex)}'s links "
            f"{'come from' if way == 'in' else 'go to'} “{found.labels[label]}”, {joint} {second} "
            f"of {called(found.second, self.vertex)}'s."
        )

    @property
    def totals(self) -> str:
        """How many links or events each has, in the direction in which they differ most."""
        way, found = max(self.profiles.items(), key=lambda item: abs(item[1].totals @ [1, -1]))
        first, second = called(found.first, self.vertex), called(found.second, self.vertex)
        a, b = (f"{total:,.0f}" if total >= 100 else f"{total:.3g}" for total in found.totals)
        if self.noun:
            verb = {"out": "sent", "in": "received"}[way] if self.directed else "has"
            own, other = self.events[way]
            text = f"{first} {verb} {counted(own, self.noun)}, and {second} {verb} {other:,}."
        elif self.weighted:
            text = f"{first}'s {self._links(way)} with the rest weigh {a}, and {second}'s {b}."
        else:
            links = counted(round(found.totals[0]), self._links(way).removesuffix("s"))
            text = f"{first} has {links} with the rest, and {second} has {b}."
        return opening_with(text, found.first)


def _clearness(found: LinkProfiles) -> float:
    """How far the widest gap's interval stays from zero."""
    return float(max(found.low[0], -found.high[0]))
