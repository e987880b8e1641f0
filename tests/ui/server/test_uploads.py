import asyncio
import re

import pytest

from benchmarks.scripted_tab import ScriptedTab
from tests.browser.driver import server

pytestmark = pytest.mark.slow


def ring(padding):
    rows = [f"v{i},v{(i + 1) % 10},{'x' * (padding // 10)}{i}" for i in range(10)]
    return "\n".join(["from,to,comment", *rows]).encode()


async def arrived(address):
    await (tab := ScriptedTab(address, lambda data: None)).load("network")
    return tab


def bytes_in_uploads(tab):
    metrics = tab.http.get(f"{tab.address}/_stcore/metrics?families=cache_memory_bytes").text
    return int(re.search(r'"UploadedFileManager".* (\d+)', metrics)[1])


def test_an_open_tab_holds_only_its_latest_upload():
    async def upload_often(address):
        tab = await arrived(address)
        for number in range(3):
            await tab.upload("Network file", f"{number}.csv", ring(100_000))
            assert tab.says("is ready")
            await tab.go("tour")
            await tab.go("network")
        return bytes_in_uploads(tab)

    with server() as (address, _):
        assert asyncio.run(upload_often(address)) == len(ring(100_000))
