"""The download, against a server on loopback that serves a small stand-in."""

import gzip
import hashlib
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from grdpg_core import NetworkError, load_dataset
from grdpg_core.datasets import butterflies

TEXTS = {
    butterflies.WEIGHTS: b"# a b w\n0\t1\t0.5\n1\t2\t0.1\n2\t3\t0.2\n0\t2\t0.0\n",
    butterflies.LABELS: b"# id species\n0\t2\n1\t4\n2\t9\n3\t1\n",
}


@pytest.fixture
def publisher(monkeypatch):
    released = threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.requests.append(self.path)
            body = gzip.compress(
                TEXTS[self.path[1:]] + (b"4\t1\n" if server.fault == "altered" else b"")
            )
            if server.fault == "silent":
                released.wait(10)
                return
            self.send_response(404 if server.fault == "gone" else 200)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body[:20] if server.fault == "cut" else body)

        def log_message(self, *args):
            pass

    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    server.requests, server.fault = [], None
    threading.Thread(target=server.serve_forever, args=(0.01,)).start()
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(butterflies, "PUBLISHER", f"http://127.0.0.1:{server.server_port}/")
    checksums = {name: hashlib.sha256(text).hexdigest() for name, text in TEXTS.items()}
    monkeypatch.setattr(butterflies, "CHECKSUMS", checksums)
    for name, count in {"IMAGES": 4, "LINKS": 4, "IMAGES_KEPT": 3}.items():
        monkeypatch.setattr(butterflies, name, count)
    yield server
    released.set()
    server.shutdown()
    server.server_close()


def test_nothing_is_fetched_unasked(publisher):
    with pytest.raises(NetworkError, match="download=True"):
        load_dataset("butterflies")
    assert publisher.requests == []


def test_a_download_reports_progress_and_happens_once(publisher):
    seen = []
    net = load_dataset("butterflies", download=True, progress=lambda *step: seen.append(step))
    assert (net.n_vertices, net.n_edges, net.labels[1]) == (3, 2, "Junonia coenia")
    assert {name for name, done, total in seen if done == total} == set(TEXTS)
    load_dataset("butterflies", download=True)
    assert len(publisher.requests) == 2


@pytest.mark.parametrize(
    ("fault", "message"),
    [("gone", "404"), ("altered", "checksum"), ("cut", "damaged"), ("silent", "timed out")],
)
def test_a_failed_download_says_why_and_leaves_nothing(
    publisher, private_cache, monkeypatch, fault, message
):
    publisher.fault = fault
    if fault == "silent":
        monkeypatch.setattr(butterflies, "SILENCE_SECONDS", 0.2)
    with pytest.raises(NetworkError, match=message):
        load_dataset("butterflies", download=True)
    assert not list(private_cache.glob("*"))


def test_dropped_files_are_known_by_content(publisher):
    butterflies.store(TEXTS[butterflies.LABELS], "unpacked by a browser")
    assert butterflies.missing_files() == [butterflies.WEIGHTS]
    butterflies.store(gzip.compress(TEXTS[butterflies.WEIGHTS]), "renamed.gz")
    assert load_dataset("butterflies").n_edges == 2


def test_a_damaged_copy_is_named_and_can_be_replaced(publisher, tmp_path, monkeypatch):
    monkeypatch.setenv("GRDPG_DATA_DIR", str(tmp_path))
    (tmp_path / butterflies.WEIGHTS).write_bytes(b"half a file")
    with pytest.raises(NetworkError, match="is damaged"):
        load_dataset("butterflies")
    assert load_dataset("butterflies", download=True).n_edges == 2


def test_another_checksum_is_noted_but_does_not_bar_the_published_counts(publisher):
    for text in TEXTS.values():
        butterflies.store(b"\xef\xbb\xbf# saved again\r\n" + text.replace(b"\n", b"\r\n"), "a copy")
    net = load_dataset("butterflies")
    assert (net.n_vertices, net.n_edges, net.labels[1]) == (3, 2, "Junonia coenia")
    assert sum("checksum differs" in note for note in net.notes) == 2


@pytest.mark.parametrize(
    "text",
    [
        b"",
        b"\xff\xfe",
        b"<html>Not found</html>",
        b"0 1 .5\n1 2 .1\n2 3 .2\n",
        b"1 2 .5\n2 3 .1\n3 4 .2\n1 3 0\n",
        b"0 1 .5\n1 0 .5\n2 3 .2\n0 2 0\n",
        b"0 1 nan\n1 2 .1\n2 3 .2\n0 2 0\n",
        b"1 2\n2 4\n3 9\n4 1\n",
        b"0 2\n1 4\n2 1\n3 1\n",
    ],
)
def test_other_content_is_refused(publisher, text):
    with pytest.raises(NetworkError, match="counts"):
        butterflies.store(text, "a copy")


def test_the_real_files_have_the_published_counts(butterfly_files, monkeypatch):
    monkeypatch.setattr(butterflies, "CHECKSUMS", dict.fromkeys(butterflies.CHECKSUMS, "another"))
    net = load_dataset("butterflies")
    assert (net.n_vertices, net.n_edges) == (373, 20_566)
