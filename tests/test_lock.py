"""The lock follows the requirements. If this fails, run `make lock`."""

from pathlib import Path

from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]


def listed(path):
    lines = (line.partition("#")[0].strip() for line in path.read_text("utf-8").splitlines())
    return [Requirement(line) for line in lines if line]


def test_each_requirement_is_locked_at_a_version_that_it_allows():
    locked = listed(ROOT / "requirements.lock")
    for path in ROOT.glob("requirements*.txt"):
        for wanted in listed(path):
            versions = [pin.version for r in locked if r.name == wanted.name for pin in r.specifier]
            assert versions, f"{wanted.name} is not locked"
            assert all(version in wanted.specifier for version in versions), wanted
