import shutil

import pytest

from grdpg_core import read_network
from tests.released.pinned import each_entry


@each_entry("downloads/expected.json")
def test_a_graphml_download_opens_as_it_was_saved(folder, key, pinned):
    network = read_network(folder / f"{key}.graphml", **pinned.get("keywords", {}))
    for name in ("names", "n_edges", "directed", "weighted"):
        assert getattr(network, name) == pinned[name]
    for name in ("two_mode", "signed"):
        assert getattr(network, name) == pinned.get(name, False)
    assert network.attribute("team") == pinned["team"]


@each_entry("downloads/expected.json")
def test_the_python_saved_with_it_gives_the_same_numbers(
    folder, key, pinned, tmp_path, monkeypatch
):
    shutil.copy(folder / f"{key}.graphml", tmp_path / "network.graphml")
    monkeypatch.chdir(tmp_path)
    namespace = {}
    exec(pinned["python"], namespace)
    numbers = pinned.get("numbers") or {f"result.{n}": pinned[n] for n in ("statistic", "p_value")}
    for expression, number in numbers.items():
        assert eval(expression, namespace) == pytest.approx(number, rel=1e-6)


@each_entry("downloads/programs.json")
def test_python_that_reads_no_graphml_gives_the_same_numbers(
    folder, key, pinned, tmp_path, monkeypatch
):
    for name, source in pinned["files"].items():
        shutil.copy(folder.parent / source, tmp_path / name)
    monkeypatch.chdir(tmp_path)
    namespace = {}
    exec(pinned["python"], namespace)
    for expression, number in pinned["numbers"].items():
        assert eval(expression, namespace) == pytest.approx(number, rel=1e-6, abs=0)
