import io
import json
import zipfile
from dataclasses import replace

import numpy as np
import pytest

from grdpg_core import Network, NetworkError, load_dataset, prepare
from grdpg_core.datasets import DATA
from grdpg_ui.outputs import exports
from grdpg_ui.server.cache import network_bytes
from grdpg_ui.visitor.analysis import UPLOAD, Analysis
from grdpg_ui.visitor.origin import File, has_same_links
from grdpg_ui.visitor.saved.file import Saved, open_saved, save
from grdpg_ui.visitor.upload import Upload
from tests.ui.outputs.test_exports import assert_same_numbers


def messages():
    rng = np.random.default_rng(0)
    recipients = [rng.choice(12, 3, replace=False) for _ in range(80)]
    return Network.from_events(recipients, rng.integers(12, size=80), noun="message")


def with_blanks():
    rng = np.random.default_rng(0)
    table = rng.normal(size=(40, 1)) + rng.normal(size=(40, 7))
    return Network.from_measurements(np.where(rng.random(table.shape) < 0.1, np.nan, table))


KINDS = {
    "papers": lambda: load_dataset("synthetic_papers"),
    "messages": messages,
    "undirected messages": lambda: prepare(messages(), keep_direction=False),
    "cut answers": lambda: prepare(with_blanks(), min_weight=0.4, largest_component=False),
    "answers": lambda: load_dataset("synthetic_answers"),
    "ranks": lambda: prepare(replace(messages(), events=None), weights="ranks"),
}


def saved(kind):
    return save(Saved(Analysis.of_network(UPLOAD, KINDS[kind]())))


@pytest.mark.parametrize("kind", KINDS)
def test_what_was_observed_comes_back_and_python_reads_it(kind, tmp_path, monkeypatch):
    analysis = Analysis.of_network(UPLOAD, KINDS[kind]())
    network, data = analysis.network, save(Saved(analysis))
    back = open_saved(data).analysis
    assert has_same_links(network, back.network)
    bare = replace(network, events=None, cases=None, unscaled=None)
    assert not has_same_links(network, bare)
    assert network_bytes(network) > network_bytes(bare)
    monkeypatch.chdir(tmp_path)
    (tmp_path / exports.ANALYSIS_FILE).write_bytes(data)
    assert_same_numbers(analysis)


@pytest.mark.parametrize("name", ["synthetic_papers", "synthetic_answers"])
def test_a_bundled_one_opens_as_itself(name):
    assert open_saved(save(Saved(Analysis.of_dataset(name)))).analysis.source == name


def rewritten(data, member, change):
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(buffer, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == member else old.read(name))
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("kind", "member", "row", "message"),
    [
        ("messages", "events.csv", b"0,12", "does not have"),
        ("messages", "events.csv", b"-1,0", "does not have"),
        ("messages", "events.csv", None, "twice"),
        ("messages", "senders.csv", b"99", "does not have"),
        ("messages", "senders.csv", b"", "damaged"),
        ("cut answers", "correlations.csv", b"nan", "outside"),
        ("cut answers", "cases.csv", b"inf", "standardized"),
        ("cut answers", "cases.csv", b"x", "cannot be read"),
        ("ranks", "unscaled.csv", None, "twice"),
    ],
)
def test_a_damaged_row_is_refused(kind, member, row, message):
    def change(data):
        lines = data.split(b"\n")
        lines[1] = lines[2] if row is None else row
        return b"\n".join(lines)

    with pytest.raises(NetworkError, match=message):
        open_saved(rewritten(saved(kind), member, change))


def test_a_correlation_of_one_opens():
    matrix = np.array([[1, 1, 0.5, 0.2], [1, 1, 0.5, 0.2], [0.5, 0.5, 1, 0.4], [0.2, 0.2, 0.4, 1]])
    analysis = Analysis.of_network(UPLOAD, Network.from_correlations(matrix, cases=50))
    back = open_saved(save(Saved(analysis))).analysis.network
    assert back.cases.correlations.tolist() == matrix.tolist()


def test_a_table_with_windows_line_ends_opens():
    data = rewritten(saved("messages"), "events.csv", lambda text: text.replace(b"\n", b"\r\n"))
    assert has_same_links(open_saved(data).analysis.network, messages())


def test_messages_without_their_senders_are_refused():
    def change(data):
        manifest = json.loads(data)
        manifest["network"]["events"]["senders"] = False
        return json.dumps(manifest)

    with pytest.raises(NetworkError, match="could not have made its edges"):
        open_saved(rewritten(saved("messages"), "grdpg.json", change))


@pytest.mark.parametrize(
    ("kind", "entry", "count"),
    [
        ("messages", "events", "count"),
        ("messages", "events", "places"),
        ("cut answers", "cases", "count"),
    ],
)
def test_counts_meet_the_limits_before_anything_is_built(kind, entry, count):
    def change(data):
        manifest = json.loads(data)
        manifest["network"][entry][count] = 10**12
        return json.dumps(manifest)

    with pytest.raises(NetworkError, match="limit"):
        open_saved(rewritten(saved(kind), "grdpg.json", change))


def ranked_upload():
    counts = load_dataset("synthetic_papers").adjacency.toarray()
    lines = (f"v{i},v{j},{counts[i, j]}" for i, j in np.argwhere(np.triu(counts)))
    file = File("it's.csv", "\n".join(["from,to,weight", *lines]).encode())
    upload = Upload(file, steps={"weights": "ranks", "min_weight": 3, "min_degree": 20})
    upload.steps |= {"merge": {"v1": "v2"}, "apart": ["v3"]}
    upload.update()
    return upload


def test_python_reads_and_prepares_the_persons_own_file(tmp_path, monkeypatch):
    upload, namespace = ranked_upload(), {}
    analysis = Analysis.of_network(UPLOAD, upload.prepared)
    monkeypatch.chdir(tmp_path)
    (tmp_path / upload.file.name).write_bytes(upload.file.data)
    exec(exports.python_code(analysis, upload.origin), namespace)
    assert has_same_links(namespace["network"], analysis.network)
    assert namespace["result"].p_value == analysis.verdict.p_value


def test_python_and_a_saved_file_read_a_list_of_papers_as_the_page_did(tmp_path, monkeypatch):
    papers = (
        (DATA / "synthetic_papers.csv").read_bytes().replace(b"paper,authors", b"Title,Authors")
    )
    upload, namespace = Upload(File("papers.csv", papers)), {}
    upload.update()
    if upload.question:
        upload.override("row", "event")
        upload.update()
    analysis = Analysis.of_network(UPLOAD, upload.prepared)
    assert len(analysis.network.events) == 400
    monkeypatch.chdir(tmp_path)
    (tmp_path / "papers.csv").write_bytes(papers)
    exec(exports.python_code(analysis, upload.origin), namespace)
    assert namespace["result"].p_value == analysis.verdict.p_value
    back = open_saved(save(Saved(analysis, upload.origin)))
    again = Upload().reopened(back.origin, back.analysis.network)
    again.update()
    assert again.prepared is back.analysis.network
