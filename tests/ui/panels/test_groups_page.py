"""The Groups page, and the one grouping that every page shares."""

import json
from dataclasses import asdict

import pytest

from grdpg_core import fit, label_test
from grdpg_ui.language.escapes import markdown_text
from grdpg_ui.outputs import exports
from grdpg_ui.outputs.report import report
from tests import planted
from tests.ui.app import app_with, finish, visit, widget

pytestmark = pytest.mark.slow


def analysis_of(app):
    return app.session_state["tab"].analysis


def view(app, name):
    widget(app, "button_group", "Question").set_value(name).run()
    assert not app.exception
    return app


@pytest.mark.parametrize(("edition", "count"), [("1", 12), ("2", 11)])
def test_the_recommended_number_is_followed_unasked_only_in_the_first_edition(edition, count):
    app = finish(app_with(page="Models", edition=edition), "models")
    assert app.info[0].value == "Recommended: 12 communities."
    assert exports.vertex_table(analysis_of(app))["cluster"].nunique() == count
    assert widget(visit(app, "Groups"), "number_input", "Number of groups").value == count
    widget(app, "number_input", "Number of groups").set_value(5).run()
    assert exports.vertex_table(analysis_of(visit(app, "Models")))["cluster"].nunique() == 5
    widget(app, "button", "Use 12 groups instead").click().run()
    assert len(analysis_of(app).found_groups.names) == 12


def test_a_winner_that_fails_its_check_is_not_recommended_or_used():
    app = finish(app_with("synthetic_pabm", "Models"), "models")
    assert app.info[0].value.startswith("Best of those tried, but none fits well")
    assert len(analysis_of(app).found_groups.names) == 2


def test_a_name_goes_everywhere_and_never_passes_to_other_vertices():
    app = app_with("karate", "Groups")
    app.text_input(key="group_name_0").set_value("<Officers>").run()
    widget(app, "toggle", "Use on every map").set_value(True).run()
    analysis = analysis_of(app)
    assert analysis.groups.names[0] == "<Officers>"
    assert (exports.vertex_table(analysis)["group_name"] == "<Officers>").any()
    assert "<td>&lt;Officers&gt;</td>" in report(analysis)
    assert "<Officers>" in json.dumps(asdict(analysis.group_choices))

    app.text_input(key="group_name_1").set_value("<Officers>").run()
    assert "already called" in app.warning[0].value
    for count, name in ((12, "Group 1"), (analysis.group_count, "<Officers>")):
        widget(app, "number_input", "Number of groups").set_value(count).run()
        assert analysis_of(app).found_groups.names[0] == name


@pytest.mark.parametrize(
    ("conference", "opening"),
    [
        ("Conference USA", "Texas Christian is the odd one out among these 10"),
        ("Big Ten", "No evidence that any two of these 11 differ"),
        # They all play one another, which leaves a pair about six links to shuffle.
        ("Atlantic Coast", "Too few links to tell whether these 9 are alike"),
    ],
)
def test_a_label_is_asked_whether_it_is_alike(conference, opening):
    app = view(app_with(page="Groups"), "Are these alike?")
    code = analysis_of(app).labels.names.index(conference)
    widget(app, "selectbox", "Which one").set_value(code).run()
    assert app.info[0].value.startswith(opening)


def test_a_large_found_group_is_sampled_and_not_confirmed():
    app = view(app_with(planted.blocks(planted.ALIKE, 150), "Groups"), "Are these alike?")
    widget(app, "selectbox", "Which vertices").set_value("One group").run()
    if "alike" in app.session_state["tab"].jobs:
        finish(app, "alike")
    assert "a random 40 of these" in app.info[0].value.lower()
    assert any("cannot be confirmed" in text.value for text in app.markdown)


def test_the_label_test_on_the_page_is_the_librarys(football):
    app = view(app_with(page="Groups", test="G"), "Do the labels differ?")
    expected = label_test(fit(football), test="G")
    assert markdown_text(f"popularity aside (p = {expected.p_value:.4f})") in app.info[0].value
    assert any(
        f"explain {expected.explained:.0%}" in text.value.replace("\\", "") for text in app.markdown
    )
    assert app.dataframe[0].value["p-value"].tolist() == expected.pairs["p_value"].tolist()
