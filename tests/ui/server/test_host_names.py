"""A server for this machine only refuses other names, which a web page could point at it."""

import asyncio
import socket
import sys
from urllib.parse import urlsplit

import pytest
from websockets.asyncio.client import connect
from websockets.exceptions import InvalidStatus

from benchmarks.scripted_tab import ScriptedTab
from tests.browser.driver import server, streamlit_command
from tests.browser.proxy import NGINX, proxy

pytestmark = pytest.mark.slow
GRDPG = [sys.executable, "-m", "grdpg_ui"]
OTHER = "dashboard.example"


def is_served(address, name):
    """Whether a page that knows this loopback address by that name is shown the dashboard."""

    async def visit():
        tab, place = ScriptedTab(address, lambda data: None), urlsplit(address)
        tab.socket = await connect(
            f"ws://{name}:{place.port}{place.path}/_stcore/stream",
            sock=socket.create_connection(("127.0.0.1", place.port)),
            origin=f"http://{name}:{place.port}",
            max_size=None,
        )
        await tab.go("network")
        await tab.close()
        is_refused = tab.says("server.allowedHosts")
        assert is_refused != bool(list(tab.seat.all("bidi_component")))
        return not is_refused

    return asyncio.run(visit())


def test_the_command_connects_only_under_this_machines_names():
    with server([*GRDPG, "--port"], STREAMLIT_SERVER_HEADLESS="true") as (address, _):
        assert all(is_served(address, name) for name in ("localhost", "127.0.0.1", "[::1]"))
        with pytest.raises(InvalidStatus, match="403"):
            is_served(address, OTHER)


@pytest.mark.skipif(NGINX is None, reason="nginx is not installed")
@pytest.mark.parametrize(
    "command", [streamlit_command(), [*GRDPG, "--no-browser", "--port"]], ids=["streamlit", "grdpg"]
)
def test_another_name_is_served_only_through_a_proxy(command, tmp_path):
    with server(command) as (upstream, _), proxy(upstream, tmp_path) as address:
        assert not is_served(upstream, OTHER)
        assert is_served(upstream, "localhost")
        assert is_served(address, OTHER)


def test_a_name_that_was_allowed_is_served():
    environment = {"STREAMLIT_SERVER_HEADLESS": "true", "STREAMLIT_SERVER_ALLOWED_HOSTS": OTHER}
    with server([*GRDPG, "--port"], **environment) as (address, _):
        assert is_served(address, OTHER)
