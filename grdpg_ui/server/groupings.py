"""The groups that are found from the links, and tests of the labels, cached."""

import hashlib
from dataclasses import dataclass, replace

import numpy as np

import grdpg_core as core
from grdpg_core import Grouping, Network, Settings
from grdpg_core.arrays import Ints
from grdpg_core.estimate.starting import LONG_WAIT_SECONDS, fit_seconds
from grdpg_core.explanation import variables
from grdpg_core.explanation.profiles import UNLABELLED
from grdpg_core.groups.grouping import grouping_of
from grdpg_core.pairs.peers import rows_of_side
from grdpg_core.pairs.statistics import TESTS, community_count
from grdpg_core.selection.clustering import role_points
from grdpg_core.spectrum.noise import most_dimensions

from . import computed
from .cache import cached
from .computed import OTHERS, Groups


def usual_count(network: Network, settings: Settings) -> int:
    """One group for each dimension up to the clearest drop, which needs no model selection."""
    if TESTS[settings.test].question.null_is_different:
        return community_count(settings.d)
    if settings.edition == 1:
        return max(2, computed.scree(network, settings).suggested)
    return computed.seen_patterns(network, settings).groups


@dataclass(frozen=True, eq=False)
class SavedGroups:
    """A saved analysis's own members, since k-means may find others on another machine."""

    settings: Settings
    count: int
    codes: Ints


@cached(lambda found: 24 * len(found.codes))
def grouping(
    network: Network, settings: Settings, count: int, saved: SavedGroups | None = None
) -> Grouping:
    model = computed.model(network, for_groups(network, settings, count))
    if saved:
        hypothesis = model.hypothesis(settings.test, settings.direction)
        return grouping_of(network, role_points(model, hypothesis, count), saved.codes)
    return core.find_groups(model, count, settings.test, settings.direction)


def for_groups(network: Network, settings: Settings, count: int) -> Settings:
    """K groups need K dimensions: with fewer some coincide, and with more, noise may split one."""
    if settings.signature or TESTS[settings.test].question.null_is_different:
        return settings
    seen = computed.scree(network, settings)
    if settings.edition == 1:
        return replace(settings, d=max(settings.d, min(count, seen.suggested)))
    wanted = replace(settings, d=min(count, len(seen.values), most_dimensions(network)))
    if wanted.d < 2 or fit_seconds(network, wanted) > LONG_WAIT_SECONDS:
        return settings
    return wanted


@cached()
def member_keys(found: Grouping) -> list[str]:
    """For each group, a digest of who is in it."""
    names = np.array(found.network.names, dtype=object)
    members = (sorted(names[found.codes == code]) for code in range(len(found.sizes)))
    return [hashlib.sha256(repr(group).encode()).hexdigest()[:16] for group in members]


@cached()
def named(found: Grouping, given: tuple[tuple[str, str], ...]) -> Groups:
    names = zip(member_keys(found), found.names, strict=True)
    return Groups(found.codes, [dict(given).get(key, usual) for key, usual in names])


@cached()
def sorts_most(network: Network, attribute: str, side: int | None) -> bool:
    """Whether this label puts most of these vertices into a few groups, and not all into one."""
    labels = computed.groups(network, attribute)
    sizes = np.bincount(labels.codes[rows_of_side(network, side)], minlength=len(labels.names))
    proper = sizes[~np.isin(labels.names, (UNLABELLED, OTHERS))]
    return bool(np.count_nonzero(proper) > 1 and 2 * proper.sum() >= sizes.sum())


@cached()
def label_test(
    network: Network, settings: Settings, attribute: str, seed: int, side: int | None, deals: int
) -> core.LabelTest:
    model, test, direction = computed.model(network, settings), settings.test, settings.direction
    return core.label_test(
        model, attribute, seed, test=test, direction=direction, permutations=deals, side=side
    )


reverse_keyed = cached()(variables.reverse_keyed)
