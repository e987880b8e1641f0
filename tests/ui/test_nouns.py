"""The data's own noun: where it comes from, and that a person's is kept."""

from dataclasses import replace

import numpy as np
import pytest

from grdpg_core import Network
from grdpg_core.readers import inspect_network
from grdpg_ui.language.nouns import Noun, noun_in_headings, nouns_of
from grdpg_ui.language.sentences import size_of
from grdpg_ui.outputs.exports import python_code
from grdpg_ui.server.groupings import member_keys
from grdpg_ui.visitor.address import from_query, to_query
from grdpg_ui.visitor.analysis import Analysis
from grdpg_ui.visitor.saved.file import Saved, open_saved, save

FORMS = ["team/teams", "species/species", "person/people", "company/companies", "class/classes"]
FORMS += ["board member/board members", "fox/foxes", "key/keys", "house/houses", "Child/Children"]


@pytest.mark.parametrize("forms", FORMS)
def test_either_form_gives_the_other(forms):
    one, many = forms.split("/")
    assert Noun.of(one) == Noun.of(many) == Noun.of(forms) == Noun(one, many)


@pytest.mark.parametrize(
    ("headings", "noun"),
    [
        ("Pupil,Sits with", "pupil"),
        ("home_team,away_team", "team"),
        ("Enzyme 1,Enzyme 2", "enzyme"),
        ("What is your name?,Best friend", "person"),
        ("source,target", ""),
        ("name1,name2", ""),
        ("predator,prey", ""),
    ],
)
def test_headings_give_a_noun_only_where_they_say_what_all_are(headings, noun):
    reading = inspect_network(f"{headings}\nAl,Bo\nBo,Cy\nCy,Al\nCy,Di\n".encode(), header=True)
    assert noun_in_headings(reading) == noun


@pytest.mark.parametrize(
    ("side_names", "columns", "size"),
    [
        (("Title", "Authors"), "xyz", "2 titles, 3 authors and 6 links"),
        (("Species", "columns"), ["Site 1", "Site 2", "Site 3"], "2 species, 3 sites and 6 links"),
        (("left", "right"), "xyz", "2 “left” vertices, 3 “right” vertices and 6 links"),
    ],
)
def test_each_side_has_its_noun(side_names, columns, size):
    table = Network.from_incidence(np.ones((2, 3)), ["a", "b"], [*columns], side_names=side_names)
    assert size_of(table, nouns_of(table)) == size
    assert size_of(table) == "2 {}, 3 {} and 6 edges".format(*side_names)


@pytest.mark.parametrize(("title", "noun"), [("species_sites", "sites"), ("plot data", "columns")])
def test_a_files_name_may_say_what_its_columns_are(title, noun):
    table = Network.from_incidence(
        np.ones((2, 2)), [*"ab"], [*"xy"], side_names=("Species", "columns")
    )
    assert nouns_of(replace(table, title=title))[1].many == noun


def test_a_typed_noun_reaches_the_verdict_and_the_saved_analysis():
    analysis = Analysis.of_dataset("karate")
    assert analysis.verdict.sentence.startswith("Members 0 and 33")
    opened = open_saved(save(Saved(replace(analysis, typed_nouns=("fighters", ""))))).analysis
    assert opened.verdict.sentence.startswith("Fighters 0 and 33")


@pytest.mark.parametrize("spelling", ["NorthCarolina", "North Carolina"])
def test_a_team_is_shown_with_its_spaces_and_handed_on_without(spelling, football):
    analysis, unusable = from_query({"v": "3", "a": spelling, "b": "TexasA&M"})
    assert (analysis.pair, unusable) == (("North Carolina", "Texas A&M"), [])
    assert to_query(analysis)["a"] == "NorthCarolina" in football.names
    exec(python_code(analysis), namespace := {})
    assert namespace["result"].p_value == analysis.verdict.p_value


@pytest.mark.parametrize("first", ["NorthCarolina", "North Carolina"])
def test_a_saved_team_and_its_groups_name_open_in_either_spelling(first, football):
    saved = Analysis.of_dataset("football")
    network = football if first in football else saved.network
    saved = replace(saved, network=network, pair=(first, "Iowa"))
    choices = saved.group_choices.naming(member_keys(saved.grouping)[0], "Ours")
    opened = open_saved(save(Saved(replace(saved, group_choices=choices)))).analysis
    assert (opened.source, opened.pair) == ("football", ("North Carolina", "Iowa"))
    assert opened.found_groups.names[0] == "Ours"


def test_a_sentence_of_the_library_takes_the_noun_and_keeps_its_names():
    text = 'Vertex Ltd has only 1 edge. Removed 2 vertices ("edge city") and an edge of a vertex.'
    assert Noun.of("firm").reworded(text, ["Vertex Ltd"]) == (
        'Vertex Ltd has only 1 link. Removed 2 firms ("edge city") and a link of one firm.'
    )
    assert Noun.of("vertex").reworded(text) == text
