"""Who changed between two networks."""

import zlib
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.false_alarms import change
from grdpg_core import Network, NetworkError, Settings, changes, prepare
from grdpg_core.change import Change, Periods, trimmed_alike
from grdpg_core.datasets import reorganisation
from grdpg_core.pairs.shuffling.splits import sign_flip_test
from tests import planted


def listed(table):
    return set(table["vertex"][table["p_adjusted"] < 0.05])


@pytest.fixture(scope="module")
def logs():
    return change.log(1.6, 3, np.random.default_rng(0))


@pytest.mark.slow
def test_the_movers_of_a_log_come_first_though_everyone_got_busier(logs):
    found = changes(*logs, workers=1)
    assert set(found["vertex"][:3]) == {"0", "1", "2"} <= listed(found)
    assert len(listed(found)) <= 6
    assert found["change"].iloc[2] > 2 * found["change"].iloc[3:].median()
    assert len(listed(changes(*logs, "T", shuffles=1999, workers=1))) > 20


def test_a_network_has_not_changed_from_itself(football):
    found = changes(football, football.subnetwork(np.arange(115)[::-1]), workers=1)
    assert (found["p_value"] == 1).all()
    assert found["change"].max() < 1e-9


def test_the_two_periods_lie_either_side_of_their_sum_in_each_direction():
    periods = (planted.blocks(planted.DIRECTED, 45, seed, directed=True) for seed in (0, 1))
    found = Change.of(*periods, settings=Settings(3, "T", direction="both"))
    for way, both in zip(found.directions, found.positions.swapaxes(0, 1), strict=True):
        assert abs(both[0] - both[1]).max() > 0.1
        expected = found.model.embedding_for(way).positions
        np.testing.assert_allclose(both.mean(axis=0), expected, atol=1e-6)


def test_those_who_joined_or_left_are_listed_apart(football):
    found = Change.of(football.subnetwork(range(113)), football.subnetwork(range(1, 115)))
    assert (found.periods.left, found.periods.joined) == (football.names[:1], football.names[113:])
    assert found.periods.whole.names == football.names[1:113]


@pytest.mark.parametrize("weights", [None, "ranks"])
def test_a_species_that_moved_habitat_is_found_among_all_that_grew_commoner(weights):
    rng, habitats = np.random.default_rng(0), np.arange(24) % 3
    tables = [
        rng.poisson(volume * np.where(np.equal.outer(homes, np.arange(45) % 3), 3, 0.3))
        for homes, volume in ((habitats, 1), (np.append(1, habitats[1:]), 4))
    ]
    periods = [prepare(Network.from_incidence(table), weights=weights) for table in tables]
    assert listed(changes(*periods, workers=1)) == {"row 0"}


def test_a_part_of_the_run_has_the_likeliest_and_claims_no_more_than_the_whole(logs):
    study = Change.of(*logs).study()
    first = study.summarize([study.batches[0].work()])
    assert {"0", "1", "2"} <= set(first["vertex"])
    assert first["p_adjusted"].min() >= first["p_value"].min() * 100 / len(first)


def test_a_vertexs_events_add_up_to_its_links_in_each_period(logs):
    found = Change.of(*logs)
    for direction in ("both", "pooled"):
        settings = replace(found.settings, direction=direction, embedding="adjacency")
        own = replace(found, settings=settings).own_links(5)
        for weights, (whose, ends) in zip(own.weights, own.events, strict=True):
            assert np.array_equal(whose @ ends, weights)


def test_a_lone_mover_among_a_thousand_is_within_reach():
    ring = Network.from_edges(range(1000), np.roll(range(1000), 1), list(map(str, range(1000))))
    assert 1 / (1 + Change.of(ring, ring, settings=Settings()).shuffles_needed(0.05)) < 5e-5


def test_stopping_early_keeps_the_level():
    rng = np.random.default_rng(0)
    p_values = [
        sign_flip_test(rng.normal(size=(30, 2)), 999, rng, enough=5).p_value for _ in range(1500)
    ]
    for alpha in (0.02, 0.05, 0.2):
        assert (
            alpha / 2 < np.mean(np.less_equal(p_values, alpha)) < alpha + 2 * (alpha / 1500) ** 0.5
        )


@pytest.mark.parametrize(
    ("other", "words"),
    [
        (lambda net: replace(net, names=[name.upper() + "!" for name in net.names]), "spell"),
        (lambda net: replace(net, directed=True), "same way"),
        (lambda net: replace(net, correlations=True), "correlations"),
        (lambda net: net.adjacency, "Expected a Network"),
    ],
)
def test_networks_that_cannot_be_compared_are_refused(football, other, words):
    with pytest.raises(NetworkError, match=words):
        changes(football, other(football))


def test_stopping_early_does_not_raise_the_least_p_value(logs):
    change = Change.of(*logs)
    found = change.study().summarize([change.study().batches[0].work()])
    assert (found["p_value"] > 0.1).any()
    assert (found["least_p_value"] == 1 / (1 + change.shuffles_needed(0.05))).all()


def test_a_quiet_spell_is_not_leaving():
    def ring_and(*more):
        ends = [*((k, (k + 1) % 6) for k in range(6)), *more, (8, 9)]
        return Network.from_edges(*zip(*ends, strict=True), list("abcdefghij"))

    periods = Periods.of(*trimmed_alike(ring_and((6, 7)), ring_and((6, 7), (0, 6))))
    assert (periods.whole.names, periods.joined, periods.left) == (list("abcdefgh"), [], [])
    assert '"i", "j"' in periods.before.notes[-1]


def test_the_bundled_office_never_changes():
    counts = np.array([net.adjacency.toarray() for net in reorganisation.periods()], dtype=np.uint8)
    assert zlib.crc32(counts.tobytes()) == 1180650555


def test_a_move_between_any_two_groups_shows_on_the_map():
    before, after = Change.of(*reorganisation.periods()).moves.places(None)
    longest = np.argsort(-np.linalg.norm(after - before, axis=1))[:5]
    assert set(longest + 1) == set(reorganisation.MOVERS)


def test_a_move_is_measured_by_the_role_distance():
    found = changes(*reorganisation.periods(), workers=1)
    is_mover = np.isin(found.index + 1, list(reorganisation.MOVERS))
    assert (found["low"][is_mover] > 0.5).all()
    assert (found["low"][~is_mover] < 0.5).all()
    assert (found["low"][~is_mover] == 0).mean() > 0.9


def test_a_vertex_that_stayed_is_settled_early_where_two_directions_are_added_up():
    rng = np.random.default_rng(0)
    chances = np.where((np.arange(60)[:, None] + 1) % 3 == np.arange(60) % 3, 0.5, 0.02)
    waves = (Network.from_adjacency(rng.random((60, 60)) < chances) for _ in range(2))
    change = Change.of(*waves, settings=Settings(3, "G", direction="both", edition=2))
    found = list(map(change._tester(20_000, 0).shuffle, range(10)))
    assert max(len(one.own.null_statistics) for one in found if one.p_value > 0.05) < 20_000
    assert max(one.least_p_value for one in found) < 1 / 2000


def test_under_t_a_busier_period_is_a_change_of_some_size(football):
    busier = replace(football, adjacency=3 * football.adjacency)
    assert Change.of(football, busier, "T").sizes.min() > 0.5
    assert Change.of(football, busier, "G").sizes.max() < 1e-9
