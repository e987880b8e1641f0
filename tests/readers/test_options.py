"""One description of each keyword serves its check, its control and its help."""

import re
from dataclasses import fields

import pytest

from grdpg_core import NetworkError, read_network
from grdpg_core.readers import Options
from grdpg_core.readers.options import KEYWORDS


def test_help_lists_every_keyword_with_its_words():
    documented = re.findall(r"(?m)^(\w+) : ", read_network.__doc__.split("Other Parameters")[1])
    assert documented == [field.name for field in fields(Options)]
    assert KEYWORDS["directed"].help in " ".join(read_network.__doc__.split())


def test_every_value_that_a_control_offers_passes_the_check():
    for name, keyword in KEYWORDS.items():
        for value in keyword.choices:
            assert getattr(Options(**{name: value}), name) == value


@pytest.mark.parametrize(
    ("keywords", "says"),
    [
        ({"signs": "both"}, 'There is no choice "both" for signs. Choose from "keep", "positive".'),
        ({"number_from": 2}, 'Choose from 1, 0, "auto".'),
        ({"row": "{0}"}, 'not "{0}".'),
        ({"threshold": -1}, "from 0 up, not -1."),
    ],
)
def test_a_refusal_has_the_value_and_what_would_do(keywords, says):
    with pytest.raises(NetworkError, match=re.escape(says)):
        Options(**keywords)
