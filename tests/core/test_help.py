"""`help()` says how to use everything public. The doctests see to it that the examples run."""

import inspect
import re
from functools import cached_property
from importlib import import_module
from pkgutil import walk_packages

import pytest

import grdpg_core


def public_objects():
    """The names in each package's `__all__`, and the public members of those that are classes."""
    packages = [m.name for m in walk_packages(grdpg_core.__path__, "grdpg_core.") if m.ispkg]
    for package in map(import_module, ["grdpg_core", *packages]):
        for name in getattr(package, "__all__", ()):
            yield name, (found := getattr(package, name))
            for base in inspect.getmro(found) if inspect.isclass(found) else ():
                if base.__module__.startswith("grdpg_core"):
                    members = (member for member in vars(base) if not member.startswith("_"))
                    yield from ((f"{name}.{m}", getattr(found, m)) for m in members)


PUBLIC = dict(public_objects())
FUNCTIONS = [n for n, o in PUBLIC.items() if inspect.isfunction(o) or inspect.ismethod(o)]
OTHERS = [n for n, o in PUBLIC.items() if isinstance(o, type | property | cached_property)]


def sections(docstring):
    summary, *parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", docstring or "", flags=re.MULTILINE)
    return {"Summary": summary, **dict(zip(parts[::2], parts[1::2], strict=True))}


def test_functions_methods_and_properties_are_all_found():
    assert {"fit", "Model.test", "Network.from_edges", "select_model"} <= set(FUNCTIONS)
    assert {"Model", "Model.positions", "Network.degrees"} <= set(OTHERS)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_has_its_arguments_its_result_and_an_example(name):
    found = sections(inspect.getdoc(PUBLIC[name]))
    headings = re.findall(r"^\S[^:\n]*", found.get("Parameters", ""), flags=re.MULTILINE)
    documented = set(re.findall(r"\w+", " ".join(headings)))
    assert set(inspect.signature(PUBLIC[name]).parameters) - {"self"} <= documented
    assert found["Summary"].strip()
    assert found.get("Returns", "").strip()
    assert ">>>" in found.get("Examples", "")


@pytest.mark.parametrize("name", OTHERS)
def test_a_class_or_property_says_what_it_is(name):
    # A dataclass without a docstring is given its signature as one.
    assert not (PUBLIC[name].__doc__ or f"{name}(").startswith(f"{name}(")
