"""Before "no evidence" is said: do other settings show a plain difference?"""

from contextlib import suppress

from grdpg_core import Network, NetworkError, Settings
from grdpg_core.estimate.starting import other_views
from grdpg_core.spectrum import DENSE_VERTICES

from ..language.verdict import Hidden, Verdict
from . import computed

# Each further look is another chance of a false alarm, so it must find ten times as much.
PLAIN = 0.1
# Where a refit takes a moment, the curve says at once whether one is worth it.
PROMISING = 0.2


def second_look(
    network: Network, settings: Settings, verdict: Verdict, has_gap: bool = False
) -> Hidden | None:
    """`has_gap` says that their links by label already differ, which only needs confirming."""
    assert verdict.shuffled is not None
    pair, shuffles = (verdict.curve.first, verdict.curve.second), verdict.shuffled.shuffles
    for view in other_views(network, settings):
        with suppress(NetworkError):
            model = computed.model(network, view)
            is_slow = network.n_vertices > DENSE_VERTICES and not (has_gap or network.correlations)
            if is_slow and model.test(*pair, **view.test_arguments).p_value > PROMISING:
                continue
            found = model.shuffle_test(*pair, view.test, shuffles, direction=view.direction)
            if found.p_value < verdict.alpha * (1 if has_gap else PLAIN):
                return Hidden(settings, view, found.p_value)
    return None
