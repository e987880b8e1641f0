import json
import runpy
from pathlib import Path

import pytest

HERE = Path(__file__).parent
RECORDS = json.loads((HERE / "command.json").read_text("utf-8"))


@pytest.fixture
def grdpg(monkeypatch, capsys):
    """Runs `python -m grdpg_ui`, and returns what it printed."""

    def run(arguments, status=0):
        monkeypatch.setattr("sys.argv", ["grdpg", *arguments.split()])
        with pytest.raises(SystemExit) as ending:
            runpy.run_module("grdpg_ui", run_name="__main__")
        assert ending.value.code == status
        return capsys.readouterr().out

    monkeypatch.chdir(HERE)
    return run


@pytest.mark.parametrize("arguments", RECORDS)
def test_json_keeps_its_keys_and_numbers(grdpg, arguments):
    record = json.loads(grdpg(f"test {arguments} --json"))
    for key, value in RECORDS[arguments].items():
        is_number = isinstance(value, float)
        assert record[key] == (pytest.approx(value, rel=1e-6, abs=0) if is_number else value), key
    assert record["first"] in record["verdict"]
    for key in ("warnings", "notes"):
        assert isinstance(record[key], list)
        assert all(isinstance(sentence, str) for sentence in record[key])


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
