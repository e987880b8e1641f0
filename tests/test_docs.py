"""Promises of the docs that rest on how a library behaves."""

from pathlib import Path

from starlette.formparsers import MultiPartParser

DOCS = Path(__file__).parents[1] / "docs"


def test_the_docs_say_which_uploads_touch_the_disk():
    pages = {path.name: " ".join(path.read_text("utf-8").split()) for path in DOCS.glob("*.md")}
    assert not [name for name, text in pages.items() if "never written to disk" in text]
    for name in ("formats.md", "hosting.md"):
        assert f"upload of over {MultiPartParser.spool_max_size >> 20} MB" in pages[name]
