"""One version number, wherever a result can end up."""

import json
import zipfile
from io import BytesIO
from pathlib import Path

import pytest

from grdpg_core import __version__
from grdpg_ui import cli
from grdpg_ui.outputs import methods
from grdpg_ui.outputs.report import first_page
from grdpg_ui.visitor.analysis import Analysis
from grdpg_ui.visitor.saved.file import Saved, save


def test_the_command_and_the_citation_give_the_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        cli.parser().parse_args(["--version"])
    assert capsys.readouterr().out == f"grdpg {__version__}\n"
    citation = (Path(__file__).parents[1] / "CITATION.cff").read_text(encoding="utf-8")
    assert f"\nversion: {__version__}\n" in citation


def test_what_is_saved_says_which_version_made_it():
    analysis = Analysis.of_dataset("karate")
    assert f"GRDPG Explorer {__version__}" in first_page.of_pair(analysis).html
    assert f"GRDPG Explorer {__version__}" in methods.of_pair(analysis).text
    manifest = zipfile.ZipFile(BytesIO(save(Saved(analysis)))).read("grdpg.json")
    assert json.loads(manifest)["made_with"] == __version__
