import os
from pathlib import Path

import pytest

from .driver import Visitor, chromium_path, launch, server
from .proxy import NGINX


def require(program, reason):
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.is_relative_to(Path(__file__).parent):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="package")
def browser():
    require(chromium_path(), "Chromium is not on PATH; install it, or name it in GRDPG_CHROMIUM")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture
def nginx():
    require(NGINX, "nginx is not installed")


@pytest.fixture(scope="package")
def address(browser, tmp_path_factory):
    with server(XDG_CACHE_HOME=str(tmp_path_factory.mktemp("cache"))) as (address, _):
        yield address


@pytest.fixture
def visitor(browser, address):
    """Whatever a test does, the page asks no other host for anything and shows no exception."""
    visitor = Visitor(browser, address)
    yield visitor
    local = (address, "blob:", "data:", "file:")
    assert [url for url in visitor.requests if not url.startswith(local)] == []
    assert visitor.page.get_by_test_id("stException").count() == 0
    visitor.context.close()
