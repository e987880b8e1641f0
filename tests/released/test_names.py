import inspect
import json
from pathlib import Path
from pkgutil import resolve_name

import pytest

NAMES = json.loads(Path(__file__).with_name("names.json").read_text("utf-8"))
# Programs read these and never make one, so only the names of their fields are promised.
RESULTS = ("Evaluation", "PairResult", "Reading", "ModelChoice", "ModelTest", "SizeAndPower")


def spelt(parameter):
    """As in names.json: * marks a keyword-only argument."""
    stars = {parameter.VAR_KEYWORD: "**", parameter.KEYWORD_ONLY: "*"}.get(parameter.kind, "")
    default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
    return stars + parameter.name + default


@pytest.mark.parametrize("name", NAMES)
def test_a_released_name_takes_its_released_arguments(name):
    found = resolve_name(name)
    if NAMES[name] is None:
        return
    parameters = inspect.signature(found).parameters
    if name.endswith(RESULTS):
        assert {field.split("=")[0] for field in NAMES[name]} <= {*parameters, *dir(found)}
        return
    now = [spelt(parameter) for parameter in parameters.values()]
    positional = [argument for argument in NAMES[name] if not argument.startswith("*")]
    assert now[: len(positional)] == positional
    assert set(NAMES[name]) <= set(now)
    assert all("=" in added or added.startswith("**") for added in set(now) - set(NAMES[name]))
