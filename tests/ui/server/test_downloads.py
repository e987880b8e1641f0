import asyncio
import re

import pytest

from benchmarks.scripted_tab import ScriptedTab
from benchmarks.soak import nearly_equal_upload
from grdpg_ui.visitor.saved.file import open_saved
from tests.browser.driver import ROOT, server


@pytest.mark.slow
def test_other_visitors_clicks_do_not_delete_a_download():
    async def download_in_a_crowd(address):
        saver, other = (ScriptedTab(address, lambda data: None) for _ in range(2))
        await saver.load("save")
        await other.load("tour")
        download = asyncio.create_task(saver.download("Analysis", delay=3))
        while not download.done():
            await other.seat.run()
        return await download

    with server() as (address, _):
        assert open_saved(asyncio.run(download_in_a_crowd(address))).analysis.source == "football"


@pytest.mark.slow
def test_nearly_equal_downloads_are_each_their_visitors_own():
    async def download_in_turn(address):
        for name in ("Alice", "Bobby"):
            tab = ScriptedTab(address, lambda data: None)
            await tab.load("network")
            await tab.upload("Network file", "links.json", nearly_equal_upload(name))
            await tab.go("save")
            for label in ("Network", "Positions"):
                file = await tab.download(label)
                assert len(file) > 2**20
                assert set(re.findall("Alice|Bobby", file.decode())) == {name}

    with server() as (address, _):
        asyncio.run(download_in_turn(address))


def test_no_file_reaches_streamlits_store_by_another_way():
    storing = re.compile(r"\.(download_button|image|logo|pyplot|audio|video|pdf|iframe)\(")
    sources = [ROOT / "app.py", *ROOT.glob("pages/*.py"), *ROOT.glob("grdpg_ui/**/*.py")]
    texts = [path.read_text("utf-8") for path in sources]
    (text,) = [text for text in texts for _ in storing.finditer(text)]
    assert "**on_request(" in text
