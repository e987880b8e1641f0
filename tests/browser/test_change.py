"""Who changed, in the browser."""

import numpy as np

from .test_jobs import TRUTH, drop

MOVERS = {address.partition("@")[0].replace(".", " ").title() for address, _, _ in TRUTH["movers"]}


def answered(visitor):
    while "more than one way" in visitor.text:
        visitor.page.locator("[class*=st-key-upload_answer_0] button:visible").click()
        visitor.settle()
    return visitor


def load_office(visitor):
    answered(drop(visitor.open("network"), "email_log.csv.gz"))
    visitor.page.get_by_role("tab", name="Add names and labels").click()
    drop(visitor, "staff.xlsx", box=1)
    visitor.page.get_by_text("Department").first.wait_for(state="attached")
    return visitor.settle()


def finished(visitor):
    visitor.page.locator(".st-key-verdict").wait_for()
    visitor.page.get_by_test_id("stProgress").wait_for(state="detached")
    return visitor.settle()


def listed(visitor):
    cells = visitor.page.locator(".st-key-change_list tbody td:first-child")
    cells.first.wait_for(state="attached")
    return cells.all_text_contents()


def test_the_office_lists_its_eight_movers_first(visitor):
    finished(load_office(visitor).go("Change"))
    names = listed(visitor)
    assert set(names[:8]) == MOVERS
    assert len(names) <= 10
    assert (
        visitor.verdict
        == f"{len(names)} of 150 people changed role from before 2025-07-01 to after."
    )
    heads = (
        "chart => chart.data.flatMap(t => t.marker.angleref ? t.marker.size : []).filter(Boolean)"
    )
    assert len(visitor.chart("change_map").evaluate(heads)) == len(names)

    box = visitor.page.locator(".st-key-change_list canvas").first
    box.click(position={"x": 40, "y": 36 + 2.5 * 30}, force=True)
    visitor.page.locator(".st-key-why").get_by_text(f"{names[2]} changed role").wait_for()
    assert f"{names[2]} changed role" in finished(visitor.reload()).text
    assert listed(visitor) == names


def test_the_example_is_a_click_away_and_its_map_can_be_clicked(visitor):
    assert "no before and after" in visitor.open("change").text
    assert finished(visitor.press("Show an example")).verdict.startswith(
        "5 of 80 employees changed role"
    )
    assert "Simulated, not real data" in visitor.text
    shown = visitor.click_vertex("change_map", 32).page.locator(".st-key-why").inner_text()
    assert shown.startswith("Employee 33 changed role")

    visitor.go("Groups").point_at("cross_table", 0, 0)
    visitor.click()
    assert "Employee" in visitor.page.locator(".st-key-cell").inner_text()


def test_a_long_run_shows_the_likeliest_first_and_can_be_stopped(visitor, tmp_path):
    rng, n, rows = np.random.default_rng(0), 3000, ["from,to,wave"]
    for wave in (0, 1):
        homes, sources = np.arange(n) % 4, rng.integers(n, size=15 * n)
        homes[0] += wave
        targets = 4 * rng.integers(1, n // 4, size=len(sources)) + homes[sources]
        targets[::10] = rng.integers(1, n, size=len(targets[::10]))
        rows += [f"v{a},v{b},wave {wave + 1}" for a, b in zip(sources, targets, strict=True)]
    (tmp_path / "waves.csv").write_text("\n".join(rows))
    answered(drop(visitor.open("network"), tmp_path / "waves.csv")).link("Change").click()
    visitor.page.locator(".st-key-verdict").get_by_text("So far, 1 of 3,000").wait_for()
    visitor.page.locator(".st-key-stop_change button:visible").click()
    visitor.page.get_by_text("Stopped at").wait_for()
    assert listed(visitor.settle()) == ["v0"]
