"""A shared server: behind a proxy, and behind a passphrase."""

import os
from pathlib import Path

import pytest

from grdpg_ui.panels.upload.examples import EXAMPLES

from .driver import Visitor, server, streamlit_command
from .proxy import proxy

pytestmark = pytest.mark.usefixtures("nginx")
PASSPHRASE = "grüne Eiche 7"


@pytest.fixture
def trees(tmp_path):
    """Larger than nginx takes by default, and than the web server keeps in memory."""
    padding = (b"# " + b"so " * 300 + b"\n") * 2500
    (tmp_path / "trees.csv").write_bytes(
        padding + EXAMPLES[0].write().removeprefix(b"\xef\xbb\xbf")
    )
    return tmp_path / "trees.csv"


@pytest.mark.parametrize("base", ["", "grdpg"], ids=["sub-path stripped", "sub-path passed on"])
def test_a_whole_visit_through_a_proxy(browser, tmp_path, trees, base):
    command = streamlit_command("app.py", "--server.baseUrlPath", base)
    (spool := tmp_path / "spool").mkdir()
    with (
        server(command, TMPDIR=str(spool)) as (upstream, process),
        proxy(f"{upstream}/{base}".rstrip("/"), tmp_path) as address,
    ):
        visitor = Visitor(browser, address).open("save?network=karate")
        link = visitor.page.locator("code").filter(has_text="network=karate").inner_text()
        assert link.startswith(f"{address}/compare?")

        visitor.go("Network").upload(trees)
        assert trees.stat().st_size > 2**21
        assert not [file for file in spool.rglob("*") if file.is_file()]
        opened = [
            os.readlink(fd) for fd in Path(f"/proc/{process.pid}/fd").glob("*") if fd.exists()
        ]
        assert not [name for name in opened if name.startswith(str(spool))]
        verdict = visitor.go("Compare").pick(0, "Ash 3").verdict
        assert visitor.reload().verdict == verdict
        assert visitor.page.url == f"{address}/compare"

        with visitor.go("Save").page.expect_download() as download:
            visitor.press("Positions")
        assert download.value.suggested_filename == "positions.csv"
        assert b"Ash 3," in download.value.path().read_bytes()
        assert visitor.context.request.get(download.value.url).ok

        visitor.press("Forget my data").page.get_by_role("button", name="Forget it all").click()
        visitor.page.get_by_text("Your data is forgotten").wait_for()
        assert "Ash" not in visitor.reload().go("Compare").text
        assert visitor.context.request.get(download.value.url).status == 404

        assert visitor.context.cookies() == []
        assert all(url.startswith((f"{address}/", "blob:", "data:")) for url in visitor.requests)
        visitor.context.close()


def enter(visitor, words):
    visitor.page.get_by_role("textbox", name="Passphrase").fill(words)
    visitor.page.keyboard.press("Enter")
    return visitor.settle()


def test_a_passphrase_is_asked_once_and_guards_a_servers_first_link(browser, tmp_path, trees):
    with (
        server(GRDPG_PASSPHRASE=PASSPHRASE) as (upstream, _),
        proxy(upstream, tmp_path) as address,
    ):
        visitor, received = Visitor(browser, address), []
        visitor.page.on("websocket", lambda s: s.on("framereceived", lambda f: received.append(f)))
        visitor.open("compare?network=polbooks")
        assert "not the passphrase" in enter(visitor, "grüne Eiche").text
        assert visitor.page.get_by_role("link", name="Start").count() == 0
        assert b"Passphrase" in b"".join(received)
        assert b"Bushwhacked" not in b"".join(received)

        assert "Bushwhacked" in enter(visitor, PASSPHRASE).verdict
        verdict = visitor.go("Network").upload(trees).go("Compare").verdict
        received.clear()
        assert visitor.reload().verdict == verdict
        assert b"Passphrase" not in b"".join(received)
        kept = visitor.page.evaluate("JSON.stringify([localStorage, sessionStorage, location])")
        assert "Eiche" not in kept + "".join(visitor.requests)

        stranger = Visitor(browser, address)
        stranger.page.add_init_script(f"localStorage.grdpg_ticket = '{2**40}.{'0' * 64}'")
        assert "has a passphrase" in stranger.open("save").text
        for person in (visitor, stranger):
            person.context.close()
