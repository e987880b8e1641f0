"""Why two vertices differ or, if nothing shows that they do, by how much they still might."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from grdpg_core import LinkProfiles, PopularityAndRole
from grdpg_core.phrases import counted

from .nouns import VERTEX, Noun
from .sentences import called, opening_with

# The largest gaps in a share that count as small and as moderate, and a small ratio of totals.
SMALL_GAP, MODERATE_GAP, SMALL_RATIO = 0.15, 0.3, 4 / 3
WAYS = {"out": "outgoing ", "in": "incoming "}


def percent(share: float) -> str:
    if 0 < share < 0.005 or 0.995 <= share < 1:
        return "under 1%" if share < 0.5 else "over 99%"
    return f"{share:.0%}"


@dataclass(frozen=True, eq=False)
class Reasons:
    """`profiles` has each tested direction. `kind` is what sorts the links: "party", "group".

    If events made the links, `noun` is the word for one, and `events` counts each one's.
    `vertex` is what the two are called, and `neighbour` what they link to.
    Each method gives a headline and the sentences that follow it.
    """

    profiles: Mapping[str, LinkProfiles]
    kind: str
    directed: bool
    weighted: bool
    noun: str | None = None
    events: Mapping[str, tuple[int, int]] = field(default_factory=dict)
    vertex: Noun = VERTEX
    neighbour: Noun = VERTEX

    def description(self) -> tuple[str, str]:
        return "Where their links go.", self._widest_gap

    def difference(
        self, parts: PopularityAndRole | None, popularity_counts: bool, alpha: float
    ) -> tuple[str, str]:
        gap = self._widest_gap
        if self._has_gap and not self._has_clear_gap:
            gap = f"{gap} By itself, that gap could be chance."
        # Without `parts`, a difference in T may be one of popularity alone.
        if self._is_close_match and (
            parts.role_p_value < alpha if parts else not popularity_counts
        ):
            others = "neighbours" if self.neighbour == VERTEX else self.neighbour.many
            gap = (
                f"Not by {self.kind}: their shares are much alike. They link to different {others} "
                f"within a {self.kind}, in a pattern that the shares are too coarse to show."
            )
        if parts is None:
            return "Why?", f"{gap} {self._totals}" if popularity_counts else gap
        by_popularity, by_role = parts.popularity_p_value < alpha, parts.role_p_value < alpha
        if by_popularity and by_role:
            return "Both role and popularity differ.", f"{gap} {self._totals}"
        if by_popularity:
            aside = "With that set aside, there is no evidence that their roles differ."
            return "The difference is in popularity.", f"{self._totals} {aside}"
        if by_role:
            return "Their roles differ.", gap
        return "Neither role nor popularity shows it alone.", f"{gap} {self._totals}"

    def room_left(self, popularity_counts: bool, is_brief: bool = False) -> tuple[str, str]:
        """How large a difference could have gone unseen. In brief, a large gap is reason enough."""
        for way, found in self.profiles.items():
            if not found.links.all():
                return "A large difference is still possible.", self._lacking(way, found)
            if len(found.labels) < 2:
                return "These links say little.", f"They all go to one {self.kind}."
        largest = max(found.largest_possible for found in self.profiles.values())
        room = (
            f"Their shares of links to one {self.kind} could differ by up to "
            f"{counted(round(100 * largest), 'percentage point')}"
        )
        ratio = 1.0
        if popularity_counts and not (is_brief and largest > MODERATE_GAP):
            way, found = max(self.profiles.items(), key=lambda item: _most_uneven(item[1]))
            (low, high), ratio = found.ratio_interval, _most_uneven(found)
            amount = "weight of " if self.weighted else ""
            reach = f"to {_times(high)}" if math.isfinite(high) else "or more"
            room += (
                f", and {called(found.first, self.vertex)} could have {_times(low)} {reach} times "
                f"the {amount}{self._links(way)} of {called(found.second, self.vertex)}"
            )
        if self._has_clear_gap:
            return f"Yet one {self.kind} sets them apart.", (
                f"{self._widest_gap} The test looks at all their links at once, and cannot confirm "
                "it, so do not take the two for alike."
            )
        if largest <= SMALL_GAP and ratio <= SMALL_RATIO:
            return f"A close match, by {self.kind}.", f"{room}."
        size = "moderate" if largest <= MODERATE_GAP and ratio <= 2 else "large"
        return f"A {size} difference is still possible.", f"{room}."

    @property
    def _is_close_match(self) -> bool:
        """Whether the table rules out all but small gaps, and shows none."""
        return all(
            found.links.all() and found.largest_possible <= SMALL_GAP and not found.has_clear_gap
            for found in self.profiles.values()
        )

    @property
    def _has_gap(self) -> bool:
        return bool(abs(self._clearest[1].differences[0]) >= 0.005)

    @property
    def _has_clear_gap(self) -> bool:
        return self._clearest[1].has_clear_gap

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
        first, second = (
            {0: "none", 1: "all"}.get(share) or percent(share) for share in found.shares[:, 0]
        )
        counting = f"counting each {self.noun}" if self.noun else "by weight"
        by_weight = f"{counting}, " if self.weighted else ""
        return opening_with(
            f"{by_weight}{first} of {called(found.first, self.vertex)}'s links "
            f"{'come from' if way == 'in' else 'go to'} “{found.labels[0]}”, against {second} of "
            f"{called(found.second, self.vertex)}'s."
        )

    @property
    def _totals(self) -> str:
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


def _most_uneven(found: LinkProfiles) -> float:
    low, high = found.ratio_interval
    return max(high, 1 / low) if low else math.inf


def _times(ratio: float) -> str:
    return f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:.2g}"
