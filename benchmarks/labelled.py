"""Real networks with known groups: the verdicts, and the nearest and the groups against peers.

GRDPG_LABELLED names a folder of NAME_edges.csv.gz and NAME_labels.csv, which are not ours to ship.
Without it, only the bundled networks are measured.
"""

import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
from sklearn.metrics import adjusted_rand_score

from grdpg_core import Network, load_dataset, prepare, read_network, roles, starting_settings
from grdpg_core.arrays import Ints
from grdpg_core.pairs.shuffling.tables import shuffler_for
from grdpg_core.roles.distance import DIFFERENT, SIMILAR, outcome_of

ALPHA, SHUFFLES, PAIRS, NEAREST = 0.05, 399, 300, 3
FEWEST_LINKS = {"polblogs": 10}
USUAL_FEWEST_LINKS = 5


def edge_files() -> dict[str, Path]:
    folder = os.environ.get("GRDPG_LABELLED")
    files = sorted(Path(folder).glob("*_edges.csv.gz")) if folder else []
    return {file.name.removesuffix("_edges.csv.gz"): file for file in files}


def networks() -> Iterator[tuple[str, Network]]:
    yield from ((name, load_dataset(name)) for name in ("polblogs", "football", "polbooks"))
    for name, edges in edge_files().items():
        network = prepare(read_network(edges))
        table = pd.read_csv(edges.with_name(f"{name}_labels.csv"), dtype=str, index_col=0)
        labels = table.iloc[:, 0].reindex(network.names).fillna("").tolist()
        yield name, replace(network, attributes={"label": labels})


def verdicts() -> Iterator[str]:
    """Percentages of random pairs with one label, and in brackets of pairs with two."""
    yield "| network | d | p < α | different | similar |\n|---" + "|--:" * 4 + "|"
    for name, network in networks():
        settings, everyone = starting_settings(network), roles(network)
        hypothesis = everyone.model.hypothesis(**settings.test_arguments)
        shuffler, shares = shuffler_for(everyone.model, hypothesis, SHUFFLES, 0), []
        rows = np.flatnonzero(network.degrees >= FEWEST_LINKS.get(name, USUAL_FEWEST_LINKS))
        pairs = rows[np.column_stack(np.triu_indices(len(rows), 1))]
        is_together = np.equal(*np.array(network.attribute())[pairs.T])
        for kind in (is_together, ~is_together):
            chosen = np.random.default_rng(0).permutation(pairs[kind])[:PAIRS]
            is_found = shuffler.outcomes(chosen)[:, 1] < ALPHA
            sizes = (everyone.distance(*(network.names[k] for k in pair)) for pair in chosen)
            outcomes = np.array(list(map(outcome_of, sizes, is_found)))
            shares.append(100 * np.mean([is_found, outcomes == DIFFERENT, outcomes == SIMILAR], 1))
        cells = (f"{one:.0f} ({two:.0f})" for one, two in zip(*shares, strict=True))
        yield f"| {name} | {settings.d} | {' | '.join(cells)} |"


def peers() -> Iterator[str]:
    """Jaccard's index and Louvain's method are NetworkX's; Louvain's is a mean over five seeds."""
    yield "| network | nearest, % | Jaccard, % | groups | adjusted Rand | Louvain |"
    yield "|---" + "|--:" * 5 + "|"
    for name, network in networks():
        everyone, labels = roles(network), np.array(network.attribute())
        graph, groups = nx.from_scipy_sparse_array(network.pooled.adjacency), everyone.groups()
        ours = np.array([everyone.nearest(v, intervals=0).index[:NEAREST] for v in network.names])
        own, theirs = (100 * (labels == labels[near].T).mean() for near in (ours, _jaccard(graph)))
        louvain = np.mean([adjusted_rand_score(labels, _louvain(graph, seed)) for seed in range(5)])
        rand = adjusted_rand_score(labels, groups.codes)
        found = f"{len(groups.sizes)} | {rand:.2f} | {louvain:.2f}"
        yield f"| {name} | {own:.0f} | {theirs:.0f} | {found} |"


def _jaccard(graph: nx.Graph) -> Ints:
    n = len(graph)
    table = np.full((n, n), -1.0)
    pairs = zip(*(ends.tolist() for ends in np.triu_indices(n, 1)), strict=True)
    for first, second, index in nx.jaccard_coefficient(graph, list(pairs)):
        table[first, second] = table[second, first] = index
    # Ties are broken at random, since a file's rows are often in the order of the labels.
    table += np.random.default_rng(0).uniform(0, 1e-9, table.shape)
    return np.argsort(-table, axis=1)[:, :NEAREST]


def _louvain(graph: nx.Graph, seed: int) -> Ints:
    codes = np.empty(len(graph), dtype=np.intp)
    for code, members in enumerate(nx.community.louvain_communities(graph, seed=seed)):
        codes[list(members)] = code
    return codes
