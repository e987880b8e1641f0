import json
import runpy

import pytest

from tests.released.pinned import each_entry


@pytest.fixture
def grdpg(monkeypatch, capsys):
    """Runs `python -m grdpg_ui`, and returns what it printed."""

    def run(arguments, status=0):
        monkeypatch.setattr("sys.argv", ["grdpg", *arguments.split()])
        with pytest.raises(SystemExit) as ending:
            runpy.run_module("grdpg_ui", run_name="__main__")
        assert ending.value.code == status
        return capsys.readouterr().out

    return run


@each_entry("command.json")
def test_json_keeps_its_keys_and_numbers(grdpg, monkeypatch, folder, key, pinned):
    monkeypatch.chdir(folder)
    record = json.loads(grdpg(f"test {key} --json"))
    for name, value in pinned.items():
        is_number = isinstance(value, float)
        assert record[name] == (pytest.approx(value, rel=1e-6, abs=0) if is_number else value), name
    assert record["first"] in record["verdict"]
    for name in ("warnings", "notes"):
        assert isinstance(record[name], list)
        assert all(isinstance(sentence, str) for sentence in record[name])
    assert isinstance(record["questions"], list)
    assert (record["shuffled_verdict"] is None) == (record["shuffled_p_value"] is None)


@pytest.mark.parametrize(
    ("command", "flags"),
    [("", "--host --port --no-browser --scheduler"), ("reproduce", "--scheduler")],
)
def test_the_flags_for_serving_stay(grdpg, command, flags):
    assert set(flags.split()) <= set(grdpg(f"{command} --help").split())


def test_reproduce_takes_its_tables_and_flags(grdpg):
    printed = grdpg("reproduce football comparison_1 --replicates 1 --seed 1 --workers 1")
    assert "| T, adjacency, d = 4: sensitivity | 0.828 | 0.825 |" in printed
    assert "| power T_FAN, ρ = 0.1 | 0.270 |" in printed


def test_bad_input_exits_with_status_2(grdpg):
    assert grdpg("test football Iowa Nobody --json", status=2) == ""
