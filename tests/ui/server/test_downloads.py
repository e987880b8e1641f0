import asyncio

import pytest

from benchmarks.scripted_tab import ScriptedTab
from grdpg_ui.visitor.saved.file import open_saved
from tests.browser.driver import server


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
