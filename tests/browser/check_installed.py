"""Run by .ci/check-install, against an environment that holds only the installed package."""

import json
import subprocess

import pytest

from grdpg_ui.controls.shell import PAGES

from .driver import Visitor, server


@pytest.fixture
def environment(request):
    return request.config.getoption("installed")


def test_nothing_stray_is_installed(environment):
    (record,) = environment.glob("lib/*/site-packages/grdpg_explorer-*.dist-info/RECORD")
    tops = {line.split("/")[0] for line in record.read_text().splitlines()}
    assert "grdpg_core/py.typed" in record.read_text()
    assert tops == {"grdpg_core", "grdpg_ui", record.parent.name, ".."}


def test_the_command_tests_a_pair(environment, tmp_path):
    command = [environment / "bin/grdpg", "test", "football", "Iowa", "Texas", "--json"]
    assert json.loads(subprocess.check_output(command, cwd=tmp_path))["p_value"] < 0.05


def test_the_dashboard_opens_with_its_pages_theme_and_data(environment, browser, tmp_path):
    command = [str(environment / "bin/grdpg"), "--no-browser", "--port"]
    with server(command, cwd=tmp_path, PYTHONPATH="") as (address, _):
        visitor = Visitor(browser, address).open("compare?network=polblogs")
        assert "vodkapundit.com" in visitor.verdict
        for page in PAGES:
            assert visitor.go(page).page.get_by_test_id("stException").count() == 0
        button = visitor.go("Tour").page.get_by_test_id("stBaseButton-primary").first
        assert button.evaluate("e => getComputedStyle(e).backgroundColor") == "rgb(0, 114, 178)"
        visitor.go("Simulate").press("Run").page.get_by_text("In 400 networks").wait_for()
        assert all(url.startswith((address, "blob:", "data:")) for url in visitor.requests)
