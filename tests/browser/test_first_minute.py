"""What a newcomer sees on a laptop, before they know any of our words."""

import re

import pytest

NOUN = "<b>:red[side]</b> *x*s"


def top_of_map(visitor):
    return visitor.chart("role_map").bounding_box()["y"]


def is_in_sight(visitor, locator):
    box = locator.bounding_box()
    return box["y"] > 0 and box["y"] + box["height"] < visitor.page.viewport_size["height"]


def test_start_has_few_words_and_none_of_ours(visitor):
    visitor.open().chart("role_map")
    assert visitor.page.locator("h1").inner_text() == "Do these two teams play the same role?"
    # An icon's name has an underscore.
    words = [word for word in visitor.text.split() if re.search("[a-z]", word) and "_" not in word]
    assert len(words) <= 108
    everything = visitor.page.inner_text("body")
    assert not re.search(r"vert(ex|ices)|\([TG]\)|curve", everything, re.IGNORECASE)
    assert len(re.findall(r"\bp [=<]", everything)) == 1


@pytest.mark.parametrize("page", ["", "compare"])
def test_the_map_stays_still_when_the_verdict_grows(visitor, football, page):
    visitor.open(f"{page}?v=3&network=football&d=4&a=Iowa&b=NorthCarolina")
    short, top = visitor.verdict, top_of_map(visitor)
    visitor.click_vertex("role_map", football.index("Tennessee"))
    assert "hides a difference" in visitor.verdict
    assert len(visitor.verdict) > len(short) + 30
    assert top_of_map(visitor) == top
    assert is_in_sight(visitor, visitor.page.get_by_role("button", name="Show it in 11").first)


def test_who_else_is_alike_is_in_sight_and_leads_with_the_most_alike(visitor):
    page = visitor.open("compare?v=3&network=football&a=NorthCarolina").page
    assert is_in_sight(visitor, page.get_by_text("Paper's p-value"))
    assert is_in_sight(visitor, page.get_by_text("Who else is alike"))
    visitor.press("Who else is alike")
    page.get_by_text("Most like North Carolina:").wait_for()
    lead = visitor.settle().page.locator(".st-key-alike p").first
    assert is_in_sight(visitor, lead)
    rows = [
        row.locator("td").all_text_contents() for row in page.locator("[role=grid] tbody tr").all()
    ]
    alike = next(name for name, _, p_value, *_ in rows if float(p_value) >= 0.05)
    assert lead.inner_text().startswith(f"Most like North Carolina: {alike}, ")


def test_a_typed_noun_stays_text_and_outlasts_a_reload(visitor):
    visitor.open("?network=karate").press("Reword")
    visitor.page.get_by_role("textbox", name="What are they?").fill(NOUN)
    visitor.page.keyboard.press("Enter")
    title = visitor.settle().reload().page.locator("h1").inner_text()
    assert title == f"Do these two {NOUN} play the same role?"
    assert visitor.verdict.startswith(f"{NOUN} 0 and 33")
    assert f"First {NOUN[:-1]}" in visitor.go("Compare").text


def test_the_tour_has_no_empty_sidebar(visitor):
    sidebar = visitor.open().page.get_by_test_id("stSidebar")
    visitor.go("Tour")
    assert not sidebar.is_visible()
    visitor.go("Start")
    assert sidebar.is_visible()
