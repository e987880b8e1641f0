"""graspologic's side, run in its own environment: python peer.py TASK FOLDER"""

import sys
import time
from pathlib import Path

import numpy as np
from graspologic.embed import AdjacencySpectralEmbed
from graspologic.simulations import sample_edges
from scipy import sparse


def main(task: str, folder: Path) -> None:
    if task == "embed":
        adjacency, d = sparse.csr_array(sparse.load_npz(folder / "adjacency.npz")), 4
    else:
        probabilities, d = np.load(folder / "probabilities.npy"), 3
    np.random.seed(0)
    seconds = []
    for _ in range(6):
        start = time.perf_counter()
        if task == "replicate":
            adjacency = sample_edges(probabilities)
        positions = AdjacencySpectralEmbed(n_components=d).fit_transform(adjacency)
        seconds.append(time.perf_counter() - start)
    sparse.save_npz(folder / "adjacency.npz", sparse.csr_array(adjacency), compressed=False)
    np.savez(folder / "result.npz", seconds=np.median(seconds[1:]), positions=positions)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
