import asyncio
import gzip
import re
import sys

import pytest

from benchmarks.scripted_tab import ScriptedTab
from tests.browser.driver import server
from tests.readers.large_files import with_upload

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


CRAMPED_SERVER = """
from grdpg_ui import cli
from grdpg_ui.visitor import store
store.MOST_OPEN_BYTES, store.SMALL_FILE_BYTES = 1_500_000, 10_000
cli.main()
"""


def test_a_full_server_refuses_a_large_file_but_no_small_one():
    async def crowd(address):
        first, second = await arrived(address), await arrived(address)
        for name in ("first.csv", "again.csv"):
            await first.upload("Network file", name, ring(1_000_000))
            assert first.says("is ready")
            assert not first.says("was not loaded")
        await second.upload("Network file", "small.csv", ring(1000))
        assert second.says("is ready")
        packed = gzip.compress(ring(1_000_000))
        assert len(packed) < 10_000
        for name, data in (("packed.gz", packed), ("large.csv", ring(1_000_000))):
            await second.upload("Network file", name, data)
            assert second.says("was not loaded")
            assert second.says("small")
        assert bytes_in_uploads(second) == len(ring(1_000_000))
        await first.close()
        await second.upload("Network file", "large.csv", ring(1_000_000))
        assert second.says("is ready")
        assert not second.says("small")

    with server([sys.executable, "-c", CRAMPED_SERVER, "--no-browser", "--port"]) as (address, _):
        asyncio.run(crowd(address))


BUSY_SERVER = """
from grdpg_ui import cli
from grdpg_ui.server import admission
admission.PATIENCE_SECONDS = 0
admission.ADMISSION._claim("another visitor", 10**12)
cli.main()
"""


def test_a_busy_server_opens_a_small_saved_analysis_but_no_large_one():
    async def open_both(address):
        tab = await arrived(address)
        await tab.upload("Network file", "large.grdpg", with_upload(48))
        assert tab.says("reading other large files")
        await tab.upload("Network file", "small.grdpg", with_upload(0))
        assert tab.says("Opened")

    with server([sys.executable, "-c", BUSY_SERVER, "--no-browser", "--port"]) as (address, _):
        asyncio.run(open_both(address))
