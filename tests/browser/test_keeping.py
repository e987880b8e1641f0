"""Work that outlasts a reload, a second tab and the browser itself."""

import sys

import pytest

from grdpg_ui.panels.upload.examples import EXAMPLES

from .driver import ROOT, Visitor, server, server_after

# Set as the next page loads, so that this one cannot write its own tokens over them.
OLD_TOKENS = "sessionStorage.grdpg = localStorage.grdpg = JSON.stringify({token: 'old', own: true})"


@pytest.fixture
def owner(visitor, tmp_path):
    """A visitor who has uploaded a network, and is comparing a pair of their own choice."""
    (tmp_path / "trees.csv").write_bytes(EXAMPLES[0].write())
    visitor.open("network").upload(tmp_path / "trees.csv")
    visitor.go("Compare").pick(0, "Ash 3").pick(1, "Ash 7")
    assert "Ash 3" in visitor.verdict
    return visitor


def new_tab(visitor, path):
    return Visitor(None, visitor.address, context=visitor.context).open(path)


def test_a_reload_needs_no_cookie_and_never_shows_another_verdict(owner, browser):
    verdict = owner.verdict
    owner.context.clear_cookies()
    owner.page.add_init_script(
        """window.verdicts = new Set()
        new MutationObserver(() => {
            const text = document.querySelector(".st-key-verdict p")?.innerText
            if (text) verdicts.add(text)
        }).observe(document, {childList: true, subtree: true, characterData: true})"""
    )
    assert owner.reload().page.evaluate("[...verdicts]") == [verdict]
    assert owner.page.url == f"{owner.address}/compare"
    assert "trees.csv is ready" in owner.go("Network").text
    owner.go("Tour").press("Next").press("Next")
    assert "3 of 6" in owner.reload().text

    stranger = Visitor(browser, owner.address).open("compare")
    assert "Ash" not in stranger.text
    stranger.context.close()


BLOCKED_STORAGE = """
for (const name of ["localStorage", "sessionStorage"]) {
    Object.defineProperty(window, name, {get() { throw new DOMException("", "SecurityError") }})
}"""


def test_a_browser_whose_storage_is_blocked_still_gets_a_page(visitor):
    visitor.page.add_init_script(BLOCKED_STORAGE)
    verdict = visitor.open("compare").pick(0, "Utah").verdict
    assert "Utah" in verdict
    assert visitor.reload().verdict == verdict


def test_tabs_go_their_own_ways_and_forget_together(owner):
    verdict = owner.verdict
    linked = new_tab(owner, "compare?network=polbooks")
    assert "Ash" not in linked.verdict
    assert linked.choose("Network", "Yours: trees").verdict == verdict
    other_verdict = linked.pick(0, "Ash 5").verdict
    assert owner.reload().verdict == verdict
    assert linked.reload().verdict == other_verdict != verdict

    owner.go("Network").press("Forget my data")
    owner.page.get_by_role("button", name="Forget it all").click()
    for tab in (owner, linked):
        tab.page.get_by_text("Your data is forgotten").wait_for()
        assert "Ash" not in tab.settle().text
    assert "trees" not in owner.reload().text


def test_tabs_that_arrive_as_strangers_still_forget_together(owner):
    # As when two tabs reload at once, and neither finds a token of the browser's.
    owner.page.evaluate("localStorage.removeItem('grdpg')")
    other = new_tab(owner, "network")
    assert "trees" not in other.text

    other.go("Save").press("Forget my data")
    other.page.get_by_role("button", name="Forget it all").click()
    other.page.get_by_text("Your data is forgotten").wait_for()
    assert "Ash" not in owner.reload().text


def test_a_token_that_the_server_does_not_know_is_explained_and_replaced(visitor):
    visitor.open("compare").page.wait_for_function("sessionStorage.grdpg")
    visitor.page.add_init_script(OLD_TOKENS)
    assert "no longer here" in visitor.reload().text
    assert "no longer here" in visitor.go("Start").text
    assert '"old"' not in visitor.page.evaluate("sessionStorage.grdpg + localStorage.grdpg")
    assert "no longer here" not in visitor.press("Got it").text


def test_an_analysis_from_the_command_line_is_not_passed_off_as_lost_work(browser):
    path = ROOT / "tests/released/analyses/workbook.grdpg"
    with server([sys.executable, "-m", "grdpg_ui", path, "--no-browser", "--port"]) as (address, _):
        visitor = Visitor(browser, address).open("compare")
        assert "was started with" in visitor.text
        assert "no longer here" not in visitor.text
        visitor.page.add_init_script(OLD_TOKENS)
        assert "no longer here" in visitor.reload().text
        assert visitor.chosen("Network").startswith("Yours")
    visitor.context.close()


def test_a_saved_analysis_opens_in_another_browser(owner, browser, tmp_path):
    verdict = owner.verdict
    with owner.go("Save").page.expect_download() as download:
        owner.press("Analysis")
    download.value.save_as(path := tmp_path / "analysis.grdpg")
    (cut := tmp_path / "cut.grdpg").write_bytes(path.read_bytes()[:-50])

    other = Visitor(browser, owner.address).open("network").upload(path)
    assert "trees.csv is ready" in other.text
    other.page.locator("input[type=file]").first.set_input_files(cut)
    other.page.get_by_text("This saved analysis is damaged").wait_for()
    assert other.settle().go("Compare").verdict == verdict
    other.context.close()


def test_neither_preparing_an_upload_nor_a_bad_file_loses_its_choices(visitor, tmp_path):
    (good := tmp_path / "trees.csv").write_bytes(EXAMPLES[0].write())
    page = visitor.open("network").upload(good).advanced().page
    page.get_by_text("Prepare the network").click()
    for label, value in (("Dimensions (d)", "5"), ("Fewest edges", "18")):
        page.get_by_role("spinbutton", name=label).fill(value)
        page.keyboard.press("Enter")
        visitor.settle()
    assert "Kept vertices with at least 18 edges" in visitor.text
    assert page.get_by_role("spinbutton", name="Dimensions (d)").input_value() == "5"
    ready = page.get_by_text("trees.csv is ready").inner_text()

    for name, words in (("cut.grdpg", "is damaged"), ("empty.csv", "could not be read")):
        (tmp_path / name).write_bytes(b"nothing")
        page.locator("input[type=file]").first.set_input_files(tmp_path / name)
        page.get_by_text(words).wait_for()
        if name == "empty.csv":
            visitor.settle().press("Back to trees.csv")
        assert ready in visitor.settle().text


def hasty_server(bound=""):
    return server_after(
        "from grdpg_ui.visitor import store",
        "store.GRACE_SECONDS, store.SWEEP_SECONDS = 0, 0.1",
        bound,
    )


@pytest.mark.parametrize(
    ("bound", "reason"),
    [("store.LIFETIME_SECONDS = 1", "It expired"), ("store.MOST_BYTES = 0", "the room")],
)
def test_a_visitor_who_comes_back_too_late_is_told_why(browser, tmp_path, bound, reason):
    (path := tmp_path / "trees.csv").write_bytes(EXAMPLES[0].write())
    with hasty_server(bound) as (address, _):
        visitor = Visitor(browser, address).open("network").upload(path)
        visitor.page.goto("about:blank")
        visitor.page.wait_for_timeout(3000)
        assert reason in visitor.open("compare").text
        assert "What you see below is an example" in visitor.text
        assert "Ash" not in visitor.text
    visitor.context.close()


CUTTABLE_LINE = """
window.lines = []
window.WebSocket = class extends WebSocket {
    constructor(url, protocols) {
        super(window.isCut ? `${url}/nowhere` : url, protocols)
        lines.push(this)
    }
}"""


def test_a_page_at_rest_outlasts_its_session_and_is_told_of_a_restart(browser, tmp_path):
    (path := tmp_path / "trees.csv").write_bytes(EXAMPLES[0].write())
    with hasty_server() as (address, _):
        visitor = Visitor(browser, address)
        visitor.page.add_init_script(CUTTABLE_LINE)
        visitor.open("network").upload(path)
        visitor.page.evaluate("window.isCut = true; lines.at(-1).close()")
        visitor.page.wait_for_timeout(3000)
        visitor.page.evaluate("window.isCut = false")
        visitor.page.wait_for_function("lines.at(-1).readyState === WebSocket.OPEN")
        assert "trees.csv is ready" in visitor.settle().press("Degrees").text
        assert "Ash 3" in visitor.go("Compare").pick(0, "Ash 3").verdict
    with server(port=int(address.rpartition(":")[2])):
        visitor.page.get_by_text("the server has been restarted").wait_for()
    visitor.context.close()
