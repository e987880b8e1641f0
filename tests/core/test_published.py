"""The paper's figures, and those of an independent dense recomputation."""

import numpy as np
import pandas as pd
import pytest

from grdpg_core import evaluate, fit, load_dataset
from grdpg_core.datasets import DATA
from grdpg_core.reproduction import SIMULATIONS, real_data_comparison, simulation_comparison
from grdpg_core.simulation import size_and_power

D = {"polblogs": 2, "football": 4, "butterflies": 4}
ONE_SIDED, OUT = {"alternative": "greater"}, {"direction": "out"}
RECOMPUTED = [
    ("polblogs", "plugin", "adjacency", "T", {}, (0.845, 0.353)),
    ("polblogs", "plugin", "laplacian", "T", {}, (0.647, 0.361)),
    ("polblogs", "plugin", "adjacency", "G_summed", {}, (0.633, 0.758)),
    ("polblogs", "plugin", "laplacian", "G_summed", {}, (0.006, 0.996)),
    ("polblogs", "plugin", "adjacency", "G_anchored", OUT, (0.505, 0.9)),
    ("polblogs", "residual", "adjacency", "T", {}, (0.851, 0.343, 0.651)),
    ("polblogs", "residual", "adjacency", "G", {}, (0.745, 0.804, 0.861)),
    ("polblogs", "residual", "regularized", "G", {}, (0.816, 0.757, 0.865)),
    ("football", "plugin", "adjacency", "T", {}, (0.825, 0.927, 0.911)),
    ("football", "plugin", "laplacian", "T", {}, (0.483, 0.914)),
    ("football", "plugin", "adjacency", "G_summed", {}, (0.583, 0.912)),
    ("football", "plugin", "laplacian", "G_summed", {}, (0.576, 0.912)),
    ("football", "residual", "adjacency", "T", {}, (0.919, 0.927, 0.978)),
    ("football", "residual", "adjacency", "G", {}, (0.926, 0.927, 0.975)),
    ("football", "residual", "laplacian", "T", {}, (0.948, 0.918, 0.976)),
    ("butterflies", "plugin", "adjacency", "PABM", ONE_SIDED, (0.607, 0.955)),
    ("butterflies", "residual", "adjacency", "PABM", ONE_SIDED, (0.642, 0.959, 0.913)),
]


@pytest.mark.parametrize(
    ("name", "variance", "embedding", "test", "options", "expected"), RECOMPUTED
)
def test_accuracy(dataset, name, variance, embedding, test, options, expected):
    net = dataset(name, directed="direction" in options)
    e = evaluate(fit(net, D[name], embedding, variance), test, **options)
    assert (e.sensitivity, e.specificity, e.auc)[: len(expected)] == pytest.approx(
        expected, abs=0.03
    )
    assert e.n_pairs + e.n_untestable == net.n_vertices * (net.n_vertices - 1) // 2


def test_butterflies_at_the_theorems_dimension(dataset):
    e = evaluate(fit(dataset("butterflies"), 16, variance="plugin", signature=(10, 6)), "PABM")
    assert (e.sensitivity, e.specificity) == pytest.approx((0.69, 0.541), abs=0.03)


@pytest.mark.parametrize(("key", "within"), [("ten_blogs", 0.001), ("ten_blogs_directed", 0.02)])
def test_ten_blogs(key, within):
    table = real_data_comparison(key).table
    assert len(table) == 45
    assert table["difference"].abs().max() < within


def test_the_blogs_reject_the_plain_block_model_only():
    plain, corrected = real_data_comparison("blog_models").table["ours"]
    assert plain > 0.55
    assert corrected < 0.10


@pytest.mark.parametrize(("rho", "ncp"), [(0.3, 3.658), (0.6, 9.237), (1.0, 27.254)])
def test_noncentrality(rho, ncp):
    assert size_and_power("model_1", rho=rho, replicates=1).ncp == pytest.approx(ncp, abs=0.001)


@pytest.mark.parametrize("key", SIMULATIONS)
@pytest.mark.slow
def test_every_simulated_table_can_be_begun(key):
    study = simulation_comparison(key, replicates=1)
    table = study.summarize([study.batches[0].work()]).table
    assert len(table) >= 2
    assert table[["published", "ours"]].notna().all(axis=None)


@pytest.mark.parametrize(
    ("name", "directed", "vertices", "edges", "groups"),
    [
        ("polblogs", False, 1222, 16714, 2),
        ("polblogs", True, 1222, 19021, 2),
        ("football", False, 115, 613, 12),
        ("polbooks", False, 105, 441, 3),
        ("karate", False, 34, 78, 2),
        ("butterflies", False, 373, 20566, 4),
    ],
)
def test_datasets(dataset, name, directed, vertices, edges, groups):
    net = dataset(name, directed=directed)
    assert (net.n_vertices, net.n_edges, len(set(net.labels))) == (vertices, edges, groups)
    assert (net.directed, net.weighted) == (directed, False)


def test_the_blog_files_are_whole():
    sizes = [len(pd.read_csv(DATA / f"polblogs_{kind}.csv")) for kind in ("vertices", "edges")]
    assert sizes == [1490, 19090]


def test_recommended_settings(blogs, football):
    assert (blogs.recommended.d, blogs.recommended.test) == (2, "G")
    assert (football.recommended.d, football.recommended.test) == (4, "T")
    assert fit(football).d == 4


def test_both_sets_of_conferences(football):
    counts = [pd.Series(labels).value_counts() for labels in football.attributes.values()]
    assert [(c * (c - 1) // 2).sum() for c in counts] == [523, 489]
    model = fit(football)
    assert evaluate(model, attribute="conference (Evans)").specificity > evaluate(model).specificity


def test_a_wrong_label_is_the_worst_fit():
    net = load_dataset("synthetic_pabm")
    net.labels[0] = "community 2"
    worst = evaluate(fit(net, 4), "PABM").misfits.iloc[0]
    assert (worst["vertex"], worst["closest_label"]) == ("v0", "community 1")


def test_accuracy_on_a_sample_says_so(blogs):
    e = evaluate(fit(blogs), "G", max_vertices=300)
    assert (e.sampled, e.n_vertices) == (True, 300)
    assert np.trapezoid(e.roc[:, 1], e.roc[:, 0]) == pytest.approx(e.auc, abs=0.002)
