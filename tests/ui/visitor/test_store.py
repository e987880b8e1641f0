import gc
import weakref
from dataclasses import dataclass, fields, replace
from types import SimpleNamespace

import pytest

from grdpg_core import Settings
from grdpg_ui.panels.models import plain
from grdpg_ui.server import cache, computed, groupings
from grdpg_ui.visitor import store as bounds
from grdpg_ui.visitor.analysis import Analysis
from grdpg_ui.visitor.origin import File, Origin
from grdpg_ui.visitor.store import Loss, Store
from grdpg_ui.visitor.tab import Tab
from grdpg_ui.visitor.upload import Upload


@dataclass(eq=False)
class Line:
    """Stands for a connection."""

    connected: bool = True
    has_files: bool = True
    is_released: bool = False

    def is_open(self):
        return self.connected

    def drop_files(self):
        self.has_files = False

    def release(self):
        self.is_released = True


@pytest.fixture
def clock():
    return SimpleNamespace(now=0)


@pytest.fixture
def store(clock):
    return Store(lambda: clock.now)


def visitor(store, size=10, connected=False):
    tab, _ = store.claim("", "", Line(connected))
    tab.upload = Upload(File("links.csv", bytes(size)))
    tab.fingerprints.add(tab.token)
    return tab


def wait(store, clock, seconds):
    store.sweep()
    clock.now += seconds
    store.sweep()


def test_a_reload_gets_the_same_tab_and_frees_the_old_connection(store):
    tab = visitor(store)
    old = tab.connection
    assert store.claim(tab.token, tab.browser, new := Line()) == (tab, None)
    store.sweep()
    assert (old.is_released, new.is_released) == (True, False)


def test_a_duplicated_tab_shares_the_file_but_not_the_choices(store):
    tab = visitor(store, connected=True)
    twin, _ = store.claim(tab.token, tab.browser, Line())
    twin.upload.set_step("min_degree", 3)
    assert twin.token != tab.token
    assert twin.upload.file is tab.upload.file
    assert tab.upload.steps == {}


def test_a_duplicated_tab_shares_nothing_that_changes_in_place():
    twin = (tab := Tab()).duplicate()
    for first, second in ((tab, twin), (tab.upload, twin.upload)):
        for name in (field.name for field in fields(first)):
            if isinstance(value := getattr(first, name), dict | set | list):
                assert value is not getattr(second, name), name


def test_a_tab_counts_its_files_networks_and_fits_once_each(blogs):
    file, tab = File("links.csv", bytes(10**6)), Tab(Analysis.of_network("upload", blogs))
    tab.upload, tab.origin = Upload(file, prepared=blogs), Origin(file, None, {}, {})
    unfitted = sum(tab.sizes().values())
    assert unfitted == 10**6 + cache.network_bytes(blogs)
    positions = tab.analysis.model.positions
    assert sum(tab.sizes().values()) > unfitted + positions.nbytes
    assert tab.duplicate().sizes() == tab.sizes()


@pytest.mark.parametrize("tokens", [("", ""), ("guess", ""), ("", "guess"), ("guess", "guess")])
def test_a_token_that_was_not_issued_opens_nothing(store, tokens):
    visitor(store)
    tab, loss = store.claim(*tokens, Line())
    assert tab.upload.file is None
    assert not {tab.token, tab.browser} & set(tokens)
    assert loss == (Loss.UNKNOWN if any(tokens) else None)


def test_work_outlasts_its_connection_and_then_expires_unasked(store, clock):
    gone, present = visitor(store), visitor(store, connected=True)
    line, upload = gone.connection, weakref.ref(gone.upload)
    tokens = gone.token, gone.browser
    del gone
    wait(store, clock, bounds.LIFETIME_SECONDS - 1)
    assert line.is_released
    assert upload() is not None
    wait(store, clock, 1)
    assert upload() is None
    assert store.claim(*tokens, Line())[1] == Loss.EXPIRED
    assert not present.is_ended


def test_expired_work_goes_even_if_its_session_is_still_held(store, clock):
    held = visitor(store)
    upload, browser = weakref.ref(held.upload), held.browser
    wait(store, clock, bounds.LIFETIME_SECONDS)
    assert upload() is None
    assert (held.is_ended, held.browser) == (True, browser)


def test_the_largest_absent_work_makes_room_but_not_during_a_reload(store, clock, monkeypatch):
    monkeypatch.setattr(bounds, "MOST_BYTES", 1_000_000)
    tabs = [visitor(store, size) for size in (300_000, 900_000, 300_000)]
    tabs.append(visitor(store, 5_000_000, connected=True))
    wait(store, clock, bounds.GRACE_SECONDS - 1)
    assert not any(tab.is_ended for tab in tabs)
    wait(store, clock, 1)
    assert [tab.is_ended for tab in tabs] == [False, True, False, False]
    assert store.claim(tabs[1].token, tabs[1].browser, Line())[1] == Loss.EVICTED


def test_passers_by_do_not_push_out_an_upload(store, clock, monkeypatch):
    monkeypatch.setattr(bounds, "MOST_TABS", 2)
    tabs = [visitor(store), *(store.claim("", "", Line(False))[0] for _ in range(3))]
    wait(store, clock, bounds.GRACE_SECONDS)
    assert [tab.is_ended for tab in tabs] == [False, True, True, False]


def test_an_error_in_one_sweep_does_not_end_expiry(store, clock, monkeypatch, caplog):
    broken, other = visitor(store), visitor(store)
    broken.connection.drop_files = lambda: 1 / 0
    store.sweep()
    clock.now = bounds.LIFETIME_SECONDS
    pauses = iter(range(2))
    with pytest.raises(StopIteration):
        store.sweep_forever(pause=lambda seconds: next(pauses))
    assert other.is_ended
    assert "ZeroDivisionError" in caplog.text


def test_tabs_join_only_a_browser_whose_token_they_show(store):
    first, second, stranger = (visitor(store, connected=True) for _ in range(3))
    store.join(second, "guess")
    store.join(second, first.browser)
    store.forget(first)
    assert [tab.is_ended for tab in (first, second, stranger)] == [True, True, False]


def test_forgetting_reaches_every_tab_and_all_that_was_computed(store):
    books = computed.dataset("polbooks")
    network = replace(books, adjacency=2 * books.adjacency, title="Secret")
    tab, other = visitor(store, connected=True), visitor(store)
    tab.fingerprints.add(network.fingerprint)
    twin, _ = store.claim("", tab.browser, Line())
    settings, public = Settings(2, "G"), computed.model(books, Settings())
    grouping = groupings.grouping(network, settings, 2)
    cache.remember(run := cache.key_of("run", network), "outcomes")
    found = (
        network,
        computed.model(plain(network), settings),
        groupings.named(grouping, None, ()),
        computed.ranking(network, settings, network.names[0]),
    )
    traces = [weakref.ref(value) for value in found]
    del network, grouping, found

    store.forget(tab)
    gc.collect()
    assert [trace() for trace in traces] == [None] * 4
    assert cache.recall(run) is None
    assert (twin.is_ended, twin.connection.has_files) == (True, False)
    assert store.claim(twin.token, twin.browser, Line())[1] == Loss.FORGOTTEN
    assert not other.is_ended
    assert computed.model(books, Settings()) is public
