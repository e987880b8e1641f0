"""Results of the library, each cached by just what it depends on."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

import grdpg_core as core
from grdpg_core import Model, Network, NetworkError, Settings
from grdpg_core.arrays import Floats, Ints
from grdpg_core.estimate.concentration import concentration
from grdpg_core.explanation.profiles import UNLABELLED
from grdpg_core.pairs.corrections import adjust_matrix
from grdpg_core.pairs.peers import rows_of_side
from grdpg_core.pairs.statistics import TESTS
from grdpg_core.spectrum import Spectrum, embedding_obstacle
from grdpg_core.spectrum.eigensolvers import LARGE
from grdpg_core.spectrum.matrices import SparseMatrix
from grdpg_core.spectrum.noise import EDGE_MARGIN, SCREE_COUNT, Scree, most_dimensions, scree_of

from .cache import cached, fit_bytes, network_bytes

MOST_GROUPS = 20
OTHERS = "all others"
MOST_EVALUATED = 1500
LONG_WAIT_SECONDS = 10


@cached(network_bytes)
def dataset(name: str) -> Network:
    return core.load_dataset(name)


@cached(lambda spectrum: 2 * spectrum.vectors.nbytes if spectrum else 0)
def _spectrum(network: Network, count: int, embedding: str) -> Spectrum | None:
    # A few leading eigenvalues may be had even where twenty cannot be told apart.
    with suppress(NetworkError):
        return core.leading_spectrum(network, count, embedding)
    return None


@cached()
def scree(network: Network, embedding: str) -> Scree:
    if network.n_vertices <= LARGE and (spectrum := _spectrum(network, SCREE_COUNT + 1, embedding)):
        shown = spectrum.take(np.arange(min(SCREE_COUNT, len(spectrum.values))))
        return scree_of(SparseMatrix(network), shown)
    return core.scree(network, embedding=embedding, to_noise=True)


@cached(lambda model: network_bytes(model.network) + fit_bytes(model))
def _model(
    network: Network, d: int, embedding: str, variance: str, signature: tuple[int, int] | None
) -> Model:
    # A large network's scree plot leaves its work for the fit by itself.
    spectrum = (
        _spectrum(network, SCREE_COUNT + 1, embedding) if network.n_vertices <= LARGE else None
    )
    return core.fit(network, d, embedding, variance, signature, spectrum=spectrum)


def model(network: Network, settings: Settings) -> Model:
    return _model(network, settings.d, settings.embedding, settings.variance, settings.signature)


def fit_seconds(network: Network, settings: Settings) -> float:
    """A rough guess. Dimensions in the noise take a hundred times more steps to pin down."""
    n, d = network.n_vertices, settings.d
    if n <= LARGE:
        return 0.0
    seen = scree(network, settings.embedding)
    clear = d <= len(seen.values) and abs(seen.values[d - 1]) > EDGE_MARGIN * seen.noise_edge
    steps = 60 + 5 * d if clear and not settings.signature else 1000 + 100 * d
    return steps * (2e-9 * network.adjacency.nnz + 2e-8 * n) + 1e-9 * network.adjacency.nnz * d * d


@cached()
def serving_settings(network: Network) -> Settings:
    """The suggested d or 2, in the first embedding that does not rest on a few vertices."""
    tried: list[Settings] = []
    for embedding in ("adjacency", "regularized", "laplacian"):
        if embedding_obstacle(embedding, network):
            break
        try:
            seen = scree(network, embedding)
            # One dimension holds only popularity, and the shuffle test does not mind one too many.
            fewest = min(2, len(seen.values), most_dimensions(network))
            settings = Settings(max(seen.suggested, fewest), "G", embedding)
            if not tried and fit_seconds(network, settings) > LONG_WAIT_SECONDS:
                settings = replace(settings, d=seen.suggested)
            if fit_seconds(network, settings) > LONG_WAIT_SECONDS:
                return tried[0] if tried else settings
            found = concentration(model(network, settings))
        except NetworkError:
            if tried:
                break
            raise
        # The plain Laplacian is slow and fickle, so it is only for when nothing else reaches far.
        if found is None or (tried and not found.leaves_out):
            return settings
        tried.append(settings)
    return tried[0]


@cached(lambda p_values: p_values.nbytes)
def _p_values(network: Network, settings: Settings, names: tuple[str, ...]) -> Floats:
    return model(network, settings).p_values(vertices=names, **settings.test_arguments)


@cached(lambda result: result[0].nbytes)
def p_values(
    network: Network, settings: Settings, names: tuple[str, ...], correction: str
) -> tuple[Floats, int]:
    """The corrected table, and its number of tests."""
    symmetric = TESTS[settings.test].symmetric
    return adjust_matrix(_p_values(network, settings, names), correction, symmetric)


@cached(lambda table: 200 * len(table))
def ranking(network: Network, settings: Settings, vertex: str, correction: str) -> pd.DataFrame:
    fitted = model(network, settings)
    return fitted.similar_to(vertex, correction=correction, **settings.test_arguments)


@cached()
def evaluation(
    network: Network, settings: Settings, alpha: float, attribute: str, seed: int, side: int | None
) -> core.Evaluation:
    options: dict[str, Any] = {"attribute": attribute, "max_vertices": MOST_EVALUATED, "seed": seed}
    if side is not None:
        options["vertices"] = [network.names[row] for row in rows_of_side(network, side)]
    return core.evaluate(
        model(network, settings), alpha=alpha, **settings.test_arguments, **options
    )


@dataclass(frozen=True, eq=False)
class Groups:
    """`codes` gives each vertex's place in `names`, which decides its colour on every page."""

    codes: Ints
    names: list[str]


def groups_of(labels: list[str]) -> Groups:
    def order(name: str) -> tuple[object, ...]:
        parts = [part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", name)]
        # The first colour is blue and the second red, as readers of US politics expect.
        return name == "", name != "liberal", parts

    names = sorted((name for name, _ in Counter(labels).most_common(MOST_GROUPS)), key=order)
    places = {name: place for place, name in enumerate(names)}
    codes = np.array([places.get(label, -1) for label in labels], dtype=np.intp)
    shown = [name or UNLABELLED for name in names]
    if (codes < 0).any():
        shown.append(OTHERS)
    return Groups(np.where(codes < 0, len(names), codes), shown)


@cached(lambda groups: groups.codes.nbytes)
def groups(network: Network, attribute: str | None) -> Groups:
    if attribute is None and network.sides is not None:
        return Groups(network.sides, list(network.side_names))
    if attribute is None:
        return Groups(np.zeros(network.n_vertices, dtype=np.intp), ["vertices"])
    return groups_of(network.attribute(attribute))
