"""The verdict and the role profiles where there are many dimensions."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.sparse.linalg import eigsh
from scipy.spatial.distance import pdist, squareform

from grdpg_core import Model, Roles, compare, load_dataset, roles

from .timing import Ratio, large_network, median_seconds

VERTICES, EDGES, GROUPS = 100_000, 2_000_000, 40


def _fresh(model: Model) -> Model:
    """The same eigenpairs, with nothing that was worked out from them."""
    found = model.network, model.spectrum, model.variance, False, model.next_magnitude
    return Model(*found, given=model.given, rules=model.rules)


def profiles_map_and_nearest(model: Model) -> None:
    everyone = Roles(_fresh(model))
    everyone.map()
    nearest = everyone.nearest("v0").index[:20]
    assert set(np.array(model.network.labels)[nearest]) == {"block 1"}


def forty_groups() -> Iterator[Ratio]:
    network = large_network(VERTICES, EDGES, groups=GROUPS)
    bare, models = partial(eigsh, network.adjacency, GROUPS), list[Model]()

    def verdict() -> None:
        found = compare(replace(network), "v0", "v1")
        assert (found.settings.d, found.outcome) == (GROUPS, "different")
        models[:] = [found.model]

    def curve() -> None:
        assert _fresh(models[0]).test("v0", "v1", "G").p_value < 0.05

    works = {
        "settings, verdict and distance": verdict,
        "the paper's p-value of one pair": curve,
        "all profiles, the map and one vertex's nearest": lambda: profiles_map_and_nearest(
            models[0]
        ),
    }
    *mine, theirs = median_seconds(*works.values(), bare, repeats=3)
    for work, seconds in zip(works, mine, strict=True):
        yield Ratio(
            f"{work}: {VERTICES:,} vertices in {GROUPS} groups", "a bare `eigsh`", seconds, theirs
        )


def all_blog_distances() -> Iterator[Ratio]:
    """Ours also takes each pair's noise out, which `pdist` does not."""
    everyone = roles(load_dataset("polblogs"))
    plain = partial(pdist, everyone.spaces.of(None).points)
    assert np.corrcoef(squareform(everyone.distances(), checks=False), plain())[0, 1] > 0.9
    mine, theirs = median_seconds(everyone.distances, plain, repeats=15)
    yield Ratio("all 746,031 distances of the blogs", "`pdist` of their profiles", mine, theirs)
