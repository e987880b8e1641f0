"""The library against plain NumPy and against graspologic."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy import linalg, sparse, stats
from scipy.sparse.linalg import eigsh
from threadpoolctl import threadpool_limits

from grdpg_core import Network, fit, load_dataset
from grdpg_core.arrays import Floats, Ints
from grdpg_core.simulation import Method, draw_network, power_study
from grdpg_core.simulation.scenarios import plant

from .timing import Ratio, large_network, median_seconds

HERE = Path(__file__).parent
PEER = HERE.parent / ".venv-peer"


def plain_t(adjacency: Any, d: int, rows: Ints, first: Ints, second: Ints) -> Floats:
    """T for the pairs (rows[first], rows[second]), as anyone would first write it."""
    values, vectors = eigsh(adjacency, d)
    x = vectors * np.sqrt(np.abs(values))
    observed = adjacency[rows].toarray() if sparse.issparse(adjacency) else adjacency[rows]
    variances, z = (observed - (x[rows] * np.sign(values)) @ x.T) ** 2, x / values
    cov = (variances @ (z[:, :, None] * z[:, None, :]).reshape(len(z), -1)).reshape(-1, d, d)
    difference = x[rows][first] - x[rows][second]
    solved = np.linalg.solve(cov[first] + cov[second], difference[..., None])[..., 0]
    return (difference * solved).sum(axis=1)


def all_blog_pairs() -> Iterator[Ratio]:
    blogs = load_dataset("polblogs")
    everyone, (first, second) = np.arange(blogs.n_vertices), np.triu_indices(blogs.n_vertices, 1)

    def ours() -> Floats:
        return fit(blogs, 2).p_values("T")

    def plain() -> Floats:
        return stats.chi2.sf(plain_t(blogs.adjacency, 2, everyone, first, second), 2)

    np.testing.assert_allclose(ours()[first, second], plain(), atol=1e-6)
    mine, theirs = median_seconds(ours, plain, repeats=9)
    yield Ratio("fit and all 746,031 blog p-values of T", "plain NumPy", mine, theirs)


def graspologic(task: str, folder: Path, d: int, threads: dict[str, str]) -> float:
    """Its time, once its positions are seen to span the same space as ours."""
    python = PEER / ("Scripts" if os.name == "nt" else "bin") / "python"
    if not (PEER / "installed").exists():
        subprocess.run([sys.executable, "-m", "venv", PEER], check=True)
        subprocess.run([python, "-m", "pip", "install", "-q", "graspologic"], check=True)
        (PEER / "installed").touch()
    command = [str(python), "-P", "-W", "ignore", str(HERE / "peer.py"), task, str(folder)]
    subprocess.run(command, check=True, env={**os.environ, **threads})
    result = np.load(folder / "result.npz")
    ours = fit(Network.from_adjacency(sparse.load_npz(folder / "adjacency.npz")), d).positions
    # Its default solver is randomized, and only approximate.
    assert np.cos(linalg.subspace_angles(ours, result["positions"])).min() > 0.95
    return float(result["seconds"])


def hundred_thousand() -> Iterator[Ratio]:
    network = large_network(100_000, 2_000_000)

    def ours() -> Any:
        return fit(network, 4).similar_to("v0", "T")

    nearest = ours().iloc[:3]
    rows = np.array([0, *nearest.index])
    expected = plain_t(network.adjacency, 4, rows, np.zeros(3, dtype=np.intp), np.arange(1, 4))
    np.testing.assert_allclose(nearest["statistic"], expected, rtol=1e-5)
    mine, bare = median_seconds(ours, partial(eigsh, network.adjacency, 4))
    with tempfile.TemporaryDirectory() as folder:
        sparse.save_npz(Path(folder, "adjacency.npz"), network.adjacency, compressed=False)
        peer = graspologic("embed", Path(folder), 4, {})
    work = "100,000 vertices, 2 million edges: fit, covariances, one ranking"
    yield Ratio(work, "graspologic's embedding alone", mine, peer)
    yield Ratio(work, "a bare `eigsh`", mine, bare)


def one_replicate() -> Iterator[Ratio]:
    """All on one thread. Ours is the mean of an ordinary run, with its set-up."""
    planted, replicates, rng = plant("model_1"), 64, np.random.default_rng(0)
    probabilities = planted.population.rows(np.arange(planted.population.n))
    tested = planted.pairs[None].ravel(), np.array([0, 2]), np.array([1, 3])

    def ours() -> Any:
        return power_study("model_1", [Method()], replicates).run(workers=1)[0]

    def plain() -> Floats:
        upper = np.triu(rng.random(probabilities.shape) < probabilities, 1)
        return plain_t((upper | upper.T).astype(float), 3, *tested)

    result = ours()
    np.testing.assert_allclose(
        [result.null_statistics[0], result.alternative_statistics[0]],
        plain_t(draw_network("model_1").adjacency, 3, *tested),
        atol=0.02,
    )
    with threadpool_limits(1):
        mine, theirs = median_seconds(ours, plain)
    with tempfile.TemporaryDirectory() as folder:
        np.save(Path(folder, "probabilities.npy"), probabilities)
        peer = graspologic("replicate", Path(folder), 3, {"OPENBLAS_NUM_THREADS": "1"})
    work = "one `model_1` replicate, n = 3,100"
    yield Ratio(work, "graspologic's draw and embedding", mine / replicates, peer)
    yield Ratio(work, "plain NumPy", mine / replicates, theirs)
