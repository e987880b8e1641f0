import asyncio

import pytest
import requests

from benchmarks.scripted_tab import ScriptedTab
from tests.browser.driver import server, streamlit_command


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "environment", "megabytes"),
    [((), {"GRDPG_MEMORY_MB": "700"}, 12), (("--server.maxUploadSize", "2"), {}, 2)],
)
def test_an_upload_past_the_limit_is_not_received(options, environment, megabytes):
    async def upload(address):
        tab = ScriptedTab(address, lambda data: None)
        await tab.connect("network")
        await tab.put("within.csv", bytes(megabytes * 2**20 - 1000))
        with pytest.raises(requests.HTTPError, match="413"):
            await tab.put("past.csv", bytes(megabytes * 2**20 + 1000))

    with server(streamlit_command("app.py", *options), **environment) as (address, _):
        asyncio.run(upload(address))
