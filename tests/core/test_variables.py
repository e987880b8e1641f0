from dataclasses import replace

import numpy as np
import pytest

from grdpg_core import Network, NetworkError, fit, load_dataset, popularity_or_role, prepare
from grdpg_core.explanation.variables import (
    are_mirrored,
    correlation_profiles,
    mean_correlations,
    reverse_keyed,
)
from grdpg_core.simulation import Method, power_study


def codes(result):
    return {caution.code for caution in result.cautions}


def test_the_reverse_keyed_items_are_found_and_no_unrelated_pair_is_mirrored():
    net = load_dataset("synthetic_answers")
    keys = reverse_keyed(net)
    assert np.array(net.names)[keys].tolist() == ["tense", "shy"]
    means = mean_correlations(net, np.arange(16) // 4, keys)
    assert means == pytest.approx(0.5 * np.eye(4), abs=0.1)
    for pair in np.column_stack(np.triu_indices(16, 1)):
        i, j = pair
        assert are_mirrored(net, pair, 4) == (i // 4 == j // 4 and keys[i] != keys[j])


@pytest.mark.parametrize(
    ("correlation", "cases", "is_reversed"),
    [(-0.35, 100, True), (-0.35, 50, False), (-0.25, 10_000, False), (-0.35, None, True)],
)
def test_a_reversal_must_be_both_sizeable_and_beyond_chance(correlation, cases, is_reversed):
    matrix = np.full((4, 4), 0.6) + 0.4 * np.eye(4)
    matrix[3, :3] = matrix[:3, 3] = correlation
    keys = reverse_keyed(Network.from_correlations(matrix, cases=cases))
    assert keys.tolist() == [False, False, False, is_reversed]


def test_the_gaps_intervals_cover_the_truth_as_often_as_promised():
    rng, loadings, covered = np.random.default_rng(0), np.array([0.8, 0.5, 0.7, 0.7, -0.7]), []
    truth = 0.3 * 2.1 / np.sqrt(2.1**2 + 3 * 0.51)
    for _ in range(400):
        noise = np.sqrt(1 - loadings**2) * rng.normal(size=(60, 5))
        net = Network.from_measurements(loadings * rng.normal(size=(60, 1)) + noise)
        found = correlation_profiles(
            net, np.arange(2), np.zeros(5, int), ["all"], loadings < 0, 0.05
        )
        covered.append(found.low[0] < truth < found.high[0])
    assert np.mean(covered) == pytest.approx(0.95, abs=0.03)


def test_the_curve_says_why_it_is_not_valid():
    papers, answers = load_dataset("synthetic_papers"), load_dataset("synthetic_answers")
    links, pair = replace(papers, events=None), papers.names[:2]
    ranks = prepare(links, weights="ranks")
    assert "events" in codes(fit(papers))
    assert "bunched" in codes(fit(links, bunching=2)) - codes(fit(links))
    assert codes(fit(answers)) & {"cases", "correlations"} == {"cases"}
    assert "rescaled" in codes(fit(ranks).test(*pair, "G")) - codes(fit(ranks).test(*pair, "T"))
    assert "scale_lost" in codes(fit(replace(ranks, unscaled=None)).test(*pair, "G"))


def test_one_large_event_is_no_difference_in_popularity():
    crowd = [str(k) for k in range(30)]
    chain = [crowd[k : k + 2] for k in range(29)]
    net = Network.from_events([["a", *crowd], ["b", "0"], *chain])

    def popularity(network):
        model = fit(network, 2)
        return popularity_or_role(model, model.shuffle_test("a", "b")).popularity_p_value

    assert popularity(replace(net, events=None)) < 0.05 < popularity(net)


@pytest.mark.slow
def test_among_co_authors_only_a_coin_for_each_event_keeps_the_promise():
    methods = [Method(shuffles=199, coins=coins) for coins in ("link", "event")]
    by_links, by_events = power_study("papers", methods, 100).run(workers=1)
    assert by_events.size_interval[0] < 0.05 < by_links.size_interval[0]
    assert by_events.power > 0.9


def test_coins_are_for_events():
    with pytest.raises(NetworkError, match="papers"):
        power_study("small", [Method(shuffles=199, coins="event")])
