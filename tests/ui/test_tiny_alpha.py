"""An α so small that 1 − α is 1, or that 1 / α is infinite, can be typed in several places."""

import json
import re

import pytest

from grdpg_core import are_alike, fit
from grdpg_core.pairs.laws import ChiSquare, Normal
from grdpg_ui.cli import main
from tests.ui.app import app_with


def test_the_command_takes_it(capsys):
    assert main(["test", "karate", "0", "33", "--alpha", "1e-320", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["shuffles"] == 99_999


def test_a_set_cannot_be_judged_at_it(football):
    likeness = are_alike(fit(football), ["Iowa", "Texas", "Utah"], alpha=1e-320, workers=1)
    assert likeness.outcome == "cannot tell"


@pytest.mark.parametrize("law", [ChiSquare(1), ChiSquare(4), Normal(), Normal(two_sided=False)])
@pytest.mark.parametrize("alpha", [0.05, 1e-17, 1e-300])
def test_the_curve_rejects_where_its_p_value_is_alpha(law, alpha):
    assert law.p_value(law.critical_values(alpha)[1]) == pytest.approx(alpha, rel=1e-6, abs=0)


def test_no_sentence_has_an_infinite_number():
    app = app_with("football", "Compare", alpha="1e-300", method="curve")
    text = " ".join(part.value for part in (*app.info, *app.markdown))
    assert "could be anything" in text
    assert not re.search(r"\b(inf|nan)\b", text)
