import json
import shutil
from pathlib import Path

import pytest

from grdpg_core import read_network

DOWNLOADS = Path(__file__).with_name("downloads")
EXPECTED = json.loads((DOWNLOADS / "expected.json").read_text("utf-8"))


@pytest.mark.parametrize("name", EXPECTED)
def test_a_graphml_download_opens_as_it_was_saved(name):
    network = read_network(DOWNLOADS / f"{name}.graphml")
    for key in ("names", "n_edges", "directed", "weighted"):
        assert getattr(network, key) == EXPECTED[name][key]
    assert network.attribute("team") == EXPECTED[name]["team"]


@pytest.mark.parametrize("name", EXPECTED)
def test_the_python_saved_with_it_gives_the_same_numbers(name, tmp_path, monkeypatch):
    shutil.copy(DOWNLOADS / f"{name}.graphml", tmp_path / "network.graphml")
    monkeypatch.chdir(tmp_path)
    namespace = {}
    exec(EXPECTED[name]["python"], namespace)
    for key in ("statistic", "p_value"):
        assert getattr(namespace["result"], key) == pytest.approx(EXPECTED[name][key], rel=1e-6)
