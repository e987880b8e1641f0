"""tasks.py, with the programs that it would start only noted."""

import os
import subprocess
from pathlib import Path

import pytest

import tasks


@pytest.fixture
def started(tmp_path, monkeypatch):
    commands = []

    def note(command):
        commands.append(command)
        tasks.VENV.mkdir(exist_ok=True)

    for name in (*tasks.TO_DEVELOP, tasks.LOCK):
        (tmp_path / name).touch()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tasks, "ROOT", tmp_path)
    monkeypatch.setattr(tasks, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(tasks, "hand_over", note)
    monkeypatch.setattr(subprocess, "check_call", note)
    monkeypatch.setattr(os, "environ", {})
    return commands


@pytest.mark.parametrize(
    ("on_windows", "python"), [(True, "Scripts/python.exe"), (False, "bin/python")]
)
def test_one_command_installs_the_lock_and_runs(started, monkeypatch, on_windows, python):
    monkeypatch.setattr(tasks, "ON_WINDOWS", on_windows)
    tasks.main(["run", "--port", "9000"])
    venv, pip, run = started
    assert venv[1:3] == ["-m", "venv"]
    assert Path(pip[0]) == Path(run[0]) == tasks.VENV / python
    assert pip[-2:] == ["--constraint", "requirements.lock"]
    assert run[1:] == ["-m", "grdpg_ui", "--port", "9000"]


def test_it_installs_again_only_when_there_is_more_to_install(started):
    def installs(task):
        started.clear()
        tasks.main([task])
        return any("install" in command for command in started)

    assert [installs(task) for task in ("run", "run", "test", "lint", "run")] == [1, 0, 1, 0, 0]
    os.utime(tasks.VENV / "installed", (0, 0))
    assert installs("run")


def test_a_lock_without_wheels_is_left_out_except_in_ci(started, monkeypatch):
    note = subprocess.check_call

    def refuse_the_lock(command):
        if tasks.LOCK in command:
            raise subprocess.CalledProcessError(1, command)
        note(command)

    monkeypatch.setattr(subprocess, "check_call", refuse_the_lock)
    os.environ["CI"] = "true"
    with pytest.raises(SystemExit, match="This failed"):
        tasks.main(["run"])
    del os.environ["CI"]
    tasks.main(["run"])
    assert [command[-1] for command in started[-2:]] == ["requirements.txt", "grdpg_ui"]


def test_every_list_of_requirements_is_installed():
    assert {path.name for path in tasks.ROOT.glob("requirements*.txt")} == set(tasks.TO_DEVELOP)
