"""That a network was made from correlations stays known, whatever is done to it."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from grdpg_core import Network, fit, prepare, read_network

RNG = np.random.default_rng(0)
SAMPLES = RNG.normal(size=(80, 3))[:, np.arange(30) % 3] + RNG.normal(size=(80, 30))
MATRIX = pd.DataFrame(SAMPLES, columns=[f"item {i}" for i in range(30)]).corr().round(2)
PAIRS = MATRIX.rename_axis("from").reset_index().melt("from", var_name="to", value_name="weight")
HALF = PAIRS[PAIRS["from"] < PAIRS["to"]]
STRONG = HALF[HALF["weight"] > 0.2]
FILES = {
    "matrix": MATRIX.to_csv(),
    "triangle": MATRIX.where(np.tri(30, dtype=bool)).to_csv(),
    "hollow": (MATRIX - np.eye(30)).to_csv(),
    "cut matrix": MATRIX.where(MATRIX > 0.2, 0).to_csv(),
    "all pairs": PAIRS.to_csv(index=False),
    "half of the pairs": HALF.to_csv(index=False),
    "cut list": STRONG.rename(columns={"weight": "Pearson r"}).to_csv(index=False),
}


@pytest.mark.parametrize("file", FILES)
@pytest.mark.parametrize("cut", [{"signs": "keep"}, {"signs": "positive"}, {"threshold": 0.3}])
def test_they_are_recognised_in_each_shape(file, cut):
    net = read_network(FILES[file].encode(), **cut)
    assert net.correlations


@pytest.mark.parametrize(
    "steps", [{"weights": "ranks"}, {"keep_weights": False, "min_weight": 0.1}, {"min_degree": 20}]
)
def test_the_warning_outlasts_preparation(steps):
    net = prepare(Network.from_adjacency(MATRIX, signed=True), **steps).subnetwork(range(25))
    assert "correlations" in [caution.code for caution in fit(net, 3).cautions]
    assert net.fingerprint != replace(net, correlations=False).fingerprint


def test_other_weights_are_not_taken_for_them_unless_said():
    shares = STRONG.to_csv(index=False).encode()
    assert not read_network(shares).correlations
    assert read_network(shares, correlations=True).correlations
    assert not Network.from_adjacency(np.ones((5, 5))).correlations
    assert not read_network(FILES["matrix"].encode(), signs="keep", correlations=False).correlations
