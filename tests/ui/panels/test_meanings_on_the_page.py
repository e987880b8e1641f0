"""Codes, distances and totals, from the dropped file to what is saved and downloaded."""

import io
import json
import zipfile

import pytest

from grdpg_core import read_network
from grdpg_ui import cli
from grdpg_ui.outputs.exports import graphml
from grdpg_ui.visitor.origin import is_same_network
from grdpg_ui.visitor.saved.file import Saved, open_saved, save
from grdpg_ui.visitor.upload import Upload
from tests.readers.test_exports import EXPORTS
from tests.ui.app import app_with, widget


def dropped(data, name="net.csv"):
    app = app_with(page="Network")
    widget(app, "file_uploader", "Network file").set_value((name, data, "text/plain")).run()
    return app


def answered(name, *labels):
    app = dropped((EXPORTS / name).read_bytes(), name)
    for label in labels:
        assert app.session_state["tab"].analysis.source != "upload"
        next(b for b in app.button if label in b.label.replace("\\", "")).click().run()
    assert not app.exception
    assert "is ready" in app.success[0].value
    return app


def saved_from(app):
    tab = app.session_state["tab"]
    return save(Saved(tab.analysis, tab.upload.origin))


def reopened(data):
    saved = open_saved(data)
    upload = Upload().reopened(saved.origin, saved.analysis.network)
    upload.update()
    assert upload.prepared is saved.analysis.network
    return upload.prepared


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "labels"),
    [
        ("missing_code.dat", ("are codes", "Keep them")),
        ("missing_code.dat", ("are strengths",)),
        ("distances.csv", ("favour the near",)),
        ("od_totals_other_word.csv", ("are totals",)),
        ("waves_stacked.csv", ("Wave 2",)),
    ],
)
def test_an_answer_survives_saving_and_the_download(name, labels):
    app = answered(name, *labels)
    analysis = app.session_state["tab"].analysis
    net = analysis.network
    assert (net.missing is not None, net.distances) == ("are codes" in labels, "dist" in name)
    for back in (reopened(saved_from(app)), read_network(graphml(analysis))):
        back.attributes.clear()
        assert is_same_network(back, net)
        assert back.distances == net.distances


def test_the_page_counts_from_one_but_an_earlier_saved_analysis_from_zero():
    app = answered("waves_stacked_bare.txt", "matrix 1")
    assert reopened(saved_from(app)).names[0] == "1"
    assert any("numbered from 1" in text.value for text in app.markdown)

    widget(app, "selectbox", "Number the vertices").set_value(0).run()
    with zipfile.ZipFile(io.BytesIO(saved_from(app))) as new:
        members = {name: new.read(name) for name in new.namelist()}
    manifest = json.loads(members["grdpg.json"])
    del manifest["upload"]["counts_from_one"], manifest["upload"]["reading"]["number_from"]
    with zipfile.ZipFile(old := io.BytesIO(), "w") as archive:
        for name, data in (members | {"grdpg.json": json.dumps(manifest)}).items():
            archive.writestr(name, data)
    assert reopened(old.getvalue()).names[0] == "0"


def test_a_network_that_cannot_be_used_is_never_called_ready():
    app = dropped(b"from,to\nA,x\nA,y\nA,z\n")
    widget(app, "selectbox", "Kinds of vertices").set_value(True).run()
    assert "no two to compare" in app.error[0].value
    assert not [box for box in (*app.success, *app.info) if "is ready" in box.value]
    assert "Use my network" not in [button.label for button in app.button]


def test_a_correction_that_changes_nothing_says_so():
    app = dropped(b"from,to\nA,B\nB,C\nC,D\n")
    widget(app, "selectbox", "Repeated rows").set_value(True).run()
    assert "as it was" in app.info[0].value
    widget(app, "selectbox", "Direction").set_value(True).run()
    assert not app.info


def test_the_command_says_how_it_numbers_and_takes_the_keywords(capsys):
    command = ["test", str(EXPORTS / "missing_code.dat"), "1", "4", "-d", "1"]
    assert cli.main(command) == 0
    said = capsys.readouterr().out
    assert "numbered from 0" in said
    assert "--with codes=false" in said
    assert cli.main([*command, "--with", "number_from=1", "--with", "codes=false"]) == 0
    assert "numbered from 1" in capsys.readouterr().out
    far = ["test", str(EXPORTS / "distances.csv"), "Aby", "Dal", "--with", "distances=decay"]
    assert cli.main(far) == 0
    assert "exp(−distance" in capsys.readouterr().out
